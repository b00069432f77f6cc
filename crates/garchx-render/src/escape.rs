//! Keeps users' text as text in each output format.

pub use crate::pdflatex::pdflatex;

/// For a terminal: whatever could drive it or reorder a line becomes a visible escape.
pub fn terminal(text: &str) -> String {
    text.chars()
        .map(|c| {
            if c.is_control() || is_layout_control(c) {
                c.escape_default().to_string()
            } else {
                c.to_string()
            }
        })
        .collect()
}

/// The separators of lines and paragraphs, and the marks, embeddings and isolates of direction.
fn is_layout_control(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn replacing(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    terminal(text)
        .chars()
        .map(|c| replacement(c).unwrap_or_else(|| c.to_string()))
        .collect()
}

/// For the content or a quoted attribute of HTML or SVG.
pub fn xml(text: &str) -> String {
    replacing(text, |c| match c {
        '&' => Some("&amp;".into()),
        '<' => Some("&lt;".into()),
        '>' => Some("&gt;".into()),
        '"' => Some("&quot;".into()),
        '\'' => Some("&#39;".into()),
        '\u{fffe}' | '\u{ffff}' => Some('\u{fffd}'.into()),
        _ => None,
    })
}

/// For LaTeX in text mode, with an engine that has every letter. See also [`pdflatex`].
pub fn latex(text: &str) -> String {
    replacing(text, |c| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => Some(format!("\\{c}")),
        // After a row's `\\`, these two would be read as its options.
        '[' | '*' => Some(format!("{{{c}}}")),
        '\\' => Some(r"\textbackslash{}".into()),
        '~' => Some(r"\textasciitilde{}".into()),
        '^' => Some(r"\textasciicircum{}".into()),
        '<' => Some(r"\textless{}".into()),
        '>' => Some(r"\textgreater{}".into()),
        '|' => Some(r"\textbar{}".into()),
        _ => None,
    })
}

/// For a line or a table cell of Markdown.
pub fn markdown(text: &str) -> String {
    replacing(text, |c| {
        "\\`*_[]<>|&#$~".contains(c).then(|| format!("\\{c}"))
    })
}

/// For a CSV field. Text that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn csv(text: &str) -> String {
    let is_formula =
        text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let text = if is_formula {
        format!("'{text}")
    } else {
        text.to_owned()
    };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// For one word of a POSIX shell command.
pub fn shell(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_./:=,+@%".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_stays_text() {
        assert_eq!(xml("<b>&_%\"\u{1}"), r"&lt;b&gt;&amp;_%&quot;\u{1}");
        assert_eq!(
            latex(r"<b>&_%\x["),
            r"\textless{}b\textgreater{}\&\_\%\textbackslash{}x{[}"
        );
        assert_eq!(markdown("<b>|_"), r"\<b\>\|\_");
        assert_eq!(terminal("\u{200f}\u{202e}"), r"\u{200f}\u{202e}");
        assert_eq!(terminal("a\u{1b}[0m"), r"a\u{1b}[0m");
        assert_eq!(
            [csv("=1+1"), csv("-1.5"), csv("a,\"b\"")],
            ["'=1+1", "-1.5", "\"a,\"\"b\"\"\""]
        );
        assert_eq!(
            [shell("a.csv"), shell("it's $x"), shell("")],
            ["a.csv", r"'it'\''s $x'", "''"]
        );
    }
}
