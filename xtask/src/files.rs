//! Reading files that may be absent, and writing files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use tempfile::NamedTempFile;

use crate::error::{IoContext, Result, failure};

/// How the name of a file starts until it is complete.
pub(crate) const UNFINISHED: &str = ".garchx-unfinished-";

/// A file that is deleted unless it is [committed](Self::commit).
pub(crate) struct Draft {
    file: NamedTempFile,
    destination: Box<Path>,
}

impl Draft {
    /// Starts a file beside `destination`, creating the folder if need be.
    pub(crate) fn new(destination: &Path) -> Result<Self> {
        let folder = destination.parent().unwrap_or(Path::new(""));
        fs::create_dir_all(folder).cannot("create", folder)?;
        // `File::create_new` honours the umask, which a cache shared by a group relies on.
        let file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .make_in(folder, |path| File::create_new(path));
        Ok(Self {
            file: file.cannot("write", destination)?,
            destination: destination.into(),
        })
    }

    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file
            .as_file()
            .write_all(bytes)
            .cannot("write", &self.destination)
    }

    /// Waits for the disk. Files with a checksum can do without: damage to them is noticed.
    pub(crate) fn sync(&self) -> Result<()> {
        self.file
            .as_file()
            .sync_all()
            .cannot("write", &self.destination)
    }

    pub(crate) fn commit(self) -> Result<()> {
        let renamed = self.file.persist(&self.destination);
        renamed
            .map(drop)
            .map_err(|failed| failed.error)
            .cannot("write", &self.destination)
    }
}

/// Creates or replaces a file in one step.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let mut draft = Draft::new(path)?;
    draft.append(bytes)?;
    draft.commit()
}

/// A file's contents, if it exists.
pub(crate) fn read(path: &Path) -> Result<Option<Vec<u8>>> {
    if_found(fs::read(path)).cannot("read", path)
}

/// Removes a file, if it exists.
pub(crate) fn remove(path: &Path) -> Result<()> {
    if_found(fs::remove_file(path))
        .map(drop)
        .cannot("remove", path)
}

/// The sorted names in a folder, if it exists.
pub(crate) fn names(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in if_found(fs::read_dir(folder))
        .cannot("list", folder)?
        .into_iter()
        .flatten()
    {
        names.extend(entry.cannot("list", folder)?.file_name().into_string());
    }
    names.sort();
    Ok(names)
}

/// Indented JSON with a final newline.
pub(crate) fn pretty_json(value: &impl Serialize) -> Result<String> {
    let text = serde_json::to_string_pretty(value);
    Ok(text.map_err(|error| failure!("cannot write JSON: {error}"))? + "\n")
}

fn if_found<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}
