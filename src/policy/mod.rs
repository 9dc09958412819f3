//! What runs, and on what allowance. Every threshold of the mathematics is here, with its reason.
//!
//! None of it can make a result wrong. It decides how long a run takes, how short a condition comes
//! out, and what is out of reach.
//! The unit is the *step*, about a nanosecond, which is counted and never timed.

pub mod allowance;
pub mod capacity;
pub mod choice;
pub mod cost;
