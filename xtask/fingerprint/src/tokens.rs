//! Source text as a flat list of tokens, without what cannot affect a result.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// The tokens of `source`, less comments, documentation, test modules and optional commas.
pub(crate) fn significant(source: &str) -> Vec<String> {
    let Ok(stream) = source.parse() else {
        // The compiler will explain the fault better.
        return vec![source.to_owned()];
    };
    let mut tokens = Vec::new();
    flatten(stream, &mut tokens);
    without_inert_items(&tokens)
}

fn flatten(stream: TokenStream, out: &mut Vec<String>) {
    let mut trees = stream.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match tree {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                };
                let is_call = out.last().is_some_and(|last| can_be_called(last));
                let is_comma =
                    |tree: &TokenTree| matches!(tree, TokenTree::Punct(p) if p.as_char() == ',');
                let commas = group.stream().into_iter().filter(is_comma).count();
                out.push(open.into());
                flatten(group.stream(), out);
                // Only in a tuple of one does a trailing comma mean something.
                if open != "(" || is_call || commas > 1 {
                    out.pop_if(|last| last == ",");
                }
                out.push(close.into());
            }
            TokenTree::Punct(punct) => {
                let mut text = punct.to_string();
                let doubles = |next: &TokenTree| {
                    punct.spacing() == Spacing::Joint
                        && ":&|".contains(punct.as_char())
                        && matches!(next, TokenTree::Punct(p) if p.as_char() == punct.as_char())
                };
                if trees.next_if(doubles).is_some() {
                    text.push(punct.as_char());
                }
                out.push(text);
            }
            other => out.push(other.to_string()),
        }
    }
}

fn can_be_called(token: &str) -> bool {
    const KEYWORDS: [&str; 9] = [
        "break", "for", "if", "in", "let", "match", "mut", "return", "while",
    ];
    token == "!" || is_word(token) && !KEYWORDS.contains(&token)
}

fn without_inert_items(tokens: &[String]) -> Vec<String> {
    let mut kept = Vec::new();
    let mut rest = tokens;
    while let Some(first) = rest.first() {
        let inert = if starts(rest, &["#", "[", "doc"]) {
            1 + group_len(&rest[1..])
        } else if starts(rest, &["#", "!", "[", "doc"]) {
            2 + group_len(&rest[2..])
        } else if starts(rest, &["#", "[", "cfg", "(", "test", ")", "]"]) {
            declaration(rest).map_or(0, |declaration| declaration.len)
        } else {
            0
        };
        if inert == 0 {
            kept.push(first.clone());
        }
        rest = &rest[inert.max(1)..];
    }
    kept
}

/// A `mod` item.
pub(crate) struct Declaration<'a> {
    /// Its attributes.
    pub(crate) attributes: &'a [String],
    pub(crate) name: &'a str,
    /// The tokens between its braces, unless it is in a file of its own.
    pub(crate) body: Option<&'a [String]>,
    /// How many tokens it spans.
    pub(crate) len: usize,
}

/// The `mod` item at the start of `tokens`, if there is one.
pub(crate) fn declaration(tokens: &[String]) -> Option<Declaration<'_>> {
    let mut at = 0;
    while starts(&tokens[at..], &["#", "["]) {
        at += 1 + group_len(&tokens[at + 1..]);
    }
    let attributes = &tokens[..at];
    at += visibility_len(&tokens[at..]);
    let [keyword, name, rest @ ..] = &tokens[at..] else {
        return None;
    };
    if keyword != "mod" {
        return None;
    }
    let (body, len) = match rest.first()?.as_str() {
        ";" => (None, 1),
        "{" => (Some(&rest[1..group_len(rest) - 1]), group_len(rest)),
        _ => return None,
    };
    let (name, len) = (name.as_str(), at + 2 + len);
    Some(Declaration {
        attributes,
        name,
        body,
        len,
    })
}

/// How many tokens at the start are `pub`, `pub(crate)` or the like.
pub(crate) fn visibility_len(tokens: &[String]) -> usize {
    let is_restricted = starts(tokens, &["pub", "(", "in"])
        || ["crate", "self", "super"]
            .iter()
            .any(|scope| starts(tokens, &["pub", "(", scope, ")"]));
    if is_restricted {
        1 + group_len(&tokens[1..])
    } else {
        usize::from(starts(tokens, &["pub"]))
    }
}

/// The length of the bracketed group at the start, with its brackets.
fn group_len(tokens: &[String]) -> usize {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        match token.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

pub(crate) fn starts(tokens: &[String], prefix: &[&str]) -> bool {
    tokens
        .get(..prefix.len())
        .is_some_and(|start| start == prefix)
}

pub(crate) fn is_word(token: &str) -> bool {
    let token = token.trim_start_matches("r#");
    token.starts_with(|c: char| !c.is_numeric())
        && token.chars().all(|c| c == '_' || c.is_alphanumeric())
}

/// The contents of a string literal without escapes.
pub(crate) fn plain_string(token: &str) -> Option<&str> {
    token.strip_prefix('"')?.strip_suffix('"')
}
