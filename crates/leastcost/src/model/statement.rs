//! The variables, the rules and the cost.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::names::{Name, Names, Placed};
use crate::{Error, ErrorKind, Number};

/// No general solver would get through more.
const MOST_TERMS: usize = 10_000_000;

/// One of a [`Model`]'s unknowns. It means nothing in another model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);

impl Variable {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A coefficient and its variable.
pub type Term = (Number, Variable);
/// Terms that are added up.
pub type Sum = Vec<Term>;

/// The variable, once.
pub fn plus(variable: Variable) -> Term {
    (1.into(), variable)
}

/// The variable, taken away once.
pub fn minus(variable: Variable) -> Term {
    ((-1).into(), variable)
}

/// How a rule's sum stands to its right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// ≤
    AtMost,
    /// =
    Exactly,
    /// ≥
    AtLeast,
}

/// A value that was given, and that could be eased if there is no plan.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Limit {
    /// Its name, such as `max_depots`.
    pub field: String,
    /// The job, site, period or seller that has it, unless it is the whole problem's.
    pub row: Option<usize>,
    /// What it is.
    pub value: Number,
}

impl Limit {
    /// The `field` of a row, or with `None` of the whole problem.
    pub fn new(field: &str, row: Option<usize>, value: impl Into<Number>) -> Self {
        Self { field: field.into(), row, value: value.into() }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub(super) name: Placed,
    pub(crate) cost: Number,
    pub(crate) most: Option<Number>,
    pub(crate) is_integer: bool,
    /// The last of its terms, by which a repeat within a rule is found.
    last_term: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(super) name: Placed,
    terms: Range<u32>,
    pub(crate) sense: Sense,
    pub(crate) side: Number,
}

/// A cost to minimise, and the rules that bind it. It may hold several problems.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    terms: Vec<Term>,
    pub(crate) constant: Number,
    /// The cost of each variable's square.
    pub(crate) squares: Vec<Term>,
    /// The rows that could be eased.
    pub(crate) limits: Vec<(usize, Limit)>,
    /// Whether our own methods have looked for a plan, and taken out what a back end's presolve would find.
    pub(crate) is_reduced: bool,
    /// The integer variables' values in a good plan, if there is one to start from.
    pub(crate) start: Vec<(Variable, f64)>,
    pub(super) scopes: Vec<Names>,
    /// The one that names are now in.
    scope: Option<u32>,
    pub(super) comments: Vec<String>,
    interrupt: Option<Arc<AtomicBool>>,
}

impl Model {
    /// Has [`rule`](Self::rule) fail once another thread sets `flag`.
    #[must_use]
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// Adds lines to the head of the exported file, unless it has them.
    pub fn comment(&mut self, text: &str) {
        if !self.comments.iter().any(|known| known == text) {
            self.comments.push(text.into());
        }
    }

    /// Adds a variable from 0 up to `most`, with its cost for each unit.
    pub fn variable(&mut self, name: Name, cost: &Number, most: Option<&Number>) -> Variable {
        self.columns.push(Column {
            name: name.within(self.scope),
            cost: cost.clone(),
            most: most.cloned(),
            is_integer: false,
            last_term: u32::MAX,
        });
        Variable(self.columns.len() as u32 - 1)
    }

    /// Adds a variable that is a whole number.
    pub fn integer(&mut self, name: Name, cost: &Number, most: &Number) -> Variable {
        let variable = self.variable(name, cost, Some(most));
        self.columns[variable.index()].is_integer = true;
        variable
    }

    /// Adds a variable that is 0 or 1.
    pub fn choice(&mut self, name: Name, cost: &Number) -> Variable {
        self.integer(name, cost, &1.into())
    }

    /// Adds a cost that every plan has.
    pub fn constant(&mut self, cost: &Number) {
        self.constant += cost;
    }

    /// Adds a rule on a sum, which may be empty.
    ///
    /// # Errors
    /// The model has grown beyond 10 million coefficients, or was interrupted.
    pub fn rule(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = Term>,
        sense: Sense,
        side: &Number,
    ) -> Result<(), Error> {
        let first = self.terms.len() as u32;
        for (coefficient, variable) in terms.into_iter().filter(|term| !term.0.is_zero()) {
            let last_term = &mut self.columns[variable.index()].last_term;
            match self.terms.get_mut(*last_term as usize).filter(|_| *last_term >= first) {
                Some(known) => known.0 += &coefficient,
                None => {
                    *last_term = self.terms.len() as u32;
                    self.terms.push((coefficient, variable));
                }
            }
        }
        let terms = first..self.terms.len() as u32;
        self.rows.push(Row { name: name.within(self.scope), terms, sense, side: side.clone() });
        self.check()
    }

