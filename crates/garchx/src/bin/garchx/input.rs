//! The flags that say what to read, and the reading.

use std::path::{Path, PathBuf};

use clap::Args;
use garchx::read::{DateColumn, DateOrder, Decimal, Delimiter, Encoding, Period, Role};
use garchx::{
    AlignOptions, Column, Covariate, Data, Error, ReadOptions, Response, Table, Transform,
};

use crate::bad_call;

/// Stands for every covariate when `--x-prices` has no value. No argument can hold it.
const ALL: &str = "\0";

#[derive(Args)]
#[command(next_help_heading = "Data")]
pub(crate) struct Input {
    /// A CSV, TSV, xlsx or xls file, or - for standard input
    #[arg(help_heading = None::<&str>)]
    file: PathBuf,
    /// The column of returns: a name in any case, or a position from 1
    #[arg(long, value_name = "COL")]
    pub(crate) y: Vec<String>,
    /// The column of a covariate
    #[arg(long, value_name = "COL")]
    pub(crate) x: Vec<String>,
    /// y holds prices: use 100 times their log difference
    #[arg(long)]
    prices: bool,
    /// The same for every covariate, or with =COL for that one
    #[arg(long, value_name = "COL", num_args = 0..=1, require_equals = true, default_missing_value = ALL)]
    x_prices: Vec<String>,
    /// Read the covariate from another file, joined on dates (once, or once for each --x)
    #[arg(long, value_name = "FILE")]
    x_file: Vec<PathBuf>,
    /// square, abs, none or negative-square (once, or once for each --x)
    #[arg(long, value_name = "HOW", default_value = "square")]
    x_transform: Vec<Transform>,
    /// Rows by which x precedes the return; 0 for what is known in advance (once, or once for each --x)
    #[arg(long, value_name = "ROWS", default_value = "1")]
    x_lag: Vec<usize>,
    /// The first date to use, such as 2010, 2010-03 or 2010-03-15
    #[arg(long, value_name = "DATE")]
    from: Option<Period>,
    /// The last date to use
    #[arg(long, value_name = "DATE")]
    to: Option<Period>,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    x_format: XFormat,
    /// Another mark for a missing value, such as -99.99
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "When a file is ambiguous"
    )]
    na: Vec<String>,
}

/// The flags that settle a file's format, once as they are and once with `x-` in front.
macro_rules! format_flags {
    ($($field:ident: $type:ty, $flag:literal, $value:literal, $help:literal;)*) => {
        #[derive(Args)]
        #[command(next_help_heading = "When a file is ambiguous")]
        struct Format {$(
            #[arg(long = $flag, value_name = $value, help = $help)]
            $field: Option<$type>,
        )*}

        #[derive(Args)]
        #[command(next_help_heading = "When a file is ambiguous")]
        struct XFormat {$(
            #[arg(id = concat!("x-", $flag), long = concat!("x-", $flag), value_name = $value, requires = "x_file", hide_short_help = true)]
            #[arg(help = concat!("As --", $flag, ", for --x-file"))]
            $field: Option<$type>,
        )*}

        impl Format {
            fn options(&self) -> ReadOptions {
                let mut options = ReadOptions::default();
                $(if let Some(value) = self.$field.clone() {
                    options.$field = value.into();
                })*
                options
            }
        }

        impl XFormat {
            fn options(&self) -> ReadOptions {
                let mut options = Format { $($field: self.$field.clone()),* }.options();
                options.role = Role::Covariate;
                options
            }
        }
    };
}

format_flags! {
    date: DateColumn, "date", "COL", "The column of dates, or none";
    sheet: String, "sheet", "NAME", "The sheet of a workbook";
    date_order: DateOrder, "date-order", "ORDER", "dmy, mdy or ymd";
    decimal: Decimal, "decimal", "MARK", "point or comma";
    delimiter: Delimiter, "delimiter", "NAME", "comma, semicolon, tab, pipe or space";
    encoding: Encoding, "encoding", "LABEL", "A code page, such as cp1252";
    header_row: usize, "header-row", "LINE", "The line of the column names, or 0 for none";
}

/// The files, each read once.
pub(crate) struct Tables<'a> {
    input: &'a Input,
    pub(crate) main: Table,
    others: Vec<(&'a Path, Table)>,
}

