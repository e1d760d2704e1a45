//! Imports run one way: down the list of folders, and among the rooms and files inside each.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each may import only from those before it, as in `docs/architecture.md`.
const FOLDERS: [&str; 16] = [
    "base", "language", "model", "program", "eval", "solver", "data", "analysis", "scenario", "words", "figure",
    "export", "worker", "session", "app", "cli",
];

type ModulePath = Vec<String>;

/// The text of every module that is not a test, up to its own tests.
fn modules(folder: &Path, parent: &[String], found: &mut BTreeMap<ModulePath, String>) {
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        if ["tests", "testing", "lib", "main"].contains(&name.as_str()) {
            continue;
        }
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name]].concat() };
        match fs::read_to_string(&path) {
            Ok(text) => drop(found.insert(module, text.split("mod tests {").next().unwrap_or_default().to_owned())),
            Err(_) => modules(&path, &module, found),
        }
    }
}

/// The paths in `text` that begin with `crate::` or `super::`, made absolute.
fn paths_in(module: &[String], text: &str) -> Vec<ModulePath> {
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//") && !line.contains("(in crate::"));
    let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':'));
    let mut paths = Vec::new();
    for word in words.filter(|word| word.starts_with("crate::") || word.starts_with("super::")) {
        let mut path = module.to_vec();
        for segment in word.split("::") {
            match segment {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                name => path.push(name.to_owned()),
            }
        }
        paths.push(path);
    }
    paths
}

fn source() -> BTreeMap<ModulePath, String> {
    let mut found = BTreeMap::new();
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    found
}

/// Pairs of sibling modules of which the first imports from the second.
fn imports_between_siblings() -> BTreeSet<(ModulePath, ModulePath)> {
    let source = source();
    let mut imports = BTreeSet::new();
    for (module, text) in &source {
        for path in paths_in(module, text) {
            let shared = module.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if shared < module.len().min(path.len()) && source.contains_key(&path[..=shared]) {
                imports.insert((module[..=shared].to_vec(), path[..=shared].to_vec()));
            }
        }
    }
    imports
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let rank = |module: &[String]| FOLDERS.iter().position(|folder| *folder == module[0]).unwrap();
    let between_folders: Vec<_> = imports_between_siblings().into_iter().filter(|(from, _)| from.len() == 1).collect();
    assert!(between_folders.len() > FOLDERS.len());
    for (from, to) in between_folders {
        assert!(rank(&to) < rank(&from), "{from:?} imports from {to:?}");
    }
}

#[test]
fn no_rooms_or_files_import_each_other_in_a_circle() {
    let mut imports = imports_between_siblings();
    // An import that leads nowhere further, or that nothing leads to, is in no circle.
    loop {
        let before = imports.clone();
        imports.retain(|(from, to)| {
            before.iter().any(|other| other.0 == *to) && before.iter().any(|other| other.1 == *from)
        });
        if imports.len() == before.len() {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:?}");
}

#[test]
fn only_the_window_knows_egui() {
    for (module, text) in source() {
        assert!(module[0] == "app" || !text.contains("egui::"), "{module:?}");
    }
}
