//! Tests a covariate in a file: `cargo run -p garchx --example from_a_file`.

use garchx::{Error, Report, Selection, Table, Tables, TestRequest, Watch, XPrices};

fn main() -> Result<(), Error> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data/crude.csv");
    let tables = Tables::new(Table::from_path(path, &Default::default())?);

    let mut selection = Selection::default();
    selection.y = vec!["WTI".into()];
    selection.x = vec!["Brent".into()];
    selection.prices = true;
    selection.x_prices = XPrices::All(true);

    let result = TestRequest::default().run(selection.data(&tables)?, &Watch::default())?;
    println!("{}", result.verdict());
    for note in &result.notes {
        println!("{}: {}", note.code, note.text);
    }
    Ok(())
}
