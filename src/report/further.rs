//! Lists of members and their orbits, in words.

use super::dimensions::equivalence;
use super::document::{Block, Document, left_out, math, text};
use super::members::Layout;
use super::phrases::{counted, grouped};
use super::{Classes, Listing, Orbit, Report, Subject};

const SHOWN_ORBITS: usize = 40;

pub fn listing(report: &Report, listing: &Listing, document: &mut Document) {
    let (which, layout) = (if listing.all { "All" } else { "A list of" }, Layout::of(&report.subject));
    let kind = match report.requirement {
        Some(_) => "that meet the requirement".into(),
        None => format!("of distance at least {}", listing.at_least),
    };
    document.heading(format!("{which} {} {kind}:", counted(listing.members.len(), "member")));
    let members = listing.members.iter().enumerate();
    document.list(members.map(|(at, member)| layout.member(member, listing.polynomials.get(at))).collect());
}

pub fn classes(classes: &Classes, subject: &Subject, document: &mut Document) {
    if classes.orbits.is_empty() {
        return;
    }
    let which =
        classes.at_least.map_or("that meet the requirement".into(), |t| format!("of distance at least {t}"));
    document.heading(format!("The members {which} fall into {}", counted(classes.orbits.len(), "orbit")));
    if classes.by_checks {
        document
            .say(format!("Members share an orbit if {} makes their checks the same.", equivalence(subject)));
    }
    match (classes.symmetries.is_empty(), classes.by_checks) {
        (true, true) => {}
        (true, false) => document.say("No symmetry was found."),
        (false, true) => document.say("These changes of the parameters give equivalent codes too:"),
        (false, false) => {
            document.say("These changes of the parameters give equivalent codes, and generate the group:")
        }
    }
    document.list(classes.symmetries.iter().map(math).collect());
    document.say("Codes of different orbits may still be equivalent.");
    let shown = document.shown(classes.orbits.len(), SHOWN_ORBITS);
    let layout = Layout::of(subject);
    let row = |orbit: &Orbit| {
        vec![text(grouped(&orbit.size)), layout.member(&orbit.member, orbit.polynomial.as_ref())]
    };
    let rows = classes.orbits[..shown].iter().map(row).collect();
    document.push(Block::Table { header: vec!["size".into(), "member".into()], rows, numeric: 1 });
    if shown < classes.orbits.len() {
        document.say(left_out(classes.orbits.len() - shown));
    }
}
