//! A table of text, in each output format.

use unicode_width::UnicodeWidthStr;

use crate::escape;

/// Rows of plain text under a header. Numbers align right, between labels and remarks.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    /// The header, then the body, all of one length.
    pub rows: Vec<Vec<String>>,
    /// How many columns align left, counted from the first.
    pub labels: usize,
    /// How many more do, counted from the last.
    pub remarks: usize,
}

impl Table {
    /// A table with this header and one column of labels.
    pub fn new<T: ToString>(header: impl IntoIterator<Item = T>) -> Self {
        let mut table = Self {
            rows: Vec::new(),
            labels: 1,
            remarks: 0,
        };
        table.push(header);
        table
    }

    /// Adds a row.
    pub fn push<T: ToString>(&mut self, row: impl IntoIterator<Item = T>) {
        self.rows
            .push(row.into_iter().map(|cell| cell.to_string()).collect());
    }

    /// Columns aligned with spaces.
    pub fn text(&self) -> String {
        let rows = self.escaped(escape::terminal);
        let width = |j: usize| rows.iter().map(|row| row[j].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.columns()).map(width).collect();
        let pad = |(j, cell): (usize, &String)| {
            let spaces = " ".repeat(widths[j] - cell.width());
            if self.is_text(j) {
                format!("{cell}{spaces}")
            } else {
                spaces + cell
            }
        };
        let line = |row: &Vec<String>| {
            row.iter()
                .enumerate()
                .map(pad)
                .collect::<Vec<_>>()
                .join("  ")
        };
        rows.iter()
            .map(|row| format!("{}\n", line(row).trim_end()))
            .collect()
    }

    /// Comma-separated values.
    pub fn csv(&self) -> String {
        self.escaped(escape::csv)
            .iter()
            .map(|row| row.join(",") + "\n")
            .collect()
    }

    /// A Markdown table.
    pub fn markdown(&self) -> String {
        let mut rows = self.escaped(escape::markdown);
        rows.insert(1, self.alignments(":--", "--:").map(String::from).collect());
        rows.iter()
            .map(|row| format!("| {} |\n", row.join(" | ")))
            .collect()
    }

    /// A LaTeX `tabular` that needs no package.
    pub fn latex(&self) -> String {
        let lines: Vec<String> = self
            .escaped(escape::latex)
            .iter()
            .map(|row| row.join(" & ") + " \\\\\n")
            .collect();
        let (columns, body): (String, String) =
            (self.alignments("l", "r").collect(), lines[1..].concat());
        format!(
            "\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n{body}\\hline\n\\end{{tabular}}\n",
            lines[0]
        )
    }

    /// An HTML table, whose label cells have the class `label`.
    pub fn html(&self) -> String {
        let line = |(i, row): (usize, &Vec<String>)| {
            let tag = if i == 0 { "th" } else { "td" };
            let cells = self.alignments(" class=\"label\"", "").zip(row);
            let cells: String = cells
                .map(|(class, cell)| format!("<{tag}{class}>{cell}</{tag}>"))
                .collect();
            format!("<tr>{cells}</tr>\n")
        };
        format!(
            "<table>\n{}</table>\n",
            self.escaped(escape::xml)
                .iter()
                .enumerate()
                .map(line)
                .collect::<String>()
        )
    }

    pub(crate) fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub(crate) fn is_text(&self, column: usize) -> bool {
        column < self.labels || column + self.remarks >= self.columns()
    }

    fn alignments(
        &self,
        left: &'static str,
        right: &'static str,
    ) -> impl Iterator<Item = &'static str> {
        (0..self.columns()).map(move |j| if self.is_text(j) { left } else { right })
    }

    fn escaped(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|cell| escape(cell)).collect())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_and_combining_characters_take_their_own_width() {
        let mut table = Table::new(["name", "n"]);
        table.push(["日経", "1"]);
        table.push(["e\u{301}", "2"]);
        assert_eq!(table.text(), "name  n\n日経  1\ne\u{301}     2\n");
    }

    #[test]
    fn every_format_escapes_and_aligns() {
        let mut table = Table::new(["name", "n"]);
        table.push(["a&b", "10"]);
        assert_eq!(table.text(), "name   n\na&b   10\n");
        assert_eq!(table.csv(), "name,n\na&b,10\n");
        assert_eq!(
            table.markdown(),
            "| name | n |\n| :-- | --: |\n| a\\&b | 10 |\n"
        );
        assert!(
            table
                .latex()
                .contains("{lr}\n\\hline\nname & n \\\\\n\\hline\na\\&b & 10 \\\\\n")
        );
        assert!(
            table
                .html()
                .contains("<td class=\"label\">a&amp;b</td><td>10</td>")
        );
    }
}
