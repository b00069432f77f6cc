//! Changing a results folder so that no crash leaves files of two runs in it.
//!
//! The new folder is built beside the old, and the two are exchanged in one step. Where that cannot
//! be done, all that is out of date goes before anything new appears, so a crash leaves part of one
//! run, without `numbers.json`.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::manifest::{MANIFEST, Manifest};
use super::{NUMBERS, read};
use crate::digest;
use crate::error::{IoContext, Result};
use crate::files::{self, Draft, UNFINISHED};

/// How the new folder differs from the old.
pub(super) struct Changes<'a> {
    pub(super) manifest: &'a str,
    /// Names and contents, with `numbers.json` last.
    pub(super) written: Vec<(&'a str, &'a str)>,
    pub(super) removed: Vec<&'a str>,
}

impl Changes<'_> {
    /// The names whose present files are out of date, `numbers.json` first.
    fn outdated(&self) -> impl Iterator<Item = &str> {
        let replaced = self.written.iter().rev().map(|&(name, _)| name);
        replaced.chain(self.removed.iter().copied())
    }

    /// Puts the new files on disk, under temporary names.
    fn drafts(&self, folder: &Path) -> Result<Vec<Draft>> {
        // The manifest leads, so that it owns every file that a crash could leave behind.
        let all = [(MANIFEST, self.manifest)]
            .into_iter()
            .chain(self.written.iter().copied());
        all.map(|(name, text)| {
            let mut draft = Draft::new(&folder.join(name))?;
            draft.append(text.as_bytes())?;
            draft.sync()?;
            Ok(draft)
        })
        .collect()
    }
}

/// A results folder, held against other runs where folders can be locked.
pub(super) struct Destination {
    folder: PathBuf,
    /// Where the new folder is built, and where the old one is after the exchange.
    spare: PathBuf,
    /// On the parent, which unlike the folder is never exchanged.
    lock: Option<File>,
}

impl Destination {
    /// Waits for its turn, and clears up after any run that was killed.
    pub(super) fn open(folder: &Path) -> Result<Self> {
        fs::create_dir_all(folder).cannot("create", folder)?;
        let folder = folder.canonicalize().cannot("find", folder)?;
        let parent = folder.parent().unwrap_or(&folder);
        let name = folder.file_name().unwrap_or_default().as_encoded_bytes();
        let destination = Self {
            spare: parent.join(format!("{UNFINISHED}{}", digest::of_bytes(name))),
            lock: File::open(parent).ok().filter(|file| file.lock().is_ok()),
            folder,
        };
        if destination.lock.is_some() {
            destination.clear_spare()?;
            for name in files::names(&destination.folder)? {
                let path = destination.folder.join(&name);
                if name.starts_with(UNFINISHED) && path.is_file() {
                    files::remove(&path)?;
                }
            }
        }
        Ok(destination)
    }

    pub(super) fn apply(&self, changes: &Changes<'_>) -> Result<()> {
        // An exchange would leave the user's shell in a folder that is gone.
        let is_current = std::env::current_dir().is_ok_and(|current| current == self.folder);
        if self.lock.is_some() && !is_current && fs::create_dir(&self.spare).is_ok() {
            let is_exchanged =
                self.fill_spare(changes).is_ok() && exchange(&self.spare, &self.folder).is_ok();
            self.clear_spare()?;
            if is_exchanged {
                return Ok(());
            }
        }
        self.apply_in_place(changes)
    }

    fn apply_in_place(&self, changes: &Changes<'_>) -> Result<()> {
        let drafts = changes.drafts(&self.folder)?;
        for name in changes.outdated() {
            files::remove(&self.folder.join(name))?;
        }
        drafts.into_iter().try_for_each(Draft::commit)
    }

    /// Gives the spare folder the new files, and links to those that stay.
    fn fill_spare(&self, changes: &Changes<'_>) -> Result<()> {
        let spare = &self.spare;
        copy_access(&self.folder, spare).cannot("create", spare)?;
        let drafts = changes.drafts(spare)?;
        drafts.into_iter().try_for_each(Draft::commit)?;
        for entry in entries(&self.folder)? {
            let name = entry.file_name();
            let is_outdated = name == MANIFEST || changes.outdated().any(|old| name == old);
            if !is_outdated && !is_folder(&entry) {
                fs::hard_link(entry.path(), spare.join(name)).cannot("write in", spare)?;
            }
        }
        File::open(spare)
            .and_then(|folder| folder.sync_all())
            .cannot("write", spare)
    }

    /// Removes the spare folder, on either side of an exchange. What is the user's and is only
    /// there, as subfolders are, moves to the results folder.
    fn clear_spare(&self) -> Result<()> {
        if !self.spare.exists() {
            return Ok(());
        }
        let manifest: Option<Manifest> = read(&self.spare.join(MANIFEST))?;
        let owned = manifest.as_ref().map(Manifest::files).unwrap_or_default();
        for entry in entries(&self.spare)? {
            let (path, home) = (entry.path(), self.folder.join(entry.file_name()));
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_runners =
                name == NUMBERS || name.starts_with(UNFINISHED) || owned.contains(&*name);
            if name == MANIFEST {
                // It goes last, since a run that resumes this needs it.
            } else if !is_folder(&entry) && (is_runners || home.symlink_metadata().is_ok()) {
                files::remove(&path)?;
            } else {
                fs::rename(&path, home).cannot("move back", &path)?;
            }
        }
        files::remove(&self.spare.join(MANIFEST))?;
        fs::remove_dir(&self.spare).cannot("remove", &self.spare)
    }
}

fn entries(folder: &Path) -> Result<Vec<fs::DirEntry>> {
    fs::read_dir(folder)
        .and_then(Iterator::collect)
        .cannot("list", folder)
}

fn is_folder(entry: &fs::DirEntry) -> bool {
    entry.file_type().is_ok_and(|kind| kind.is_dir())
}

/// Gives `new` the owner, group and permissions of `old`.
fn copy_access(old: &Path, new: &Path) -> io::Result<()> {
    let old = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        chown(new, Some(old.uid()), Some(old.gid()))?;
    }
    fs::set_permissions(new, old.permissions())
}

#[cfg(any(target_os = "linux", target_os = "macos"))]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
