//! Where parameters live.

/// It decides how the points of a condition are found and counted,
/// and which steps keep a condition's meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// One field of fewer than 2^31 elements, which are the numbers below its order.
    SmallField,
    Z4,
    /// One field that is too large to list.
    LargeField,
    /// Every finite field of one characteristic. Coefficients lie in the prime field.
    Characteristic,
    /// Every finite field. Coefficients are integers.
    AllFields,
    /// Some parameters range over integers. A value is its place in the range, and a condition only lists
    /// values.
    Ranges,
}

impl Domain {
    /// Whether a parameter has few enough values to run through them.
    #[inline(always)]
    pub fn is_listed(self) -> bool {
        match self {
            Domain::SmallField | Domain::Z4 | Domain::Ranges => true,
            Domain::LargeField | Domain::Characteristic | Domain::AllFields => false,
        }
    }

    /// Whether the points of a condition are found only by running through all.
    pub fn is_only_listed(self) -> bool {
        match self {
            Domain::Z4 | Domain::Ranges => true,
            Domain::SmallField | Domain::LargeField | Domain::Characteristic | Domain::AllFields => false,
        }
    }

    pub fn is_many_fields(self) -> bool {
        match self {
            Domain::Characteristic | Domain::AllFields => true,
            Domain::SmallField | Domain::Z4 | Domain::LargeField | Domain::Ranges => false,
        }
    }

    /// Whether every coefficient but 0 has an inverse.
    #[inline(always)]
    pub fn divides(self) -> bool {
        match self {
            Domain::SmallField | Domain::LargeField | Domain::Characteristic => true,
            Domain::Z4 | Domain::AllFields | Domain::Ranges => false,
        }
    }
}
