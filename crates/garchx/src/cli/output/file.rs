//! Tells files apart by what they are rather than by name, and replaces them safely.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

/// A file, under any of its names and links, or the name of one that is yet to be made.
#[derive(PartialEq)]
pub(super) enum Place {
    Existing(Handle),
    New(PathBuf),
}

impl Place {
    pub(super) fn of_input(path: &Path) -> Option<Self> {
        if path == Path::new("-") {
            Handle::stdin().ok().map(Self::Existing)
        } else {
            Self::of(path)
        }
    }

    /// A device or a pipe has no place: it holds nothing to lose, and opening it may block.
    pub(super) fn of(path: &Path) -> Option<Self> {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_file() => Handle::from_path(path).ok().map(Self::Existing),
            Ok(_) => None,
            Err(_) => Some(Self::New(
                fs::canonicalize(folder(path)).ok()?.join(path.file_name()?),
            )),
        }
    }
}

/// Whether a path is `-`, or the file to which standard output is redirected.
pub(super) fn is_stdout(path: &Path) -> bool {
    let stdout = || Handle::stdout().ok().map(Place::Existing);
    path == Path::new("-") || Place::of(path).is_some_and(|place| Some(place) == stdout())
}

/// Writes beside the file and then renames, so that a failure leaves what was there.
pub(super) fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        return write(&File::create(path)?);
    }
    // A symbolic link stays, and what it points to is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // Unlike a temporary file's, these permissions follow the user's mask.
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new().make_in(folder(&target), create)?;
    if let Some(metadata) = existing {
        // Renaming would not respect a file that is read-only.
        File::options().write(true).open(&target)?;
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    write(draft.as_file())?;
    draft.as_file().sync_all()?;
    draft
        .persist(target)
        .map(drop)
        .map_err(|failure| failure.error)
}

fn folder(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("series.csv");
        replace(&path, |mut file| file.write_all(b"old")).unwrap();
        let failed = replace(&path, |mut file| {
            file.write_all(b"half of the new")?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failed.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
