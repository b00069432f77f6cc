//! The paper's tests, and what a reader should know about their critical values.

use crit_values::{Grid, LeastFavourable, Moments, NullLimit, Tests};
use garchx_render::option;
use qml_opt::Statistics;

use super::TestRequest;
use crate::notes::note;
use crate::{Error, Note};

/// LR-LF and its rivals, with the draws behind them.
#[derive(Debug)]
pub(crate) struct LikelihoodRatio {
    pub(crate) tests: Tests,
    pub(crate) limit: NullLimit,
}

impl LikelihoodRatio {
    pub(super) fn new(statistics: &Statistics, request: &TestRequest) -> Result<Self, Error> {
        let limit = NullLimit::new(statistics, &request.simulation()).map_err(Error::options)?;
        Ok(Self {
            tests: Tests::new(statistics, &limit),
            limit,
        })
    }

    pub(super) fn notes(&self, request: &TestRequest) -> Vec<Note> {
        let mut notes = disagreements(request, &self.tests);
        notes.extend(indefinite(request, &self.limit));
        notes.extend(grid_edge(request, &self.tests));
        notes
    }
}

fn disagreements(options: &TestRequest, tests: &Tests) -> Vec<Note> {
    let mut notes = Vec::new();
    let rivals = [
        ("S", tests.s.reject),
        (
            "TS",
            if options.asymmetry {
                tests.lr_lf.reject
            } else {
                tests.ts.reject
            },
        ),
    ];
    for (name, _) in rivals
        .into_iter()
        .filter(|&(_, reject)| reject != tests.lr_lf.reject)
    {
        let reason = match (tests.lr_lf.reject, name) {
            (false, _) => {
                "rejects and LR-LF does not. Its critical value is too small when the ARCH effect is weak or garch is near zero"
            }
            (true, "TS") => {
                "does not reject and LR-LF does. Its first step loses power when the ARCH effect is weak"
            }
            (true, _) => {
                "does not reject and LR-LF does. Its critical value takes an ARCH effect for granted, and the fit has none"
            }
        };
        notes.push(note(
            "disagreement",
            format!("{name} {reason}, so report LR-LF."),
        ));
    }
    notes
}

pub(crate) fn indefinite(request: &TestRequest, limit: &NullLimit) -> Option<Note> {
    let remedy = match request.moments {
        Moments::Paper => format!("Use {}", option("moments").is("sample")),
        _ => "The covariate is nearly a copy of the returns".to_owned(),
    };
    let text = format!(
        "The estimated information matrix is not positive definite, so the critical value can be far off. {remedy}."
    );
    (!limit.is_definite()).then(|| note("indefinite", text).undermining())
}

/// A truth beyond the grid's last step can be less favourable still, as `pipelines/size.json` finds.
fn grid_edge(request: &TestRequest, tests: &Tests) -> Option<Note> {
    let LeastFavourable::Weak { garch, .. } = tests.critical_values.least_favourable else {
        return None;
    };
    let last_truth = request.grid.garch(request.pi_max).into_iter().nth_back(1);
    let text = format!(
        "The least favourable point is at the edge of the grid, so the critical value may be slightly too small. {} looks more closely.",
        option("grid").is("fine")
    );
    (Some(garch) == last_truth && request.grid == Grid::Default).then(|| note("grid_edge", text))
}
