//! OASIS XML catalogs, such as the `catalog-v001.xml` that Protégé writes.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::Limits;
use crate::owl::document;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri::{self, split_prefix};
use crate::owl::text::Source;
use crate::owl::xml::{Tag, Xml};

#[derive(Default)]
pub(super) struct Catalog {
    locations: FxHashMap<String, String>,
    /// The start of an IRI, and what replaces it.
    rewrites: Vec<(String, String)>,
}

impl Catalog {
    /// Reads a catalog and those on disk that it names as next.
    pub fn read(path: &Path, limits: &Limits) -> Result<Self> {
        let (mut catalog, mut seen, mut waiting) = (Self::default(), FxHashSet::default(), vec![path.to_owned()]);
        while let Some(path) = waiting.pop() {
            if seen.insert(path.canonicalize().ok()) {
                let next = catalog.add(&path, limits).map_err(|fault| fault.in_file(&path.display().to_string()))?;
                waiting.extend(next.into_iter().rev().filter(|path| path.is_file()));
            }
        }
        Ok(catalog)
    }

    fn add(&mut self, path: &Path, limits: &Limits) -> Result<Vec<PathBuf>> {
        let mut source = Source::new(document::open(path)?, limits)?;
        let next = Xml::open(&mut source, &iri::from_path(path)).and_then(|mut xml| self.add_entries(&mut xml));
        next.map_err(|fault| source.place(0, fault))
    }

    fn add_entries(&mut self, xml: &mut Xml) -> Result<Vec<PathBuf>> {
        if split_prefix(xml.name()).1 != "catalog" {
            return Err(Fault::new(format!("this is not an XML catalog: its root is <{}>", excerpt(xml.name()))));
        }
        let mut next = Vec::new();
        while xml.depth() > 0 {
            if xml.next(None)? == Tag::End {
                continue;
            }
            // Protégé on Windows writes backslashes.
            let location = |name| xml.attribute(name).map(|it| iri::resolved(xml.base(), &it.replace('\\', "/")));
            let entry = |from, to| xml.attribute(from).map(str::to_owned).zip(location(to));
            let exact = match split_prefix(xml.name()).1 {
                "uri" => entry("name", "uri"),
                "system" => entry("systemId", "uri"),
                other => {
                    match other {
                        "rewriteURI" => self.rewrites.extend(entry("uriStartString", "rewritePrefix")),
                        "rewriteSystem" => self.rewrites.extend(entry("systemIdStartString", "rewritePrefix")),
                        "nextCatalog" => next.extend(location("catalog").as_deref().and_then(iri::to_path)),
                        _ => {}
                    }
                    None
                }
            };
            if let Some((name, location)) = exact {
                self.locations.entry(name).or_insert(location);
            }
        }
        Ok(next)
    }

    /// The IRI of the place that the catalog has for an import.
    pub fn find(&self, import: &str) -> Option<String> {
        self.locations.get(import).cloned().or_else(|| {
            let matching = self.rewrites.iter().filter_map(|(start, to)| Some((import.strip_prefix(start)?, to)));
            matching.min_by_key(|(rest, _)| rest.len()).map(|(rest, to)| format!("{to}{rest}"))
        })
    }
}
