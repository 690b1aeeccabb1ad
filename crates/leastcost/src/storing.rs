//! Plans apart from their problems, so that a result can go to another process and be joined to its problem there.
#![allow(missing_docs)]

use serde::Serialize;
use serde::de::DeserializeOwned;

pub trait Writer {
    fn put(&mut self, value: &impl Serialize);
}

pub trait Reader {
    /// The values in the order that they were put.
    fn take<T: DeserializeOwned>(&mut self) -> Option<T>;
}

pub trait Storable: Sized {
    type Problem;

    fn store(&self, to: &mut impl Writer);

    /// The plan must have been one for this problem.
    fn load(problem: &Self::Problem, from: &mut impl Reader) -> Option<Self>;
}

/// Makes the module's `Plan` storable by its fields. The one before the semicolon, if any, is the problem.
macro_rules! storable {
    ($($problem:ident)?; $($field:ident),+) => {
        impl $crate::storing::Storable for Plan {
            type Problem = super::Problem;

            fn store(&self, to: &mut impl $crate::storing::Writer) {
                $(to.put(&self.$field);)+
            }

            fn load(_problem: &Self::Problem, from: &mut impl $crate::storing::Reader) -> Option<Self> {
                Some(Self { $($problem: _problem.clone(),)? $($field: from.take()?),+ })
            }
        }
    };
}

pub(crate) use storable;
