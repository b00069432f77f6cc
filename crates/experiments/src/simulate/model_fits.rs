//! Fits models of the wider family to samples from themselves.

use garchx_family::{
    Errors, Fitter, Lagged, MAX_LAGS, Model, Observations, Parameter, Process, Variance,
};
use garchx_model::{Mean, Start, Stream};
use qml_opt::Stop;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use stage_contract::{Cell, Invalid};

use crate::{checks, design};

pub(crate) const MODULE: &str = module_path!();

const BURN_IN: usize = 500;

/// The autoregressive coefficient of the covariate, which is normal with unit variance.
const PHI: f64 = 0.5;

/// The t-ratio of each estimate against its true value, from sandwich standard errors.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ModelFits {
    /// The designs.
    pub(crate) designs: Vec<ModelDesign>,
    /// Samples per design.
    pub(crate) replications: u64,
}

/// A process, which is also the model that is fitted, with a constant mean and the sample start.
/// The parameters are those of `garchx fit`, and the model has those that are given.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct ModelDesign {
    /// Its name in tables and ids.
    pub(crate) name: String,
    /// The observations.
    n: usize,
    /// As `--variance`.
    #[schemars(with = "String")]
    variance: Variance,
    /// As `--errors`.
    #[schemars(with = "String")]
    errors: Errors,
    /// The parameters of that law, in order.
    #[serde(default)]
    shape: Vec<f64>,
    /// Whether to fit with Gaussian errors instead, by quasi-maximum likelihood.
    #[serde(default)]
    quasi: bool,
    /// The constant of the mean.
    mu: f64,
    /// The coefficients of past returns in the mean.
    #[serde(default)]
    ar: Vec<f64>,
    /// The coefficient of the last covariate in the mean.
    mean_x: Option<f64>,
    /// The constant of the variance equation.
    omega: f64,
    /// One for each lag.
    arch: Vec<f64>,
    /// None, or one for each of `arch`.
    #[serde(default)]
    asymmetry: Vec<f64>,
    /// One for each lag.
    garch: Vec<f64>,
    /// The coefficient of the last covariate: as it is in EGARCH, and otherwise squared.
    x: Option<f64>,
    /// APARCH's power.
    power: Option<f64>,
    /// As `--pi-max`.
    pi_max: Option<f64>,
}

impl ModelFits {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        checks::count("designs", self.designs.len(), checks::MAX_CELLS)?;
        checks::distinct(
            "designs",
            self.designs.iter().map(|design| design.name.clone()),
        )?;
        for (i, design) in self.designs.iter().enumerate() {
            design.validate(&format!("designs/{i}"))?;
        }
        checks::within("replications", self.replications, 1..=checks::MAX_ROWS)
    }

    pub(crate) fn cells(&self) -> Vec<Box<dyn Cell + '_>> {
        let replications = self.replications;
        self.designs
            .iter()
            .map(|design| {
                Box::new(Fits {
                    design,
                    replications,
                }) as _
            })
            .collect()
    }
}

impl ModelDesign {
    fn validate(&self, place: &str) -> Result<(), Invalid> {
        let at = |field: &str| format!("{place}/{field}");
        checks::name(&at("name"), &self.name)?;
        checks::within(&at("n"), self.n, 100..=1_000_000)?;
        checks::count(&at("arch"), self.arch.len(), MAX_LAGS)?;
        checks::within(&at("garch"), self.garch.len(), 0..=MAX_LAGS)?;
        checks::within(
            &at("pi_max"),
            self.pi_max.unwrap_or(0.0),
            0.0..=qml_opt::LARGEST_PI_MAX,
        )?;
        let is_symmetric = self.asymmetry.is_empty() && self.variance == Variance::Garch;
        if !is_symmetric && self.asymmetry.len() != self.arch.len() {
            return Err(checks::invalid(
                &at("asymmetry"),
                "give one value for each of arch",
            ));
        }
        if self.power.is_some() != (self.variance == Variance::Aparch) {
            return Err(checks::invalid(
                &at("power"),
                "give it for aparch, and only for that",
            ));
        }
        let shapes = self.errors.shapes();
        if self.shape.len() != shapes.len() {
            let names: Vec<&str> = shapes.iter().map(|shape| shape.name).collect();
            return Err(checks::invalid(
                &at("shape"),
                format!("give the values of {names:?}"),
            ));
        }
        shapes
            .iter()
            .zip(&self.shape)
            .try_for_each(|(shape, &value)| {
                checks::within(&at("shape"), value, shape.lower..=shape.upper)
            })
    }