    /// Adds a rule that stands for a `limit`, so that a [`Clash`](super::Clash) can name it. Easing the limit by some
    /// amount must be the same as easing the rule's right-hand side by that.
    ///
    /// # Errors
    /// As for [`rule`](Self::rule).
    ///
    /// # Panics
    /// If the sense is `Exactly`.
    pub fn limit(
        &mut self,
        limit: Limit,
        name: Name,
        terms: impl IntoIterator<Item = Term>,
        sense: Sense,
        side: &Number,
    ) -> Result<(), Error> {
        assert!(sense != Sense::Exactly, "a limit is a least or a most");
        self.limits.push((self.rows.len(), limit));
        self.rule(name, terms, sense, side)
    }

    /// Fails once it is too large, or is interrupted.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::of_kind(ErrorKind::Interrupted, "interrupted"));
        }
        let message = "the model would have more than 10 million coefficients, too many for a general solver";
        match self.terms.len().max(self.columns.len()).max(self.rows.len()) {
            ..=MOST_TERMS => Ok(()),
            _ => Err(Error::of_kind(ErrorKind::TooLarge, message)),
        }
    }

    /// Lets `state` add to it under these names.
    pub(crate) fn within<T>(&mut self, names: Names, state: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.replace(self.scopes.len() as u32);
        self.scopes.push(names);
        let stated = state(self);
        self.scope = outer;
        stated
    }

    /// Adds a cost for the square of a variable.
    pub(crate) fn square(&mut self, variable: Variable, cost: &Number) {
        self.squares.extend((!cost.is_zero()).then(|| (cost.clone(), variable)));
    }

    pub(crate) fn make_integer(&mut self, variable: Variable, most: Number) {
        self.columns[variable.index()].most = Some(most);
        self.columns[variable.index()].is_integer = true;
    }

    pub(crate) fn terms_of(&self, row: &Row) -> impl Iterator<Item = &Term> + Clone {
        self.terms[row.terms.start as usize..row.terms.end as usize].iter().filter(|term| !term.0.is_zero())
    }

    pub(crate) fn term_count(&self) -> usize {
        self.terms.len()
    }

    /// The same without costs and without the limits that are not `kept`. Those that are `eased` give way by one amount,
    /// which is the cost.
    pub(crate) fn easing(&self, kept: &[usize], eased: &[usize]) -> Self {
        let mut model = Self { columns: self.columns.clone(), ..Self::default() };
        for column in &mut model.columns {
            column.cost = Number::ZERO;
            column.last_term = u32::MAX;
        }
        let amount = model.variable(Name::alone("by"), &Number::from(usize::from(!eased.is_empty())), None);
        let mut fates = vec![(true, false); self.rows.len()];
        self.limits.iter().for_each(|(row, _)| fates[*row].0 = false);
        kept.iter().for_each(|&limit| fates[self.limits[limit].0].0 = true);
        eased.iter().for_each(|&limit| fates[self.limits[limit].0] = (true, true));
        for (row, (_, is_eased)) in self.rows.iter().zip(fates).filter(|(_, (is_kept, _))| *is_kept) {
            let first = model.terms.len() as u32;
            model.terms.extend(self.terms_of(row).cloned());
            model.terms.extend(is_eased.then(|| if row.sense == Sense::AtMost { minus(amount) } else { plus(amount) }));
            model.rows.push(Row { terms: first..model.terms.len() as u32, ..row.clone() });
        }
        model
    }

    /// What these values of the variables cost, if they keep every rule.
    pub(crate) fn cost_of(&self, values: &[Number]) -> Option<Number> {
        let is_allowed = |(column, value): (&Column, &Number)| {
            !value.is_negative()
                && column.most.as_ref().is_none_or(|most| value <= most)
                && (!column.is_integer || value.floor() == *value)
        };
        let holds = |row: &Row| {
            let sum: Number = self.terms_of(row).map(|(share, variable)| share * &values[variable.index()]).sum();
            match row.sense {
                Sense::AtMost => sum <= row.side,
                Sense::Exactly => sum == row.side,
                Sense::AtLeast => sum >= row.side,
            }
        };
        let costs = self.columns.iter().zip(values).map(|(column, value)| &column.cost * value);
        (self.columns.iter().zip(values).all(is_allowed) && self.rows.iter().all(holds))
            .then(|| costs.sum::<Number>() + &self.constant)
    }
}
