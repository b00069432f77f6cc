//! Tables from columns in memory.

use garchx_data::{
    Aligned, Covariate, Date, Error, ErrorKind, Frequency, Index, Response, Table, align,
};

use crate::support::*;

const Y: [f64; 4] = [1.0, -2.0, 3.0, -5.0];
const X: [f64; 4] = [40.0, 10.0, 30.0, 20.0];

fn join(y_index: Index, x: &[f64], x_index: Index) -> Result<Aligned, Error> {
    let y = Table::from_columns("y", [("y", Y.to_vec())], y_index)?;
    let x = Table::from_columns("x", [("x", x.to_vec())], x_index)?;
    align(
        Response::new(y.column("y")?),
        &[Covariate::new(x.column("x")?)],
        &short(),
    )
}

fn days(days: [u32; 4]) -> Index {
    Index::Dates(days.map(|day| Date::from_ymd(2024, 1, day)).to_vec())
}

#[test]
fn arrays_join_by_position_only_if_their_lengths_agree() {
    let data = join(
        Index::Position,
        &[40.0, f64::NAN, 30.0, 20.0],
        Index::Position,
    )
    .unwrap();
    assert_eq!(data.origins, [0, 2, 3]);
    assert_eq!(doubts(&data), ["order_assumed", "dropped"]);
    assert!(!data.remarks[0].undermines);
    assert_error(
        join(Index::Position, &X[1..], Index::Position),
        ErrorKind::Length,
        &["4 rows"],
    );
    let infinite = join(
        Index::Position,
        &[1.0, f64::INFINITY, 2.0, 3.0],
        Index::Position,
    );
    assert_error(infinite, ErrorKind::BadNumber, &["row 2"]);
}

#[test]
fn an_array_follows_the_given_order_of_dated_returns_but_cannot_order_them() {
    let data = join(days([18, 17, 16, 15]), &X, Index::Position).unwrap();
    assert_eq!(data.x[0].raw, [20.0, 30.0, 10.0, 40.0]);
    assert_error(
        join(Index::Position, &X, days([18, 17, 16, 15])),
        ErrorKind::Undated,
        &["index"],
    );
}

#[test]
fn dates_sort_and_join_and_remember_their_rows() {
    let data = join(days([17, 15, 99, 16]), &X, days([15, 16, 17, 18])).unwrap();
    assert_eq!(strings(&data.labels), DAYS);
    assert_eq!((data.origins, &data.x[0].raw[..]), (vec![1, 3, 0], &X[..3]));
    assert_error(
        join(days([1, 2, 2, 3]), &X, days([1, 2, 3, 4])),
        ErrorKind::DuplicateDate,
        &["rows 2 and 3"],
    );
}

#[test]
fn integer_labels_join_but_do_not_order() {
    let labels = |labels: [i64; 4]| Index::Integers(labels.to_vec());
    let data = join(labels([3, 2, 1, 0]), &X, labels([1, 2, 3, 4])).unwrap();
    assert_eq!(
        (&data.y[..], &data.x[0].raw[..]),
        (&Y[..3], &[30.0, 10.0, 40.0][..])
    );
    // One for the labels of y, which fall, and one for those of x, which are no dates.
    assert_eq!(doubts(&data), ["order_assumed"; 2]);
    let first = &data.remarks[0];
    assert_eq!((first.code, first.undermines), ("order_assumed", true));
    assert_error(
        join(labels([0, 1, 1, 2]), &X, Index::Position),
        ErrorKind::DuplicateDate,
        &["label 1"],
    );
}

#[test]
fn instants_join_across_zones_and_periods_across_their_days() {
    let hours = |first: i128, offset| {
        let at = |hour| Date::from_unix_nanos((first + hour) * 3_600_000_000_000, Some(offset));
        Index::Dates((0..4).map(at).collect())
    };
    let data = join(hours(10, -18_000), &X, hours(11, 19_800)).unwrap();
    assert_eq!(data.x[0].raw, X[..3]);
    assert_eq!(data.labels[0].to_string(), "1970-01-01 06:00:00-05:00");

    let months = |months: [u32; 4], day| {
        months
            .map(|month| Date::from_ymd(2024, month, day))
            .to_vec()
    };
    let quarters = Index::Periods(Frequency::Quarterly, months([1, 5, 9, 10], 9));
    let data = join(Index::Dates(months([3, 6, 9, 12], 30)), &X, quarters).unwrap();
    assert_eq!(data.x[0].raw, X);
}

#[test]
fn a_file_gives_up_every_column_with_its_dates() {
    let table = read("month,id,y\n2024-02,b,\n2024-01,a,1.5\n").unwrap();
    let firsts = [1, 2].map(|month| Date::from_ymd(2024, month, 1)).to_vec();
    assert_eq!(table.index(), Index::Periods(Frequency::Monthly, firsts));
    assert_eq!(table.column("id").unwrap().cells().unwrap(), ["a", "b"]);
    let y = table.column("y").unwrap().values().unwrap();
    assert!(y[0] == 1.5 && y[1].is_nan());
}
