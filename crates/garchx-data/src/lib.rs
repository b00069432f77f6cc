//! Reads downloaded files into aligned, dated series.
