//! What variables and rules are called, and how the user's names become ones that every reader takes.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

/// The most characters that are kept of a name. Readers take 255 in all.
const LONGEST: usize = 40;

/// The name of a variable or a rule: a word, and up to two indices, which count from 1 in an exported file.
///
/// The word must not start with a digit, `e`, `inf` or `nan`, which readers may take for part of a number.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    word: &'static str,
    indices: [Index; 2],
}

#[derive(Clone, Copy, Debug)]
enum Index {
    None,
    /// A job, site, period, source or seller.
    Row(u32),
    Number(u32),
}

impl Name {
    /// Just the word.
    pub fn alone(word: &'static str) -> Self {
        Self { word, indices: [Index::None; 2] }
    }

    /// That of a job, site, period, source or seller.
    pub fn of(word: &'static str, row: usize) -> Self {
        Self { word, indices: [Index::Row(row as u32), Index::None] }
    }

    /// That of two of them.
    pub fn pair(word: &'static str, first: usize, second: usize) -> Self {
        Self { word, indices: [first, second].map(|row| Index::Row(row as u32)) }
    }

    /// The same with a plain number as its last index.
    #[must_use]
    pub fn numbered(mut self, number: usize) -> Self {
        let place = usize::from(!matches!(self.indices[0], Index::None));
        self.indices[place] = Index::Number(number as u32);
        self
    }

    pub(super) fn within(self, scope: Option<u32>) -> Placed {
        Placed { name: self, scope }
    }
}

/// A name, with the [`Names`] that its rows go by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    name: Name,
    scope: Option<u32>,
}

/// What people call a problem and its rows. By default the rows go by their numbers.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Names {
    group: Option<String>,
    rows: Vec<String>,
}

impl Names {
    /// Those of one problem among several, such as an item.
    pub fn of_group(group: impl Into<String>) -> Self {
        Self { group: Some(group.into()), rows: Vec::new() }
    }

    /// Sets those of its jobs, sites, periods, sources or sellers.
    pub fn rows(self, rows: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { rows: rows.into_iter().map(Into::into).collect(), ..self }
    }
}

/// Letters and digits of ASCII, with one underscore for each run of anything else.
fn plain(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut plain = Vec::from_iter(words).join("_");
    plain.truncate(LONGEST);
    plain
}

/// Gives each name a label that no other has.
#[derive(Default)]
struct Labeller {
    taken: HashSet<String>,
}

impl Labeller {
    /// A label that does not show its name gains the `number`, and a line in the `glossary`.
    fn label(&mut self, name: &str, number: usize, glossary: &mut Vec<String>) -> String {
        let mut label = plain(name);
        let is_whole = name.is_ascii() && name.len() <= LONGEST && !label.is_empty();
        if !is_whole || !self.taken.insert(label.clone()) {
            label = format!("{label}.{number}");
            glossary.push(format!("{label} is {:?}", String::from_iter(name.chars().take(2 * LONGEST))));
        }
        label
    }
}

/// The names of a whole model as they are written.
pub(super) struct Spelling {
    /// For each scope, the label of its group and those of its rows.
    scopes: Vec<(Option<String>, Vec<String>)>,
    /// Whether another scope has the same group, so that names may repeat.
    is_shared: Vec<bool>,
    /// What the labels stand for that do not show it.
    pub(super) glossary: Vec<String>,
}

impl Spelling {
    pub(super) fn of(scopes: &[Names]) -> Self {
        let mut glossary = Vec::new();
        let mut of_groups = Labeller::default();
        let mut groups = HashMap::<Option<&str>, (Option<String>, usize)>::new();
        let mut labels = Vec::new();
        for names in scopes {
            let number = groups.len() + 1;
            let group = names.group.as_deref();
            let new = || (group.map(|name| of_groups.label(name, number, &mut glossary)), 0);
            let (label, uses) = groups.entry(group).or_insert_with(new);
            *uses += 1;
            let mut of_rows = Labeller::default();
            let rows = names.rows.iter().zip(1..).map(|(name, number)| of_rows.label(name, number, &mut glossary));
            labels.push((label.clone(), rows.collect()));
        }
        let is_shared = scopes.iter().map(|names| groups[&names.group.as_deref()].1 > 1).collect();
        let mut listed = HashSet::new();
        glossary.retain(|line| listed.insert(line.clone()));
        Self { scopes: labels, is_shared, glossary }
    }

    /// Each name as a text that no other has.
    pub(super) fn all(&self, names: impl Iterator<Item = Placed>) -> impl Iterator<Item = String> {
        let mut uses = HashMap::<String, usize>::new();
        let has_own = self.scopes.iter().all(|(group, _)| group.is_some());
        names.map(move |placed| {
            let mut text = self.one(placed);
            let may_repeat = placed.scope.is_none_or(|scope| {
                self.is_shared[scope as usize] || !has_own && self.scopes[scope as usize].0.is_none()
            });
            if may_repeat {
                let uses = uses.entry(text.clone()).or_default();
                *uses += 1;
                if *uses > 1 {
                    text = format!("{text}.{uses}");
                }
            }
            text
        })
    }

    fn one(&self, Placed { name, scope }: Placed) -> String {
        let scope = scope.map(|scope| &self.scopes[scope as usize]);
        let mut text = plain(name.word);
        let mut separator = '(';
        let mut push = |label: &dyn std::fmt::Display| {
            write!(text, "{}{label}", std::mem::replace(&mut separator, ',')).expect("a string takes any text");
        };
        scope.and_then(|scope| scope.0.as_ref()).into_iter().for_each(|group| push(group));
        for index in name.indices {
            match index {
                Index::None => {}
                Index::Row(row) if let Some(label) = scope.and_then(|scope| scope.1.get(row as usize)) => push(label),
                // A dot keeps the number of a row that has no name apart from a name such as 7.
                Index::Row(row) if scope.is_some_and(|scope| !scope.1.is_empty()) => {
                    push(&format_args!(".{}", row + 1))
                }
                Index::Row(number) | Index::Number(number) => push(&(number + 1)),
            }
        }
        if separator == ',' {
            text.push(')');
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_names_become_distinct_and_plain(
            scopes in prop::collection::vec((prop::option::of("[a1 .é]{0,2}"), prop::collection::vec("[a1 :\n.é]{0,3}", 0..5)), 1..4),
        ) {
            let scopes: Vec<_> = scopes.into_iter().map(|(group, rows)| Names { group, rows }).collect();
            let spelling = Spelling::of(&scopes);
            let within = |scope| (0..6).map(move |row| Name::of("cut", row).within(scope));
            let all: Vec<_> = spelling.all((0..scopes.len() as u32).map(Some).chain([None]).flat_map(within)).collect();
            prop_assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len(), "{:?}", all);
            prop_assert!(all.concat().bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.,()".contains(&byte)));
            prop_assert!(spelling.glossary.iter().all(|line| !line.contains('\n')));
        }
    }
}
