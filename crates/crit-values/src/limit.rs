//! The plug-in laws of LR under the null, and the least favourable of them.

use asym_sim::size::critical_rank;
use asym_sim::{Local, Mixture, Statistic, WeakLimit};
use garchx_model::{Driver, Mean, Start};
use qml_opt::Statistics;

use crate::strong::StrongLaws;
use crate::{Options, TestError, plug_in_kernel};

/// Where the critical value of LR-LF comes from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum LeastFavourable {
    /// No ARCH effect at all, where `garch` is unidentified.
    NoArch,
    /// A weak ARCH effect.
    Weak {
        /// The true `garch` (π₀).
        garch: f64,
        /// `sqrt(n)` times the true `arch` (b₁), or times the coefficients of rises and of falls.
        b: Vec<f64>,
    },
    /// A strong ARCH effect.
    Strong,
}

/// The critical values at one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CriticalValues {
    /// Of LR†.
    pub lr_dagger: f64,
    /// Of S, and of the second step of TS.
    pub s: f64,
    /// Of LR-LF.
    pub lr_lf: f64,
    /// Where that of LR-LF is reached.
    pub least_favourable: LeastFavourable,
    source: Source,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Source {
    Origin,
    Point(usize),
    Mixture,
    Pair(usize),
}

/// Draws of every law that LR may have under the null, given a sample.
#[derive(Debug)]
pub struct NullLimit {
    alpha: f64,
    garch: Vec<f64>,
    weak: WeakLimit,
    points: Vec<Local>,
    /// The strong laws, which count only if the full fit has an ARCH effect.
    mixture: Option<Mixture>,
    pairs: Vec<WeakLimit>,
    rho: Option<f64>,
    definite: bool,
}

/// Whether the full fit has any ARCH effect.
pub(crate) fn has_arch(statistics: &Statistics) -> bool {
    let coefficients = statistics.full.theta().coefficients();
    coefficients[..coefficients.len() - 1]
        .iter()
        .any(|&coefficient| coefficient > 0.0)
}

/// Refuses what the tests are not defined for, and says whether the model is asymmetric.
pub(crate) fn check(statistics: &Statistics, options: &Options) -> Result<bool, TestError> {
    let model = statistics.full.model();
    let asymmetry = match model.drivers() {
        [Driver::Square, Driver::Covariate(_)] => false,
        [Driver::Up, Driver::Down, Driver::Covariate(_)] => true,
        drivers => {
            return Err(TestError::Covariates(
                drivers.len() - statistics.null.model().drivers().len(),
            ));
        }
    };
    if model.specification().start != Start::Zeta || model.specification().mean == Mean::Constant {
        return Err(TestError::Specification);
    }
    options
        .validate(statistics.full.pi_max(), asymmetry)
        .map(|()| asymmetry)
}

impl NullLimit {
    /// Estimates the laws from the sample behind `statistics`, and draws from them.
    pub fn new(statistics: &Statistics, options: &Options) -> Result<Self, TestError> {
        let asymmetry = check(statistics, options)?;
        let (model, pi_max) = (statistics.full.model(), statistics.full.pi_max());
        let garch = options.grid.garch(pi_max);
        let kernel = plug_in_kernel(model, &garch, statistics.c_dagger, options.moments);
        let draw = |kernel, number| {
            WeakLimit::new(
                kernel,
                options.draws,
                options.stream.numbered(number),
                options.execution,
            )
        };
        let weak = draw(&kernel, 0);
        let strong = StrongLaws::new(statistics);
        let applies = has_arch(statistics);
        Ok(Self {
            alpha: options.alpha,
            garch,
            weak,
            points: options.grid.points(pi_max, model.n(), asymmetry),
            mixture: applies.then_some(strong.single),
            pairs: strong
                .pairs
                .iter()
                .zip(1..)
                .filter(|_| applies)
                .map(|(kernel, i)| draw(kernel, i))
                .collect(),
            rho: (!statistics.null.theta().is_constant()).then_some(strong.garch.rho),
            definite: kernel.is_definite(),
        })
    }

    /// The paper's ρ at the null fit; `None` if that has no ARCH effect.
    pub fn rho(&self) -> Option<f64> {
        self.rho
    }

    /// Whether the estimated information is positive definite on the whole grid.
    pub fn is_definite(&self) -> bool {
        self.definite
    }

    /// The number of draws.
    pub fn draws(&self) -> usize {
        self.weak.count()
    }

