//! The paths that a module's tokens mention.

use crate::tokens::{is_word, starts, visibility_len};

/// Every path of two or more segments, with `a::{b, c::*}` expanded to `a::b` and `a::c`.
pub(crate) fn mentioned(mut tokens: &[String]) -> Vec<Vec<String>> {
    let mut paths = Vec::new();
    while let Some(first) = tokens.first() {
        let is_path = is_word(first) && starts(&tokens[1..], &["::"]);
        // `use super as parent` has one segment, but reaches a module all the same.
        let is_alias = ["crate", "super"]
            .iter()
            .any(|name| starts(tokens, &[name, "as"]));
        tokens = if is_path || is_alias {
            expand(tokens, Vec::new(), &mut paths)
        } else {
            &tokens[visibility_len(tokens).max(1)..]
        };
    }
    paths
}

/// Reads one path or `use` tree, and returns the tokens after it.
fn expand<'a>(
    mut tokens: &'a [String],
    mut path: Vec<String>,
    paths: &mut Vec<Vec<String>>,
) -> &'a [String] {
    while let [word, rest @ ..] = tokens
        && is_word(word)
    {
        if word != "self" {
            path.push(word.clone());
        }
        if !starts(rest, &["::"]) {
            paths.push(path);
            return rest;
        }
        tokens = &rest[1..];
    }
    if !starts(tokens, &["{"]) {
        paths.push(path);
        return tokens;
    }
    while starts(tokens, &["{"]) || starts(tokens, &[","]) {
        tokens = expand(&tokens[1..], path.clone(), paths);
        let end = tokens.iter().position(|token| token == "," || token == "}");
        tokens = &tokens[end.unwrap_or(tokens.len())..];
    }
    tokens.get(1..).unwrap_or_default()
}
