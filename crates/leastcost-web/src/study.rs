//! A study as the page holds it, where a scenario may have all its own settings in place of overrides.

use leastcost_engine::planners;
use leastcost_engine::study::{Settings, Study, keyword, keywords};
use leastcost_table::diagnostics::words::printable;
use leastcost_table::diagnostics::{Fault, in_plain_words};
use serde::{Deserialize, Serialize};

type Pairs = Vec<(String, String)>;

#[derive(Deserialize, Serialize)]
pub(crate) struct Held {
    planner: String,
    settings: Pairs,
    scenarios: Vec<Scenario>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Scenario {
    name: String,
    settings: Pairs,
    is_whole: bool,
}

impl Held {
    /// It fails with a line for each fault.
    pub(crate) fn of_file(name: &str, bytes: &[u8]) -> Result<Self, String> {
        let line = |fault: &Fault| printable(&fault.worded(in_plain_words)).into_owned();
        let study =
            Study::parse(name, bytes).map_err(|error| Vec::from_iter(error.faults().iter().map(line)).join("\n"))?;
        let scenario =
            |(name, overrides): (String, Settings)| Scenario { name, settings: overrides.0, is_whole: false };
        Ok(Self {
            planner: study.planner.name.into(),
            settings: study.base.0,
            scenarios: study.scenarios.into_iter().map(scenario).collect(),
        })
    }

    pub(crate) fn into_study(self) -> Result<Study, String> {
        let planner = planners::named(&self.planner).ok_or("there is no such planner")?;
        let mut study = Study::new(planner, Settings(self.settings));
        // In the command's order, so that both record the same.
        study.base.0.sort_by_key(|(name, _)| keywords(planner).position(|keyword| keyword.name == name));
        for Scenario { name, settings, is_whole } in self.scenarios {
            let overrides = if is_whole { overrides_for(Settings(settings), &study) } else { Settings(settings) };
            study.scenarios.push((name, overrides));
        }
        Ok(study)
    }
}

/// The overrides that lead from the base to these settings, and leave what holds for the whole study.
fn overrides_for(whole: Settings, study: &Study) -> Settings {
    let mut overrides = study.base.towards(&whole, study.planner);
    // A flag changes nothing while its column is set, and a scenario that overrides it in vain is refused.
    let is_set = |name: &str| whole.all("set").any(|text| text.split('=').next() == Some(name));
    overrides.0.retain(|(name, _)| !is_shared(study, name) && !is_set(name));
    overrides
}

fn is_shared(study: &Study, name: &str) -> bool {
    keyword(study.planner, name).is_some_and(|keyword| keyword.is_shared)
}

/// All the settings of each scenario.
pub(crate) fn unfolded(study: &Study) -> Vec<Pairs> {
    study.scenarios.iter().map(|(_, overrides)| study.base.overridden(overrides, study.planner).0).collect()
}
