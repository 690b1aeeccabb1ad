//! Reads a study's file, which is TOML.

use leastcost_table::diagnostics::words::{either, nearest, quoted};
use leastcost_table::diagnostics::{Error, Fault, MAIN};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{FORMAT, Form, Keyword, Settings, Study, keyword, keywords, without_thousands};
use crate::planner::Planner;
use crate::planners::{self, PLANNERS};

/// No study that people keep by hand comes near this.
const MOST_BYTES: usize = 4 << 20;
/// The keys that are no keywords.
const OWN_KEYS: [&str; 3] = ["format", "planner", "scenarios"];
/// The command's flags for where results go.
const OUTPUTS: [&str; 3] = ["output", "export", "save_study"];

type Value<'a> = Spanned<DeValue<'a>>;

impl Study {
    /// `name` is what messages call the file. The tables are named as they stand in it.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let whole = |message: &str| Fault { file: Some(name.into()), ..Fault::new(message) };
        if bytes.len() > MOST_BYTES {
            return Err(whole("it is over 4 MiB, too large for a study; give the study's .toml file").into());
        }
        let text = str::from_utf8(bytes).map_err(|_| whole("a study is TOML in UTF-8; save it in that encoding"))?;
        let file = File { name, text };
        let document = DeTable::parse(text).map_err(|error| {
            let message = format!("this is not TOML ({}); a study's lines look like order_cost = 54", error.message());
            file.fault(error.span().unwrap_or_default().start, &message)
        })?;
        let document = document.get_ref();

        file.check_format(document.get("format").ok_or_else(|| whole("it has no format; start it with format = 1"))?)?;
        let names = || either(PLANNERS.iter().map(|planner| planner.name));
        let named = document.get("planner").ok_or_else(|| whole(&format!("it has no planner; give {}", names())))?;
        let planner = named.get_ref().as_str().and_then(planners::named);
        let planner = planner.ok_or_else(|| file.at(named, &format!("there is no such planner; give {}", names())))?;

        let mut error = Error::default();
        let base = error.keep(file.settings(document, planner, false)).unwrap_or_default();
        let scenarios = document.get("scenarios").and_then(|all| error.keep(file.scenarios(all, planner)));
        error.into_result()?;
        let base = Settings::default().overridden(&base, planner);
        if base.all(MAIN).next().is_none() {
            return Err(whole("it has no table; add a line such as table = \"demand.csv\"").into());
        }
        Ok(Self { name: Some(name.into()), planner, base, scenarios: scenarios.unwrap_or_default() })
    }
}

struct File<'a> {
    name: &'a str,
    text: &'a str,
}

impl File<'_> {
    fn fault(&self, offset: usize, message: &str) -> Fault {
        let line = 1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Fault { file: Some(self.name.into()), ..Fault::new(format!("line {line}: {message}")) }
    }

    fn at<T>(&self, place: &Spanned<T>, message: &str) -> Fault {
        self.fault(place.span().start, message)
    }

    fn check_format(&self, format: &Value<'_>) -> Result<(), Fault> {
        match format.get_ref().as_integer().and_then(|number| number.as_str().parse().ok()) {
            Some(FORMAT) => Ok(()),
            Some(later) if later > FORMAT => Err(self.at(
                format,
                &format!(
                    "format {later} is that of a later leastcost, and this one reads {FORMAT}; upgrade to open it"
                ),
            )),
            _ => {
                Err(self.at(format, &format!("the format is the version of the study's file; write format = {FORMAT}")))
            }
        }
    }

    fn scenarios(&self, all: &Value<'_>, planner: &Planner) -> Result<Vec<(String, Settings)>, Error> {
        let fix = "head each scenario with a line such as [scenarios.dearer], and put its keywords under that";
        let all = all.get_ref().as_table().ok_or_else(|| self.at(all, fix))?;
        Error::gather(all.iter().map(|(name, own)| {
            let own = own.get_ref().as_table().ok_or_else(|| self.at(name, fix))?;
            Ok::<_, Error>((name.get_ref().to_string(), self.settings(own, planner, true)?))
        }))
    }

    fn settings(&self, table: &DeTable<'_>, planner: &Planner, is_scenario: bool) -> Result<Settings, Error> {
        let entries = table.iter().filter(|(key, _)| is_scenario || !OWN_KEYS.contains(&key.get_ref().as_ref()));
        let texts = Error::gather(entries.map(|(key, value)| {
            let name = key.get_ref().as_ref();
            let known = keyword(planner, name);
            if OWN_KEYS.contains(&name) || is_scenario && known.is_some_and(|keyword| keyword.is_shared) {
                return Err(self.at(key, &format!("{name} holds for the whole study; put it above the scenarios")));
            }
            let keyword = known.ok_or_else(|| self.at(key, &unknown(name, planner)))?;
            let texts = texts(keyword, value.get_ref()).ok_or_else(|| self.at(key, &usage(keyword)))?;
            Ok(texts.into_iter().map(move |text| (keyword.name, text)))
        }))?;
        Ok(texts.into_iter().flatten().collect())
    }
}

