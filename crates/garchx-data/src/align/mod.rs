//! Combines columns into series that a model can use.

mod aligned;
mod checks;
mod join;
mod request;
mod transform;

use std::iter;

pub use aligned::{Aligned, AlignedCovariate, DropReason, RowAccount};
pub use request::{AlignOptions, Covariate, Response};
pub use transform::Transform;

use crate::error::{Error, ErrorKind, Result};
use crate::table::Column;
use join::Join;

/// Joins y and its covariates on dates, drops the rows that lack any of them, and then takes
/// returns where asked, so that all returns in a row cover the same interval.
///
/// Columns of one table need no dates.
///
/// # Errors
///
/// A used cell is bad, the dates do not join, too few rows remain, or a series is unfit for a
/// volatility model. [`ErrorKind`] lists the cases.
pub fn align(y: Response<'_>, x: &[Covariate<'_>], options: &AlignOptions) -> Result<Aligned> {
    let columns: Vec<_> = iter::once(y.column)
        .chain(x.iter().map(|x| x.column))
        .collect();
    let mut notes = Vec::new();
    let join = Join::new(&columns, options, &mut notes)?;

    let lost = usize::from(y.prices || x.iter().any(|x| x.prices)).min(join.len());
    let mut rows = join.accounts();
    for account in &mut rows {
        account.drop_rows(DropReason::FirstPrice, lost);
    }
    let longest_lag = x.iter().map(|x| x.lag).fold(1, usize::max);
    check_length(&rows, options.min_rows.max(longest_lag.saturating_add(2)))?;

    let series = |column, prices, flag| {
        let positions = join.positions(column);
        if prices {
            log_returns(column, positions, flag)
        } else {
            levels(column, &positions[lost..])
        }
    };
    let returns = series(y.column, y.prices, "--prices")?;
    checks::response(y, &returns, &mut notes)?;

    let mut covariates = Vec::with_capacity(x.len());
    for &request in x {
        let Covariate {
            column,
            prices,
            transform,
            lag,
        } = request;
        let raw = series(column, prices, "--x-prices")?;
        let transformed = raw.iter().map(|&value| transform.apply(value)).collect();
        let x = AlignedCovariate {
            name: column.name().to_owned(),
            prices,
            transform,
            lag,
            raw,
            transformed,
        };
        checks::covariate(request, &x, &join.positions(column)[lost..], &mut notes)?;
        checks::distinct(column, &x, (y.column.name(), &returns), &mut notes)?;
        covariates.push(x);
    }

    let kept = &join.positions(y.column)[lost..];
    Ok(Aligned {
        y_name: y.column.name().to_owned(),
        y_prices: y.prices,
        y: returns,
        x: covariates,
        labels: kept
            .iter()
            .map(|&position| y.column.table.label(position))
            .collect(),
        rows,
        notes,
    })
}

fn check_length(rows: &[RowAccount], needed: usize) -> Result<()> {
    let used = rows[0].used;
    if used >= needed {
        return Ok(());
    }
    let accounts: Vec<_> = rows.iter().map(RowAccount::to_string).collect();
    Err(Error::new(
        ErrorKind::TooFewRows,
        format!(
            "too few rows: {used} where at least {needed} are needed ({})",
            accounts.join(". ")
        ),
        "Use a longer sample, a shorter lag, or columns with fewer gaps",
    ))
}

fn levels(column: Column, positions: &[usize]) -> Result<Vec<f64>> {
    let values = column.values()?;
    Ok(positions.iter().map(|&position| values[position]).collect())
}

fn log_returns(column: Column, positions: &[usize], flag: &str) -> Result<Vec<f64>> {
    let prices = column.values()?;
    if let Some(&position) = positions.iter().find(|&&position| prices[position] <= 0.0) {
        return Err(column.error_at(
            position,
            ErrorKind::NonPositivePrice,
            &format!("has a non-positive price ({})", prices[position]),
            &format!(
                "It has no log return: remove the row or avoid it with --from or --to, or drop \
                 {flag} if the column already holds returns"
            ),
        ));
    }
    // The log of the ratio keeps digits that a difference of logs would cancel.
    Ok(positions
        .windows(2)
        .map(|pair| 100.0 * (prices[pair[1]] / prices[pair[0]]).ln())
        .collect())
}
