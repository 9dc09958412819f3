//! What only a stopped run shows, without waiting for a clock.

use super::{Analysis, Options};
use crate::budget::{Budget, Stop};
use crate::family::Family;
use crate::report::Format;

#[test]
fn the_last_findings_of_a_stopped_run_are_stated_with_indices() {
    let (family, options) = (Family::from_catalogue("latin-3").unwrap(), Options::default());
    let analysis = Analysis::new(&family, &options).unwrap();
    analysis.run(&Budget::default()).unwrap();
    let text = analysis.so_far(Stop::TimeLimit).unwrap().render(Format::Text);
    assert!(text.contains("the time limit ran out"), "{text}");
    assert!(text.contains("for all rows i and columns j < k: u[i,j] != u[i,k]"), "{text}");
}
