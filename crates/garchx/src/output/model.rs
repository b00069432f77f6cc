//! A model's name, and its parameters by key in JSON.

use garchx_family::{Errors, Estimate, Fit, Parameter, Variance};
use qml_opt::StandardError;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::shared::Account;
use crate::fit::reason;
use crate::{FitRequest, FitResult, Model};

/// Such as "GJR-GARCH(1,1)", with the ARCH lags first.
pub(crate) fn model_name(model: &FitRequest) -> String {
    let mean = if model.ar > 0 {
        format!("AR({})-", model.ar)
    } else {
        String::new()
    };
    let prefix = if model.variance == Variance::Garch && model.asymmetry {
        "GJR-"
    } else {
        ""
    };
    format!(
        "{mean}{prefix}{}({},{})",
        model.variance.name().to_uppercase(),
        model.arch_lags,
        model.garch_lags
    )
}

/// Something about each parameter. `arch`, `asymmetry` and `garch` are the first of their lags.
#[derive(Serialize)]
struct ByKey {
    mu: Value,
    omega: Value,
    zeta: Value,
    arch: Value,
    asymmetry: Value,
    garch: Value,
    x: Vec<Value>,
    ar: Vec<Value>,
    mean_x: Vec<Value>,
    arch_lags: Vec<Value>,
    asymmetry_lags: Vec<Value>,
    garch_lags: Vec<Value>,
    power: Value,
    /// The parameters of every law, so that the keys are always the same.
    #[serde(flatten)]
    shapes: Map<String, Value>,
}

/// The parameters of a model.
struct Parameters<'a> {
    estimates: &'a [Estimate],
    zeta: Option<(f64, StandardError)>,
    errors: Errors,
}

impl Parameters<'_> {
    fn by_key(&self, show: impl Fn(Option<f64>, StandardError) -> Value) -> ByKey {
        let find = |parameter| {
            let estimate = self
                .estimates
                .iter()
                .find(|estimate| estimate.parameter == parameter)?;
            Some(show(estimate.value, estimate.standard_error))
        };
        let absent = |value| show(value, StandardError::NotEstimated);
        let one = |parameter| find(parameter).unwrap_or_else(|| absent(None));
        let list =
            |indexed: fn(usize) -> Parameter| (0..).map_while(|i| find(indexed(i))).collect();
        let all_shapes = Errors::ALL.iter().flat_map(|errors| errors.shapes());
        let mut shapes: Map<String, Value> = all_shapes
            .map(|shape| (shape.name.to_owned(), absent(None)))
            .collect();
        for (i, shape) in self.errors.shapes().iter().enumerate() {
            shapes[shape.name] = one(Parameter::Shape(i));
        }
        ByKey {
            mu: find(Parameter::Mu).unwrap_or_else(|| absent(Some(0.0))),
            omega: one(Parameter::Omega),
            zeta: self
                .zeta
                .map_or_else(|| absent(None), |(value, error)| show(Some(value), error)),
            arch: one(Parameter::Arch(0)),
            asymmetry: one(Parameter::Asymmetry(0)),
            garch: one(Parameter::Garch(0)),
            x: list(Parameter::X),
            ar: list(Parameter::Ar),
            mean_x: list(Parameter::MeanX),
            arch_lags: list(Parameter::Arch),
            asymmetry_lags: list(Parameter::Asymmetry),
            garch_lags: list(Parameter::Garch),
            power: one(Parameter::Power),
            shapes,
        }
    }

    fn with_likelihood(&self, loglik: f64) -> Estimates {
        Estimates {
            values: self.by_key(|value, _| value.into()),
            loglik,
        }
    }
}

impl<'a> From<&'a Fit> for Parameters<'a> {
    fn from(fit: &'a Fit) -> Self {
        Self {
            estimates: &fit.estimates,
            zeta: fit.zeta,
            errors: fit.process.errors(),
        }
    }
}

/// What the manual calls a MODEL.
#[derive(Serialize)]
pub(super) struct Estimates {
    #[serde(flatten)]
    values: ByKey,
    loglik: f64,
}

pub(super) fn classic(model: &Model) -> Estimates {
    let parameters = Parameters {
        estimates: &Model::estimates(&model.parameters),
        zeta: Some((model.parameters.zeta, StandardError::NotEstimated)),
        errors: Errors::Gaussian,
    };
    parameters.with_likelihood(model.log_likelihood)
}

/// The keys `model`, `se` and `se_reasons`.
pub(crate) fn serialize_fit<S: Serializer>(fit: &Fit, serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Keys {
        model: Estimates,
        se: ByKey,
        se_reasons: ByKey,
    }
    let parameters = Parameters::from(fit);
    let keys = Keys {
        model: parameters.with_likelihood(fit.log_likelihood),
        se: parameters.by_key(|_, error| error.value().into()),
        se_reasons: parameters.by_key(|_, error| reason(error).into()),
    };
    keys.serialize(serializer)
}

/// What a forecast says of its fit.
pub(crate) fn serialize_forecast_fit<S: Serializer>(
    result: &FitResult,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Keys<'a> {
        n: usize,
        model: Estimates,
        data: &'a Account,
    }
    let keys = Keys {
        n: result.n,
        model: Parameters::from(&result.fit).with_likelihood(result.log_likelihood()),
        data: &result.account,
    };
    keys.serialize(serializer)
}
