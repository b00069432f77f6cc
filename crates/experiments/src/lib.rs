//! The stage kinds of garchx pipelines, as pure functions.
//!
//! Simulations turn parameters and a seed into rows of numbers. Summaries turn those into tables,
//! figures and `numbers.json`. No simulation may import a summary or [`Stage`]: a stage is re-run
//! when any code that it imports changes.

mod checks;
mod design;
mod simulate;
mod stage;
mod summarise;

pub use stage::Stage;
