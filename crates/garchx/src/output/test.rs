//! The report of a test.

use crit_values::{LeastFavourable, Outcome};
use garchx_render::{Axis, Figure, Ink, Mark, Panel, Table};
use serde_json::{Value, json};

use super::document::Block;
use super::equation::Equation;
use super::number::{percent, probability, significant};
use super::shared::{data_blocks, data_json, model_json, option_name};
use super::{Content, charts};
use crate::{Note, Test, TestOptions};

impl Content for Test<'_> {
    fn lead(&self) -> String {
        let (y, x, level) = (
            &self.data.name,
            &self.data.x[0].name,
            percent(self.options.alpha),
        );
        let bound = if self.lr_lf.p_value * (self.options.draws as f64) < 1.0 {
            "<="
        } else {
            "="
        };
        let evidence = format!(
            "(LR = {:.3}, p {bound} {})",
            self.lr_lf.statistic,
            probability(self.lr_lf.p_value)
        );
        let beyond = if self.options.asymmetry {
            ", beyond the leverage effect"
        } else {
            ""
        };
        let answer = if self.lr_lf.reject {
            format!(
                "{x} drives the volatility of {y}{beyond}: LR-LF rejects the null at the {level} level {evidence}."
            )
        } else {
            format!(
                "There is no evidence that {x} drives the volatility of {y}{beyond}: LR-LF does not reject at the {level} level {evidence}."
            )
        };
        match self.command {
            _ if !self.has_leverage() => answer,
            Some(_) => format!("{answer} This result may reflect leverage; to allow for it, run:"),
            None => {
                format!("{answer} This result may reflect leverage; test again with asymmetry.")
            }
        }
    }

    fn next_command(&self) -> Option<String> {
        self.command
            .as_ref()
            .filter(|_| self.has_leverage())
            .map(|command| format!("{command} --asymmetry"))
    }

    fn blocks(&self) -> Vec<Block> {
        let (y, x) = (&self.data.name, &self.data.x[0].name);
        let mut blocks = vec![Block::Heading("Fitted variance")];
        for (word, model) in [("With", &self.full), ("Without", &self.null)] {
            blocks.push(Block::Paragraph(format!(
                "{word} {x} (log-likelihood {:.3}):",
                model.log_likelihood
            )));
            blocks.push(Block::Equation(Equation::new(self.data, &model.parameters)));
        }

        let mut table = Table::new([
            "Test",
            "Null",
            "Statistic",
            "Critical value",
            "p-value",
            "Rejects",
        ]);
        table.labels = 2;
        let tests = [
            ("LR-LF (report this)", Some(self.lr_lf)),
            ("TS", self.ts),
            ("S", Some(self.s)),
            ("LR-dagger", self.lr_dagger),
        ];
        for (name, test) in tests
            .into_iter()
            .filter_map(|(name, test)| Some((name, test?)))
        {
            let null = if name == "LR-dagger" {
                "constant variance"
            } else {
                "no effect"
            };
            let numbers = [
                format!("{:.3}", test.statistic),
                format!("{:.3}", test.critical_value),
                probability(test.p_value),
            ];
            table.push(
                [name, null]
                    .map(String::from)
                    .into_iter()
                    .chain(numbers)
                    .chain([if test.reject { "yes" } else { "no" }.to_owned()]),
            );
        }
        let asymmetry = if self.options.asymmetry {
            " The test with asymmetry extends the paper, and its validity rests on simulation."
        } else {
            ""
        };
        blocks.extend([
            Block::Heading("Tests"),
            Block::Table(table),
            Block::Paragraph(format!(
                "The p-value of LR-LF has a simulation error of {} ({} draws, seed {}). Its least favourable point is {}.",
                significant(self.lr_lf.p_value_se, 1), self.options.draws, self.options.seed, self.least_favourable_text()
            )),
            Block::Paragraph(format!(
                "Assumptions: the test is one-sided ({x} can only raise the variance), there is one covariate, and the innovations of {y} are independent over time.{asymmetry}"
            )),
        ]);
        blocks.extend(data_blocks(self.data, self.n));
        blocks
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn figures(&self) -> Vec<Figure> {
        let (full, null) = (
            self.statistics.full.variances(),
            self.statistics.null.variances(),
        );
        vec![
            charts::series(self.data),
            charts::two_volatilities(self.data, "Fitted volatility", &full, &null),
            self.profile(),
            self.null_distribution(),
        ]
    }

    fn fields(&self) -> Value {
        let outcome = |test: Outcome| json!({"statistic": test.statistic, "critical_value": test.critical_value, "p_value": test.p_value, "p_value_se": test.p_value_se, "reject": test.reject});
        let (identification, garch, b) = match &self.least_favourable {
            LeastFavourable::Weak { garch, b } => ("weak", Some(garch), Some(b)),
            LeastFavourable::NoArch => ("none", None, None),
            _ => ("strong", None, None),
        };
        json!({
            "n": self.n, "lr": self.lr_lf.statistic, "lr_dagger": self.lr_dagger.map(|test| test.statistic), "rho": self.rho,
            "full": model_json(&self.full), "null": model_json(&self.null),
            "tests": {"lr_lf": outcome(self.lr_lf), "lr_dagger": self.lr_dagger.map(outcome), "ts": self.ts.map(outcome), "s": outcome(self.s)},
            "least_favourable": {"identification": identification, "garch": garch, "b": b},
            "options": options_json(&self.options), "data": data_json(self.data, self.n),
        })
    }
}

