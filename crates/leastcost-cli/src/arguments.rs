//! A planner's arguments as the user gave them, to which answers are added.

use std::ffi::{OsStr, OsString};

use clap::parser::ValueSource;
use clap::{ArgAction, ArgMatches};
use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::{MAIN, Setting, qualified};

use crate::invocation::Invocation;
use crate::shell;
use crate::source::{self, STDIN};
use crate::wording::{bare, flag};

#[derive(Clone)]
pub(crate) struct Arguments {
    invocation: Invocation,
    /// The table, or the study.
    file: OsString,
    flags: Vec<Flag>,
}

#[derive(Clone, PartialEq)]
struct Flag {
    /// With its dashes.
    name: String,
    value: Option<OsString>,
}

impl Arguments {
    pub(crate) fn of(invocation: &Invocation, matches: &ArgMatches) -> Self {
        let mut command = invocation.command();
        command.build();
        let mut placed = Vec::new();
        for arg in command.get_arguments().filter(|arg| !matches!(arg.get_action(), ArgAction::Help)) {
            let id = arg.get_id().as_str();
            let Some(long) = arg.get_long() else { continue };
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            let name = arg.get_short().map_or_else(|| flag(long), |short| format!("-{short}"));
            let takes_value = arg.get_num_args().is_some_and(|range| range.takes_values());
            let places = matches.indices_of(id).into_iter().flatten();
            for (place, value) in places.zip(matches.get_raw(id).into_iter().flatten()) {
                placed.push((place, Flag { name: name.clone(), value: takes_value.then(|| value.into()) }));
            }
        }
        placed.order_by_key(|(place, _)| *place);
        let bare = command.get_positionals().next().and_then(|arg| matches.get_raw(arg.get_id().as_str())?.next());
        let file = bare.expect("it is required");
        Self {
            invocation: invocation.clone(),
            file: file.into(),
            flags: placed.into_iter().map(|(_, flag)| flag).collect(),
        }
    }

    /// A blank is added with its placeholder.
    pub(crate) fn with(&self, settings: &[Setting]) -> Self {
        let mut answered = self.clone();
        settings.iter().for_each(|setting| answered.apply(setting));
        answered
    }

    fn apply(&mut self, setting: &Setting) {
        if let Setting::Sheet { table: MAIN, file, sheet } = setting
            && file != STDIN
            && !self.invocation.is_study()
        {
            self.file = source::of_sheet(file, sheet).into();
            return self.flags.retain(|earlier| earlier.name != "--sheet");
        }
        let new = Flag::of(setting);
        let command = self.invocation.command();
        let mut repeated = command.get_arguments().filter(|arg| matches!(arg.get_action(), ArgAction::Append));
        let may_repeat = repeated.any(|arg| arg.get_long() == new.name.strip_prefix("--"));
        let gives_way = |old: &Flag| old.name == new.name && (!may_repeat || old.subject() == new.subject());
        match self.flags.iter_mut().find(|old| gives_way(old)) {
            Some(old) => *old = new,
            None => self.flags.push(new),
        }
    }

    /// All but the program's name and the planner's.
    fn words(&self) -> impl Iterator<Item = OsString> {
        let mut file = OsString::from(if looks_like_flag(&self.file) { "./" } else { "" });
        file.push(&self.file);
        [file].into_iter().chain(self.flags.iter().flat_map(Flag::words))
    }

    pub(crate) fn parse(&self) -> Result<ArgMatches, clap::Error> {
        self.invocation.command().no_binary_name(true).try_get_matches_from(self.words())
    }

    /// The whole command, to be pasted.
    pub(crate) fn line(&self) -> String {
        format!("leastcost {} {}", self.invocation.command().get_name(), typed(self.words()))
    }
}

/// An answer's settings as they are typed.
pub(crate) fn spelling(settings: &[Setting]) -> String {
    let words = |setting: &Setting| match setting {
        Setting::Sheet { table: MAIN, file, sheet } if file != STDIN => vec![source::of_sheet(file, sheet).into()],
        _ => Flag::of(setting).words(),
    };
    typed(settings.iter().flat_map(words))
}

