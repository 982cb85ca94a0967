//! Finds the document for an import: in a catalog, beside the importing file, or, when asked to, on the web.

mod catalog;
mod fetch;
mod siblings;

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::error::Result;
use super::{LoadOptions, iri};
use crate::limits::Limits;
use catalog::Catalog;
use siblings::Siblings;

const CATALOG_NAME: &str = "catalog-v001.xml";

/// Where a document is.
#[derive(Default)]
pub(super) struct Place {
    /// The folder in which to look for its imports.
    pub folder: Option<PathBuf>,
    pub canonical_path: Option<PathBuf>,
    /// A fetched document may not name files on this machine.
    pub is_remote: bool,
}

pub(super) enum Found {
    File(PathBuf),
    /// The copy in the cache.
    Fetched(PathBuf),
    /// With the reason.
    Nothing(String),
}

pub(super) struct Resolver<'a> {
    fetches: bool,
    limits: &'a Limits,
    given_catalog: Catalog,
    /// The folders of the files that the user named.
    roots: Vec<PathBuf>,
    catalogs: FxHashMap<PathBuf, Catalog>,
    siblings: Siblings,
}

impl<'a> Resolver<'a> {
    pub fn new(options: &LoadOptions, roots: Vec<PathBuf>, limits: &'a Limits) -> Result<Self> {
        let given_catalog = options.catalog.as_deref().map(|path| Catalog::read(path, limits)).transpose()?;
        Ok(Self {
            fetches: options.fetch_imports,
            limits,
            given_catalog: given_catalog.unwrap_or_default(),
            roots,
            catalogs: FxHashMap::default(),
            siblings: Siblings::default(),
        })
    }

    pub fn find(&mut self, import: &str, importer: &Place) -> Result<Found> {
        let folder = importer.folder.as_deref();
        let mut folders: Vec<_> = folder.map(Path::to_owned).into_iter().chain(self.roots.iter().cloned()).collect();
        folders.dedup();
        let mapped = self.mapped(import, &folders)?;
        let location = mapped.as_deref().unwrap_or(import);
        let path = match iri::to_path(location) {
            _ if importer.is_remote && mapped.is_none() => None,
            None if !iri::is_absolute(location) => Some(iri::percent_decode(location).into()),
            path => path,
        };
        let path = path.map(|path| folder.map_or_else(|| path.clone(), |folder| folder.join(&path)));
        if let Some(path) = path.as_ref().filter(|path| path.is_file()) {
            return Ok(Found::File(as_user_would_name(path, &folders)));
        }
        for folder in &folders {
            if let Some(path) = self.siblings.find(import, folder, importer, self.limits)? {
                return Ok(Found::File(path));
            }
        }
        if self.fetches && (location.starts_with("http://") || location.starts_with("https://")) {
            return fetch::fetch(location, self.limits);
        }
        Ok(Found::Nothing(match (path, &mapped) {
            (Some(path), Some(_)) => format!("the catalog maps it to {}, and there is no such file", path.display()),
            (Some(path), None) => format!("there is no file {}", path.display()),
            (None, Some(location)) => format!("the catalog maps it to <{location}>, which is not on disk"),
            (None, None) => "no catalog maps it, and no file in the same folder has that IRI".to_owned(),
        }))
    }

    fn mapped(&mut self, import: &str, folders: &[PathBuf]) -> Result<Option<String>> {
        let mut location = self.given_catalog.find(import);
        for folder in folders {
            if location.is_some() {
                break;
            }
            let path = folder.join(CATALOG_NAME);
            location = match self.catalogs.entry(path.clone()) {
                Entry::Occupied(known) => known.get().find(import),
                Entry::Vacant(new) if path.is_file() => new.insert(Catalog::read(&path, self.limits)?).find(import),
                Entry::Vacant(_) => None,
            };
        }
        Ok(location)
    }
}

/// The path by way of a folder that the user named, if it is below one.
fn as_user_would_name(path: &Path, folders: &[PathBuf]) -> PathBuf {
    let below =
        |folder: &PathBuf| Some(folder.join(path.strip_prefix(std::path::absolute(folder.join(".")).ok()?).ok()?));
    folders.iter().find_map(below).unwrap_or_else(|| path.to_owned())
}