/// The value for the `index`-th covariate, of a flag given once or once for each.
fn nth<T>(values: &[T], index: usize) -> Option<&T> {
    values.get(index).or(values.first())
}

pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Table, Error> {
    // The workbook reader panics on some damaged files. That becomes an error, and needs no trace.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let table = if path == Path::new("-") {
        Table::from_reader(std::io::stdin().lock(), "standard input", options)
    } else {
        Table::from_path(path, options)
    };
    std::panic::set_hook(hook);
    Ok(table?)
}

impl Input {
    /// The files that are read.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.file)
            .chain(&self.x_file)
            .map(PathBuf::as_path)
    }

    pub(crate) fn read(&self) -> Result<Tables<'_>, Error> {
        for (flag, count) in [
            ("--x-file", self.x_file.len()),
            ("--x-transform", self.x_transform.len()),
            ("--x-lag", self.x_lag.len()),
        ] {
            if count > 1 && count != self.x.len() {
                return Err(bad_call(format_args!(
                    "{flag} is given {count} times for {} covariates; give it once, or once for each --x",
                    self.x.len()
                )));
            }
        }
        if let Some(name) = self
            .x_prices
            .iter()
            .find(|name| *name != ALL && !self.x.iter().any(|x| x.eq_ignore_ascii_case(name)))
        {
            return Err(bad_call(format_args!(
                "--x-prices={name} names no --x; spell the two alike"
            )));
        }
        let with_marks = |mut options: ReadOptions| {
            options.na.clone_from(&self.na);
            options
        };
        let mut tables = Tables {
            input: self,
            main: read(&self.file, &with_marks(self.format.options()))?,
            others: Vec::new(),
        };
        let (plain, options) = (self.x_format.options(), with_marks(self.x_format.options()));
        let mut unset = ReadOptions::default();
        unset.role = Role::Covariate;
        for path in &self.x_file {
            // The first file again is the same table, unless flags ask for another sheet or reading.
            let is_main = *path == self.file && plain == unset;
            if !is_main && !tables.others.iter().any(|(known, _)| known == path) {
                tables.others.push((path, read(path, &options)?));
            }
        }
        Ok(tables)
    }

    /// The one series of returns with all the covariates.
    pub(crate) fn data(&self) -> Result<Data, Error> {
        let [y] = &self.y[..] else {
            return Err(bad_call(
                "give --y once, with the column of returns (or of prices, with --prices); `garchx screen` takes several",
            ));
        };
        if self.x.is_empty() && !(self.x_file.is_empty() && self.x_prices.is_empty()) {
            return Err(bad_call(
                "--x-file and --x-prices need --x, the column of the covariate",
            ));
        }
        self.read()?.data(
            y,
            &self
                .x
                .iter()
                .map(String::as_str)
                .enumerate()
                .collect::<Vec<_>>(),
        )
    }
}

impl Tables<'_> {
    /// The table of the `index`-th covariate.
    pub(crate) fn of_x(&self, index: usize) -> &Table {
        let path = nth(&self.input.x_file, index);
        self.others
            .iter()
            .find(|(known, _)| Some(*known) == path.map(PathBuf::as_path))
            .map_or(&self.main, |(_, table)| table)
    }

    /// The named columns; each covariate comes with the index of its flags.
    pub(crate) fn data(&self, y: &str, x: &[(usize, &str)]) -> Result<Data, Error> {
        let input = self.input;
        let covariate = |&(index, name): &(usize, &str)| {
            let column: Column<'_> = self.of_x(index).column(name)?;
            let prices = input
                .x_prices
                .iter()
                .any(|named| named == ALL || named.eq_ignore_ascii_case(name));
            let (transform, lag) = (
                nth(&input.x_transform, index).copied(),
                nth(&input.x_lag, index).copied(),
            );
            Ok(Covariate::new(column)
                .prices(prices)
                .transform(transform.unwrap_or_default())
                .lag(lag.unwrap_or(1)))
        };
        let response = Response::new(self.main.column(y)?).prices(input.prices);
        let mut options = AlignOptions::default();
        (options.from, options.to) = (input.from, input.to);
        Data::align(
            response,
            &x.iter().map(covariate).collect::<Result<Vec<_>, Error>>()?,
            &options,
        )
    }
}
