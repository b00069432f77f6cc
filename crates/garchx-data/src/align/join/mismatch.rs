//! Refuses, or remarks on, a covariate whose dates do not suit those of y.

use garchx_render::{Mention, option};

use super::cadence::Dating;
use super::{Join, Track};
use crate::align::{Covariate, Missing};
use crate::date::Date;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::frequency::Frequency;
use crate::remark::Remark;
use crate::table::Table;

/// The share of a slower series' dates that y must have. Monday holidays leave nine in ten, and
/// the first or last days of months only seven.
const NEARLY_ALL: f64 = 0.85;

/// A dated covariate beside y.
struct Pairing<'a> {
    join: &'a Join<'a>,
    x: &'a Track<'a>,
    request: &'a Covariate<'a>,
    /// The dates of its values, and whether a row of y took each.
    dates: Vec<(Date, bool)>,
    /// The dates of the values of y.
    y_dates: Vec<Date>,
}

/// Reviews a covariate's track, and tells whether it is meant to thin y to its own dates.
pub(super) fn review(
    join: &Join,
    x: &Track,
    request: &Covariate,
    remarks: &mut Vec<Remark>,
) -> Result<bool> {
    let pairing = Pairing::new(join, x, request)?;
    let thins_y = pairing.check_frequency()?;
    pairing.check_overlap()?;
    if thins_y {
        let step = x.cadence.step;
        let text = format!("is {step}, so returns were taken between its dates");
        remarks.push(x.column.remark(text));
    }
    if request.missing == Missing::Carry
        && x.cadence.is_dated_early()
        && x.cadence.step > join.step()
    {
        let text = format!(
            "was carried from the end of each {}, when its value is known",
            x.cadence.step.unit()
        );
        remarks.push(x.column.remark(text));
    }
    remarks.extend(pairing.look_ahead(thins_y));
    remarks.extend(pairing.beyond_its_end());
    if request.missing == Missing::Zero {
        let lost = pairing
            .inside()
            .filter(|(_, is_taken)| !is_taken)
            .map(|&(date, _)| date);
        let lost: Vec<_> = lost.collect();
        remarks.extend(lost_events(
            x.column.table.name(),
            &lost,
            pairing.inside().count(),
        ));
    }
    Ok(thins_y)
}

/// The remark on events that fall within the period of y, but on none of its rows.
pub(in crate::align) fn lost_events(name: &str, lost: &[Date], all: usize) -> Option<Remark> {
    let remark = Remark::new(format_args!(
        "{name}: {} of the {all} dates within the period of y match none of its rows and are \
         ignored, the first {}; date each event on the row that it affects, or join on periods \
         with {}",
        lost.len(),
        lost.first()?.without_time(),
        option("frequency")
    ));
    Some(remark.coded("unmatched").undermining(3 * lost.len() > all))
}

/// The error for tables of which only one has times of day. `can_carry` if that is y's.
pub(super) fn intraday(timed: &Table, daily: &Table, can_carry: bool) -> Error {
    let cause = format!(
        "{} has several times a day, but {} has one row a day",
        timed.name(),
        daily.name()
    );
    let mut remedy = format!(
        "Use files of the same frequency, or pass {}",
        option("frequency").is(Frequency::Daily)
    );
    if can_carry {
        remedy += &format!(
            ", or {} to use each day's value from the next day on",
            carry()
        );
    }
    Error::new(ErrorKind::NoCommonDates, cause, remedy)
}

fn carry() -> Mention {
    option("x-missing").is(Missing::Carry)
}

impl<'a> Pairing<'a> {
    fn new(join: &'a Join, x: &'a Track, request: &'a Covariate) -> Result<Self> {
        let mut taken = vec![false; x.column.table.len()];
        let mut y_dates = Vec::with_capacity(x.cells.len());
        for (row, cell) in x
            .cells
            .iter()
            .enumerate()
            .filter(|&(row, _)| join.has_y(row))
        {
            taken[cell.span()].fill(true);
            y_dates.extend(join.date(row));
        }
        let all = x
            .column
            .table
            .timeline
            .iter()
            .flat_map(|timeline| &timeline.dates);
        let dates = (all.copied().zip(taken).zip(x.column.values()?))
            // A zero that is not taken loses nothing where zero stands in for it.
            .filter(|&(_, &value)| {
                !value.is_nan() && (value != 0.0 || request.missing != Missing::Zero)
            })
            .map(|(date, _)| date)
            .collect();
        Ok(Self {
            join,
            x,
            request,
            dates,
            y_dates,
        })
    }

    /// Its values from the first day of y to the last.
    fn inside(&self) -> impl Iterator<Item = &(Date, bool)> {
        let ends = self.y_dates.first().zip(self.y_dates.last());
        let is_inside = move |date: Date| {
            ends.is_some_and(|(first, last)| (first.day()..=last.day()).contains(&date.day()))
        };
        self.dates.iter().filter(move |(date, _)| is_inside(*date))
    }

