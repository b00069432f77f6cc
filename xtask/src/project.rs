//! The workspace that the runner serves: its folders and the fingerprints of its code.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::error::{Result, failure};

/// The digest of each module and crate that a stage kind depends on.
pub(crate) type Code = BTreeMap<String, String>;

/// Where the default pipeline, cache and results are, and what code the binary was built from.
#[derive(Debug)]
pub struct Project {
    root: PathBuf,
    fingerprints: BTreeMap<String, Code>,
}

impl Project {
    /// The workspace that this binary was built in.
    pub fn workspace() -> Self {
        // Cargo sets the variable again when it runs the binary, in case the workspace has moved.
        let at_run_time = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let package = at_run_time.filter(|folder| folder.ends_with(env!("CARGO_PKG_NAME")));
        let mut root = package.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
        root.pop();
        let table = include_str!(concat!(env!("OUT_DIR"), "/fingerprints.json"));
        Self::new(
            root,
            serde_json::from_str(table).expect("the build script writes this table"),
        )
    }

    /// A project in `root`. `fingerprints` gives, for each stage kind's module, the digest of every
    /// component that it depends on.
    pub fn new(root: PathBuf, fingerprints: BTreeMap<String, BTreeMap<String, String>>) -> Self {
        let root = root.canonicalize().unwrap_or(root);
        Self { root, fingerprints }
    }

    pub(crate) fn code(&self, module: &str) -> Result<&Code> {
        self.fingerprints.get(module).ok_or_else(|| {
            failure!(
                "the module `{module}` has no code fingerprint; `Stage::module` must return the \
                 `module_path!()` of a module in a workspace crate that xtask depends on"
            )
        })
    }

    /// A path within the workspace.
    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.root.join(relative)
    }

    /// A name for a file that survives moving the workspace. [`Self::path`] reverses it.
    pub(crate) fn identify(&self, file: &Path) -> String {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        file.strip_prefix(&self.root)
            .unwrap_or(&file)
            .to_string_lossy()
            .into_owned()
    }

    pub(crate) fn pipeline(&self, chosen: Option<PathBuf>) -> PathBuf {
        chosen.unwrap_or_else(|| self.path("pipelines/paper.json"))
    }

    pub(crate) fn results(&self, pipeline: &Path) -> PathBuf {
        self.path("results")
            .join(pipeline.file_stem().unwrap_or_default())
    }
}
