//! Fingerprints the code of the stage kinds as it is compiled, so that the binary always knows
//! what it was built from.

use std::path::PathBuf;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = |name| {
        env::var_os(name)
            .map(PathBuf::from)
            .ok_or("run this through cargo")
    };
    let host = folder("CARGO_MANIFEST_DIR")?;
    let root = host.parent().ok_or("xtask must be inside the workspace")?;
    let scan = code_fingerprint::scan(root, &host)?;
    for file in &scan.files {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    let table = serde_json::to_vec(&scan.modules)?;
    Ok(fs::write(
        folder("OUT_DIR")?.join("fingerprints.json"),
        table,
    )?)
}
