//! The report of a screen.

use garchx_render::{Figure, Table};
use serde_json::{Value, json};

use super::Content;
use super::document::Block;
use super::number::{percent, probability, significant};
use crate::{Note, Screen, ScreenRow};

impl Content for Screen {
    fn lead(&self) -> String {
        let tested: Vec<_> = self
            .rows
            .iter()
            .filter_map(|row| row.result.as_ref().ok())
            .collect();
        let (found, failed) = (
            tested.iter().filter(|pair| pair.reject).count(),
            self.rows.len() - tested.len(),
        );
        let failed = if failed > 0 {
            format!("; {failed} more could not be tested")
        } else {
            String::new()
        };
        format!(
            "The covariate drives volatility in {found} of {} pairs, at a family-wise level of {}{failed}.",
            tested.len(),
            percent(self.options.alpha)
        )
    }

    fn blocks(&self) -> Vec<Block> {
        let mut table = Table::new([
            "y", "x", "n", "LR", "p-value", "(error)", "Holm", "Rejects", "Remarks",
        ]);
        (table.labels, table.remarks) = (2, 1);
        for ScreenRow { y, x, result } in &self.rows {
            let cells = match result {
                Ok(pair) => [
                    pair.n.to_string(),
                    format!("{:.3}", pair.lr),
                    probability(pair.p_value),
                    significant(pair.p_value_se, 1),
                    probability(pair.p_holm),
                    if pair.reject { "yes" } else { "no" }.to_owned(),
                    pair.flags.join(", "),
                ],
                Err(error) => std::array::from_fn(|i| {
                    if i == 6 {
                        error.to_string()
                    } else {
                        "-".to_owned()
                    }
                }),
            };
            table.push([y.clone(), x.clone()].into_iter().chain(cells));
        }
        let note = "Each pair is tested on its own rows, and Holm's adjustment counts the pairs that could be tested. For one pair's fits, \
                    dropped rows and remarks in full, use garchx test.";
        vec![
            Block::Heading("LR-LF tests"),
            Block::Table(table),
            Block::Paragraph(note.to_owned()),
        ]
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }

    fn figures(&self) -> Vec<Figure> {
        Vec::new()
    }

    fn fields(&self) -> Value {
        let row = |ScreenRow { y, x, result }: &ScreenRow| {
            let pair = result.as_ref().ok();
            json!({
                "y": y, "x": x, "n": pair.map(|p| p.n), "lr": pair.map(|p| p.lr), "p_value": pair.map(|p| p.p_value),
                "p_value_se": pair.map(|p| p.p_value_se), "draws": pair.map(|p| p.draws), "p_holm": pair.map(|p| p.p_holm),
                "reject": pair.map(|p| p.reject), "warning_codes": pair.map(|p| &p.flags), "error": result.as_ref().err().map(ToString::to_string),
            })
        };
        json!({"pairs": self.rows.iter().map(row).collect::<Value>(), "options": super::test::options_json(&self.options)})
    }
}
