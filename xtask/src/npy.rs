//! NumPy's `.npy` format, version 1.0, for rows of named little-endian doubles.

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The magic bytes and the header's length.
const PREAMBLE: usize = MAGIC.len() + 2;

/// The bytes in one value.
pub(crate) const WIDTH: usize = size_of::<f64>();

/// All that precedes the rows, or `None` if there are too many columns for the format.
pub(crate) fn header(columns: &[String], rows: u64) -> Option<Vec<u8>> {
    let fields: Vec<_> = columns
        .iter()
        .map(|name| format!("('{name}', '<f8')"))
        .collect();
    let fields = fields.join(", ");
    let text = format!("{{'descr': [{fields}], 'fortran_order': False, 'shape': ({rows},), }}");
    let total = (PREAMBLE + text.len() + 1).next_multiple_of(64);
    let length = u16::try_from(total - PREAMBLE).ok()?;
    let mut bytes = [MAGIC, &length.to_le_bytes(), text.as_bytes()].concat();
    bytes.resize(total - 1, b' ');
    bytes.push(b'\n');
    Some(bytes)
}

/// The rows of a file.
pub(crate) fn body(file: &[u8]) -> Option<&[u8]> {
    let (length, rest) = file.strip_prefix(MAGIC)?.split_first_chunk()?;
    rest.get(usize::from(u16::from_le_bytes(*length))..)
}

pub(crate) fn encode(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

/// The values at position `column` in rows of `columns` values.
pub(crate) fn column(rows: &[u8], column: usize, columns: usize) -> impl Iterator<Item = f64> {
    let values = rows.as_chunks::<WIDTH>().0.iter();
    values
        .skip(column)
        .step_by(columns)
        .map(|bytes| f64::from_le_bytes(*bytes))
}
