//! A study as a tree of values, and as its file.

use leastcost_table::diagnostics::words::shortened;
use toml::{Table, Value};

use super::settings::{form, sides};
use super::{FORMAT, Form, Settings, Study, without_thousands};

impl Study {
    /// Its file, which reads back as the same study.
    pub fn to_toml(&self) -> String {
        let lines = |settings: &Settings| -> String {
            self.entries(settings).iter().map(|(name, value)| format!("{name} = {value}\n")).collect()
        };
        let mut text = format!("format = {FORMAT}\nplanner = \"{}\"\n{}", self.planner.name, lines(&self.base));
        for (name, overrides) in &self.scenarios {
            let scenario = Table::from_iter([(name.clone(), Table::new().into())]);
            let heading = Table::from_iter([("scenarios".into(), scenario.into())]);
            text += &format!("\n{heading}{}", lines(overrides));
        }
        text
    }

    /// Some of its settings for a sentence, such as "order cost 60, demand × 110%".
    pub(crate) fn in_words(&self, settings: &Settings) -> String {
        let spaced = |name: &str| name.replace('_', " ");
        let words = |(name, text): (&str, &str)| {
            let (key, value) = sides(text);
            let (name, key) = (spaced(name), spaced(key));
            match (name.as_str(), form(self.planner, &name.replace(' ', "_"))) {
                (_, Form::Switch) if text == "yes" => name,
                (_, form) if text.is_empty() || form == Form::Switch => format!("no {name}"),
                ("scale" | "set", _) if value.is_empty() => format!("{key} as given"),
                ("without", _) if value.is_empty() => format!("with every {key}"),
                (_, Form::Map) if value.is_empty() => format!("no {name} {key}"),
                ("scale", _) if value.starts_with(['+', '-']) => format!("{key} {value}"),
                ("scale", _) => format!("{key} × {value}"),
                ("set", _) => format!("{key} {value} throughout"),
                ("without", _) => format!("without {key} {value}"),
                ("columns", _) => format!("{value} as {key}"),
                _ => format!("{name} {text}"),
            }
        };
        settings.iter().map(|pair| shortened(&words(pair), 80).into_owned()).collect::<Vec<_>>().join(", ")
    }

    /// The keywords of the base, and under `scenarios` those of each.
    pub fn tree(&self) -> Table {
        let mut tree = self.entries(&self.base);
        let scenarios = self.scenarios.iter().map(|(name, overrides)| (name.clone(), self.entries(overrides).into()));
        tree.extend((!self.scenarios.is_empty()).then(|| ("scenarios".into(), Table::from_iter(scenarios).into())));
        tree
    }

    fn entries(&self, settings: &Settings) -> Table {
        let entry = |name: &str| {
            let texts: Vec<_> = settings.all(name).collect();
            let last = texts[texts.len() - 1];
            let value = match form(self.planner, name) {
                Form::Switch => (!["", "no"].contains(&last)).into(),
                Form::One if !["sheet", "project"].contains(&name) => scalar(last),
                Form::One | Form::Table => last.into(),
                Form::List => texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().into(),
                Form::Map => keyed(&texts, if ["columns", "without"].contains(&name) { quoted } else { scalar }).into(),
            };
            (name.to_owned(), value)
        };
        settings.names().into_iter().map(entry).collect()
    }
}

/// A key that comes several times has a list.
fn keyed(texts: &[&str], value: fn(&str) -> Value) -> Table {
    let pairs: Settings = texts.iter().filter(|text| !text.is_empty()).map(|text| sides(text)).collect();
    let entry = |key: &str| {
        let mut values: Vec<_> = pairs.all(key).map(value).collect();
        (key.to_owned(), if values.len() == 1 { values.remove(0) } else { values.into() })
    };
    pairs.names().into_iter().map(entry).collect()
}

fn quoted(text: &str) -> Value {
    text.into()
}

/// A number, if that reads back as the same text.
fn scalar(text: &str) -> Value {
    let whole = text.parse().ok().map(Value::Integer);
    let float =
        text.parse().ok().filter(|float: &f64| float.is_finite() && without_thousands(text) == text).map(Value::Float);
    whole.or(float).filter(|number| number.to_string() == text).unwrap_or_else(|| text.into())
}
