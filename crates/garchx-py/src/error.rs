//! The library's errors as Python's.

use std::fmt::Display;

use garchx::{Error, ErrorKind, Spelling};
use pyo3::PyErr;

pyo3::import_exception!(garchx._errors, DataError);
pyo3::import_exception!(garchx._errors, OptionError);

pub(crate) fn to_python(error: &Error) -> PyErr {
    let message = error.spelled(Spelling::Keywords);
    match error.kind() {
        ErrorKind::Options => OptionError::new_err(message),
        _ => DataError::new_err(message),
    }
}

/// The error for a keyword whose value cannot be read.
pub(crate) fn bad_keyword(keyword: &str, cause: impl Display) -> Error {
    // Python reserves these words.
    let suffix = if keyword == "from" { "_" } else { "" };
    Error::new(
        ErrorKind::Options,
        format_args!("{keyword}{suffix}= is not valid: {cause}"),
    )
}
