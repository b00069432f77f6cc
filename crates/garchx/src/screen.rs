//! LR-LF for many pairs, with Holm's adjustment.

use crit_values::NullLimit;
use garchx_numeric::distribution::share_error;
use rayon::prelude::*;

use crate::notes::{self, Note, note};
use crate::test_notes::LONG_SAMPLE;
use crate::{Data, Error, TestOptions};

/// A p-value at Holm's strictest level should rest on this many draws in the tail: a 10% error.
const TAIL_DRAWS: f64 = 100.0;

/// The test of one pair.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Screened {
    /// The number of observations.
    pub n: usize,
    /// The statistic.
    pub lr: f64,
    /// The p-value of LR-LF.
    pub p_value: f64,
    /// Its simulation error.
    pub p_value_se: f64,
    /// The draws behind it.
    pub draws: usize,
    /// The p-value adjusted for all the pairs that could be tested.
    pub p_holm: f64,
    /// Whether `p_holm` is at most the level.
    pub reject: bool,
    /// The codes of the notes that bear on the verdict, as [`test()`](crate::test()) words them.
    pub flags: Vec<&'static str>,
}

/// One pair, and its test or the reason that it has none.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ScreenRow {
    /// The name of the returns.
    pub y: String,
    /// The name of the covariate.
    pub x: String,
    /// The result.
    pub result: Result<Screened, Error>,
}

/// The tests of many pairs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Screen {
    /// The pairs, in the order given.
    pub rows: Vec<ScreenRow>,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) options: TestOptions,
}

/// Tests each pair of names (y, x) on its own, in parallel.
///
/// `load` gives the data of the pair at an index; it is called again for a pair whose p-value is
/// so small that it needs more than `options.draws` to be judged at the adjusted level.
pub fn screen(
    pairs: &[(String, String)],
    load: impl Fn(usize) -> Result<Data, Error> + Sync,
    options: &TestOptions,
) -> Result<Screen, Error> {
    options.validate()?;
    let mut simulation = options.simulation();
    simulation.execution.parallel = false;
    let mut results: Vec<_> = (0..pairs.len())
        .into_par_iter()
        .map(|i| test_pair(&load(i)?, options, &simulation))
        .collect();

    let tested = results.iter().flatten().count();
    let wanted = (TAIL_DRAWS * tested as f64 / options.alpha).ceil() as usize;
    // One pair at a time, so that memory holds one set of these larger draws.
    simulation.execution.parallel = true;
    simulation.draws = wanted.min(simulation.max_draws(options.pi_max, options.asymmetry));
    for (i, result) in results.iter_mut().enumerate() {
        if result.as_ref().is_ok_and(|pair| {
            pair.draws < simulation.draws && pair.p_value * (pair.draws as f64) < TAIL_DRAWS
        }) {
            *result = load(i).and_then(|data| test_pair(&data, options, &simulation));
        }
    }
    adjust(results.iter_mut().flatten().collect(), options.alpha);

    let mut notes = Vec::new();
    if simulation.draws < wanted {
        notes.push(note("few_draws", format!("Memory allows {} draws, too few to resolve the adjusted level well. Screen fewer pairs at a time.", simulation.draws)));
    }
    if results
        .iter()
        .flatten()
        .any(|pair| pair.flags.contains(&"leverage"))
    {
        notes.push(note("leverage", "In the rows flagged leverage, falls and rises move volatility differently and the covariate may only stand in for that. Add --asymmetry."));
    }
    let rows = pairs
        .iter()
        .cloned()
        .zip(results)
        .map(|((y, x), result)| ScreenRow { y, x, result })
        .collect();
    Ok(Screen {
        rows,
        notes,
        options: options.clone(),
    })
}

fn test_pair(
    data: &Data,
    options: &TestOptions,
    simulation: &crit_values::Options,
) -> Result<Screened, Error> {
    let statistics = options.statistics(data)?;
    let limit = NullLimit::new(&statistics, simulation).map_err(Error::options)?;
    let p_value = limit.lr_lf_p_value(statistics.lr);
    let mut flags: Vec<&str> = notes::on_data(data, options.mean)
        .iter()
        .map(|note| note.code)
        .collect();
    flags.dedup();
    flags.extend(options.leverage(&statistics).map(|_| "leverage"));
    flags.extend((statistics.full.model().n() < LONG_SAMPLE).then_some("short_sample"));
    flags.extend((!limit.is_definite()).then_some("indefinite"));
    flags.extend((!statistics.converged()).then_some("not_converged"));
    let (n, draws) = (statistics.full.model().n(), simulation.draws);
    Ok(Screened {
        n,
        lr: statistics.lr,
        p_value,
        p_value_se: share_error(p_value, draws),
        draws,
        p_holm: p_value,
        reject: false,
        flags,
    })
}

/// Holm's step-down adjustment, which holds under any dependence between the pairs.
fn adjust(mut pairs: Vec<&mut Screened>, alpha: f64) {
    pairs.sort_by(|a, b| a.p_value.total_cmp(&b.p_value));
    let (count, mut largest) = (pairs.len(), 0.0_f64);
    for (rank, pair) in pairs.into_iter().enumerate() {
        largest = largest.max(((count - rank) as f64 * pair.p_value).min(1.0));
        (pair.p_holm, pair.reject) = (largest, largest <= alpha);
    }
}
