//! `gap`: a return from prices that spans far longer than the others.

use garchx_render::option;

use crate::align::Missing;
use crate::align::join::Join;
use crate::remark::Remark;

/// A return is long if it spans over this many times the median.
const LONG: usize = 5;
/// Days for which a market may close with no fault in the data, as China's do for the New Year.
const HOLIDAY: usize = 14;
/// A return of this many times the root mean square of the rest can move a fit.
const OUTLIER: f64 = 4.0;

/// A long return, between two rows of the spine.
pub(in crate::align) struct Gap {
    start: usize,
    pub end: usize,
    /// y has values in between, so a covariate is to blame.
    lacks_x: bool,
}

impl Gap {
    pub(in crate::align) fn is_dropped(&self) -> bool {
        self.lacks_x
    }
}

/// The long steps between the rows that remain.
pub(in crate::align) fn find_gaps(join: &Join) -> Vec<Gap> {
    let pairs = || join.rows.windows(2).map(|pair| (pair[0].end, pair[1].end));
    let long = |length: &dyn Fn(usize, usize) -> usize, least: usize| -> Vec<bool> {
        let lengths: Vec<usize> = pairs().map(|(start, end)| length(start, end)).collect();
        let limit = least.max(LONG * median(lengths.clone()));
        lengths.into_iter().map(|length| length > limit).collect()
    };
    let day = |row| join.date(row).map_or(0, |date| date.day());
    let in_y = long(
        &|start, end| (start..end).filter(|&row| join.has_y(row)).count(),
        0,
    );
    let in_days = long(
        &|start, end| day(end).abs_diff(day(start)) as usize,
        HOLIDAY,
    );
    let in_rows = long(
        &|start, end| (start..end).filter(|&row| !join.is_stale(row)).count(),
        0,
    );
    (pairs().enumerate())
        .filter(|&(i, _)| in_y[i] || in_rows[i] || in_days[i])
        .map(|(i, (start, end))| Gap {
            start,
            end,
            lacks_x: in_y[i],
        })
        .collect()
}

fn median(mut lengths: Vec<usize>) -> usize {
    match lengths.len() {
        0 => 0,
        count => *lengths.select_nth_unstable(count / 2).1,
    }
}

/// One remark on the long returns that were dropped, and one on those that were kept.
pub(in crate::align) fn gaps(join: &Join, gaps: &[Gap], returns: &[f64]) -> Vec<Remark> {
    let describe = |gap: &Gap, count: usize| {
        let ends = format!("from {} to {}", join.label(gap.start), join.label(gap.end));
        match count {
            1 => format!("The return {ends} spans a long gap"),
            _ => format!("{count} returns span long gaps, such as that {ends},"),
        }
    };
    let (dropped, kept): (Vec<&Gap>, Vec<&Gap>) = gaps.iter().partition(|gap| gap.lacks_x);
    let mut remarks = Vec::new();
    if let Some(longest) = dropped.iter().max_by_key(|gap| gap.end - gap.start) {
        remarks.push(Remark::new(format_args!(
            "{} where a covariate is missing. Such returns are dropped; {} keeps the rows between",
            describe(longest, dropped.len()),
            option("x-missing").is(Missing::Carry)
        )));
    }
    let size = |gap: &Gap| {
        let row = join.rows.binary_search_by_key(&gap.end, |step| step.end);
        row.map_or(0.0, |row| returns[row].abs())
    };
    if let Some(largest) = kept.iter().max_by(|a, b| size(a).total_cmp(&size(b))) {
        let squares = returns.iter().map(|y| y * y).sum::<f64>() - size(largest).powi(2);
        let usual = (squares / returns.len() as f64).sqrt();
        let remark = Remark::new(format_args!(
            "{} where the data have no values. Such returns are kept as single rows; fill the \
             gap, or avoid it with {} or {}",
            describe(largest, kept.len()),
            option("from"),
            option("to")
        ));
        remarks.push(remark.undermining(size(largest) > OUTLIER * usual));
    }
    remarks
        .into_iter()
        .map(|remark| remark.coded("gap"))
        .collect()
}
