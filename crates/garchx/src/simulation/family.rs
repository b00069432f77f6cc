//! Simulation of every process but the paper's.

use garchx_family::{Errors, MAX_LAGS, Parameter, Process, Variance};
use garchx_model::Stream;
use garchx_render::option;

use super::{SimulateRequest, explain, require};
use crate::Error;

impl SimulateRequest {
    /// The returns, the covariate and the variances.
    pub(super) fn simulate(&self, errors: Errors) -> Result<[Vec<f64>; 3], Error> {
        self.covariate_process().validate().map_err(explain)?;
        let process = Process::new(self.variance, errors, &self.parameters(errors)?);
        let (draw, mut generator) = (process.sampler(), Stream::new(self.seed).generator());
        let rows = self.burn_in + self.n + 1;
        let (mut z, mut x) = (Vec::with_capacity(rows), vec![0.0]);
        for t in 0..rows {
            z.push(draw(&mut generator));
            x.push(
                self.phi * x[t]
                    + self.kappa * z[t]
                    + (1.0 - self.kappa.powi(2)).sqrt() * generator.normal(),
            );
        }
        let persistence: f64 = process.persistence_by_lag(&z).iter().sum();
        require(
            persistence.abs() <= 1.0,
            "garch",
            format_args!(
                "keep the persistence, with {}, at most 1, or the variance explodes",
                option("arch")
            ),
        )?;

        let entering = x
            .iter()
            .map(|&x| if self.signed { x } else { x * x })
            .collect();
        let [y, variance] = process.simulate(self.zeta, &z, &[entering], std::slice::from_ref(&x));
        if y.len() < rows {
            return Err(Error::options(format_args!(
                "the variance turns negative or explodes in period {}; raise {}, or make the other coefficients smaller",
                y.len() + 1,
                option("omega")
            )));
        }
        require(
            y.iter().all(|y| y.abs() < 1e100),
            "ar",
            "keep the returns from exploding",
        )?;
        Ok([y, x.split_off(1), variance].map(|mut column| column.split_off(self.burn_in)))
    }

    /// The model's parameters, each within its bounds.
    fn parameters(&self, errors: Errors) -> Result<Vec<(Parameter, f64)>, Error> {
        let mut values = vec![
            (Parameter::Mu, self.mu),
            (Parameter::MeanX(0), self.mean_x),
            (Parameter::X(0), self.beta2),
        ];
        for (name, list, at_lag) in [
            (
                "arch",
                &self.arch,
                Parameter::Arch as fn(usize) -> Parameter,
            ),
            ("asymmetry", &self.asymmetry, Parameter::Asymmetry),
            ("garch", &self.garch, Parameter::Garch),
            ("ar", &self.ar, Parameter::Ar),
        ] {
            require(
                list.len() <= MAX_LAGS || name == "ar",
                name,
                format_args!("have at most {MAX_LAGS} values"),
            )?;
            require(
                list.iter().all(|value| value.is_finite()),
                name,
                "be finite",
            )?;
            values.extend(
                list.iter()
                    .enumerate()
                    .map(|(lag, &value)| (at_lag(lag), value)),
            );
        }
        for (name, value) in [
            ("mu", self.mu),
            ("mean-x", self.mean_x),
            ("beta2", self.beta2),
            ("omega", self.omega.unwrap_or(0.0)),
        ] {
            require(value.is_finite(), name, "be finite")?;
        }
        for (i, shape) in errors.shapes().iter().enumerate() {
            let given = self
                .shapes()
                .find(|(name, _)| *name == shape.name)
                .map(|(_, value)| value);
            let value = given.filter(|value| (shape.lower..=shape.upper).contains(value));
            require(
                value.is_some(),
                shape.name,
                format_args!(
                    "be given for {} errors, from {} to {}",
                    errors.title(),
                    shape.lower,
                    shape.upper
                ),
            )?;
            values.extend(value.map(|value| (Parameter::Shape(i), value)));
        }
        let power = self.power.unwrap_or(2.0);
        require(
            (0.05..=10.0).contains(&power),
            "power",
            "lie between 0.05 and 10",
        )?;
        values.push((Parameter::Power, power));
        self.check_signs()?;

        let calm = Process::new(self.variance, errors, &values).state_of(self.zeta);
        values.push((
            Parameter::Omega,
            self.omega
                .unwrap_or(calm * (1.0 - self.garch.iter().sum::<f64>())),
        ));
        Ok(values)
    }

    fn check_signs(&self) -> Result<(), Error> {
        if !self.variance.is_bounded() {
            return Ok(());
        }
        require(
            self.arch.iter().all(|&arch| arch >= 0.0),
            "arch",
            "be at least 0",
        )?;
        require(
            self.garch.iter().all(|&garch| garch >= 0.0),
            "garch",
            "be at least 0",
        )?;
        for (lag, asymmetry) in self.asymmetry.iter().enumerate() {
            match self.variance {
                Variance::Garch => require(
                    self.arch.get(lag).unwrap_or(&0.0) + asymmetry >= 0.0,
                    "asymmetry",
                    "be at least -arch",
                )?,
                _ => require(asymmetry.abs() < 1.0, "asymmetry", "lie between -1 and 1")?,
            }
        }
        let unless_signed = format!("not be negative without {}", option("signed").on());
        require(self.signed || self.beta2 >= 0.0, "beta2", &unless_signed)?;
        require(
            self.signed || self.omega.is_none_or(|omega| omega >= 0.0),
            "omega",
            &unless_signed,
        )
    }
}
