//! Which modules of its own crate a module can run.

use std::collections::BTreeSet;

use crate::modules::{Module, Tree};

type Path<'a> = &'a [String];

/// `start`, its submodules and all that they reach.
pub(crate) fn closure<'a>(tree: &'a Tree, start: Path<'_>) -> BTreeSet<Path<'a>> {
    let mut reached = BTreeSet::new();
    let mut pending = subtree(tree, start);
    while let Some(path) = pending.pop() {
        if reached.insert(path) {
            pending.extend(neighbours(tree, path));
        }
    }
    reached
}

fn neighbours<'a>(tree: &'a Tree, from: Path<'_>) -> Vec<Path<'a>> {
    let module = &tree[from];
    let mut found: Vec<_> = module
        .paths
        .iter()
        .flat_map(|path| resolve(tree, from, path))
        .collect();
    // Macros and methods are used without a path to the module that defines them.
    for (path, other) in tree {
        if !other.macros.is_disjoint(&module.words) || extends(other, module) {
            found.push(path);
        }
    }
    // The enum of stage kinds names every kind, yet one kind never runs another through it.
    if is_dispatcher(module) {
        let kinds = || {
            tree.iter()
                .filter(|(path, other)| is_kind(other) && !from.starts_with(path))
        };
        found.retain(|path| !kinds().any(|(kind, _)| path.starts_with(kind)));
    }
    found
}

/// The modules that a path written in the module `from` leads to.
fn resolve<'a>(tree: &'a Tree, from: Path<'_>, written: Path<'_>) -> Vec<Path<'a>> {
    let mut target = from.to_vec();
    let mut names_item = false;
    for segment in written {
        match segment.as_str() {
            "crate" => target.truncate(1),
            "super" => target.truncate((target.len() - 1).max(1)),
            _ => {
                target.push(segment.clone());
                if !tree.contains_key(&target) {
                    target.pop();
                    names_item = true;
                    break;
                }
            }
        }
    }
    let mut found = subtree(tree, &target);
    // An item of an ancestor brings in what the ancestor mentions, not all that it declares.
    if names_item && from.starts_with(&target) {
        found.truncate(1);
    }
    found
}

/// `root`, and then its descendants.
fn subtree<'a>(tree: &'a Tree, root: Path<'_>) -> Vec<Path<'a>> {
    tree.keys()
        .filter(|path| path.starts_with(root))
        .map(Vec::as_slice)
        .collect()
}

/// Whether `other` has an `impl` that code could use through the types of `owner` alone.
fn extends(other: &Module, owner: &Module) -> bool {
    other.impls.iter().any(|header| {
        let names = |module: &Module| header.iter().any(|word| module.types.contains(word));
        let is_inherent = !header.iter().any(|word| word == "for");
        let is_for_own_type = header.last().is_some_and(|word| other.types.contains(word));
        // To use a trait's `impl`, code must come by every type and trait in its header.
        names(owner)
            && !(if is_inherent {
                is_for_own_type
            } else {
                names(other)
            })
    })
}

fn is_dispatcher(module: &Module) -> bool {
    module
        .impls
        .iter()
        .any(|header| header.windows(2).any(|pair| pair == ["Stage", "for"]))
}

fn is_kind(module: &Module) -> bool {
    module.words.contains("module_path")
}
