//! The stage kinds of garchx pipelines, as pure functions.
//!
//! Simulations turn parameters and a seed into rows of numbers. Summaries turn those into tables,
//! figures and `numbers.json`. No simulation may import a summary, and neither may import [`Stage`]:
//! a stage is re-run when any code that it imports changes.

mod checks;
mod design;
mod further;
mod laws;
mod simulate;
mod stage;
mod summarise;

pub use stage::Stage;
