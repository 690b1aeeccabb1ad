//! All that a run is told, as data: what each face hands over, what a study's file holds, and what results record.

mod keywords;
pub mod limits;
mod parse;
mod print;
mod settings;

use leastcost_table::diagnostics::words::{either, quoted};
use leastcost_table::diagnostics::{Fault, Term};
use leastcost_table::says;

pub use keywords::{Form, Keyword, keyword, keywords};
pub use settings::Settings;

use crate::planner::Planner;

/// The version of the file's format.
const FORMAT: i64 = 1;
/// What the results call the settings that scenarios override.
pub const BASE: &str = "base";

#[derive(Clone)]
pub struct Study {
    /// The file that it was read from, if any.
    pub name: Option<String>,
    pub planner: &'static Planner,
    pub base: Settings,
    /// Each with its name, and what it overrides.
    pub scenarios: Vec<(String, Settings)>,
}

impl Study {
    pub fn new(planner: &'static Planner, base: Settings) -> Self {
        Self { name: None, planner, base, scenarios: Vec::new() }
    }

    /// Overrides the base. A list, such as that of headers to ignore, is added to.
    pub fn amend(&mut self, overrides: &Settings) -> Result<(), Fault> {
        let is_added_to = |(name, _): &(&str, &str)| {
            settings::form(self.planner, name) == Form::List && overrides.all(name).any(|text| !text.is_empty())
        };
        let overrides = self.base.iter().filter(is_added_to).chain(overrides.iter()).collect();
        self.base = self.with(&overrides)?;
        Ok(())
    }

    /// The settings of the base with some overrides.
    pub(crate) fn with(&self, overrides: &Settings) -> Result<Settings, Fault> {
        match self.base.defeats(overrides).and_then(|name| keyword(self.planner, name)) {
            None => Ok(self.base.overridden(overrides, self.planner)),
            Some(Keyword { name, .. }) => Err(Fault::in_setting(
                Term::Setting(name),
                says![
                    "it would change nothing, since the study sets {name}; override that with ",
                    Term::Setting("set")
                ],
            )),
        }
    }

    /// Refuses a scenario whose name is taken, or that has what only the whole study can.
    pub(crate) fn check_scenario(&self, name: &str, overrides: &Settings) -> Result<(), Fault> {
        if name == BASE || self.scenarios.iter().filter(|(other, _)| other == name).count() > 1 {
            return Err(Fault::new("the results have another of that name; choose a new one"));
        }
        match overrides.iter().filter_map(|(name, _)| keyword(self.planner, name)).find(|own| own.is_shared) {
            Some(own) => {
                Err(Fault::in_setting(Term::Setting(own.name), "it holds for the whole study; give it to that"))
            }
            None => Ok(()),
        }
    }

    /// Makes one scenario the base, and drops the others.
    pub fn narrow(&mut self, scenario: &str) -> Result<(), Fault> {
        let names = || [BASE].into_iter().chain(self.scenarios.iter().map(|(name, _)| name.as_str()));
        if names().all(|name| name != scenario) {
            let message = format!("the study has no {}; give {}", quoted(scenario), either(names().map(quoted)));
            return Err(Fault::in_setting(Term::Setting("scenario"), message));
        }
        if let Some((_, overrides)) = self.scenarios.iter().find(|(name, _)| name == scenario) {
            self.check_scenario(scenario, overrides)?;
            self.base = self.with(overrides)?;
        }
        self.scenarios.clear();
        Ok(())
    }

    /// The base's settings and then each scenario's own, by their names.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&str, &Settings)> {
        [(BASE, &self.base)].into_iter().chain(self.scenarios.iter().map(|(name, own)| (name.as_str(), own)))
    }

    /// The text that names each table, in the base and in every scenario.
    pub fn tables_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let planner = self.planner;
        let all = [&mut self.base].into_iter().chain(self.scenarios.iter_mut().map(|(_, overrides)| overrides));
        all.flat_map(|settings| &mut settings.0)
            .filter(move |(name, text)| settings::form(planner, name) == Form::Table && !text.is_empty())
            .map(|(_, text)| text)
    }

    /// What results record. They are sent on, so tables lose their folders, and what changes no result is left out.
    pub(crate) fn for_the_record(&self) -> Self {
        let mut record = self.clone();
        record.base.0.retain(|(name, _)| !["threads", "list"].contains(&name.as_str()));
        record.tables_mut().for_each(|path| *path = without_folder(path).into());
        record.name = record.name.as_deref().map(|path| without_folder(path).into());
        record
    }
}

/// A number with a decimal point, in a spelling in which that cannot be taken for a thousands mark.
pub(crate) fn without_thousands(digits: &str) -> String {
    let decimals = digits.split_once('.').map_or("", |(_, decimals)| decimals);
    let is_unclear = decimals.len() == 3 && decimals.bytes().all(|byte| byte.is_ascii_digit());
    format!("{digits}{}", if is_unclear { "0" } else { "" })
}

pub(crate) fn without_folder(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}
