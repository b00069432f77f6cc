//! Names the formats that are not read, so that the error can say what to do with them.

use crate::error::{ErrorKind, Result};
use crate::source::Source;

const EXPORT: &str = "Export the data as CSV";
const UNPACK: &str = "Unpack it first";

/// The bytes that a format has at an offset, its name, and the remedy.
const SIGNATURES: &[(usize, &[u8], &str, &str)] = &[
    (0, b"<stata_dta>", STATA.0, STATA.1),
    (0, b"PAR1\x15", "a Parquet file", EXPORT),
    (0, b"ARROW1\0", "an Arrow or Feather file", EXPORT),
    (0, b"$FL2", "an SPSS file", EXPORT),
    (0, b"$FL3", "an SPSS file", EXPORT),
    (12, b"\xc2\xea\x81\x60", "a SAS file", EXPORT),
    (0, b"X\n\0\0\0", "an R data file", EXPORT),
    (0, b"RDX2\n", "an R data file", EXPORT),
    (0, b"RDX3\n", "an R data file", EXPORT),
    (0, b"MATLAB 5.0", "a MATLAB file", EXPORT),
    (0, b"MATLAB 7.3", "a MATLAB file", EXPORT),
    (0, b"\x89HDF", "an HDF5 file", EXPORT),
    (0, b"\x93NUMPY", "a NumPy file", EXPORT),
    (0, b"\x80\x04\x95", "a Python pickle", EXPORT),
    (0, b"\x80\x05\x95", "a Python pickle", EXPORT),
    (0, b"SQLite format 3", "an SQLite database", EXPORT),
    (
        0,
        b"%PDF-",
        "a PDF document",
        "Download the data as CSV or xlsx",
    ),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"Rar!\x1a", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
];

const STATA: (&str, &str) = ("a Stata file", "Save it as CSV with `export delimited`");

pub(super) fn refuse_binary(bytes: &[u8], source: &Source) -> Result<()> {
    let has = |offset: usize, mark| {
        bytes
            .get(offset..)
            .is_some_and(|rest| rest.starts_with(mark))
    };
    let signed = SIGNATURES
        .iter()
        .find(|(offset, mark, ..)| has(*offset, mark));
    let (format, remedy) = match (signed, bytes) {
        (Some(&(.., format, remedy)), _) => (format, remedy),
        // Before Stata 13: the release, the byte order and the type of file.
        (None, [102..=115, 1 | 2, 1, ..]) => STATA,
        (None, _) => return Ok(()),
    };
    Err(source.error(ErrorKind::Format, format!("the file is {format}"), remedy))
}

/// Recognises what a failed download or the wrong export leaves behind.
pub(super) fn refuse_markup(text: &str, source: &Source) -> Result<()> {
    let start: String = text
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(2000)
        .collect();
    let start = start.to_lowercase();
    // MetaTrader heads its columns <DATE> and <CLOSE>, so a bracket alone proves nothing.
    let tags = [
        "<!doctype",
        "<html",
        "<?xml",
        "<table",
        "<meta",
        "<style",
        "<body",
        "</",
    ];
    let has_tags = tags.iter().any(|tag| start.contains(tag));
    let format = if (start.starts_with('<') && has_tags) || start.starts_with("mime-version:") {
        "HTML or XML"
    } else if ["{\"", "[{", "[["]
        .iter()
        .any(|mark| start.starts_with(mark))
    {
        "JSON"
    } else {
        return Ok(());
    };
    Err(source.error(
        ErrorKind::Format,
        format!("the file is {format}, not a table"),
        "Download or save the data as CSV or xlsx",
    ))
}
