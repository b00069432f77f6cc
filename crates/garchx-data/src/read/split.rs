//! Splits text into rows and cells, without copying.
//!
//! This accepts more than a CSV parser does, as real files need: runs of spaces as the delimiter,
//! padding before a quote, and a stray quote in a title, which must not swallow the rows below.

use std::ops::Range;

use crate::limits::MAX_COLUMNS;
use crate::options::Delimiter;

pub(super) struct Splitter<'a> {
    text: &'a str,
    /// The bytes that end a cell, besides line ends.
    separators: [u8; 2],
    position: usize,
    line: usize,
}

const BLANKS: [u8; 2] = *b" \t";

impl<'a> Splitter<'a> {
    pub(super) fn new(text: &'a str, delimiter: Option<Delimiter>) -> Self {
        let separators = match delimiter {
            Some(Delimiter::Comma) => [b','; 2],
            Some(Delimiter::Semicolon) => [b';'; 2],
            Some(Delimiter::Tab) => [b'\t'; 2],
            Some(Delimiter::Pipe) => [b'|'; 2],
            Some(Delimiter::Space) => BLANKS,
            None => [b'\n'; 2],
        };
        Self {
            text,
            separators,
            position: 0,
            line: 1,
        }
    }

    /// Puts the spans of the next row's cells in `cells` and returns its line. A row is cut off
    /// once it exceeds the limit on columns.
    pub(super) fn next_row(&mut self, cells: &mut Vec<Range<usize>>) -> Option<usize> {
        self.byte(self.position)?;
        cells.clear();
        let line = self.line;
        while cells.len() <= MAX_COLUMNS {
            self.position = self.skip_padding(self.position);
            cells.push(self.quoted_cell().unwrap_or_else(|| self.bare_cell()));
            self.position = self.skip_padding(self.position);
            match self.byte(self.position) {
                None => break,
                Some(end @ (b'\r' | b'\n')) => {
                    let pair = end == b'\r' && self.byte(self.position + 1) == Some(b'\n');
                    self.position += 1 + usize::from(pair);
                    self.line += 1;
                    break;
                }
                Some(_) if self.separators == BLANKS => {}
                Some(_) => self.position += 1,
            }
        }
        Some(line)
    }

    fn byte(&self, position: usize) -> Option<u8> {
        self.text.as_bytes().get(position).copied()
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.separators[0] || byte == self.separators[1] || byte == b'\n' || byte == b'\r'
    }

    fn skip_padding(&self, mut position: usize) -> usize {
        let is_padding = |byte| byte == b' ' || (byte == b'\t' && self.separators[0] != b'\t');
        while self.byte(position).is_some_and(is_padding) {
            position += 1;
        }
        position
    }

    fn bare_cell(&mut self) -> Range<usize> {
        let start = self.position;
        let rest = &self.text.as_bytes()[start..];
        self.position += rest
            .iter()
            .position(|&byte| self.ends_cell(byte))
            .unwrap_or(rest.len());
        self.trim(start..self.position)
    }

    /// Takes a cell in quotes, unless the closing quote is absent or does not end the cell.
    fn quoted_cell(&mut self) -> Option<Range<usize>> {
        // Exports write ="1.5" to keep a spreadsheet from converting the cell.
        let open = self.position + usize::from(self.byte(self.position) == Some(b'='));
        self.byte(open).filter(|&byte| byte == b'"')?;
        let start = open + 1;
        let (mut end, mut lines) = (start, 0);
        loop {
            match (self.byte(end)?, self.byte(end + 1)) {
                (b'"', Some(b'"')) => end += 1,
                (b'"', _) => break,
                (b'\r', Some(b'\n')) => {}
                (b'\r' | b'\n', _) => lines += 1,
                _ => {}
            }
            end += 1;
        }
        let closes = |position| self.byte(position).is_none_or(|byte| self.ends_cell(byte));
        if !closes(end + 1) && !closes(self.skip_padding(end + 1)) {
            return None;
        }
        self.position = end + 1;
        self.line += lines;
        // The same formula, quoted once more.
        let inner = self.text[start..end].strip_prefix("=\"\"");
        Some(self.trim(match inner {
            Some(inner) if inner.ends_with("\"\"") => start + 3..end - 2,
            _ => start..end,
        }))
    }

    fn trim(&self, span: Range<usize>) -> Range<usize> {
        let cell = self.text[span.clone()].trim_start_matches(is_invisible);
        let start = span.end - cell.len();
        start..start + cell.trim_end_matches(is_invisible).len()
    }
}

/// White space, and the marks that web pages, joined files and DOS leave around a value.
pub(super) fn is_invisible(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{1a}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
        )
}
