//! Headers of two tiers, such as a row of fields above a row of tickers.

use std::collections::HashMap;
use std::iter;

/// Extends repeated names with the rows around them, upper tier first, as in "Close AAPL".
/// Returns the names with their tiers the other way round.
pub(super) fn combine(
    names: &mut [String],
    above: Option<&[String]>,
    below: Option<&[String]>,
    dates: &[usize],
) -> Vec<String> {
    // Merged cells in this row leave columns unnamed, which the repeats below then tell apart.
    if let Some(below) = below {
        let (merged, is_repeated) = (spread(names, names.len(), dates), repeats(below));
        for ((name, merged), is_repeated) in iter::zip(&mut *names, merged).zip(is_repeated) {
            if is_repeated {
                *name = merged;
            }
        }
    }
    let mut reversed = names.to_vec();
    for (row, is_above) in [(below, false), (above, true)] {
        let tier = spread(row.unwrap_or_default(), names.len(), dates);
        for (column, is_repeated) in repeats(names).into_iter().enumerate() {
            let (name, other) = (&names[column], &tier[column]);
            if is_repeated && !other.is_empty() {
                let (upper, lower) = if is_above {
                    (other, name)
                } else {
                    (name, other)
                };
                reversed[column] = format!("{lower} {upper}");
                names[column] = format!("{upper} {lower}");
            }
        }
    }
    reversed
}

/// A row with each merged cell's text in all its columns. The heading of the dates is not merged.
fn spread(row: &[String], width: usize, dates: &[usize]) -> Vec<String> {
    let mut merged = "";
    let text = |column: usize| {
        let own = row.get(column).map_or("", String::as_str);
        let text = if own.is_empty() { merged } else { own };
        merged = if dates.contains(&column) { "" } else { text };
        text.to_owned()
    };
    (0..width).map(text).collect()
}

/// For each name, whether another column has it too.
fn repeats(names: &[String]) -> Vec<bool> {
    let mut counts = HashMap::new();
    for name in names.iter().filter(|name| !name.is_empty()) {
        *counts.entry(name).or_insert(0) += 1;
    }
    names
        .iter()
        .map(|name| counts.get(name) > Some(&1))
        .collect()
}
