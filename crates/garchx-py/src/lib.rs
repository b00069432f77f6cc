//! The native half of the Python package: it carries columns and options to the library, and results
//! back. It holds no statistics, and `python/garchx` holds all that knows of NumPy and data frames.
//!
//! Numbers cross as bytes, since the stable ABI of Python 3.10 has no buffer protocol. Options
//! cross as JSON, in which the library's requests are already defined.

mod error;
mod file;
mod options;
mod outcome;
mod table;
mod worker;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::file::{example, read};
    #[pymodule_export]
    use crate::outcome::{Outcome, run, simulate};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and gives its exit code.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| garchx::cli::main(arguments))
    }
}
