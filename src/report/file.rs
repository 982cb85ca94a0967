//! Writing a file so that it is never seen half written.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Writes beside the file and renames. A link is followed, and a device or pipe is written to directly.
pub fn write_atomically(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, content);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A file of our own making gets the usual permissions, where a temporary file would be private.
    let mut draft = tempfile::Builder::new().prefix(".surnia-").make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.write_all(content)?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
