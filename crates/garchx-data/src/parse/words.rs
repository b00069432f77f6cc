//! The words that tables use, in the languages of the common data vendors.

#[rustfmt::skip]
pub(super) const MISSING: &[&str] = &[
    "", "na", "n/a", "n.a.", "n.a", "<na>", "nan", "-nan", "nat", "null", "none", "nil", "missing",
    "nd", "n.d.", "#n/a", "#na", "#n/a n/a", "#nv", "\\n", ".", "..", "...", "-", "--", "–", "—",
    "?", ":",
];

/// English, German, French, Spanish, Italian, Portuguese and Dutch.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février fevrier febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
];

#[rustfmt::skip]
pub(crate) const MONTH_NAMES: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
];

#[rustfmt::skip]
pub(crate) const WEEKDAY_NAMES: [&str; 7] = [
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday",
];

/// Whether a lower-case word is one of the names, or the first three or more letters of one.
fn abbreviates(word: &str, names: &str) -> bool {
    word.len() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

pub(super) fn month(word: &str) -> Option<u32> {
    (1..)
        .zip(MONTHS)
        .find_map(|(month, names)| abbreviates(word, names).then_some(month))
}

/// Whether a lower-case word in a date says nothing that the numbers do not.
pub(super) fn is_filler(word: &str) -> bool {
    matches!(word, "st" | "nd" | "rd" | "th" | "of" | "de" | "at" | "t")
        || matches!(word, "年" | "月" | "日" | "년" | "월" | "일")
        || WEEKDAY_NAMES.iter().any(|name| abbreviates(word, name))
}

/// Minutes east of UTC.
pub(super) fn zone(word: &str) -> Option<i16> {
    let hours = match word {
        "z" | "utc" | "gmt" => 0,
        "bst" | "cet" => 1,
        "cest" | "eet" => 2,
        "eest" | "msk" => 3,
        "hkt" | "sgt" => 8,
        "jst" | "kst" => 9,
        "edt" => -4,
        "est" | "cdt" => -5,
        "cst" | "mdt" => -6,
        "mst" | "pdt" => -7,
        "pst" => -8,
        _ => return None,
    };
    Some(60 * hours)
}

fn has_word(name: &str, words: &str) -> bool {
    let name = name.to_lowercase();
    name.split(|c: char| !c.is_alphabetic())
        .any(|part| words.split(' ').any(|word| word == part))
}

/// Whether a column's name says that it holds dates.
pub(crate) fn is_date_name(name: &str) -> bool {
    has_word(
        name,
        "date dates datetime tradedate datadate caldt yyyymm yyyymmdd datum fecha дата 日期 日付",
    )
}

/// Whether a column's name suggests dates, though it might hold a counter or a duration.
pub(crate) fn is_time_name(name: &str) -> bool {
    is_date_name(name)
        || has_word(
            name,
            "time timestamp day week month quarter period unix epoch",
        )
}

/// Whether a name says that a series measures volatility.
pub(crate) fn is_volatility_name(name: &str) -> bool {
    name.to_lowercase().contains("vix")
        || has_word(
            name,
            "volatility variance rv iv vxo vxn ovx gvz vstoxx vdax",
        )
}

/// Whether a cell introduces a row that sums up those above it.
pub(crate) fn is_summary_name(cell: &str) -> bool {
    has_word(
        cell,
        "total totals sum mean average avg median min max count std summe gesamt",
    )
}