pub(super) fn options_json(options: &TestOptions) -> Value {
    json!({
        "alpha": options.alpha, "draws": options.draws, "seed": options.seed, "pi_max": options.pi_max, "moments": option_name(&options.moments),
        "grid": option_name(&options.grid), "asymmetry": options.asymmetry, "mean": option_name(&options.mean),
    })
}

impl Test<'_> {
    fn has_leverage(&self) -> bool {
        self.notes.iter().any(|note| note.code == "leverage")
    }

    fn least_favourable_text(&self) -> String {
        match &self.least_favourable {
            LeastFavourable::NoArch => "no ARCH effect (b1 = 0)".to_owned(),
            LeastFavourable::Weak { garch, b } => {
                let size = if let [up, down] = b[..] {
                    format!("b = {up} for rises and {down} for falls")
                } else {
                    format!("b1 = {}", b[0])
                };
                format!("a weak ARCH effect ({size}, pi0 = {garch})")
            }
            _ => "a strong ARCH effect".to_owned(),
        }
    }

    fn profile(&self) -> Figure {
        let below_best = |fit: &qml_opt::Fit| {
            fit.profile(99)
                .into_iter()
                .map(|(garch, value)| (garch, value - self.full.log_likelihood))
                .collect::<Vec<_>>()
        };
        let (full, null) = (
            below_best(&self.statistics.full),
            below_best(&self.statistics.null),
        );
        let y = Axis::covering(
            "Log-likelihood less best",
            full.iter().chain(&null).map(|point| point.1),
        );
        let mut marks = vec![Mark::Line(null, Ink::Orange), Mark::Line(full, Ink::Blue)];
        marks.extend(
            self.full
                .parameters
                .garch
                .map(|garch| Mark::Marker(garch, format!("estimate {garch:.3}"), 8, Ink::Grey)),
        );
        let panel = Panel {
            title: String::new(),
            x: Axis::new("garch (π)", 0.0, 1.0),
            y,
            marks,
        };
        charts::wide(
            "Profile likelihood",
            vec![panel],
            charts::with_and_without(self.data),
        )
    }

    fn null_distribution(&self) -> Figure {
        const BINS: usize = 60;
        let Outcome {
            statistic,
            critical_value,
            ..
        } = self.lr_lf;
        let end = (1.2 * statistic)
            .clamp(2.0 * critical_value, 4.0 * critical_value)
            .max(1.0);
        // The first edge is just above zero, which leaves the point mass out of the first bin.
        let edges: Vec<f64> = (0..=BINS)
            .map(|i| (end * i as f64 / BINS as f64).max(1e-12))
            .collect();
        let tails = self
            .limit
            .least_favourable_tails(&self.critical_values, &edges);
        let bar = |i: usize| {
            [i, i + 1].map(|edge| (edges[edge], (tails[i] - tails[i + 1]) * BINS as f64 / end))
        };
        let outline: Vec<(f64, f64)> = (0..BINS).flat_map(bar).collect();
        let panel = Panel {
            title: String::new(),
            x: Axis::new("LR", -0.02 * end, end),
            y: Axis::covering("Density", outline.iter().map(|point| point.1).chain([0.0])),
            marks: vec![
                Mark::Area(outline, Ink::Blue),
                Mark::Mass(0.0, 1.0 - tails[0], 0.0, Ink::Blue),
                Mark::Marker(
                    critical_value,
                    format!("critical value {critical_value:.2}"),
                    0,
                    Ink::Grey,
                ),
                Mark::Marker(
                    statistic,
                    format!(
                        "observed {statistic:.2}{}",
                        if statistic > end {
                            ", off the scale"
                        } else {
                            ""
                        }
                    ),
                    2,
                    Ink::Orange,
                ),
            ],
        };
        let caption = format!(
            "At the least favourable point: {}. The dot is the probability that LR is exactly zero.",
            self.least_favourable_text()
        );
        Figure {
            caption,
            ..charts::wide(
                "LR when the covariate has no effect",
                vec![panel],
                Vec::new(),
            )
        }
    }
}
