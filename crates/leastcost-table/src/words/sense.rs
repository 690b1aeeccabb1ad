//! The things that a word can say about a column. `vocabulary.txt` shows each by its words.

use std::ops::BitOr;

macro_rules! senses {
    ($($sense:ident)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Sense { $($sense),+ }

        impl Sense {
            pub(super) fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($sense) => Some(Self::$sense),)+
                    _ => None,
                }
            }
        }

        const _: () = assert!([$(Sense::$sense),+].len() <= 2 * u128::BITS as usize);
    };
}

senses! {
    Money Cost Price PerUnit Fee Value Penalty Bonus Goods Amount Size Weight Unit Uom Time Period Date Distance Rate
    Other Least Most Order Output Name Code Description Kind Item Supplier Seller Shop Maker Plant Customer Place
    Depot Region Route Line Group Job Worker Node Offer Purchase Selling Capacity Available Demand Required Sales
    Forecast Net Variable Quadratic First Last Fixed Setup Shared Committed Multiple Pack Lot From To Break Discount
    Free Delivery Shipping Transport Lead Stock Storage Holding Opening Safety Backlog Unserved Receipt Open Allocated
    Level Normal Crash Shortest Cut Possible Slope Due Ready Earliest Start End Late Lateness Alternative Target Overhead Before Later Done
    Share Active Outline Holiday Position Latitude Longitude X Y Build Existing Radius Service Rule Currency Idle Past Variant GoodsUnit
    Total All Mean Filler Packs Per PerTime PerDistance PerOrder PerPack
}

/// A set of senses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Senses([u128; 2]);

impl Senses {
    pub const NONE: Self = Self([0; 2]);

    pub const fn of(senses: &[Sense]) -> Self {
        let mut bits = [0; 2];
        let mut rest = senses;
        while let [sense, others @ ..] = rest {
            bits[*sense as usize / 128] |= 1 << (*sense as usize % 128);
            rest = others;
        }
        Self(bits)
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn has(self, sense: Sense) -> bool {
        self.meets(Self::of(&[sense]))
    }

    pub fn has_any(self, senses: &[Sense]) -> bool {
        self.meets(Self::of(senses))
    }

    /// Whether the two have any in common.
    pub fn meets(self, other: Self) -> bool {
        self.without(other) != self
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other).is_empty()
    }

    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub fn add(&mut self, sense: Sense) {
        *self = *self | Self::of(&[sense]);
    }

    /// Puts `new` in place of `old`, if that is there.
    pub fn replace(&mut self, old: Sense, new: Sense) {
        if self.has(old) {
            *self = self.without(Self::of(&[old])) | Self::of(&[new]);
        }
    }
}

impl BitOr for Senses {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}
