//! Decides which column holds the dates.

use garchx_render::option;

use super::dates::DateReader;
use super::layout::Profile;
use crate::error::{ErrorKind, Result, quote};
use crate::options::DateColumn;
use crate::parse::numeric_date::Numeric;
use crate::parse::{Kind, count_digits, is_date_name, is_time_name};
use crate::source::Source;

impl DateReader<'_> {
    pub(super) fn find_column(
        &self,
        profile: &Profile,
        source: &mut Source,
    ) -> Result<Option<usize>> {
        match &self.options.date {
            DateColumn::None => return Ok(None),
            DateColumn::Named(name) => return Ok(Some(self.header.resolve(name, source)?.0)),
            DateColumn::Detect => {}
        }
        let names = &self.header.names;
        let holds_dates = |&column: &usize| {
            let name = &names[column];
            profile.dates.contains(&column)
                || match self.numeric_form(column) {
                    Some(Numeric::Yyyymmdd) => {
                        column == 0 || is_time_name(name) || self.body.len() >= 20
                    }
                    Some(Numeric::Yyyymm) => is_time_name(name) || name == "column 1",
                    Some(Numeric::Unix(_)) => is_time_name(name),
                    Some(Numeric::Serial | Numeric::Year) => is_date_name(name),
                    None => false,
                }
        };
        let found: Vec<_> = (0..names.len()).filter(holds_dates).collect();
        let flag = source.flag("date");
        if let Some(&column) = found
            .iter()
            .find(|&&c| is_date_name(&names[c]))
            .or(found.first())
        {
            if found.len() > 1 {
                self.refuse_side_by_side(&found, profile, source)?;
                source.note(format!(
                    "dates are from {}; {flag} picks another column",
                    quote(&names[column])
                ));
            }
            return Ok(Some(column));
        }
        // Unreadable dates must not be passed over: the file may be newest first.
        for (column, name) in names.iter().enumerate() {
            let Some(cell) = self.sample(column).next() else {
                continue;
            };
            let unread = Kind::of(cell, &[]) == Kind::Text && count_digits(cell) >= 4;
            if unread && is_date_name(name) {
                return Ok(Some(column));
            }
            if is_date_name(name) || (unread && (column == 0 || is_time_name(name))) {
                source.note(format!(
                    "{} holds no dates, so rows keep the file's order",
                    quote(name)
                ));
            }
        }
        Ok(None)
    }

    /// Terminals export each series beside its own dates, so that one row holds different days.
    fn refuse_side_by_side(
        &self,
        found: &[usize],
        profile: &Profile,
        source: &Source,
    ) -> Result<()> {
        let (first, second) = (found[0], found[1]);
        let (names, numbers) = (&self.header.names, &profile.numbers);
        let paired = is_time_name(&names[first]) == is_time_name(&names[second])
            && numbers
                .iter()
                .any(|column| (first + 1..second).contains(column))
            && numbers.iter().any(|&column| column > second);
        let mut rows = self.grid.rows(self.body.clone());
        let Some(row) = rows.find(|row| paired && row.cell(first) != row.cell(second)) else {
            return Ok(());
        };
        Err(source.error_at(
            row.line,
            ErrorKind::Ambiguous,
            format!(
                "columns {} and {} hold different dates",
                first + 1,
                second + 1
            ),
            format!(
                "Choose one with {}; if each series has its own, also give the file as {}, with {}",
                source.flag("date"),
                option("x-file"),
                option("x-date")
            ),
        ))
    }
}
