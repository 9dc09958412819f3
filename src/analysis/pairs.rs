//! The job `pairs`, which writes each pair as soon as it is found.

use std::io::{self, Write};
use std::ops::ControlFlow;

use serde_json::json;

use super::Wording;
use crate::algebra::program::Inverses;
use crate::audit;
use crate::budget::{Budget, Limited, Stop};
use crate::code::{Pair, PairSink};
use crate::eliminate::Method;
use crate::error::Error;
use crate::family::{Family, closest};
use crate::report::{FORMAT, grouped, spelled_word};

pub struct ClosestPairs<'a> {
    family: &'a Family,
    method: Method,
    audit: audit::Pairs<'a>,
}

impl<'a> ClosestPairs<'a> {
    pub fn new(family: &'a Family, method: Method) -> Result<ClosestPairs<'a>, Error> {
        family.require_single_code("`pairs`")?;
        family.require_hamming("`pairs`").and_then(|()| family.check_method(method))?;
        Ok(ClosestPairs { family, method, audit: audit::Pairs::new(family)? })
    }

    /// Returns what stopped the list, if anything did. After a bug it gets no last line.
    pub fn write(
        mut self,
        out: &mut (dyn Write + Send),
        is_json: bool,
        budget: &Budget,
    ) -> io::Result<Option<Stop>> {
        let (family, wording) = (self.family, Wording::new(self.family));
        let mut writer = PairWriter { out, family, wording, is_json, count: 0, failure: None };
        let mut sink =
            |pair: &Pair| match self.audit.check(&pair.words, pair.messages.as_ref(), pair.distance) {
                Ok(()) => writer.receive(pair),
                Err(bug) => {
                    budget.end_with(bug);
                    ControlFlow::Break(())
                }
            };
        let stopped = find(family, self.method, &mut sink, budget).err();
        match budget.bug() {
            Some(bug) => Err(io::Error::other(bug.clone())),
            None => writer.finish(stopped).map(|()| stopped),
        }
    }
}

fn find(family: &Family, method: Method, sink: PairSink, budget: &Budget) -> Limited<()> {
    if method == Method::Groebner {
        let encoder = family.form.expand(&family.program, Inverses::Cleared, budget)?.encoder;
        let _ = crate::ideal::closest_pairs(&encoder, &family.field, budget)?.iter().try_for_each(sink);
        return Ok(());
    }
    budget.announce("finding the distance".into());
    let code = family.member(&[], budget)?;
    let Some(closest) = closest::pair(&code, 0, budget)? else { return Ok(()) };
    budget.announce("listing the pairs".into());
    code.closest_pairs(closest.distance, sink, budget)
}

struct PairWriter<'a> {
    out: &'a mut (dyn Write + Send),
    family: &'a Family,
    wording: Wording<'a>,
    is_json: bool,
    count: u64,
    failure: Option<io::Error>,
}

impl PairWriter<'_> {
    fn start(&mut self, distance: Option<usize>) -> io::Result<()> {
        if self.is_json {
            let subject = json!(self.wording.subject()).to_string();
            let head = format!("\"format\":{FORMAT},\"kind\":\"pairs\",{}", &subject[1..subject.len() - 1]);
            return write!(self.out, "{{{head},\n\"distance\": {}, \"pairs\": [", json!(distance));
        }
        let messages = if self.family.floor() == 1 { "" } else { ", each followed by its two messages" };
        distance.map_or(Ok(()), |distance| {
            writeln!(self.out, "# the pairs of words at distance {distance}{messages}")
        })
    }

    fn write(&mut self, pair: &Pair) -> io::Result<()> {
        if self.count == 0 {
            self.start(Some(pair.distance))?;
        }
        self.count += 1;
        let parts = [&pair.words].into_iter().chain(&pair.messages);
        let parts: Vec<Vec<String>> = parts.flat_map(|part| self.wording.words(part)).collect();
        if self.is_json {
            self.out.write_all(if self.count == 1 { b"\n" } else { b",\n" })?;
            return Ok(serde_json::to_writer(&mut self.out, &parts[..2])?);
        }
        let spelled: Vec<String> =
            parts.iter().map(|part| spelled_word(part, self.family.alphabet().q())).collect();
        writeln!(self.out, "{}", spelled.join("\t"))
    }

    fn receive(&mut self, pair: &Pair) -> ControlFlow<()> {
        self.failure = self.write(pair).err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn finish(mut self, stopped: Option<Stop>) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)?;
        if self.count == 0 {
            self.start(None)?;
        }
        let count = self.count.to_string();
        if self.is_json {
            let reason = stopped.map_or(String::new(), |stop| format!(", \"stopped\": {}", json!(stop)));
            let complete = stopped.is_none();
            return writeln!(self.out, "\n], \"count\": \"{count}\", \"complete\": {complete}{reason}}}");
        }
        let extent = stopped.map_or("in all".to_string(), |stop| format!("so far, when {stop}"));
        writeln!(self.out, "# {} {extent}", grouped(&count))
    }
}
