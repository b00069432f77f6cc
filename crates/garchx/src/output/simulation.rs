//! The report of a simulation.

use garchx_render::Figure;
use serde_json::Value;

use super::document::Block;
use super::shared::to_json;
use super::{Content, charts};
use crate::{Data, Note, SimulateResult, Transform};

impl Content for SimulateResult {
    fn lead(&self) -> String {
        let variance = self.options.variance.name().to_uppercase();
        format!(
            "{} rows of y, x and variance, simulated from {variance} with the seed {}.",
            self.y.len(),
            self.options.seed
        )
    }

    fn blocks(&self) -> Vec<Block> {
        Vec::new()
    }

    fn notes(&self) -> &[Note] {
        &[]
    }

    fn figures(&self) -> Vec<Figure> {
        vec![charts::series(
            &Data::new("y", self.y.clone()).with_covariate("x", &self.x, Transform::Square, 1),
        )]
    }

    fn fields(&self) -> Value {
        to_json(self)
    }
}
