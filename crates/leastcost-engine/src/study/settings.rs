//! Keywords with their values, and how some override others.

use leastcost_table::schema::title::key;
use serde::{Deserialize, Serialize};

use super::keywords::{Form, keyword};
use crate::planner::Planner;

/// Each keyword with its text as it is typed after the flag. One that takes several values stands once for each.
///
/// Among overrides, an empty text takes a keyword away, and `KEY=` takes one key away.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settings(pub Vec<(String, String)>);

impl<K: Into<String>, T: Into<String>> FromIterator<(K, T)> for Settings {
    fn from_iter<I: IntoIterator<Item = (K, T)>>(pairs: I) -> Self {
        Self(pairs.into_iter().map(|(name, text)| (name.into(), text.into())).collect())
    }
}

pub(super) fn form(planner: &Planner, name: &str) -> Form {
    keyword(planner, name).map_or(Form::One, |keyword| keyword.form)
}

/// The two sides of `KEY=VALUE`.
pub(super) fn sides(text: &str) -> (&str, &str) {
    text.split_once('=').unwrap_or((text, ""))
}

/// What a key speaks of, whatever its spelling and the unit after it.
fn subject(text: &str) -> String {
    key(text.split(['=', '(', '[']).next().unwrap_or(text))
}

impl Settings {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, text)| (name.as_str(), text.as_str()))
    }

    /// Every text of a keyword.
    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.iter().filter(move |(own, _)| *own == name).map(|(_, text)| text)
    }

    /// Its keywords, each once.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (name, _) in self.iter() {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    /// The same with each keyword of `overrides` in place of its own. Those that have keys are replaced key by key.
    #[must_use]
    pub fn overridden(&self, overrides: &Self, planner: &Planner) -> Self {
        let is_replaced = |(name, text): (&str, &str)| {
            let is_keyed = form(planner, name) == Form::Map;
            overrides.all(name).any(|new| !is_keyed || new.is_empty() || subject(new) == subject(text))
        };
        let gives_value = |&(name, text): &(&str, &str)| match form(planner, name) {
            Form::Map => !text.is_empty() && text.split_once('=').is_none_or(|(_, value)| !value.is_empty()),
            Form::Switch => !text.is_empty() && text != "no",
            _ => !text.is_empty(),
        };
        self.iter().filter(|&pair| !is_replaced(pair)).chain(overrides.iter().filter(gives_value)).collect()
    }

    /// A flag among `overrides` that would change nothing, since these set its column and the overrides leave that.
    pub(crate) fn defeats<'a>(&self, overrides: &'a Self) -> Option<&'a str> {
        let sets = |settings: &Self, name: &str| settings.all("set").any(|set| subject(set) == key(name));
        let is_defeated = |(name, text): &(&str, &str)| !text.is_empty() && sets(self, name) && !sets(overrides, name);
        let keeps_all = overrides.all("set").all(|set| !set.is_empty());
        overrides.iter().find(is_defeated).map(|(name, _)| name).filter(|_| keeps_all)
    }

    /// The overrides that turn these into `other`.
    #[must_use]
    pub fn towards(&self, other: &Self, planner: &Planner) -> Self {
        let mut overrides = Vec::new();
        let both: Self = other.iter().chain(self.iter()).collect();
        for name in both.names() {
            let is_keyed = form(planner, name) == Form::Map;
            let part = |text: &str| if is_keyed { subject(text) } else { String::new() };
            let mut seen = Vec::new();
            for text in both.all(name) {
                let own = part(text);
                if seen.contains(&own) {
                    continue;
                }
                let [old, new] = [self, other].map(|of| Vec::from_iter(of.all(name).filter(|text| part(text) == own)));
                if new.is_empty() {
                    overrides.push((name, if is_keyed { format!("{}=", sides(text).0) } else { String::new() }));
                } else if old != new {
                    overrides.extend(new.into_iter().map(|text| (name, text.to_owned())));
                }
                seen.push(own);
            }
        }
        overrides.into_iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::planners;

    fn settings(typed: &str) -> Settings {
        typed.split_whitespace().map(|pair| pair.split_once(':').unwrap()).collect()
    }

    fn overridden(base: &str, overrides: &str) -> Settings {
        settings(base).overridden(&settings(overrides), planners::named("lots").unwrap())
    }

    #[test]
    fn keys_are_overridden_one_by_one() {
        let base = "order_cost:5 scale:demand=110% scale:unit_cost=2 ignore:a orders_only:yes";
        assert_eq!(
            overridden(base, "scale:Demand=90% ignore:b order_cost: orders_only:no"),
            settings("scale:unit_cost=2 scale:Demand=90% ignore:b")
        );
        assert_eq!(overridden("without:item=a without:item=b", "without:item="), settings(""));
    }

    #[test]
    fn overrides_lead_from_any_settings_to_any_other() {
        let planner = planners::named("lots").unwrap();
        let all = [
            "",
            "order_cost:5 ignore:a ignore:b",
            "ignore:a scale:demand=2 orders_only:yes",
            "set:order_cost=7 without:item=a without:item=b",
            "order_cost:6 set:order_cost=7 without:item=b",
        ];
        let sorted = |mut settings: Settings| {
            settings.0.sort();
            settings
        };
        for (from, to) in all.iter().flat_map(|from| all.map(|to| (settings(from), settings(to)))) {
            let reached = from.overridden(&from.towards(&to, planner), planner);
            assert_eq!(sorted(reached), sorted(to), "from {from:?}");
        }
    }
}
