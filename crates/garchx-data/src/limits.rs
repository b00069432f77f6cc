//! The largest input that is read. Anything larger is refused with [`ErrorKind::TooLarge`].
//!
//! [`ErrorKind::TooLarge`]: crate::ErrorKind::TooLarge

/// Bytes in a file: 1 GiB.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// Bytes in a workbook or a compressed file once unpacked: 1 GiB.
pub const MAX_UNPACKED_BYTES: u64 = 1 << 30;

/// Rows that are not empty.
pub const MAX_ROWS: usize = 20_000_000;

/// Columns, as many as a spreadsheet holds.
pub const MAX_COLUMNS: usize = 16_384;

/// Rows times columns, so empty cells count, as in a sheet with a few cells far apart.
pub const MAX_CELLS: usize = 100_000_000;
