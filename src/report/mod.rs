//! Reports as plain data, and a file for each format. Renderers only read.

mod analysis;
mod answers;
pub(crate) mod basis;
mod conditions;
mod distribution;
mod document;
pub(crate) mod export;
mod further;
mod literal;
mod narrative;
mod phrases;
mod render;
mod saved;
mod subject;
mod sweep;
mod theorem;
mod tree;

pub use analysis::{
    Bounds, Case, Clause, Distances, Explanation, Level, Listing, Map, Node, Report, Stratum, Values,
};
pub use answers::{
    Classes, ExampleField, Exceptions, Formula, FormulaCase, Meaning, Orbit, Requirement, RowSpace,
};
pub use distribution::{DistributionCase, DistributionCounts, DistributionReport};
pub(crate) use phrases::{grouped, spelled_word};
pub use render::Format;
pub(crate) use render::{Printable, Style};
pub(crate) use saved::read_any;
pub use subject::{Member, Subject};
pub use sweep::{SweepReport, SweepRow};

/// The version of the JSON that this release writes.
pub(crate) const FORMAT: u32 = 1;
