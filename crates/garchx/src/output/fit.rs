//! The report of a fit.

use std::io::{self, Write};

use garchx_model::Start;
use garchx_render::{Figure, Ink, Table};
use qml_opt::{Covariance, StandardError};
use serde_json::{Value, json};

use super::document::Block;
use super::equation::Equation;
use super::number::{probability, significant};
use super::shared::{data_blocks, data_json, model_json, option_name, row_header, row_key};
use super::{Content, charts};
use crate::{Diagnostic, Fit, FitOptions, Note};

/// Why there is no standard error.
fn reason(error: StandardError) -> Option<&'static str> {
    match error {
        StandardError::Value(_) => None,
        StandardError::Boundary => Some("on a boundary"),
        StandardError::Unidentified => Some("unidentified"),
        StandardError::NotEstimated => Some("not estimated"),
        _ => Some("flat likelihood"),
    }
}

impl Content for Fit<'_> {
    fn lead(&self) -> String {
        let kind = if self.options.asymmetry {
            "GJR-GARCH(1,1)"
        } else {
            "GARCH(1,1)"
        };
        let names = self.data.covariate_names().collect::<Vec<_>>().join(", ");
        let covariates = if names.is_empty() {
            names
        } else {
            format!(" with {names}")
        };
        let fade = self
            .half_life()
            .map_or("variance shocks do not fade".to_owned(), |periods| {
                format!("half-life {} periods", significant(periods, 3))
            });
        format!(
            "{kind} for {}{covariates}: persistence {:.4}, {fade}.",
            self.data.name,
            self.model.parameters.persistence()
        )
    }

    fn blocks(&self) -> Vec<Block> {
        let (p, se) = (&self.model.parameters, &self.standard_errors);
        let mut rows = vec![
            ("mu", Some(p.mu), se.mu),
            ("omega", Some(p.omega()), se.omega),
            ("arch", Some(p.arch), se.arch),
        ];
        rows.retain(|&(name, value, error)| {
            name != "mu" || value != Some(0.0) || error != StandardError::NotEstimated
        });
        rows.extend(
            p.asymmetry
                .map(|value| ("asymmetry", Some(value), se.asymmetry)),
        );
        rows.push(("garch", p.garch, se.garch));
        rows.extend(
            self.data
                .covariate_names()
                .zip(&p.x)
                .zip(&se.x)
                .map(|((name, &value), &error)| (name, Some(value), error)),
        );
        let mut estimates = Table::new(["Parameter", "Estimate", "Standard error"]);
        for (name, value, error) in rows {
            let error = error.value().map_or_else(
                || reason(error).unwrap_or_default().to_owned(),
                |error| significant(error, 6),
            );
            estimates.push([
                name.to_owned(),
                value.map_or("-".to_owned(), |value| significant(value, 6)),
                error,
            ]);
        }
        let estimator = match self.options.covariance {
            Covariance::Hessian => "Hessian",
            Covariance::OuterProduct => "Outer-product",
            _ => "Sandwich",
        };
        let start = if self.options.start == Start::Sample {
            "the mean squared residual"
        } else {
            "zeta = omega / (1 - garch)"
        };
        let pointer = if p.x.is_empty() {
            ""
        } else {
            " A t-ratio is not a valid test of a covariate here: use garchx test."
        };

        let mut diagnostics =
            Table::new(["Standardised residuals", "Lags", "Statistic", "p-value"]);
        for (name, test) in [
            ("Ljung-Box", self.ljung_box),
            ("Ljung-Box on squares", self.ljung_box_squares),
            ("ARCH-LM", self.arch_lm),
        ] {
            diagnostics.push([
                name.to_owned(),
                test.lags.to_string(),
                format!("{:.2}", test.statistic),
                probability(test.p_value),
            ]);
        }
        let mut blocks = vec![
            Block::Heading("Estimates"),
            Block::Equation(Equation::new(self.data, p)),
            Block::Table(estimates),
            Block::Paragraph(format!(
                "{estimator} standard errors. The variance starts at {start}.{pointer}"
            )),
            Block::Heading("Fit"),
            Block::Paragraph(format!(
                "Log-likelihood {:.4}. AIC {:.2} and BIC {:.2}, as -2 loglik + 2k and -2 loglik + k ln n with k = {}, not divided by n.",
                self.model.log_likelihood,
                self.aic(),
                self.bic(),
                self.parameter_count()
            )),
            Block::Table(diagnostics),
        ];
        blocks.extend(data_blocks(self.data, self.n));
        blocks
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn figures(&self) -> Vec<Figure> {
        let plot = |title, label, values: &[f64], ink| {
            charts::wide(
                title,
                vec![charts::over_time(self.data, "", label, &[(values, ink)])],
                Vec::new(),
            )
        };
        vec![
            charts::series(self.data),
            plot(
                "Fitted volatility",
                "Standard deviation",
                &charts::roots(&self.variances),
                Ink::Blue,
            ),
            plot(
                "Standardised residuals",
                "Residual",
                &self.standardised_residuals,
                Ink::Grey,
            ),
        ]
    }

    fn fields(&self) -> Value {
        let se = &self.standard_errors;
        let by_key = |show: fn(StandardError) -> Value| {
            json!({
                "mu": show(se.mu), "omega": show(se.omega), "zeta": show(se.zeta), "arch": show(se.arch), "asymmetry": show(se.asymmetry),
                "garch": show(se.garch), "x": se.x.iter().copied().map(show).collect::<Value>(),
            })
        };
        let diagnostic = |test: Diagnostic| json!({"lags": test.lags, "statistic": test.statistic, "p_value": test.p_value});
        json!({
            "n": self.n, "model": model_json(&self.model),
            "se": by_key(|error| json!(error.value())), "se_reasons": by_key(|error| json!(reason(error))),
            "aic": self.aic(), "bic": self.bic(), "persistence": self.model.parameters.persistence(), "half_life": self.half_life(),
            "diagnostics": {"ljung_box": diagnostic(self.ljung_box), "ljung_box_squares": diagnostic(self.ljung_box_squares), "arch_lm": diagnostic(self.arch_lm)},
            "options": options_json(&self.options), "data": data_json(self.data, self.n),
        })
    }
}

pub(super) fn options_json(options: &FitOptions) -> Value {
    let se = if options.covariance == Covariance::OuterProduct {
        "opg".to_owned()
    } else {
        option_name(&options.covariance)
    };
    json!({"asymmetry": options.asymmetry, "mean": option_name(&options.mean), "init": option_name(&options.start), "pi_max": options.pi_max, "se": se})
}

impl Fit<'_> {
    /// Writes each observation's date, return, variance, residual and standardised residual as CSV.
    pub fn write_series(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(
            out,
            "{},y,variance,residual,standardised_residual",
            row_header(self.data)
        )?;
        let first = self.data.y.len() - self.n;
        for (i, (variance, z)) in self
            .variances
            .iter()
            .zip(&self.standardised_residuals)
            .enumerate()
        {
            let y = self.data.y[first + i];
            writeln!(
                out,
                "{},{y:?},{variance:?},{:?},{z:?}",
                row_key(self.data, first + i),
                y - self.model.parameters.mu
            )?;
        }
        out.flush()
    }
}