    /// The critical values. A test rejects when its statistic is above its own.
    pub fn critical_values(&self) -> CriticalValues {
        let rank = self.rank();
        let origin = self.weak.law(&Local::ORIGIN);
        let mut lr_lf = origin.order_statistic(Statistic::Lr, rank);
        let mut source = Source::Origin;

        let mixture = self
            .mixture
            .map(|law| (law.critical_value(self.alpha), Source::Mixture));
        let pairs = self.pairs.iter().enumerate().map(|(i, pair)| {
            let quantile = pair
                .law(&Local::ORIGIN)
                .order_statistic(Statistic::Lr, rank);
            (quantile, Source::Pair(i))
        });
        for (quantile, law) in mixture.into_iter().chain(pairs) {
            if quantile > lr_lf {
                lr_lf = quantile;
                source = law;
            }
        }
        // The search comes last, since the higher its floor, the less it has to look at.
        if let Some((quantile, point)) = self.weak.largest_quantile(&self.points, rank, lr_lf) {
            lr_lf = quantile;
            source = Source::Point(point);
        }
        CriticalValues {
            lr_dagger: origin.order_statistic(Statistic::LrDagger, rank),
            s: Mixture::INTERIOR.critical_value(self.alpha),
            lr_lf,
            least_favourable: match source {
                Source::Origin => LeastFavourable::NoArch,
                Source::Point(i) => LeastFavourable::Weak {
                    garch: self.garch[self.points[i].garch],
                    b: self.points[i].b.clone(),
                },
                Source::Mixture | Source::Pair(_) => LeastFavourable::Strong,
            },
            source,
        }
    }

    /// The p-value of LR†.
    pub fn lr_dagger_p_value(&self, observed: f64) -> f64 {
        let origin = self.weak.law(&Local::ORIGIN);
        self.share(origin.count_reaching(Statistic::LrDagger, observed))
    }

    /// The p-value of LR-LF: the largest tail over all the laws.
    pub fn lr_lf_p_value(&self, observed: f64) -> f64 {
        self.largest_tail(observed, 0, self.draws())
    }

    /// Whether LR-LF rejects. It stops at the first law that says no.
    pub fn lr_lf_rejects(&self, observed: f64) -> bool {
        self.largest_tail(observed, self.rank() - 1, self.rank()) <= self.alpha
    }

    /// `P(LR >= value)` for each value, under the law that gave the critical value of LR-LF.
    pub fn least_favourable_tails(
        &self,
        critical_values: &CriticalValues,
        values: &[f64],
    ) -> Vec<f64> {
        let draws = match (critical_values.source, self.mixture) {
            (Source::Mixture, Some(mixture)) => {
                return values.iter().map(|&value| mixture.tail(value)).collect();
            }
            (Source::Point(i), _) => self.weak.statistics(&self.points[i]).lr,
            (Source::Pair(i), _) => self.pairs[i].statistics(&Local::ORIGIN).lr,
            _ => self.weak.statistics(&Local::ORIGIN).lr,
        };
        values
            .iter()
            .map(|&value| reaching(&draws, value) as f64 / draws.len() as f64)
            .collect()
    }

    /// The largest tail, telling apart only the counts of draws from `floor` to `enough`.
    fn largest_tail(&self, observed: f64, floor: usize, enough: usize) -> f64 {
        let at_origin = |limit: &WeakLimit| {
            limit
                .law(&Local::ORIGIN)
                .count_reaching(Statistic::Lr, observed)
        };
        let limits = self.pairs.iter().chain([&self.weak]);
        let floor = limits.map(at_origin).fold(floor, usize::max);
        let count = self
            .weak
            .largest_count(&self.points, observed, floor, enough);
        self.share(count)
            .max(self.mixture.map_or(0.0, |mixture| mixture.tail(observed)))
    }

    fn rank(&self) -> usize {
        critical_rank(self.draws(), self.alpha)
    }

    /// The observed statistic counts as a draw, so a p-value is never zero and agrees with
    /// [`critical_rank`].
    fn share(&self, count: usize) -> f64 {
        (count + 1) as f64 / (self.draws() + 1) as f64
    }
}

/// The largest `rank`-th largest LR over the points, and its point, if it is above `floor`.
pub fn largest_quantile(
    limit: &WeakLimit,
    points: &[Local],
    rank: usize,
    floor: f64,
) -> Option<(f64, usize)> {
    limit.largest_quantile(points, rank, floor)
}

fn reaching(draws: &[f64], observed: f64) -> usize {
    draws.iter().filter(|&&draw| draw >= observed).count()
}
