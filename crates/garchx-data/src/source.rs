//! How messages refer to a file and to its flags.

use std::fmt::Display;

use crate::error::{Error, ErrorKind, escape};
use crate::options::Role;

#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    role: Role,
    /// What was assumed while reading.
    pub notes: Vec<String>,
}

impl Source {
    pub(crate) fn new(name: &str, role: Role) -> Self {
        Self {
            name: escape(name),
            role,
            notes: Vec::new(),
        }
    }

    /// The command-line flag that sets a reading option for this file.
    pub(crate) fn flag(&self, option: &str) -> String {
        match self.role {
            Role::Main => format!("--{option}"),
            Role::Covariate => format!("--x-{option}"),
        }
    }

    pub(crate) fn error(
        &self,
        kind: ErrorKind,
        cause: impl Display,
        remedy: impl Display,
    ) -> Error {
        Error::new(kind, format_args!("{}: {cause}", self.name), remedy)
    }

    pub(crate) fn error_at(
        &self,
        line: usize,
        kind: ErrorKind,
        cause: impl Display,
        remedy: impl Display,
    ) -> Error {
        Error::new(
            kind,
            format_args!("{}, line {line}: {cause}", self.name),
            remedy,
        )
    }

    pub(crate) fn too_large(&self, limit: impl Display, unit: &str) -> Error {
        self.error(
            ErrorKind::TooLarge,
            format_args!("the file exceeds the limit of {limit} {unit}"),
            "Save only the rows and columns you need, as CSV",
        )
    }

    pub(crate) fn remark(&self, text: impl Display) -> String {
        escape(&format!("{}: {text}.", self.name))
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.notes.push(self.remark(text));
    }
}
