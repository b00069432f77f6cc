//! Numbers as people write them: `1,234.5`, `1 234,5 €`, `(0.3%)`, `1.43B`.

use crate::options::Decimal;

const CURRENCY_SIGNS: &[&str] = &[
    "US$", "HK$", "R$", "A$", "C$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "zł", "kr",
];
const CURRENCY_CODES: &[&str] = &[
    "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY", "INR",
];
const SCALES: [(char, &str); 5] = [
    ('k', "e3"),
    ('K', "e3"),
    ('M', "e6"),
    ('B', "e9"),
    ('T', "e12"),
];
pub(crate) const PERCENT: &str = "%";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    /// Never NaN, but possibly infinite.
    pub value: f64,
    /// The percent or currency sign, which leaves the value as written.
    pub unit: Option<&'static str>,
}

/// Reads a number with the given decimal mark. Thousands must be grouped correctly, so most
/// numbers with a mark can be read in only one way.
pub(crate) fn parse(text: &str, decimal: Decimal) -> Option<Number> {
    if decimal == Decimal::Point
        && let Ok(value) = text.parse::<f64>()
    {
        return (!value.is_nan()).then_some(Number { value, unit: None });
    }
    if text.is_ascii() {
        parse_decorated(text, decimal)
    } else {
        parse_decorated(&text.chars().map(to_ascii).collect::<String>(), decimal)
    }
}

fn to_ascii(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' => '-',
        '’' => '\'',
        // The full-width forms mirror ASCII.
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

fn parse_decorated(text: &str, decimal: Decimal) -> Option<Number> {
    // The sign may stand on either side of a currency: -$5, $-5, ($5), $(5).
    let (outer, text) = take_sign(text);
    let (unit, text) = take_unit(text);
    let (inner, text) = take_sign(text);
    if outer.is_some() && inner.is_some() {
        return None;
    }
    let value = outer.or(inner).unwrap_or(1.0) * magnitude(text, decimal)?;
    Some(Number { value, unit })
}

fn take_sign(text: &str) -> (Option<f64>, &str) {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text
        .strip_prefix('-')
        .or_else(bracketed)
        .or_else(|| text.strip_suffix('-'));
    match (negative, text.strip_prefix('+')) {
        (Some(rest), _) => (Some(-1.0), rest.trim()),
        (None, Some(rest)) => (Some(1.0), rest.trim()),
        (None, None) => (None, text),
    }
}

fn take_unit(text: &str) -> (Option<&'static str>, &str) {
    let is_digit = |c: char| c.is_ascii_digit();
    if !(text.starts_with(is_digit) && text.ends_with(is_digit)) {
        for &unit in [PERCENT].iter().chain(CURRENCY_SIGNS).chain(CURRENCY_CODES) {
            if let Some(rest) = text.strip_prefix(unit).or_else(|| text.strip_suffix(unit)) {
                return (Some(unit), rest.trim());
            }
        }
    }
    (None, text)
}

fn magnitude(text: &str, decimal: Decimal) -> Option<f64> {
    if text == "∞" || text.eq_ignore_ascii_case("inf") || text.eq_ignore_ascii_case("infinity") {
        return Some(f64::INFINITY);
    }
    let (mark, other) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let scaled = SCALES
        .iter()
        .find_map(|&(letter, power)| Some((text.strip_suffix(letter)?, power)));
    let (mantissa, exponent) =
        scaled.unwrap_or_else(|| text.split_at(text.find(['e', 'E']).unwrap_or(text.len())));
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let grouped = || {
        [other, ' ', '\'']
            .into_iter()
            .any(|separator| is_grouped(whole, separator))
    };
    if !(is_digits(fraction) && (is_digits(whole) || grouped())) {
        return None;
    }
    // Rewriting for the standard parser keeps its correct rounding.
    let mut plain = String::with_capacity(text.len() + 4);
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", fraction, exponent]);
    plain.parse().ok()
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether digits are in groups of three, or in the Indian pattern 12,34,567.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else {
        return false;
    };
    let all_of = |length| groups.clone().all(|group| group.len() == length);
    whole.split(separator).all(is_digits)
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || (separator == ',' && first.len() < 3 && all_of(2)))
}
