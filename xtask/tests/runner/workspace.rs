//! A small workspace, laid out like the real one, for the fingerprints to be taken from.

use crate::sandbox::Sandbox;

const FILES: &str = r#"
=== Cargo.toml
[workspace.dependencies]
qml-opt = { path = "qml-opt" }
libm = "0.2"
=== Cargo.lock
package = [
  { name = "qml-opt", version = "0.1.0", dependencies = ["libm 0.2.1", "model", "proptest"] },
  { name = "libm", version = "0.2.1", dependencies = ["cfg-if"] },
  { name = "libm", version = "0.1.9" },
  { name = "cfg-if", version = "1.0.3" },
  { name = "proptest", version = "1.5.0" },
]
=== host/Cargo.toml
dependencies.kinds.path = "../kinds"
=== model/Cargo.toml
package.name = "model"
=== model/src/lib.rs
pub const FLOOR: f64 = 1e-8;
=== plot/Cargo.toml
package.name = "plot"
=== plot/src/lib.rs
pub const STYLE: &str = include_str!("style.css");
=== plot/src/style.css
line { stroke: black }
=== qml-opt/Cargo.toml
package.name = "qml-opt"
dependencies = { libm.workspace = true, model.path = "../model" }
dev-dependencies.proptest = "1"
=== qml-opt/src/lib.rs
//! The optimiser.
mod newton;
#[cfg(test)]
mod tests;
=== qml-opt/src/newton.rs
/// One step.
pub fn step(x: f64, y: f64) -> (f64,) { (x.min(y) * 0.5,) } // Halve it.
#[cfg(test)]
#[allow(unused)]
mod tests { const CASES: u32 = 10; }
#[cfg(not(test))]
mod limits { const MOST: u32 = 50; }
=== qml-opt/src/tests.rs
const SEED: u64 = 1;
=== kinds/Cargo.toml
package.name = "kinds"
dependencies = { qml-opt.workspace = true, plot.path = "../plot" }
=== kinds/src/lib.rs
#[macro_use]
mod macros;
mod design;
mod methods;
mod simulate;
mod stage;
mod summarise { pub(crate) mod index; pub(crate) mod mean; }
#[path = "odd/place.rs"]
mod streams;
pub use stage::Stage;
=== kinds/src/stage.rs
use crate::summarise::{index::Index, mean::Mean};
pub enum Stage { Draw(crate::simulate::draw::Draw), Mean(Mean), Index(Index) }
impl stage_contract::Stage for Stage { fn limit() -> u32 { 77 } }
=== kinds/src/macros.rs
macro_rules! twice { ($x:expr) => { 2 * $x } }
=== kinds/src/design.rs
use super::streams::*;
pub(crate) struct Design;
=== kinds/src/methods.rs
impl crate::design::Design { fn burn_in() -> u32 { 100 } }
=== kinds/src/odd/place.rs
pub const STRIDE: u64 = 3;
=== kinds/src/simulate/mod.rs
pub(crate) mod draw;
pub(crate) mod limit;
const CHUNK: u64 = 64;
=== kinds/src/simulate/limit.rs
const MODULE: &str = module_path!();
const GRID: f64 = 0.01;
=== kinds/src/simulate/draw.rs
use crate::{design::{self as d, Design}};
mod fit;
pub(crate) struct Draw;
pub(in crate::simulate) const MODULE: &str = module_path!();
pub(super) const SIZE: u64 = twice!(super::CHUNK);
=== kinds/src/simulate/draw/fit.rs
fn fit() { qml_opt::step(1.0, 2.0); }
=== kinds/src/summarise/mean.rs
use crate::simulate::draw::Draw;
use crate::stage::Stage;
pub(crate) struct Mean;
impl From<Mean> for crate::design::Design {}
const MODULE: &str = module_path!();
const WIDTH: usize = plot::STYLE.len() + 640;
=== kinds/src/summarise/index.rs
use crate::stage::Stage;
pub(crate) struct Index;
const MODULE: &str = module_path!();
const HEADING: &str = "Index";
"#;

pub(crate) fn create(sandbox: &Sandbox) {
    for file in FILES.split("\n=== ").skip(1) {
        let (name, contents) = file.split_once('\n').unwrap();
        sandbox.write(name, contents);
    }
}

/// Takes the fingerprints as the build script does, and hands them to the toy runner.
pub(crate) fn rebuild(sandbox: &Sandbox) -> code_fingerprint::Scan {
    let scan = code_fingerprint::scan(&sandbox.path(""), &sandbox.path("host")).unwrap();
    sandbox.write(
        "fingerprints.json",
        serde_json::to_vec(&scan.modules).unwrap(),
    );
    scan
}
