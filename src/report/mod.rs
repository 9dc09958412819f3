//! Reports as plain data, and a file for each format. Renderers only read.

mod analysis;
mod answers;
pub(crate) mod basis;
mod clauses;
mod conditions;
mod dimensions;
mod distribution;
mod document;
pub(crate) mod export;
mod figures;
mod form;
mod formulas;
mod further;
mod introduction;
mod levels;
mod literal;
mod members;
mod narrative;
mod optimum;
mod phrases;
mod quantum;
mod render;
mod requirement;
mod saved;
mod screen;
mod single_code;
pub(crate) mod statement;
mod strata;
mod subject;
mod sweep;
mod table;
mod theorem;
mod tree;

pub use analysis::{Case, Explanation, Listing, Map, Node, Report};
pub use answers::{
    Classes, ExampleField, Exceptions, Formula, FormulaCase, Meaning, Orbit, Requirement, RowSpace,
};
pub(crate) use clauses::printed_length;
pub use dimensions::DimensionRow;
pub use distribution::{DistributionCase, DistributionCounts, DistributionReport};
pub use figures::Figure;
pub use optimum::Optimum;
pub(crate) use phrases::{grouped, spelled_word};
pub use quantum::{SideWeights, Sides};
pub use render::Format;
pub(crate) use render::{Printable, Style};
pub(crate) use saved::read_any;
pub use statement::UpToSymmetry;
pub use strata::{Bounds, Clause, Distances, Level, Stratum, Values};
pub use subject::{Member, Polynomial, Subject, WhichDimension};
pub use sweep::{SweepReport, SweepRow};

/// The version of the JSON that this release writes.
pub(crate) const FORMAT: u32 = 1;