fn unknown(name: &str, planner: &Planner) -> String {
    if OUTPUTS.contains(&name) {
        return format!("a study does not say where its results go; give {name} when you run it");
    }
    let names = keywords(planner).map(|keyword| keyword.name).chain(OWN_KEYS).map(|name| (name, name));
    let fix = match nearest(&name.replace('-', "_"), names) {
        Some(meant) => format!("did you mean {meant}?"),
        None => format!("its keys are the flags of `leastcost {} --help`, with underscores", planner.name),
    };
    format!("a study of {} has no key {}; {fix}", planner.name, quoted(name))
}

fn usage(Keyword { name, form, .. }: Keyword) -> String {
    let wanted = match (form, name) {
        (Form::One, _) => "one number, date or text",
        (Form::Switch, _) => "true or false",
        (Form::List, _) => "a text, or a list of texts",
        (Form::Table, _) => "the path of a file, in quotes",
        (Form::Map, "columns") => "a table, such as { demand = \"Qty sold\" }",
        (Form::Map, "exchange") => "a table, such as { USD = 0.92 }",
        (Form::Map, "scale") => "a table, such as { demand = \"110%\" }",
        (Form::Map, "without") => "a table, such as { seller = \"Acme\" }",
        (Form::Map, _) => "a table, such as { order_cost = 60 }",
    };
    format!("{name} takes {wanted}")
}

/// `None` if the value does not have the keyword's form.
fn texts(keyword: Keyword, value: &DeValue<'_>) -> Option<Vec<String>> {
    let one = |text: String| Some(vec![text]);
    match (keyword.form, value) {
        (_, DeValue::String(text)) if text.is_empty() => one(String::new()),
        (Form::Table, DeValue::String(path)) => one(path.to_string()),
        (Form::Switch, DeValue::Boolean(_)) => one(scalar(value)?),
        (Form::One, DeValue::Array(_)) => match (keyword.name, several(value)?.split_first()?) {
            ("sweep", (name, range)) => one(format!("{name}={}", range.join(":"))),
            ("after" | "before" | "workdays", _) => one(several(value)?.join("; ")),
            _ => None,
        },
        (Form::One, _) => one(scalar(value)?),
        (Form::List, _) => several(value),
        (Form::Map, DeValue::Table(table)) if table.is_empty() => one(String::new()),
        (Form::Map, DeValue::Table(table)) => {
            let mut texts = Vec::new();
            for (key, values) in table {
                texts.extend(several(values.get_ref())?.iter().map(|value| format!("{}={value}", key.get_ref())));
            }
            Some(texts)
        }
        _ => None,
    }
}

/// One value or a list of them. An empty list is the empty text.
fn several(value: &DeValue<'_>) -> Option<Vec<String>> {
    match value {
        DeValue::Array(items) if items.is_empty() => Some(vec![String::new()]),
        DeValue::Array(items) => items.iter().map(|item| scalar(item.get_ref())).collect(),
        _ => Some(vec![scalar(value)?]),
    }
}

/// As it would be typed after a flag. Numbers keep their digits.
fn scalar(value: &DeValue<'_>) -> Option<String> {
    Some(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix()).ok()?.to_string(),
        DeValue::Float(float) => without_thousands(float.as_str()),
        DeValue::Boolean(is_true) => if *is_true { "yes" } else { "no" }.into(),
        DeValue::Datetime(moment) => moment.to_string(),
        DeValue::Array(_) | DeValue::Table(_) => return None,
    })
}
