//! The terms of a design beyond the paper's one covariate.

use garchx_model::Process;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::Invalid;

use crate::checks;
use crate::laws::CovariateLaw;

/// The most covariates in a test, which is the limit of `garchx test`.
const MAX_COVARIATES: usize = 20;

/// A further covariate.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Term {
    /// Its law.
    pub(crate) covariate: CovariateLaw,
    /// The coefficient of its square.
    #[serde(default)]
    pub(crate) x: f64,
}

/// A second component `q[t] = arch y[t-1]² + garch q[t-1]`, which is added to the variance.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Component {
    pub(crate) arch: f64,
    pub(crate) garch: f64,
}

/// Checks the list of terms at `place`, which follows `earlier` covariates.
pub(crate) fn validate_terms(place: &str, terms: &[Term], earlier: usize) -> Result<(), Invalid> {
    checks::count(place, earlier + terms.len(), MAX_COVARIATES)?;
    for (i, term) in terms.iter().enumerate() {
        let mut process = Process::default();
        process.covariate = term.covariate.into();
        process.x = term.x;
        process
            .validate()
            .map_err(|fault| checks::invalid(&format!("{place}/{i}/{}", fault.field), fault))?;
    }
    Ok(())
}

impl Component {
    /// Refuses a component that makes `process` explode.
    pub(crate) fn validate(self, place: &str, process: &Process) -> Result<(), Invalid> {
        checks::within(&format!("{place}/garch"), self.garch, 0.0..=0.9999)?;
        // Each component returns arch / (1 - garch) of the mean of y² as variance.
        let first = (process.arch + process.asymmetry / 2.0) / (1.0 - process.garch);
        let room = (1.0 - first) * (1.0 - self.garch);
        checks::within(&format!("{place}/arch"), self.arch, 0.0..=room)
    }
}
