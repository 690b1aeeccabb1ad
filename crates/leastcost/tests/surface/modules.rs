//! A crate's modules with their macros expanded, and what each name in them stands for.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Attribute, Item, UseTree, Visibility};

use crate::macros::expand;

/// A path from the crate's root.
pub type Name = Vec<String>;

#[derive(Default)]
pub struct Modules {
    pub all: BTreeMap<Name, Module>,
    macros: HashMap<String, TokenStream>,
}

#[derive(Default)]
pub struct Module {
    /// The `cfg` attributes that it is under.
    pub conditions: String,
    pub items: Vec<Item>,
    pub names: BTreeMap<String, Entry>,
}

impl Module {
    /// Types and values share one table here, so none may hide a public one.
    fn declare(&mut self, name: String, entry: Entry) {
        let is_clash = self.names.get(&name).is_some_and(|known| known.is_public || entry.is_public);
        assert!(!is_clash, "no rule for two things called {name}");
        self.names.insert(name, entry);
    }
}

pub struct Entry {
    /// Whether it is `pub`, and not hidden.
    pub is_public: bool,
    pub origin: Origin,
}

pub enum Origin {
    Item,
    /// The path of a `use`.
    Import(Name),
}

pub fn has(attributes: &[Attribute], text: &str) -> bool {
    attributes.iter().any(|attribute| attribute.meta.to_token_stream().to_string().replace(' ', "") == text)
}

pub fn conditions(attributes: &[Attribute]) -> String {
    let conditions = attributes.iter().filter(|each| each.path().is_ident("cfg") || each.path().is_ident("cfg_attr"));
    // What a feature derives only adds to a type.
    let conditions = conditions.filter(|each| !each.to_token_stream().to_string().contains("derive"));
    conditions.map(|condition| format!(" {}", condition.meta.to_token_stream())).collect()
}

pub fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !has(attributes, "doc(hidden)")
}

pub fn child(parent: &[String], name: impl ToString) -> Name {
    [parent, &[name.to_string()]].concat()
}

impl Modules {
    /// Takes the source of the root, and the folder that has its modules.
    pub fn parse(source: &str, folder: &Path) -> Self {
        let mut modules = Self::default();
        modules.add(Name::new(), String::new(), syn::parse_file(source).unwrap().items, folder);
        modules
    }

    fn add(&mut self, name: Name, conditions: String, items: Vec<Item>, folder: &Path) {
        let mut module = Module { conditions, ..Module::default() };
        items.into_iter().for_each(|item| self.add_item(&name, &mut module, item, folder));
        self.all.insert(name, module);
    }

    fn add_item(&mut self, parent: &Name, module: &mut Module, mut item: Item, folder: &Path) {
        match &mut item {
            Item::Macro(syn::ItemMacro { attrs, ident: Some(name), mac, .. }) => {
                assert!(!has(attrs, "macro_export"), "no rule for exported macros");
                self.macros.insert(name.to_string(), mac.tokens.clone());
                return;
            }
            // It implements a trait of `internal`.
            Item::Macro(call) if call.mac.path.segments.last().unwrap().ident == "storable" => return,
            Item::Macro(call) => {
                let rules = self.macros[&call.mac.path.to_token_stream().to_string()].clone();
                let made: syn::File = syn::parse2(expand(rules, call.mac.tokens.clone())).unwrap();
                return made.items.into_iter().for_each(|item| self.add_item(parent, module, item, folder));
            }
            Item::Use(import) => {
                return add_imports(module, &import.tree, &[], is_public(&import.vis, &import.attrs));
            }
            Item::Mod(inner) if has(&inner.attrs, "cfg(test)") => return,
            Item::Mod(inner) => {
                let folder = folder.join(inner.ident.to_string());
                let read =
                    || fs::read_to_string(folder.with_extension("rs")).or(fs::read_to_string(folder.join("mod.rs")));
                let items = inner.content.take().map(|(_, items)| items);
                let items = items.unwrap_or_else(|| syn::parse_file(&read().unwrap()).unwrap().items);
                let conditions = module.conditions.clone() + &conditions(&inner.attrs);
                self.add(child(parent, &inner.ident), conditions, items, &folder);
            }
            _ => {}
        }
        if let Some((name, visibility, attributes)) = heading(&item) {
            let entry = Entry { is_public: is_public(visibility, attributes), origin: Origin::Item };
            module.declare(name.to_string(), entry);
        }
        module.items.push(item);
    }

    /// Where the thing that `path` names in `module` is defined; `None` if that is in another crate.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Option<Name> {
        path.iter().try_fold(module.to_vec(), |within, step| match step.as_str() {
            "crate" => Some(Name::new()),
            "self" => Some(within),
            "super" => Some(within[..within.len() - 1].to_vec()),
            _ => match &self.all.get(&within)?.names.get(step)?.origin {
                Origin::Item => Some(child(&within, step)),
                Origin::Import(path) if path[0] == *step => None,
                Origin::Import(path) => self.resolve(&within, path),
            },
        })
    }
}

pub fn heading(item: &Item) -> Option<(&syn::Ident, &Visibility, &[Attribute])> {
    Some(match item {
        Item::Const(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Enum(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Fn(item) => (&item.sig.ident, &item.vis, &item.attrs),
        Item::Mod(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Static(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Struct(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Trait(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Type(item) => (&item.ident, &item.vis, &item.attrs),
        Item::Impl(_) => return None,
        _ => panic!("no rule for {}", item.to_token_stream()),
    })
}

fn add_imports(module: &mut Module, tree: &UseTree, prefix: &[String], is_public: bool) {
    let (name, path) = match tree {
        UseTree::Path(step) => return add_imports(module, &step.tree, &child(prefix, &step.ident), is_public),
        UseTree::Group(all) => return all.items.iter().for_each(|tree| add_imports(module, tree, prefix, is_public)),
        UseTree::Name(last) if last.ident == "self" => (prefix[prefix.len() - 1].clone(), prefix.to_vec()),
        UseTree::Name(last) => (last.ident.to_string(), child(prefix, &last.ident)),
        UseTree::Rename(last) => (last.rename.to_string(), child(prefix, &last.ident)),
        UseTree::Glob(_) => panic!("no rule for imports of *"),
    };
    module.declare(name, Entry { is_public, origin: Origin::Import(path) });
}
