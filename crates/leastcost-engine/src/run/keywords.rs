//! From a study's keywords to a request, for every face.

use std::sync::Arc;

use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::words::quoted;
use leastcost_table::diagnostics::{Error, Fault, MAIN, PLAN, Term};
use leastcost_table::format::Input;
use leastcost_table::says;

use super::{Request, scenarios};
use crate::study::{Form, Keyword, Settings, Study, keyword, limits};

/// More than anybody compares; a sweep tries more values.
const MOST_SCENARIOS: usize = 1000;

impl Study {
    /// `open` gives the table that a text names. Tables that it gives one name and sheet must have one content.
    pub fn request(&self, open: impl Fn(&str) -> Input) -> Result<Request, Error> {
        if self.scenarios.len() > MOST_SCENARIOS {
            let message = format!("a study has at most {MOST_SCENARIOS} scenarios; split it, or sweep a value");
            return Err(Fault::new(message).into());
        }
        let base = self.request_with(&self.base, &open)?;
        let scenarios = Error::gather(self.scenarios.iter().map(|(name, overrides)| {
            let own = self.scenario(name, overrides).and_then(|settings| self.request_with(&settings, &open));
            own.map(|own| (name.clone(), own)).map_err(|error| scenarios::within(name, error))
        }))?;
        Ok(Request { scenarios, study: Some(Arc::new(self.for_the_record())), ..base })
    }

    fn scenario(&self, name: &str, overrides: &Settings) -> Result<Settings, Error> {
        self.check_scenario(name, overrides)?;
        let is_own = |(name, _): &(&str, &str)| keyword(self.planner, name).is_none_or(|keyword| !keyword.is_shared);
        Ok(self.with(overrides)?.iter().filter(is_own).collect())
    }

    fn request_with(&self, settings: &Settings, open: impl Fn(&str) -> Input) -> Result<Request, Error> {
        let table = settings.all(MAIN).last().ok_or_else(|| Fault::new("there is no table; give one"))?;
        if table.to_lowercase().ends_with(".toml") {
            let message = "this is a study, not a table; open it with `leastcost run`, or `leastcost.run` in Python";
            return Err(Fault { file: Some(table.into()), ..Fault::new(message) }.into());
        }
        let mut request = Request::new(self.planner, open(table));
        Error::gather(settings.iter().filter(|&(name, _)| name != MAIN).map(|(name, text)| {
            match keyword(self.planner, name) {
                Some(Keyword { name: PLAN, .. }) => request.check = Some(open(text)),
                Some(Keyword { form: Form::Table, .. }) => request.tables.push((name.into(), open(text))),
                Some(Keyword { name, .. }) => return request.take(name, text.into()),
                None => return Err(Fault::new(format!("{} takes no {}", self.planner.name, quoted(name)))),
            }
            Ok(())
        }))?;
        // They are read in the order that the planner declares them, however they were given.
        let tables = self.planner.tables;
        request.tables.order_by_key(|(name, _)| tables.iter().position(|spec| spec.name == name));
        Ok(request)
    }
}

impl Request {
    /// Takes one text of a keyword that is no table's.
    pub(super) fn take(&mut self, name: &'static str, text: String) -> Result<(), Fault> {
        let unusable =
            |fix: &str| Fault::in_setting(Term::Setting(name), says![quoted(&text), " cannot be used; ", fix]);
        let hints = &mut self.hints;
        match name {
            "set" => self.set.push(text),
            "scale" => {
                self.scale.retain(|earlier| earlier.split('=').next() != text.split('=').next());
                self.scale.push(text);
            }
            "without" => self.without.push(text),
            "sweep" => self.sweep = Some(text),
            "columns" => {
                let fix = "write the column, = and your header, as in quantity=\"Qty sold\"";
                let (column, header) = text.split_once('=').ok_or_else(|| unusable(fix))?;
                hints.columns.push((column.trim().into(), header.into()));
            }
            "ignore" => hints.ignore.push(text),
            "keep" => hints.keep.push(text),
            "ignore_rest" => hints.ignore_rest = text == "yes",
            "header" => hints.header.push(text),
            "hidden_rows" => hints.hidden_rows = Some(text),
            "totals" => hints.totals = Some(text),
            "names" => hints.names = Some(text),
            "dash" => hints.dash = Some(text),
            "exchange" => hints.exchange.push(text),
            "sheet" => hints.sheet = Some(text),
            "decimal" => hints.decimal = Some(text),
            "date_format" => hints.date_format = Some(text),
            "encoding" => hints.encoding = Some(text),
            "strict" => self.is_strict = text == "yes",
            "list" => self.list = Some(text),
            "time_limit" => self.time_limit = limits::duration(&text).map_err(unusable)?,
            "memory_limit" => self.memory_limit = limits::bytes(&text).map_err(unusable)?,
            "gap" => self.gap = limits::share(&text).map_err(unusable)?,
            "threads" => self.threads = Some(limits::threads(&text).map_err(unusable)?),
            _ => {
                self.flags.retain(|(known, _)| known != name);
                self.flags.push((name.into(), text));
            }
        }
        Ok(())
    }
}
