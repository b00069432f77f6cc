//! `lowers` and `raises`: the variance clearly moves the way that the test did not look.

use garchx_render::option;

use super::{CLEAR_Z, Finding, Setting};
use crate::notes::note;
use crate::test::{Direction, Trial};

pub(super) fn check(trial: &Trial) -> Option<Finding> {
    let (sign, code, found, sought) = match trial.direction {
        Direction::Raises => (-1.0, "lowers", "lower", "rise"),
        Direction::Lowers => (1.0, "raises", "higher", "fall"),
        Direction::Either => return None,
    };
    let scores = &trial.score.as_ref()?.scores().z;
    let (x, z) = std::iter::zip(&trial.data.x, scores)
        .max_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))?;
    if sign * z < CLEAR_Z {
        return None;
    }
    let clause = format!(
        "volatility is clearly {found} where {} is high, and the test looked only for a {sought}",
        x.name
    );
    // Choosing the direction after seeing the data would double the level.
    let text = format!(
        "The {clause} (z = {z:.2}). Use {}, or {} if you expected that before you saw the data.",
        option("direction").is("either"),
        option("direction").is(code)
    );
    let remedy = vec![
        Setting::unset("method"),
        Setting::one("direction", "either"),
    ];
    Some(Finding::doubt(note(code, text), clause, remedy))
}