    /// Each parameter of the process, with the name of its column and its value.
    fn truths(&self) -> Vec<(String, Parameter, f64)> {
        let mut truths = Vec::new();
        let mut add = |name: &str, values: &[f64], parameter: fn(usize) -> Parameter| {
            for (i, &value) in values.iter().enumerate() {
                let suffix = if i == 0 {
                    String::new()
                } else {
                    (i + 1).to_string()
                };
                truths.push((format!("{name}{suffix}"), parameter(i), value));
            }
        };
        add("mu", &[self.mu], |_| Parameter::Mu);
        add("ar", &self.ar, Parameter::Ar);
        add("mean_x", self.mean_x.as_slice(), Parameter::MeanX);
        add("omega", &[self.omega], |_| Parameter::Omega);
        add("arch", &self.arch, Parameter::Arch);
        add("asymmetry", &self.asymmetry, Parameter::Asymmetry);
        add("garch", &self.garch, Parameter::Garch);
        add("x", self.x.as_slice(), Parameter::X);
        add("power", self.power.as_slice(), |_| Parameter::Power);
        let shapes = self.errors.shapes().iter().zip(&self.shape).enumerate();
        truths.extend(
            shapes.map(|(i, (shape, &value))| (shape.name.to_owned(), Parameter::Shape(i), value)),
        );
        truths
    }

    /// Those that the fit estimates.
    pub(crate) fn estimated(&self) -> Vec<(String, Parameter, f64)> {
        let mut truths = self.truths();
        truths
            .retain(|(_, parameter, _)| !(self.quasi && matches!(parameter, Parameter::Shape(_))));
        truths
    }

    /// A sample, unless the variance leaves the positive numbers.
    fn observations(&self, stream: Stream) -> Option<Observations> {
        let values: Vec<_> = self
            .truths()
            .into_iter()
            .map(|(_, parameter, value)| (parameter, value))
            .collect();
        let process = Process::new(self.variance, self.errors, &values);
        let (draw, mut generator) = (process.sampler(), stream.generator());
        let (mut errors, mut x) = (Vec::new(), vec![0.0]);
        for t in 0..BURN_IN + self.n {
            errors.push(draw(&mut generator));
            x.push(PHI * x[t] + (1.0 - PHI * PHI).sqrt() * generator.normal());
        }
        let u: Vec<f64> = x
            .iter()
            .map(|&x| if self.variance.is_bounded() { x * x } else { x })
            .collect();
        let [y, _] = process.simulate(
            1.0,
            &errors,
            std::slice::from_ref(&u),
            std::slice::from_ref(&x),
        );
        let lagged = |values: &[f64]| Lagged {
            values: values[BURN_IN + 1..].to_vec(),
            lag: 1,
        };
        (y.len() == errors.len()).then(|| Observations {
            y: y[BURN_IN..].to_vec(),
            x: self.x.iter().map(|_| lagged(&u)).collect(),
            mean_x: self.mean_x.iter().map(|_| lagged(&x)).collect(),
        })
    }

    fn row(&self, stream: Stream) -> Option<Vec<f64>> {
        let model = Model {
            mean: Mean::Constant,
            ar: self.ar.len(),
            variance: self.variance,
            arch_lags: self.arch.len(),
            garch_lags: self.garch.len(),
            asymmetry: !self.asymmetry.is_empty(),
            signed: false,
            errors: if self.quasi {
                Errors::Gaussian
            } else {
                self.errors
            },
            start: Start::Sample,
            pi_max: self.pi_max.unwrap_or(Model::default_pi_max(self.variance)),
        };
        let fit = Fitter::new(model).fit(&self.observations(stream)?).ok()?;
        let ratio = |(_, parameter, truth): (String, Parameter, f64)| {
            let estimate = fit
                .estimates
                .iter()
                .find(|estimate| estimate.parameter == parameter)?;
            Some((estimate.value? - truth) / estimate.standard_error.value()?)
        };
        let flags = [fit.stop != Stop::Converged, fit.has_weak_arch].map(f64::from);
        Some(
            flags
                .into_iter()
                .chain(
                    self.estimated()
                        .into_iter()
                        .map(|truth| ratio(truth).unwrap_or(f64::NAN)),
                )
                .collect(),
        )
    }
}

struct Fits<'a> {
    design: &'a ModelDesign,
    replications: u64,
}

impl Fits<'_> {
    fn stream(&self, seed: u64, replication: u64) -> Stream {
        Stream::new(seed)
            .named(&self.key().to_string())
            .numbered(replication)
    }
}

impl Cell for Fits<'_> {
    fn name(&self) -> String {
        self.design.name.clone()
    }

    fn key(&self) -> Value {
        serde_json::json!(ModelDesign {
            name: String::new(),
            ..self.design.clone()
        })
    }

    fn replications(&self) -> u64 {
        self.replications
    }

    fn chunk_size(&self) -> u64 {
        100
    }

    fn columns(&self) -> Vec<String> {
        let ratios = self
            .design
            .estimated()
            .into_iter()
            .map(|(name, ..)| format!("t_{name}"));
        ["failed", "weak_arch"]
            .map(String::from)
            .into_iter()
            .chain(ratios)
            .collect()
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        let row = self.design.row(self.stream(seed, replication));
        row.unwrap_or_else(|| design::failed_row(self.columns().len()))
    }

    fn sample(&self, seed: u64, replication: u64) -> Option<Vec<(String, Vec<f64>)>> {
        let Observations { y, x, mean_x } =
            self.design.observations(self.stream(seed, replication))?;
        let named = |name: &'static str| move |series: Lagged| (name.to_owned(), series.values);
        let others = x
            .into_iter()
            .map(named("x"))
            .chain(mean_x.into_iter().map(named("mean_x")));
        Some(std::iter::once(("y".to_owned(), y)).chain(others).collect())
    }
}
