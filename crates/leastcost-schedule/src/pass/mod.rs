//! The scheduler's own dates, and what is judged by them.

mod difference;
mod forward;
mod late;
mod missed;
mod overloads;

pub use difference::Difference;
