//! Designs as pipelines write them: a process, a sample size, and grids of variations.

use garchx_model::{Covariate, Innovations, Process, Simulated, Stream, VarianceBreak};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use stage_contract::Invalid;

use crate::checks;

/// The law of the covariate. Its shock has correlation `kappa` with the innovation of y.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum CovariateLaw {
    /// The paper's AR(1).
    Ar1 { phi: f64, kappa: f64 },
    /// An index like VIX: the exponential of an AR(1) whose shocks have deviation `sigma`.
    LogNormal { phi: f64, sigma: f64, kappa: f64 },
    /// Another market's returns: GARCH(1,1) with unit variance.
    Market { arch: f64, garch: f64, kappa: f64 },
    /// A dummy for every fifth period, at lag 0.
    Weekday,
}

/// The law of the innovations, scaled to mean 0 and variance 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum InnovationLaw {
    /// Standard normal.
    Gaussian,
    /// Student's t.
    StudentT { df: f64 },
    /// Fernández and Steel's skewed t; a `skew` below 1 skews left.
    SkewedT { df: f64, skew: f64 },
}

/// A lasting jump in zeta.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Jump {
    /// The share of the sample before the jump.
    at: f64,
    /// What zeta is multiplied by.
    factor: f64,
}

/// A data-generating process and a sample size. The defaults are column 1 of the paper's Table 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Design {
    /// The last part of this design's ids. It does not affect the draws.
    pub(crate) name: String,
    /// The number of observations.
    pub(crate) n: usize,
    /// The variance when every driver has long been zero.
    pub(crate) zeta: f64,
    /// The coefficient of the last squared return (beta1).
    pub(crate) arch: f64,
    /// What a fall adds to `arch`.
    pub(crate) asymmetry: f64,
    /// The coefficient of the last variance (pi).
    pub(crate) garch: f64,
    /// The coefficient of the squared covariate (beta2).
    pub(crate) x: f64,
    /// The law of the covariate.
    pub(crate) covariate: CovariateLaw,
    /// The law of the innovations.
    pub(crate) innovations: InnovationLaw,
    /// A jump in the variance, which breaks the tests' assumptions.
    pub(crate) variance_break: Option<Jump>,
    /// Periods that are simulated and thrown away.
    pub(crate) burn_in: usize,
    /// Lists of values. The design stands for every combination of them.
    pub(crate) vary: Vary,
}

/// Values to use in turn for keys of a design.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Vary {
    n: Vec<usize>,
    arch: Vec<f64>,
    asymmetry: Vec<f64>,
    garch: Vec<f64>,
    covariate: Vec<CovariateLaw>,
    innovations: Vec<InnovationLaw>,
    x: Vec<f64>,
}

impl Default for Design {
    fn default() -> Self {
        Self {
            name: "design".into(),
            n: 500,
            zeta: 1.0,
            arch: 0.0,
            asymmetry: 0.0,
            garch: 0.2,
            x: 0.0,
            covariate: CovariateLaw::Ar1 {
                phi: 0.5,
                kappa: 0.0,
            },
            innovations: InnovationLaw::Gaussian,
            variance_break: None,
            burn_in: 100,
            vary: Vary::default(),
        }
    }
}

impl Design {
    /// The process as the model crate takes it.
    pub(crate) fn process(&self) -> Process {
        let mut process = Process::default();
        (process.zeta, process.arch, process.asymmetry) = (self.zeta, self.arch, self.asymmetry);
        (process.garch, process.x, process.burn_in) = (self.garch, self.x, self.burn_in);
        process.variance_break = self
            .variance_break
            .map(|Jump { at, factor }| VarianceBreak { at, factor });
        process.covariate = match self.covariate {
            CovariateLaw::Ar1 { phi, kappa } => Covariate::Ar1 { phi, kappa },
            CovariateLaw::LogNormal { phi, sigma, kappa } => {
                Covariate::LogNormal { phi, sigma, kappa }
            }
            CovariateLaw::Market { arch, garch, kappa } => Covariate::Market { arch, garch, kappa },
            CovariateLaw::Weekday => Covariate::Weekday,
        };
        process.innovations = match self.innovations {
            InnovationLaw::Gaussian => Innovations::Gaussian,
            InnovationLaw::StudentT { df } => Innovations::StudentT { df },
            InnovationLaw::SkewedT { df, skew } => Innovations::SkewedT { df, skew },
        };
        process
    }

