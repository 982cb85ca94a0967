//! Looks in a folder for the file whose ontology IRI or version IRI an import names.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::Place;
use crate::limits::Limits;
use crate::owl::error::Result;
use crate::owl::sink::{Component, Sink, Statement};
use crate::owl::text::Decoder;
use crate::owl::{document, iri};

const EXTENSIONS: [&str; 16] =
    ["owl", "rdf", "rdfs", "xml", "owx", "ttl", "n3", "nt", "trig", "jsonld", "json", "ofn", "fss", "omn", "obo", "gz"];
/// A header is nearly always in this much of a file.
const HEADER_BYTES: u64 = 64 << 10;

/// The IRIs of each file that has been looked into.
#[derive(Default)]
pub(super) struct Siblings(FxHashMap<PathBuf, Vec<String>>);

/// An IRI without the ending that people add to it or leave off.
fn trimmed(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

impl Siblings {
    pub fn find(&mut self, import: &str, folder: &Path, importer: &Place, limits: &Limits) -> Result<Option<PathBuf>> {
        let wanted = iri::percent_decode(trimmed(import).rsplit(['/', ':']).next().unwrap_or_default());
        let stem = |name: &str| name.split('.').next().map(str::to_lowercase);
        let mut candidates: Vec<_> = (fs::read_dir(folder.join(".")).into_iter().flatten().flatten())
            .filter_map(|entry| {
                let (name, path) = (entry.file_name().to_string_lossy().into_owned(), folder.join(entry.file_name()));
                let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
                let is_ontology = name == wanted || EXTENSIONS.iter().any(|known| extension == *known);
                (is_ontology && path.is_file()).then(|| (name != wanted, stem(&name) != stem(&wanted), path))
            })
            .collect();
        candidates.sort_unstable();
        for (has_other_name, _, path) in candidates {
            if !self.0.contains_key(&path) {
                self.0.insert(path.clone(), identify(&path, limits)?);
            }
            let iris = &self.0[&path];
            // A name is enough where the file has no IRI to contradict it, or where the import is a path itself.
            let is_named = !has_other_name
                && (iris.is_empty() || iri::to_path(import).is_some())
                && path.canonicalize().ok() != importer.canonical_path;
            let is_obo_name =
                |iri: &str| import.strip_suffix(".obo").is_some_and(|it| iri.strip_suffix(".owl") == Some(it));
            if is_named || iris.iter().any(|iri| trimmed(iri) == trimmed(import) || is_obo_name(iri)) {
                return Ok(Some(path));
            }
        }
        Ok(None)
    }
}

/// A file's ontology IRI and version IRI. One that can't be read has none.
fn identify(path: &Path, limits: &Limits) -> Result<Vec<String>> {
    let mut header = None;
    for length in [HEADER_BYTES, u64::MAX] {
        let mut note = |batch: &mut Vec<Component>| {
            for Component { component, .. } in batch.drain(..) {
                if let Statement::OntologyID(id) = component {
                    header = Some(id.iri.iter().chain(&id.viri).map(String::from).collect::<Vec<_>>());
                }
            }
            Ok(())
        };
        let mut sink = Sink::new(None, false, &mut note);
        if let Ok(file) = File::open(path)
            && let Ok(decoder) = Decoder::sniff(file.take(length))
        {
            // Readers hand over the header even if the text then breaks off.
            let _ = document::read(decoder, &iri::from_path(path), &mut sink, limits);
        }
        sink.flush()?;
        limits.check()?;
        if header.is_some() || fs::metadata(path).is_ok_and(|metadata| metadata.len() <= length) {
            break;
        }
    }
    Ok(header.unwrap_or_default())
}