    /// A slower covariate can be joined on its own dates only to prices that have nearly all.
    fn check_frequency(&self) -> Result<bool> {
        let Self { join, x, .. } = self;
        let (step, all) = (x.cadence.step, self.inside().count());
        let names_periods = x.cadence.dating == Dating::Period;
        let is_settled = match self.request.missing {
            Missing::Drop => false,
            Missing::Zero => !names_periods,
            Missing::Carry => true,
        };
        if step <= join.step() || all == 0 || is_settled {
            return Ok(false);
        }
        let found = self.inside().filter(|(_, is_taken)| *is_taken).count();
        let has_days = x
            .column
            .table
            .timeline
            .as_ref()
            .is_some_and(|t| t.period.is_none());
        let drops = self.request.missing == Missing::Drop;
        let is_event = self.is_constant()?;
        if join.y_prices
            && drops
            && has_days
            && !is_event
            && join.frequency.is_none()
            && found as f64 >= NEARLY_ALL * all as f64
        {
            return Ok(true);
        }
        // Blanks in y's own table are as likely to be days with no news, and are remarked on later.
        if x.column.shares_table(join.y.column) && !names_periods {
            return Ok(false);
        }

        let (y, unit) = (quote(join.y.column.name()), step.unit());
        let fault = format!("has one value a {unit}, but {y} has more, so most rows have no match");
        let mut remedy = format!(
            "Pass {} to give each row the last value then known, or {} to test {step} returns",
            carry(),
            option("frequency").is(step)
        );
        if !names_periods {
            let zero = option("x-missing").is(Missing::Zero);
            remedy += &format!("; or, if its dates are those of events, {zero}");
        }
        Err(x.column.error(ErrorKind::Frequency, fault, remedy))
    }

    fn is_constant(&self) -> Result<bool> {
        let mut values = self
            .x
            .column
            .values()?
            .iter()
            .filter(|value| !value.is_nan());
        let first = values.next();
        Ok(values.all(|value| Some(value) == first))
    }

    fn check_overlap(&self) -> Result<()> {
        if self.x.cells.iter().any(|cell| !cell.span().is_empty()) {
            return Ok(());
        }
        let spans = [&self.join.y, self.x].map(|track| track.column.table.span());
        let cause = format!("the files have no dates in common: {}", spans.join("; "));
        let remedy = match self.inside().count() {
            0 => "Use files that cover the same period at the same frequency".to_owned(),
            _ => format!(
                "Pass {} to join them on periods, or {} to give each row the last value then known",
                option("frequency"),
                carry()
            ),
        };
        Err(Error::new(ErrorKind::NoCommonDates, cause, remedy))
    }

    /// A value dated at the start of what it covers would meet returns from within that time.
    fn look_ahead(&self, thins_y: bool) -> Option<Remark> {
        let Self { join, x, .. } = self;
        let (step, carries) = (x.cadence.step, self.request.missing == Missing::Carry);
        let starts_week = x.cadence.dating == Dating::StartOfWeek && join.y.cadence.step < step;
        let on_sundays = self
            .dates
            .first()
            .is_some_and(|(date, _)| date.weekday() == 6);
        let safe_lag = match join.frequency {
            _ if thins_y && (starts_week || x.cadence.is_dated_early()) => 2,
            Some(Frequency::Weekly) if starts_week && on_sundays => 2,
            Some(frequency) if starts_week && frequency > step => 2,
            None | Some(Frequency::Daily) if starts_week && carries => 7,
            _ => return None,
        };
        let unit = step.unit();
        let remedy = match x.cadence.is_dated_early() {
            true => format!("pass {}", option("frequency").is(step)),
            false => "date each week on its last day".to_owned(),
        };
        let remark = x.column.remark(format_args!(
            "is dated at the start of each {unit}. If its values cover the {unit} that follows, \
             they are used before they were known, which can fake an effect: {remedy}, or pass {}",
            option(if self.request.in_mean {
                "mean-x-lag"
            } else {
                "x-lag"
            })
            .is(safe_lag)
        ));
        (self.request.rows_of_lag() < safe_lag)
            .then(|| remark.coded("look_ahead").undermining(true))
    }

    /// Rows filled in long after a series has ended, or before it began, are made up.
    fn beyond_its_end(&self) -> Option<Remark> {
        let (first, last) = (self.dates.first()?.0, self.dates.last()?.0);
        let pauses = self
            .dates
            .windows(2)
            .map(|pair| pair[1].0.day() - pair[0].0.day());
        let slack = 2 * pauses.max()?.max(7);
        let is_late = |date: &&Date| date.day() > last.day() + slack;
        let is_early = |date: &&Date| date.day() < first.day() - slack;
        let (late, early) = (
            self.y_dates.iter().filter(is_late).count(),
            self.y_dates.iter().filter(is_early).count(),
        );
        let (filled, with) = match self.request.missing {
            Missing::Drop => return None,
            Missing::Zero => (early + late, "zero"),
            Missing::Carry => (late, "its last value"),
        };
        let (first, last, rows) = (
            first.without_time(),
            last.without_time(),
            self.y_dates.len(),
        );
        let remark = self.x.column.remark(format_args!(
            "runs from {first} to {last}, and {filled} of {rows} rows far outside that were given \
             {with}; if it was not recorded then, pass {} {}",
            option("from").is(first),
            option("to").is(last)
        ));
        let is_regular = self.request.missing == Missing::Carry;
        (20 * filled > rows).then(|| {
            remark
                .coded("filled")
                .undermining(is_regular && 4 * filled > rows)
        })
    }
}
