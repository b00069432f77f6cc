//! No damage to a good file makes a reader or a join panic.

use garchx_data::{Covariate, Dummy, Frequency, Missing, Response, Table, Transform, align};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::oddities::{ODS_CELL, gzip, ods};
use crate::support::*;
use crate::workbooks::{XLS, sheet, xlsx, zip};

/// A table of 30 rows whose dates are this many days apart.
fn table(header: &str, format: &str, step: usize) -> String {
    let row = |(t, day): (usize, jiff::civil::Date)| {
        let x = ["", "TRUE", "<1", "=\"2.5\"", "7", "3"][t % 6];
        format!("{},{},{x}\n", day.strftime(format), 90 + t * t % 17)
    };
    let rows: String = working_days()
        .step_by(step)
        .take(30)
        .enumerate()
        .map(row)
        .collect();
    format!("{header},y,x\n{rows}")
}

fn texts() -> Vec<String> {
    let ods_row = format!("<table:table-row>{ODS_CELL}{ODS_CELL}</table:table-row>");
    vec![
        table("date", "%F", 1),
        table("date", "%d/%m/%y", 5),
        table("month", "%b %Y", 22),
        table("year,month,day", "%Y,%m,%d", 1),
        table("t", "1%y%j0000", 1),
        table("date", "2015-01-05 %m:%d:00.001+01:00", 1),
        table("date,id", "%F,\"a;\nb\"", 1) + "\nMore\n" + &table("date,id", "%F,c", 1),
        sheet("'date|'y|'x\n@45306|1.5|2\n@45307.5|2|3\n@-5|4|1\n45309|3|7"),
        ods_row.repeat(5),
    ]
}

/// Puts the text at an index of `texts` in the container that it is made for.
fn wrap(index: usize, text: &[u8]) -> Vec<u8> {
    match index {
        7 => xlsx(&[&String::from_utf8_lossy(text)], true),
        8 => ods(&String::from_utf8_lossy(text)),
        _ => text.to_vec(),
    }
}

#[derive(Clone, Debug)]
enum Damage {
    Set(Index, u8),
    Remove(Index, usize),
    Repeat(Index, usize),
}

fn damages() -> impl Strategy<Value = Vec<Damage>> {
    let byte = prop_oneof![3 => select(&b"0123456789,;\"\n-.:= e"[..]), 1 => any::<u8>()];
    let damage = prop_oneof![
        3 => (any::<Index>(), byte).prop_map(|(at, byte)| Damage::Set(at, byte)),
        1 => (any::<Index>(), 1..60_usize).prop_map(|(at, length)| Damage::Remove(at, length)),
        1 => (any::<Index>(), 1..60_usize).prop_map(|(at, length)| Damage::Repeat(at, length)),
    ];
    vec(damage, 0..4)
}

fn damaged(mut bytes: Vec<u8>, damages: &[Damage]) -> Vec<u8> {
    for damage in damages {
        let size = bytes.len();
        let span = |at: &Index, length| at.index(size)..size.min(at.index(size) + length);
        match damage {
            _ if size == 0 => {}
            Damage::Set(at, byte) => bytes[at.index(size)] = *byte,
            Damage::Remove(at, length) => drop(bytes.drain(span(at, *length))),
            Damage::Repeat(at, length) => {
                let span = span(at, *length);
                let copy = bytes[span.clone()].to_vec();
                bytes.splice(span.end..span.end, copy);
            }
        }
    }
    bytes
}

/// Joins the last columns of two tables in every way, and checks what is promised of the result.
fn exercise(y: &Table, x: &Table) {
    let (Some(y), Some(x)) = (
        y.columns().nth(y.columns().len().saturating_sub(2)),
        x.columns().last(),
    ) else {
        return;
    };
    let weekdays = Dummy::parse("weekday").unwrap().unwrap();
    for (case, missing) in [Missing::Drop, Missing::Zero, Missing::Carry]
        .repeat(4)
        .into_iter()
        .enumerate()
    {
        let mut options = short();
        options.frequency = [
            None,
            None,
            Some(Frequency::Weekly),
            Some(Frequency::Monthly),
        ][case / 3];
        options.drop_stale = case == 5;
        options.from = "2015-01-08".parse().ok().filter(|_| case % 2 == 1);
        let x = Covariate::new(x)
            .missing(missing)
            .transform(Transform::Linear)
            .prices(case == 2);
        let x = [x, Covariate::dummy(&weekdays)];
        let y = Response::new(y).prices(true);
        if let Ok(data) = align(y, &x[..1 + usize::from(case == 4)], &options) {
            assert!(
                data.y
                    .iter()
                    .chain(&data.x[0].transformed)
                    .all(|value| value.is_finite())
            );
            assert_eq!([data.x[0].raw.len(), data.origins.len()], [data.y.len(); 2]);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_contents_never_panic(kinds in [0..9_usize, 0..9], damages in [damages(), damages()]) {
        let texts = texts();
        let [y, x] = [0, 1].map(|i| {
            read(wrap(kinds[i], &damaged(texts[kinds[i]].clone().into(), &damages[i])))
        });
        if let Ok(y) = y {
            exercise(&y, &y);
            exercise(&y, x.as_ref().unwrap_or(&y));
        }
    }

    #[test]
    fn damaged_containers_never_panic(kind in 0..5_usize, damages in damages()) {
        let texts = texts();
        let bytes = match kind {
            0 => gzip(&texts[0]),
            1 => zip(&[("a.csv".into(), texts[0].clone())]),
            2 => XLS.to_vec(),
            _ => wrap(kind + 4, texts[kind + 4].as_bytes()),
        };
        if let Ok(table) = read(damaged(bytes, &damages)) {
            exercise(&table, &table);
        }
    }
}
