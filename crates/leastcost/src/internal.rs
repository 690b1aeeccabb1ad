//! What the engine and the command need beyond the public interface. Any release may change it.

pub use crate::allocate::advice::{cheaper_with_surplus, could_allow_surplus, unusable_sources};
pub use crate::allocate::basket::audit::delivery_of;
pub use crate::allocate::basket::surplus::{TopUp, saving_with_surplus, top_ups};
pub use crate::allocate::outline::cost_curve;
pub use crate::backend::{Backend, Ending, Found, Microlp, Program, Settings, Standing, Watch};
pub use crate::deadlines::finish::{cost_of_finish, finishing_by, soonest_cuts, without_deadlines};
pub use crate::deadlines::one_crew::contracts::{Contract, ContractSolver};
pub use crate::deadlines::topological_order::link_order;
pub use crate::depots::line::stream::RowStream;
pub use crate::kernel::components::components;
pub use crate::kernel::memory::allocation_may_fail;
pub use crate::kernel::shared_sort::SharedSort;
pub use crate::kernel::threads::team;
pub use crate::lots::joint::audit::fees_of;
pub use crate::number::Digits;
#[cfg(feature = "serde")]
pub use crate::storing::{Reader, Storable, Writer};
use crate::{Limits, Number, Outcome};

/// Has a search call `pulse` whenever it looks at its limits. Where there is only one thread, that may interrupt it.
pub fn with_pulse(mut limits: Limits, pulse: Option<fn()>) -> Limits {
    limits.pulse = pulse;
    limits
}

/// Has another general solver take the place of the one that is built in.
pub fn with_backend(mut limits: Limits, backend: Option<&'static dyn Backend>) -> Limits {
    limits.backend = backend.unwrap_or(limits.backend);
    limits
}

/// The same outcome, with its plan in another form.
pub fn map_plan<P, Q, R>(outcome: Outcome<P, R>, change: impl FnOnce(P) -> Q) -> Outcome<Q, R> {
    outcome.map_plan(change)
}

/// The methods of [`Number`] that are not public, under the same names.
pub trait NumberExt {
    fn shown_quotient(&self, divisor: &Number) -> Option<Number>;
    fn write(&self, least: u32, most: u32, out: &mut Vec<u8>);
}

impl NumberExt for Number {
    #[inline]
    fn shown_quotient(&self, divisor: &Number) -> Option<Number> {
        Number::shown_quotient(self, divisor)
    }

    #[inline(always)]
    fn write(&self, least: u32, most: u32, out: &mut Vec<u8>) {
        Number::write(self, least, most, out);
    }
}
