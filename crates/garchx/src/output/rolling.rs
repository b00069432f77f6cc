//! The report of a rolling evaluation.

use garchx_render::{Figure, Table};
use serde_json::{Value, json};

use super::document::Block;
use super::number::significant;
use super::shared::{data_blocks, data_json, row_key};
use super::{Content, charts};
use crate::{Note, Rolling};

impl Rolling<'_> {
    /// The rows from the first that a forecast could use.
    fn usable(&self) -> usize {
        self.data.y.len() - self.data.x.iter().map(|x| x.lag).fold(1, usize::max)
    }
}

impl Content for Rolling<'_> {
    fn lead(&self) -> String {
        let (names, gain) = (
            self.data.covariate_names().collect::<Vec<_>>().join(", "),
            self.qlike_null - self.qlike_full,
        );
        let comparison = match gain {
            _ if gain.abs() <= 2.0 * self.difference_se => "about as good",
            _ if gain > 0.0 => "better",
            _ => "worse",
        };
        let (periods, y, error) = (
            self.options.periods,
            &self.data.name,
            significant(self.difference_se, 2),
        );
        format!(
            "Over the last {periods} periods, forecasts of the variance of {y} are {comparison} with {names}: QLIKE changes by {} (standard error {error}).",
            significant(-gain, 3)
        )
    }

    fn blocks(&self) -> Vec<Block> {
        let mut table = Table::new(["Model", "Mean QLIKE"]);
        table.push([
            "With covariates".to_owned(),
            format!("{:.5}", self.qlike_full),
        ]);
        table.push(["Without".to_owned(), format!("{:.5}", self.qlike_null)]);
        let window = self
            .options
            .window
            .map_or("all earlier rows".to_owned(), |rows| {
                format!("the {rows} rows before")
            });
        let items = vec![
            "QLIKE is ln h + e^2 / h, and lower is better.".to_owned(),
            format!(
                "One-step forecasts start at {}. Both models are refitted every {} rows on {window}; {} fits failed to converge.",
                self.data.label(self.data.y.len() - self.options.periods), self.options.refit_every, self.failed_fits
            ),
            "The standard error is a guide, not a test, because the models are nested. For a test, use garchx test.".to_owned(),
        ];
        [
            Block::Heading("Out of sample"),
            Block::Table(table),
            Block::List(items),
        ]
        .into_iter()
        .chain(data_blocks(self.data, self.usable()))
        .collect()
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn figures(&self) -> Vec<Figure> {
        vec![charts::two_volatilities(
            self.data,
            "Forecast volatility",
            &self.full,
            &self.null,
        )]
    }

    fn fields(&self) -> Value {
        let first = self.data.y.len() - self.options.periods;
        let row = |i: usize| json!({"row": row_key(self.data, first + i), "y": self.data.y[first + i], "full": self.full[i], "null": self.null[i]});
        let mut options = super::fit::options_json(&self.options.fit);
        (options["refit_every"], options["window"]) =
            (self.options.refit_every.into(), self.options.window.into());
        json!({
            "periods": self.options.periods,
            "qlike": {"full": self.qlike_full, "null": self.qlike_null, "difference_se": self.difference_se},
            "failed_fits": self.failed_fits, "forecasts": (0..self.options.periods).map(row).collect::<Value>(),
            "options": options, "data": data_json(self.data, self.usable()),
        })
    }
}
