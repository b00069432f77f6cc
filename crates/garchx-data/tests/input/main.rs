//! Tests of the public interface, in one binary to save link time.

mod alignment;
mod checks;
mod dates;
mod layout;
mod limits;
mod numbers;
mod properties;
mod support;
mod text;
mod workbooks;
