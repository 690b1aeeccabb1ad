//! A problem as variables and linear rules in exact numbers: to export, or to add rules of your own to and solve.
//!
//! Each planner's `Problem::formulate` states it in a [`Model`], and gives its decisions as sums of variables. Here two
//! items share a workshop that can make 120 in a period, which `lots` has no rule for.
//!
//! ```
//! use leastcost::model::{Model, Name, Names, Sense};
//! use leastcost::{Limits, Number, Proof, lots};
//!
//! let item = lots::Problem::builder([40, 50], 100, 1).build()?;
//! let mut model = Model::default();
//! let chairs = item.formulate(&mut model, Names::of_group("Chairs"))?;
//! let tables = item.formulate(&mut model, Names::of_group("Tables"))?;
//! for period in 0..2 {
//!     let made = [chairs[period].clone(), tables[period].clone()].concat();
//!     model.rule(Name::of("workshop", period), made, Sense::AtMost, &120.into())?;
//! }
//! let outcome = model.solve(&Limits::default());
//!
//! assert_eq!(outcome.plan().unwrap().total_cost(), &Number::from(400));
//! assert_eq!(outcome.proof(), Some(Proof::Numerical));
//!
//! let mut text = Vec::new();
//! model.write_lp(&mut text)?;
//! assert!(String::from_utf8(text)?.contains("workshop(1): + arrival(Chairs,1) + arrival(Tables,1) <= 120"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod lp;
mod names;
mod solution;
mod statement;

pub use names::{Name, Names};
pub use solution::{Clash, Solution};
pub use statement::{Limit, Model, Sense, Sum, Term, Variable, minus, plus};
