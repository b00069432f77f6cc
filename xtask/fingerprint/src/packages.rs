//! Manifests and the lock file: what a package depends on, and in which versions.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use crate::{Components, Reader, digest, fault, modules, tokens};

pub(crate) struct Workspace {
    root: PathBuf,
    manifest: Value,
    locked: Vec<Value>,
}

pub(crate) struct Package {
    pub(crate) modules: modules::Tree,
    /// Its dependencies, without those of its tests and build script.
    pub(crate) dependencies: Vec<Dependency>,
}

pub(crate) struct Dependency {
    name: String,
    /// The features that are asked for.
    features: String,
    /// How the lock file refers to it: its name, then its version if there are several.
    lock_entry: String,
    /// Its name in code.
    pub(crate) identifier: String,
    /// Where it is, if it is in the workspace.
    pub(crate) folder: Option<PathBuf>,
}

impl Workspace {
    pub(crate) fn read(root: &Path, reader: &mut Reader) -> io::Result<Self> {
        let lock = read_toml(&root.join("Cargo.lock"), reader)?;
        Ok(Self {
            root: root.to_owned(),
            manifest: read_toml(&root.join("Cargo.toml"), reader)?,
            locked: list(&lock, "package").to_vec(),
        })
    }

    pub(crate) fn package(&self, folder: &Path, reader: &mut Reader) -> io::Result<Package> {
        let manifest = read_toml(&folder.join("Cargo.toml"), reader)?;
        let name = text(&manifest, &["lib", "name"]).or(text(&manifest, &["package", "name"]));
        let library = folder.join(text(&manifest, &["lib", "path"]).unwrap_or("src/lib.rs"));
        Ok(Package {
            modules: modules::read(
                &name.unwrap_or_default().replace('-', "_"),
                &library,
                reader,
            )?,
            dependencies: self.dependencies(folder, reader)?,
        })
    }

    pub(crate) fn dependencies(
        &self,
        folder: &Path,
        reader: &mut Reader,
    ) -> io::Result<Vec<Dependency>> {
        let manifest = read_toml(&folder.join("Cargo.toml"), reader)?;
        let owner = text(&manifest, &["package", "name"]).unwrap_or_default();
        let platforms = entries(&manifest, "target").map(|(_, platform)| platform);
        let sections = platforms.chain([&manifest]);
        let declared = sections.flat_map(|section| entries(section, "dependencies"));
        let dependencies = declared.map(|(key, own)| {
            let shared = at(&self.manifest, &["workspace", "dependencies", key]);
            let (spec, base) = match shared.filter(|_| own.get("workspace").is_some()) {
                Some(shared) => (shared, self.root.as_path()),
                None => (own, folder),
            };
            let name = text(spec, &["package"]).unwrap_or(key);
            let features = [own, spec]
                .iter()
                .flat_map(|spec| list(spec, "features"))
                .filter_map(Value::as_str)
                .collect::<BTreeSet<_>>();
            let defaults = spec.get("default-features").and_then(Value::as_bool);
            let mut locked = self.locked(owner).flat_map(locked_dependencies);
            let lock_entry = locked.find(|entry| entry.split(' ').next() == Some(name));
            Dependency {
                name: name.to_owned(),
                features: format!("{features:?} {defaults:?}"),
                lock_entry: lock_entry.unwrap_or(name).to_owned(),
                identifier: key.replace('-', "_"),
                folder: text(spec, &["path"]).map(|path| base.join(path)),
            }
        });
        Ok(dependencies.collect())
    }

    /// A whole dependency, and everything that it depends on in turn.
    pub(crate) fn components(
        &self,
        dependency: &Dependency,
        reader: &mut Reader,
    ) -> io::Result<Components> {
        let mut components = Components::new();
        let mut contents = dependency.features.clone();
        if let Some(folder) = &dependency.folder {
            let package = self.package(folder, reader)?;
            for (path, module) in &package.modules {
                contents += &format!("{path:?} {}", module.digest);
            }
            let script = folder.join("build.rs");
            if script.exists() {
                contents += &tokens::significant(&reader.text(&script)?).join(" ");
            }
            for inner in &package.dependencies {
                merge(&mut components, self.components(inner, reader)?);
            }
        } else {
            contents += &format!("{:?}", self.versions(&dependency.lock_entry));
        }
        components.insert(dependency.name.clone(), digest(contents));
        Ok(components)
    }

    /// The locked version of an external crate and of all beneath it.
    fn versions<'a>(&'a self, lock_entry: &'a str) -> BTreeSet<[Option<&'a str>; 3]> {
        let mut versions = BTreeSet::new();
        let mut pending: Vec<_> = self.locked(lock_entry).collect();
        while let Some(package) = pending.pop() {
            if versions.insert(["name", "version", "source"].map(|key| text(package, &[key]))) {
                pending.extend(locked_dependencies(package).flat_map(|entry| self.locked(entry)));
            }
        }
        versions
    }

    fn locked<'a>(&'a self, lock_entry: &'a str) -> impl Iterator<Item = &'a Value> {
        self.locked.iter().filter(move |package| {
            let mut wanted = ["name", "version"].into_iter().zip(lock_entry.split(' '));
            wanted.all(|(key, value)| text(package, &[key]) == Some(value))
        })
    }
}

/// Adds `more`. A crate that is reached in two versions or with two sets of features counts both.
pub(crate) fn merge(components: &mut Components, more: Components) {
    for (name, new) in more {
        let old = components.entry(name).or_insert_with(|| new.clone());
        if *old != new {
            *old = digest(format!("{old}{new}"));
        }
    }
}

fn read_toml(path: &Path, reader: &mut Reader) -> io::Result<Value> {
    let table = reader.text(path)?.parse::<Table>();
    table.map(Value::Table).map_err(|error| fault(path, error))
}

fn at<'a>(value: &'a Value, keys: &[&str]) -> Option<&'a Value> {
    keys.iter().try_fold(value, |value, key| value.get(key))
}

fn text<'a>(value: &'a Value, keys: &[&str]) -> Option<&'a str> {
    at(value, keys)?.as_str()
}

fn list<'a>(value: &'a Value, key: &str) -> &'a [Value] {
    value
        .get(key)
        .and_then(Value::as_array)
        .map_or(&[], Vec::as_slice)
}

fn entries<'a>(value: &'a Value, key: &str) -> impl Iterator<Item = (&'a String, &'a Value)> {
    value
        .get(key)
        .and_then(Value::as_table)
        .into_iter()
        .flatten()
}

fn locked_dependencies(package: &Value) -> impl Iterator<Item = &str> {
    list(package, "dependencies")
        .iter()
        .filter_map(Value::as_str)
}