fn typed(words: impl Iterator<Item = OsString>) -> String {
    words.map(|word| shell::quoted(&word)).collect::<Vec<_>>().join(" ")
}

fn looks_like_flag(word: &OsStr) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', _, ..])
}

impl Flag {
    fn of(setting: &Setting) -> Self {
        let (name, value) = match setting {
            Setting::Column { table, column, header } => {
                ("column", Some(format!("{}={header}", qualified(*table, column))))
            }
            Setting::Ignore { table, header } => ("ignore", Some(qualified(*table, header))),
            Setting::Sheet { table: MAIN, sheet, .. } => ("sheet", Some(sheet.clone())),
            Setting::Sheet { table, file, sheet } => (*table, Some(source::of_sheet(file, sheet))),
            Setting::Value(name, value) => (*name, Some(value.clone())),
            Setting::Switch(name) => (*name, None),
            Setting::Blank { name, prefix, placeholder } => (*name, Some(format!("{prefix}{placeholder}"))),
        };
        Self { name: flag(name), value: value.map(Into::into) }
    }

    fn words(&self) -> Vec<OsString> {
        match &self.value {
            None => vec![self.name.clone().into()],
            Some(value) if looks_like_flag(value) => {
                let mut joined = OsString::from(format!("{}=", self.name));
                joined.push(value);
                vec![joined]
            }
            Some(value) => vec![self.name.clone().into(), value.clone()],
        }
    }

    /// What it speaks of. Two values of a flag that may be repeated contradict each other if they share this.
    fn subject(&self) -> String {
        let value = self.value.as_deref().unwrap_or_default().to_string_lossy();
        match (self.name.as_str(), value.split_once('=')) {
            ("--column", Some((column, header))) => format!("{}={header}", bare(column)),
            ("--exchange" | "--set" | "--scale", Some((key, _))) => key.into(),
            _ => value.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use leastcost_engine::planners;

    use super::*;

    fn answered(typed: &str, settings: &[Setting]) -> String {
        let planner = &Invocation::of(planners::named("allocate").unwrap());
        let matches = planner.command().get_matches_from(["allocate"].into_iter().chain(typed.split(' ')));
        let arguments = Arguments::of(planner, &matches).with(settings);
        assert_eq!(Arguments::of(planner, &arguments.parse().unwrap()).line(), arguments.line());
        arguments.line().replace("leastcost allocate ", "")
    }

    fn sheet(table: &'static str, file: &str) -> Setting {
        Setting::Sheet { table, file: file.into(), sheet: "B".into() }
    }

    #[test]
    fn flags_keep_their_order() {
        let typed = "t.csv --ignore a --strict -o a.csv --at-least --ignore=-b --quantity 5 -o b.csv";
        assert_eq!(answered(typed, &[]), typed);
        assert_eq!(answered("--quantity=5 -- -t.csv", &[]), "./-t.csv --quantity 5");
    }

    #[test]
    fn an_answer_replaces_what_it_contradicts() {
        let taking = Setting::Column { table: None, column: "capacity (t)".into(), header: "Max".into() };
        let ignoring = Setting::Ignore { table: Some("groups"), header: "b".into() };
        assert_eq!(
            answered(
                "t.csv --totals keep --ignore a --column capacity=Max",
                &[Setting::Value("totals", "skip".into()), taking, ignoring]
            ),
            "t.csv --totals skip --ignore a --column 'capacity (t)'=Max --ignore groups:b"
        );
    }

    #[test]
    fn a_sheet_is_named_with_its_file() {
        assert_eq!(answered("t.xlsx --sheet A", &[sheet(MAIN, "t.xlsx")]), "'t.xlsx#B'");
        assert_eq!(answered("t.xlsx", &[sheet("sellers", "t.xlsx")]), "t.xlsx --sellers 't.xlsx#B'");
        assert_eq!(answered("- --sheet A", &[sheet(MAIN, STDIN)]), "- --sheet B");
        assert_eq!(answered("-", &[sheet("sellers", STDIN)]), "- --sellers='-#B'");
    }
}
