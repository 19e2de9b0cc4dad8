//! Imports run one way, in every crate of the workspace.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use syn::{
    Item, UseTree, Visibility,
    visit::{self, Visit},
};

/// The names that lead from a crate's root to a module or an item.
type Names = Vec<String>;

/// What the modules of `analysis` may import, whether they are questions or the engine.
const VOCABULARY: [&str; 2] = ["error", "options"];

#[derive(Default)]
struct Module {
    /// Each name that a `use` line brings in, with its path as written.
    imports: BTreeMap<String, Names>,
    /// The names that it passes on to other crates.
    exports: Vec<String>,
}

/// A path that is spelt out in the code counts as an import.
impl Visit<'_> for Module {
    fn visit_path(&mut self, path: &syn::Path) {
        let names: Names = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if names.len() > 1 && ["crate", "super"].contains(&names[0].as_str()) {
            self.imports.insert(names.join("::"), names);
        }
        visit::visit_path(self, path);
    }
}

#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn read(name: &str) -> Self {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src");
        let mut all = Self::default();
        all.add(&[], &|module| {
            let stem = source.join(module.join("/"));
            let files = ["mod.rs", "lib.rs", "main.rs"].map(|file| stem.join(file));
            let mut files = files.into_iter().chain([stem.with_extension("rs")]);
            files.find_map(|file| fs::read_to_string(file).ok()).expect("a module has a file")
        });
        all
    }

    fn add(&mut self, path: &[String], text: &dyn Fn(&[String]) -> String) {
        let mut module = Module::default();
        for item in syn::parse_file(&text(path)).expect("the source parses").items {
            match item {
                Item::Mod(child)
                    if child.content.is_none() && !child.attrs.iter().any(is_for_tests) =>
                {
                    self.add(&[path, &[child.ident.to_string()]].concat(), text);
                }
                Item::Use(line) => {
                    for (name, written) in flatten(&line.tree, &[]) {
                        if matches!(line.vis, Visibility::Public(_)) {
                            module.exports.push(name.clone());
                        }
                        module.imports.insert(name, written);
                    }
                }
                Item::Mod(_) => {}
                other => module.visit_item(&other),
            }
        }
        self.0.insert(path.to_vec(), module);
    }

    /// Where something is defined, after all re-exports, unless that is in another crate.
    fn resolve(&self, from: &[String], written: &[String]) -> Option<Names> {
        let mut at = from.to_vec();
        for (place, name) in written.iter().enumerate() {
            let Some(module) = self.0.get(&at) else { break };
            let child = [&at[..], std::slice::from_ref(name)].concat();
            let is_module = self.0.contains_key(&child);
            let is_last = place + 1 == written.len();
            match (name.as_str(), module.imports.get(name)) {
                ("crate", _) => at.clear(),
                ("super", _) => drop(at.pop()),
                ("self", _) => {}
                (_, Some(import)) if is_last && place > 0 => at = self.resolve(&at, import)?,
                _ if place == 0 && !is_module => return None,
                _ => at = child,
            }
        }
        Some(at)
    }

    /// Each module with each thing of its own crate that it imports.
    fn imports(&self) -> impl Iterator<Item = (&Names, Names)> {
        self.0.iter().flat_map(move |(path, module)| {
            module
                .imports
                .values()
                .filter_map(move |import| Some((path, self.resolve(path, import)?)))
        })
    }

    /// The modules that lie on a cycle among their siblings. A module answers for its children.
    fn cycles(&self) -> BTreeSet<String> {
        let mut arcs = BTreeSet::new();
        for (from, to) in self.imports() {
            let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
            if let (Some(from), Some(to)) = (from.get(..=shared), to.get(..=shared)) {
                arcs.insert((from.join("::"), to.join("::")));
            }
        }
        loop {
            let (tails, heads): (BTreeSet<_>, BTreeSet<_>) = arcs.iter().cloned().unzip();
            let before = arcs.len();
            arcs.retain(|(from, to)| heads.contains(from) && tails.contains(to));
            if arcs.len() == before {
                return arcs.into_iter().map(|(from, to)| format!("{from} -> {to}")).collect();
            }
        }
    }
}

fn is_for_tests(attribute: &syn::Attribute) -> bool {
    attribute.path().is_ident("cfg")
        && attribute.parse_args::<syn::Ident>().is_ok_and(|name| name == "test")
}

fn flatten(tree: &UseTree, prefix: &[String]) -> Vec<(String, Names)> {
    let extended = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => flatten(&path.tree, &extended(&path.ident)),
        UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| flatten(tree, prefix)).collect()
        }
        UseTree::Name(name) if name.ident != "self" => {
            vec![(name.ident.to_string(), extended(&name.ident))]
        }
        UseTree::Rename(name) => vec![(name.rename.to_string(), extended(&name.ident))],
        UseTree::Name(_) | UseTree::Glob(_) => vec![(prefix.join("::"), prefix.to_vec())],
    }
}

#[test]
fn no_modules_import_one_another() {
    let mut cycles = Vec::new();
    for name in [
        "analysis", "bdd", "cli", "commands", "graph", "io", "netrel", "ordering", "python",
        "report",
    ] {
        cycles.extend(Crate::read(name).cycles().iter().map(|arc| format!("{name}: {arc}")));
    }
    assert!(cycles.is_empty(), "{cycles:#?}");
}

#[test]
fn a_cycle_is_found_behind_a_re_export() {
    let mut sample = Crate::default();
    sample.add(&[], &|module| match module.join("::").as_str() {
        "" => "mod a; mod b; pub use a::A;".into(),
        "a" => "use crate::b::inner::B;".into(),
        "b" => "mod inner;".into(),
        _ => "use crate::A;".into(),
    });
    assert_eq!(Vec::from_iter(sample.cycles()), ["a -> b", "b -> a"]);
}

#[test]
fn the_engine_imports_no_question_and_questions_share_only_what_is_public() {
    let analysis = Crate::read("analysis");
    let root = &analysis.0[&Names::new()];
    let public: BTreeSet<_> =
        root.exports.iter().filter_map(|name| analysis.resolve(&[], &root.imports[name])).collect();
    let mut faults = Vec::new();
    for (from, to) in analysis.imports() {
        let (Some(user), Some(used)) = (from.first(), to.first()) else { continue };
        let is_below = user == used || used == "engine" || VOCABULARY.contains(&used.as_str());
        if !is_below && (user == "engine" || !public.contains(&to)) {
            faults.push(format!("{} imports {}", from.join("::"), to.join("::")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
