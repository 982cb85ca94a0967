//! Several files, and imports on disk.

use super::*;

fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

fn names_of_files(loaded: &Loaded) -> Vec<&str> {
    loaded.ontology.files.iter().map(|file| Path::new(&file.path).file_name().unwrap().to_str().unwrap()).collect()
}

#[test]
fn a_catalog_maps_names_groups_rewrites_and_further_catalogs() {
    let catalog = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
        <group xml:base="my%20imports/"><uri name="urn:one" uri="a b.ofn"/></group>
        <rewriteURI uriStartString="http://example.org/" rewritePrefix="mirror/"/>
        <nextCatalog catalog="more/next.xml"/><nextCatalog catalog="catalog-v001.xml"/></catalog>"#;
    let folder = folder(&[
        ("main.ofn", &functional("Import(<urn:one>) Import(:two.ofn) SubClassOf(:A :B)")),
        ("catalog-v001.xml", catalog),
        ("more/next.xml", r#"<catalog><uri name="urn:three" uri="three.ofn"/></catalog>"#),
        ("my imports/a b.ofn", &functional("Import(<urn:three>) SubClassOf(:B :C)")),
        ("mirror/two.ofn", &functional("SubClassOf(:C :D)")),
        ("more/three.ofn", &functional("Import(<urn:one>) SubClassOf(:D :E) SubClassOf(:A :B)")),
    ]);
    let loaded = read_file(&folder.path().join("main.ofn")).unwrap();
    assert_eq!(names_of_files(&loaded), ["main.ofn", "a b.ofn", "two.ofn", "three.ofn"]);
    assert_eq!(loaded.ontology.origins, [0, 1, 2, 3]);
}

#[test]
fn a_file_beside_the_importer_is_found_by_its_iris_and_lends_its_declarations() {
    let folder = folder(&[
        (
            "main.omn",
            "Prefix: : <http://example.org/> Ontology: <urn:main> Import: <urn:x/2> Class: A SubClassOf: d min 1",
        ),
        ("broken.owl", "<oops"),
        ("old.ttl", &turtle("<urn:x> a owl:Ontology ; owl:versionIRI <urn:x/1> . :d a owl:ObjectProperty .")),
        (
            "new.ttl",
            &turtle(
                "<urn:main> a owl:Ontology . <urn:x> a owl:Ontology ; owl:versionIRI <urn:x/2> ; owl:imports <urn:main>, <urn:y> . :a :d 1 .",
            ),
        ),
        ("other.ofn", &functional("<urn:y> Declaration(DataProperty(:d))")),
    ]);
    let loaded = read_file(&folder.path().join("main.omn")).unwrap();
    assert_eq!(names_of_files(&loaded), ["main.omn", "new.ttl", "other.ofn"]);
    let expected =
        functional(r#"SubClassOf(:A DataMinCardinality(1 :d)) DataPropertyAssertion(:d :a "1"^^xsd:integer)"#);
    assert_eq!(axioms(&loaded), axioms(&read(&expected)));
}

#[test]
fn a_missing_import_is_refused_unless_lenient() {
    // Neither a file with the import's name and another IRI will do, nor the importer itself.
    let folder = folder(&[
        ("core.owl", &functional("Import(:core.owl) Import(:extra.owl) SubClassOf(:A :B)")),
        ("extra.owl", &functional("<urn:unrelated>")),
    ]);
    let path = folder.path().join("core.owl");
    assert_has(
        &read_file(&path).unwrap_err().to_string(),
        &["core.owl: the import <http://example.org/core.owl>", "--lenient"],
    );
    let loaded =
        load(&[Input::Path(path)], &LoadOptions { lenient: true, ..LoadOptions::default() }, &Limits::default())
            .unwrap();
    assert_eq!((loaded.ontology.axioms.len(), loaded.ignored.len()), (1, 2));
}

#[test]
fn a_fault_in_an_import_names_that_file() {
    let folder = folder(&[("main.obo", "ontology: main\nimport: part.obo\n"), ("part.obo", "[Term]\nid: A:1\nis_a:")]);
    assert_has(&read_file(&folder.path().join("main.obo")).unwrap_err().to_string(), &["part.obo:3"]);
}

#[test]
fn files_given_together_share_declarations_and_imports_but_not_blank_nodes() {
    let inputs = [
        text(&turtle("[] a owl:Ontology ; owl:imports <urn:schema> . _:x :r :b .")),
        text(&functional("<urn:schema> Declaration(ObjectProperty(:r)) ClassAssertion(:A _:x)")),
    ];
    let loaded = load(&inputs, &LoadOptions::default(), &Limits::default()).unwrap();
    assert_eq!(
        axioms(&loaded),
        axioms(&read(&functional("ObjectPropertyAssertion(:r _:x :b) ClassAssertion(:A _:y)")))
    );
    assert_eq!(loaded.ontology.names.individuals().len(), 3);
}