    /// What determines the samples: the keys that differ from their defaults, so that a key added
    /// later moves no stream.
    pub(crate) fn key(&self) -> Value {
        let entries = |design: &Self| match serde_json::json!(design) {
            Value::Object(entries) => entries,
            _ => serde_json::Map::new(),
        };
        let (mut own, defaults) = (entries(self), entries(&Self::default()));
        own.retain(|key, value| key != "name" && *value != defaults[key]);
        own.sort_keys();
        Value::Object(own)
    }

    /// The root of one replication's streams. Stages with the same design share their samples.
    pub(crate) fn stream(&self, seed: u64, replication: u64) -> Stream {
        Stream::new(seed)
            .named(&self.key().to_string())
            .numbered(replication)
    }

    /// The sample of the replication with this stream.
    pub(crate) fn path(&self, stream: Stream) -> Option<Simulated> {
        self.process()
            .simulate(self.n, &mut stream.named("sample").generator())
            .ok()
    }

    /// The same, as named series.
    pub(crate) fn series(&self, seed: u64, replication: u64) -> Option<Vec<(String, Vec<f64>)>> {
        let Simulated { y, x, variance, .. } = self.path(self.stream(seed, replication))?;
        Some(vec![
            ("y".into(), y),
            ("x".into(), x),
            ("variance".into(), variance),
        ])
    }

    /// One design for each combination in `vary`, named by its values; `x` varies fastest.
    pub(crate) fn variations(&self) -> Vec<Self> {
        fn over<T: Copy>(
            designs: Vec<Design>,
            values: &[T],
            set: impl Fn(&mut Design, T, usize) -> String,
        ) -> Vec<Design> {
            if values.is_empty() {
                return designs;
            }
            let with = |design: &Design, i: usize| {
                let mut design = design.clone();
                let suffix = set(&mut design, values[i], i + 1);
                Design {
                    name: format!("{}_{suffix}", design.name),
                    ..design
                }
            };
            designs
                .iter()
                .flat_map(|design| (0..values.len()).map(|i| with(design, i)))
                .collect()
        }
        let mut all = vec![Self {
            vary: Vary::default(),
            ..self.clone()
        }];
        macro_rules! vary {
            ($($key:ident named $suffix:expr),*) => {$(
                all = over(all, &self.vary.$key, |design, value, number| {
                    design.$key = value;
                    format!("{}{}", stringify!($key), $suffix(value, number))
                });
            )*};
        }
        fn by_value<T>(value: T, _: usize) -> T {
            value
        }
        fn by_number<T>(_: T, number: usize) -> usize {
            number
        }
        vary!(n named by_value, arch named by_value, asymmetry named by_value, garch named by_value);
        vary!(covariate named by_number, innovations named by_number, x named by_value);
        all
    }

    fn combinations(&self) -> usize {
        let Vary {
            n,
            arch,
            asymmetry,
            garch,
            covariate,
            innovations,
            x,
        } = &self.vary;
        let lengths = [
            n.len(),
            arch.len(),
            asymmetry.len(),
            garch.len(),
            covariate.len(),
            innovations.len(),
            x.len(),
        ];
        lengths
            .into_iter()
            .fold(1, |product, length| product.saturating_mul(length.max(1)))
    }
}

/// Every variation of every design.
pub(crate) fn expand(designs: &[Design]) -> Vec<Design> {
    designs.iter().flat_map(Design::variations).collect()
}

/// Checks the `designs` of a stage.
pub(crate) fn validate(designs: &[Design]) -> Result<(), Invalid> {
    checks::count(
        "designs",
        designs
            .iter()
            .map(Design::combinations)
            .fold(0, usize::saturating_add),
        checks::MAX_CELLS,
    )?;
    for (i, design) in designs.iter().enumerate() {
        checks::name(&format!("designs/{i}/name"), &design.name)?;
        let varied = serde_json::json!(design.vary);
        let place = |key: &str| match varied[key].as_array() {
            Some(values) if !values.is_empty() => format!("designs/{i}/vary/{key}"),
            _ => format!("designs/{i}/{key}"),
        };
        for variation in design.variations() {
            checks::within(&place("n"), variation.n, 30..=5_000_000)?;
            let fault = variation.process().validate().err();
            fault.map_or(Ok(()), |fault| {
                Err(checks::invalid(
                    &place(fault.field),
                    format!("in {}, {fault}", variation.name),
                ))
            })?;
        }
    }
    checks::distinct(
        "designs",
        expand(designs).into_iter().map(|design| design.name),
    )
}

/// The row of a replication whose sample was refused: `failed`, which comes first, and no values.
pub(crate) fn failed_row(columns: usize) -> Vec<f64> {
    (0..columns)
        .map(|column| if column == 0 { 1.0 } else { f64::NAN })
        .collect()
}
