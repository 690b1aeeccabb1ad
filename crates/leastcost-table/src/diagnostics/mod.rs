//! What the user is told about the input: faults, warnings and notes, as data that each face words.

mod doubt;
mod fault;
mod message;
pub mod name;
pub mod words;

use serde::{Deserialize, Serialize};

pub use doubt::{Answer, Doubt, MAIN, PLAN, Setting, qualified};
pub use fault::{Error, Fault, MOST_FAULTS};
pub use message::{Message, Term, Wording, in_plain_words};

/// What a run tells the user beside the plan.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Remarks {
    /// What must be answered before anything is solved.
    #[serde(skip)]
    pub doubts: Vec<Fault>,
    /// Every header of the tables that were begun, after its table's name.
    #[serde(skip)]
    pub titles: Vec<(&'static str, String)>,
    /// What may be a mistake.
    pub warnings: Vec<Fault>,
    /// What was converted, added up or not used, in whole sentences. These stand next to the verdict.
    pub assumed: Vec<Message>,
    /// How else the input was understood, in whole sentences.
    pub notes: Vec<Message>,
}

impl Remarks {
    pub fn assume(&mut self, assumption: impl Into<Message>) {
        self.assumed.push(assumption.into());
    }

    pub fn note(&mut self, note: impl Into<Message>) {
        self.notes.push(note.into());
    }
}
