//! What was assumed about the data, or looks doubtful in them.

use std::fmt::Display;

use garchx_render::Message;

/// The code of a remark that has none of its own.
const PLAIN: &str = "input";

/// A sentence for the user, with a code for programs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// A fixed name such as `gap`, or else `input`.
    pub code: &'static str,
    /// The sentence, whose wording may change.
    pub message: Message,
    /// Whether a verdict should not be relied on until the remark is dealt with.
    pub undermines: bool,
}

impl Remark {
    pub(crate) fn new(text: impl Display) -> Self {
        Self {
            code: PLAIN,
            message: Message::new(format_args!("{text}.")),
            undermines: false,
        }
    }

    pub(crate) fn coded(self, code: &'static str) -> Self {
        Self { code, ..self }
    }

    pub(crate) fn undermining(self, undermines: bool) -> Self {
        Self { undermines, ..self }
    }
}

/// The text of the remarks that have no code of their own.
pub(crate) fn plain(remarks: &[Remark]) -> Vec<String> {
    let plain = remarks.iter().filter(|remark| remark.code == PLAIN);
    plain.map(|remark| remark.message.to_string()).collect()
}
