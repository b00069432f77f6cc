//! The search for the global maximum.
//!
//! Every nested model is fitted first, down to the paper's, whose own search is global. The climbs
//! start from their optima, so no model can come out worse than one nested in it. Where the best of
//! those gives reason to suspect other maxima, more climbs start from scattered points.

mod climb;
mod nested;
mod starts;
mod step;

use std::collections::HashMap;

use garchx_numeric::mean;
use qml_opt::Stop;

use crate::coefficients::Coefficients;
use crate::layout::Layout;
use crate::likelihood::{Likelihood, Workspace};
use crate::model::Form;
use crate::sample::Sample;
use crate::{FitError, Fitter, Variance, classic};
use climb::across_cusps;
pub(crate) use climb::{Point, approach, climb};
pub(crate) use step::Basis;

/// The tolerance and the most steps of climbs that only compete.
pub(crate) const ROUGH: f64 = 1e-3;
pub(crate) const ROUGH_STEPS: usize = 40;

/// Scattered starts each take so many steps, and so many of the best go on.
const HEAT_STEPS: usize = 4;
const FINALISTS: usize = 5;

/// With less [`Optimum::movement`] than this, the likelihood often has several maxima.
const CLEAR_MOVEMENT: f64 = 100.0;

/// So it has with less than this many times what its least likely row costs.
const OUTLIER_WEIGHT: f64 = 8.0;

/// So it has where one return makes up more than this share of the sum of squares.
const OUTLIER_SHARE: f64 = 0.08;

/// So it has at a power below this.
const LOW_POWER: f64 = 0.5;

/// The best point found for one model.
#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub(crate) point: Point,
    pub(crate) coefficients: Coefficients,
    /// `sum of (ln h - its mean)² / 2`: about the likelihood ratio against a constant variance.
    pub(crate) movement: f64,
    pub(crate) mean_log_variance: f64,
    least_log_density: f64,
}

