//! How messages refer to a file and to its flags.

use std::fmt::Display;
use std::path::Path;

use garchx_render::{Mention, escape, option};

use crate::error::{Error, ErrorKind};
use crate::options::Role;
use crate::remark::Remark;

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub name: String,
    /// What tells its columns from those of another table: the file's stem, or the part chosen.
    pub qualifier: String,
    role: Role,
    /// What was assumed while reading.
    pub remarks: Vec<Remark>,
}

impl Source {
    pub(crate) fn new(name: &str, role: Role) -> Self {
        let name = escape::terminal(name);
        let stem = Path::new(&name).file_stem().and_then(|stem| stem.to_str());
        Self {
            qualifier: stem.unwrap_or(&name).to_owned(),
            name,
            role,
            remarks: Vec::new(),
        }
    }

    pub(crate) fn qualify(&mut self, qualifier: &str) {
        self.qualifier = escape::terminal(qualifier);
    }

    /// The reading option of this name that applies to this file.
    pub(crate) fn flag(&self, name: &str) -> Mention {
        match self.role {
            Role::Main => option(name),
            Role::Covariate => option(&format!("x-{name}")),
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

    pub(crate) fn remark(&self, text: impl Display) -> Remark {
        Remark::new(format_args!("{}: {text}", self.name))
    }

    pub(crate) fn note(&mut self, text: impl Display) {
        self.remarks.push(self.remark(text));
    }
}
