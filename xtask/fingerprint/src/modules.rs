//! A crate's module tree, and what each module defines and mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use crate::tokens::{self, Declaration, is_word, plain_string};
use crate::{Reader, digest, paths};

/// A crate's modules by path. The first segment is the crate's name.
pub(crate) type Tree = BTreeMap<Vec<String>, Module>;

/// One module, without its submodules.
#[derive(Default)]
pub(crate) struct Module {
    pub(crate) digest: String,
    /// Every identifier.
    pub(crate) words: BTreeSet<String>,
    /// The paths that it mentions, as written.
    pub(crate) paths: Vec<Vec<String>>,
    /// The types and traits that it defines.
    pub(crate) types: BTreeSet<String>,
    /// The macros that it defines.
    pub(crate) macros: BTreeSet<String>,
    /// For each `impl`, the identifiers in its header, before any `where`.
    pub(crate) impls: Vec<Vec<String>>,
}

/// Reads the crate whose root is the file `library`.
pub(crate) fn read(name: &str, library: &Path, reader: &mut Reader) -> io::Result<Tree> {
    let mut walk = Walk {
        reader,
        tree: Tree::new(),
    };
    walk.file(vec![name.to_owned()], library, parent(library), &[])?;
    Ok(walk.tree)
}

struct Walk<'a> {
    reader: &'a mut Reader,
    tree: Tree,
}

impl Walk<'_> {
    /// `folder` is where the module's children have their files.
    fn file(
        &mut self,
        path: Vec<String>,
        file: &Path,
        folder: &Path,
        attributes: &[String],
    ) -> io::Result<()> {
        let tokens = tokens::significant(&self.reader.text(file)?);
        self.module(path, &[attributes, &tokens].concat(), file, folder)
    }

    fn module(
        &mut self,
        path: Vec<String>,
        mut tokens: &[String],
        file: &Path,
        folder: &Path,
    ) -> io::Result<()> {
        // Declarations are left out, so that a new module changes no other module's digest.
        let mut own = Vec::new();
        while let Some(first) = tokens.first() {
            if let Some(child) = tokens::declaration(tokens) {
                self.child(&path, &child, file, folder)?;
                tokens = &tokens[child.len..];
            } else {
                own.push(first.clone());
                tokens = &tokens[1..];
            }
        }

        let mut text = own.join(" ");
        for window in own.windows(4) {
            if matches!(
                window[0].as_str(),
                "include" | "include_bytes" | "include_str"
            ) && window[1] == "!"
                && let Some(name) = plain_string(&window[3])
            {
                text += &digest(self.reader.bytes(&parent(file).join(name))?);
            }
        }
        // Under different `cfg`s, one path can have several definitions.
        self.tree.entry(path).or_default().absorb(&own, &text);
        Ok(())
    }

    fn child(
        &mut self,
        parent_path: &[String],
        child: &Declaration<'_>,
        file: &Path,
        folder: &Path,
    ) -> io::Result<()> {
        let path = [parent_path, &[child.name.to_owned()]].concat();
        let nested = folder.join(child.name.trim_start_matches("r#"));
        if let Some(body) = child.body {
            return self.module(path, &[child.attributes, body].concat(), file, &nested);
        }
        let mut attributes = child.attributes.windows(3);
        let named =
            attributes.find_map(|w| plain_string(&w[2]).filter(|_| w[..2] == ["path", "="]));
        if let Some(name) = named {
            let file = parent(file).join(name);
            return self.file(path, &file, parent(&file), child.attributes);
        }
        // If neither exists, the module is configured out or the compiler will object.
        let candidates = [nested.with_extension("rs"), nested.join("mod.rs")];
        match candidates.iter().find(|file| file.exists()) {
            Some(file) => self.file(path, file, &nested, child.attributes),
            None => Ok(()),
        }
    }
}

impl Module {
    fn absorb(&mut self, tokens: &[String], text: &str) {
        self.digest = digest(format!("{}{text}", self.digest));
        self.words
            .extend(tokens.iter().filter(|token| is_word(token)).cloned());
        self.paths.extend(paths::mentioned(tokens));
        for (at, token) in tokens.iter().enumerate() {
            let rest = &tokens[at + 1..];
            // `impl` also begins a type, but never after these tokens.
            let begins_item =
                at == 0 || ["{", "}", ";", "]", "unsafe"].contains(&tokens[at - 1].as_str());
            match token.as_str() {
                "enum" | "struct" | "trait" | "union" => self.types.extend(rest.first().cloned()),
                "macro_rules" => self.macros.extend(rest.get(1).cloned()),
                "impl" if begins_item => {
                    let header = rest
                        .iter()
                        .take_while(|token| *token != "{" && *token != "where");
                    self.impls
                        .push(header.filter(|token| is_word(token)).cloned().collect());
                }
                _ => {}
            }
        }
    }
}

fn parent(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}