/// The fits of any number of models to one sample, each made once.
pub(crate) struct Search<'a> {
    pub(crate) sample: Sample,
    pi_max: f64,
    /// See [`Fitter::local`].
    is_local: bool,
    /// A fit can absorb an outlier so well that its own errors no longer show it.
    has_outlier: bool,
    work: Workspace,
    known: HashMap<Form, Optimum>,
    is_cancelled: &'a dyn Fn() -> bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(sample: Sample, fitter: &Fitter<'a>) -> Self {
        let squares = sample.y.values.iter().map(|y| y * y);
        Self {
            has_outlier: squares.fold(0.0, f64::max) > OUTLIER_SHARE * sample.rows() as f64,
            sample,
            pi_max: fitter.model.pi_max,
            is_local: fitter.local,
            work: Workspace::new(),
            known: HashMap::new(),
            is_cancelled: fitter.is_cancelled,
        }
    }

    pub(crate) fn likelihood(&mut self, form: &Form) -> Likelihood<'_> {
        Likelihood::new(
            &self.sample,
            Layout::new(form, &self.sample, self.pi_max),
            &mut self.work,
        )
    }

    pub(crate) fn optimum(&mut self, form: &Form) -> Result<Optimum, FitError> {
        if !self.known.contains_key(form) {
            let optimum = self.find(form)?;
            self.known.insert(form.clone(), optimum);
        }
        Ok(self.known[form].clone())
    }

    fn find(&mut self, form: &Form) -> Result<Optimum, FitError> {
        // The paper's search covers the models nested in its own.
        let is_covered = form.is_classic() && form.mean_terms <= 1;
        let mut nested = if is_covered {
            Vec::new()
        } else {
            form.nested(&self.sample)
        };
        let mut starts = self.optima_as_starts(form, &nested)?;
        if form.is_classic() || nested.is_empty() {
            starts.insert(0, self.classic_start(form, false));
        }
        let mut best = self.climb_from(form, &starts[0])?;
        let first = best
            .as_ref()
            .map_or(&starts[0], |best| &best.coefficients)
            .clone();
        let level = best.as_ref().map_or(0.0, |best| best.mean_log_variance);

        let mut rivals = starts::other_lags(form, &first);
        let is_in_doubt = self.has_outlier
            || best.as_ref().is_none_or(Optimum::is_in_doubt)
            || nested
                .iter()
                .any(|smaller| self.known[smaller].is_in_doubt());
        if is_in_doubt || form.arch_lags.max(form.garch_lags) > 1 {
            rivals.extend(starts.into_iter().skip(1));
        }
        // Past the bounded optimum the likelihood has poles, so a signed fit stays local.
        let is_global = is_in_doubt && !form.signed;
        if is_global && form.is_classic() {
            rivals.push(self.classic_start(form, true));
        }
        if is_in_doubt && !is_covered {
            let further = form.nested_if_in_doubt(&self.sample);
            rivals.extend(self.optima_as_starts(form, &further)?);
            nested.extend(further);
            if is_global {
                rivals.extend(starts::scattered(form, &first, level, self.pi_max));
            }
        }
        let mut finalists = self.best_of_heats(form, &rivals);
        finalists.extend(starts::mid_ridge(form, &first));
        if is_global && !is_covered && self.has_outlier && form.variance.is_bounded() {
            finalists.extend(starts::for_outlier(
                form,
                &first,
                &self.sample.y.values,
                level,
            ));
        }
        self.challenge(form, &mut best, &finalists)?;
        if is_global {
            self.search_low_powers(form, &mut best)?;
        }

        // A climb never descends, so one from a nested optimum ends at least as high.
        for smaller in &nested {
            let optimum = self.optimum(smaller)?;
            if best
                .as_ref()
                .is_none_or(|best| best.point.value < optimum.point.value)
            {
                self.challenge(
                    form,
                    &mut best,
                    &[form.embed(smaller, optimum.coefficients)],
                )?;
            }
        }
        best.ok_or(FitError::Overflow)
    }

    /// Challenges a maximum with a low power, where there are many.
    fn search_low_powers(
        &mut self,
        form: &Form,
        best: &mut Option<Optimum>,
    ) -> Result<(), FitError> {
        let Some(low) = best
            .as_ref()
            .filter(|best| best.coefficients.power < LOW_POWER)
        else {
            return Ok(());
        };
        let starts = starts::by_sign(form, &low.coefficients, low.mean_log_variance, self.pi_max);
        let mut finalists = self.best_of_heats(form, &starts);
        finalists.push(low.coefficients.clone());
        let mut likelihood = self.likelihood(form);
        for start in &mut finalists {
            let theta = likelihood.layout.pack(start);
            if let Some(point) = across_cusps(&mut likelihood, &theta) {
                *start = likelihood.layout.unpack(&point.theta);
            }
        }
        self.challenge(form, best, &finalists)
    }

    /// The optima of nested models, highest first, with typical values for the law's new parameters.
    fn optima_as_starts(
        &mut self,
        form: &Form,
        nested: &[Form],
    ) -> Result<Vec<Coefficients>, FitError> {
        let mut starts = Vec::new();
        for smaller in nested {
            let Optimum {
                point,
                coefficients,
                ..
            } = self.optimum(smaller)?;
            let start = form.embed(smaller, coefficients);
            starts.push((
                point.value,
                starts::with_typical_shape(form, start, smaller.errors.shapes().len()),
            ));
        }
        starts.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(starts.into_iter().map(|(_, start)| start).collect())
    }

    /// Where the most promising of the starts are after a few steps.
    fn best_of_heats(&mut self, form: &Form, starts: &[Coefficients]) -> Vec<Coefficients> {
        let mut likelihood = self.likelihood(form);
        let heat = |start| {
            let theta = likelihood.layout.pack(start);
            approach(&mut likelihood, theta, ROUGH, HEAT_STEPS)
        };
        let mut points: Vec<Point> = starts.iter().filter_map(heat).collect();
        points.sort_by(|a, b| b.value.total_cmp(&a.value));
        points.dedup_by(|a, b| (a.value - b.value).abs() < ROUGH);
        points
            .iter()
            .take(FINALISTS)
            .map(|point| likelihood.layout.unpack(&point.theta))
            .collect()
    }

    /// The paper's model, fitted by its own global search, as a point of this one.
    fn classic_start(&self, form: &Form, is_exact: bool) -> Coefficients {
        let (garch, log_variance) = classic::start(&self.sample, form, self.pi_max, is_exact);
        if form.variance == Variance::Garch {
            return garch;
        }
        starts::at_level(
            form,
            form.variance.recursion().convert_garch(garch),
            log_variance,
        )
    }

    /// Replaces `best` if one of the starts leads to a better point.
    fn challenge(
        &mut self,
        form: &Form,
        best: &mut Option<Optimum>,
        starts: &[Coefficients],
    ) -> Result<(), FitError> {
        let is_local = self.is_local;
        // Where the likelihood is jagged, a local fit ranks every maximum above any other point.
        let rank = |top: &Optimum| (!is_local || top.is_maximum(), top.point.value);
        let to_beat = |best: &Option<Optimum>| best.as_ref().map(rank);
        let height = match to_beat(best) {
            Some((true, height)) => height,
            _ => f64::NEG_INFINITY,
        };
        let mut higher = Vec::new();
        for start in starts {
            self.check_cancelled()?;
            let mut likelihood = self.likelihood(form);
            let theta = likelihood.layout.pack(start);
            let point = approach(&mut likelihood, theta, ROUGH, ROUGH_STEPS);
            higher.extend(point.filter(|point| point.value > height));
        }
        higher.sort_by(|a, b| b.value.total_cmp(&a.value));
        for point in higher {
            let start = self.likelihood(form).layout.unpack(&point.theta);
            let top = self.climb_from(form, &start)?;
            let is_settled = matches!(to_beat(&top), Some((true, _)));
            if to_beat(&top) > to_beat(best) {
                *best = top;
            }
            if is_settled {
                break;
            }
        }
        Ok(())
    }

    /// The top of the hill on which `start` lies, unless the likelihood overflows there.
    fn climb_from(
        &mut self,
        form: &Form,
        start: &Coefficients,
    ) -> Result<Option<Optimum>, FitError> {
        self.check_cancelled()?;
        let mut likelihood = self.likelihood(form);
        let theta = likelihood.layout.pack(start);
        Ok(climb(&mut likelihood, theta).map(|point| Optimum::new(&mut likelihood, point)))
    }

    fn check_cancelled(&self) -> Result<(), FitError> {
        if (self.is_cancelled)() {
            Err(FitError::Cancelled)
        } else {
            Ok(())
        }
    }
}

impl Optimum {
    fn new(likelihood: &mut Likelihood<'_>, point: Point) -> Self {
        likelihood.value(&point.theta);
        let log_variances = &likelihood.path().log_variances[likelihood.path().observed()];
        let centre = mean(log_variances);
        Self {
            coefficients: likelihood.layout.unpack(&point.theta),
            point,
            movement: log_variances
                .iter()
                .map(|u| (u - centre).powi(2))
                .sum::<f64>()
                / 2.0,
            mean_log_variance: centre,
            least_log_density: likelihood
                .log_densities()
                .iter()
                .copied()
                .fold(0.0, f64::min),
        }
    }

    fn is_maximum(&self) -> bool {
        self.point.stop == Stop::Converged
    }

    /// Whether there is reason to suspect other maxima.
    fn is_in_doubt(&self) -> bool {
        !self.is_maximum()
            || self.movement < CLEAR_MOVEMENT.max(-OUTLIER_WEIGHT * self.least_log_density)
    }
}
