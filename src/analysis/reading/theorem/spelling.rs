//! Clauses as a report states them: with indices, with minors by name, and with common factors collected.

use indexmap::IndexMap;
use itertools::Itertools;

use super::collecting;
use super::indices::{Arrays, IndexNames, Indexed, Slot};
use super::minors::Minors;
use super::pool::Pool;
use crate::algebra::Var;
use crate::algebra::spelling::arrays::Array;
use crate::analysis::Wording;
use crate::analysis::reading::restating::with_named_values;
use crate::budget::{Budget, Limited};
use crate::logic::{Clause, Condition, Literal};
use crate::policy::cost;
use crate::report;
use crate::report::statement::{Quantifier, Statement};

const INDEX_LETTERS: [&str; 12] = ["i", "j", "k", "l", "m", "s", "t", "u", "v", "w", "y", "z"];

/// One way to state a condition, and whether it names the code's matrix.
#[derive(Default)]
pub struct Form {
    pub statements: Vec<Statement>,
    pub names_the_matrix: bool,
}

pub struct Speller<'a> {
    pub wording: &'a Wording<'a>,
    pub arrays: Arrays,
    pub minors: Minors<'a>,
    /// Whether the code's matrix is one of the arrays, since its entries are parameters of unrelated names.
    matrix_is_an_array: bool,
    /// The names for indices that have no other use in the report.
    letters: Vec<String>,
    index_stem: String,
}

impl<'a> Speller<'a> {
    pub fn new(wording: &'a Wording<'a>) -> Speller<'a> {
        let (family, subject) = (wording.family, wording.subject());
        let (stems, mut arrays) = (subject.stems(), Array::among(&family.parameters));
        let is_free = |name: &str| !stems.contains_key(name);
        let minors = Minors::new(family, is_free);
        let is_declared =
            |own: &Array| arrays.iter().any(|it| it.is_matrix() && it.entries.contains(&own.entries[0]));
        let own = minors.as_an_array().filter(|it| !is_declared(it));
        arrays.retain(|array| own.iter().flat_map(|it| &it.entries).all(|it| !array.entries.contains(it)));
        let is_whole = arrays.iter().map(|it| it.is_whole(&stems)).chain(own.iter().map(|_| true)).collect();
        let matrix_is_an_array = own.is_some();
        arrays.extend(own);
        Speller {
            wording,
            arrays: Arrays::new(arrays, is_whole, family.parameters.len()),
            minors,
            matrix_is_an_array,
            letters: INDEX_LETTERS.into_iter().filter(|it| is_free(it)).map(String::from).collect(),
            index_stem: (1..).map(|length| "i".repeat(length)).find(|it| is_free(it)).expect("names are few"),
        }
    }

    /// A clause in the syntax of `all_of`.
    pub fn clause(&self, clause: &Clause) -> report::Clause {
        let of = clause.literals.iter().map(|it| self.collected(it, clause, self.wording)).collect();
        report::Clause { at_least: clause.need, of }
    }

    /// Some clauses in the names of the parameters.
    pub fn under(&mut self, for_all: Vec<Quantifier>, clauses: &Condition, budget: &Budget) -> Limited<Form> {
        let (mut spelled, mut names_the_matrix) = (IndexMap::<&Clause, report::Clause>::new(), false);
        for clause in clauses.iter() {
            let mut of = Vec::new();
            for literal in &clause.literals {
                let mut minor =
                    self.minors.in_an_array(&literal.atom, &self.arrays, &IndexNames::default(), budget)?;
                names_the_matrix |= minor.is_some() && self.matrix_is_an_array;
                if minor.is_none() {
                    minor = self.minors.in_the_code(&literal.atom, budget)?;
                    names_the_matrix |= minor.is_some();
                }
                of.push(self.literal(literal, minor, clause, self.wording, budget)?);
            }
            spelled.insert(clause, report::Clause { at_least: clause.need, of });
        }
        let all_of = with_named_values(clauses, self.wording, |it| spelled[it].clone());
        let all_of = all_of.unwrap_or_else(|| spelled.into_values().collect());
        Ok(Form { statements: vec![Statement { for_all, all_of }], names_the_matrix })
    }

    /// Some clauses one by one, but for those that say that no minor of some size of the code's matrix is
    /// zero.
    pub fn singly(&mut self, clauses: &Condition, budget: &Budget) -> Limited<Form> {
        let Some((size, minors)) = self.minors.all_of_a_size(clauses, budget)? else {
            return self.under(Vec::new(), clauses, budget);
        };
        let left: Condition = clauses.iter().filter(|it| !minors.contains(it)).cloned().collect();
        let mut form = if left.is_empty() { Form::default() } else { self.under(Vec::new(), &left, budget)? };
        form.statements.extend(self.minors.none_is_zero(size, self.letters(2 * size)));
        Ok(Form { names_the_matrix: true, ..form })
    }

    /// Clauses under the same quantifiers make one statement, and the simplest come first.
    pub fn with_indices(
        &mut self,
        indexed: &[Indexed],
        left: &[usize],
        pool: &Pool,
        budget: &Budget,
    ) -> Limited<Form> {
        let mut statements: Vec<(usize, Statement)> = Vec::new();
        for it in indexed {
            let (for_all, indices) = it.quantifiers(&self.arrays, self.letters(it.letters()));
            let clause = self.with_entries(pool.clause(it.clause), &indices, budget)?;
            match statements.iter_mut().find(|it| it.1.for_all == for_all) {
                Some(same) => same.1.all_of.push(clause),
                None => statements.push((it.clause, Statement { for_all, all_of: vec![clause] })),
            }
        }
        let plain = self.under(Vec::new(), &pool.condition(left), budget)?;
        statements.extend(left.first().copied().zip(plain.statements.into_iter().next()));
        let statements = statements.into_iter().sorted_by_key(|it| it.0).map(|it| it.1).collect();
        Ok(Form { statements, names_the_matrix: plain.names_the_matrix || self.matrix_is_an_array })
    }

    fn with_entries(
        &self,
        clause: &Clause,
        indices: &IndexNames,
        budget: &Budget,
    ) -> Limited<report::Clause> {
        let entries = clause.variables().into_iter().map(|var| (var, self.entry(var, indices)));
        let wording = self.wording.renamed(entries);
        let literal = |literal: &Literal| {
            let minor = self.minors.in_an_array(&literal.atom, &self.arrays, indices, budget)?;
            self.literal(literal, minor, clause, &wording, budget)
        };
        Ok(report::Clause { at_least: clause.need, of: clause.literals.iter().map(literal).try_collect()? })
    }

    fn letters(&self, count: usize) -> Vec<String> {
        let numbered = || (1..=count).map(|number| format!("{}{number}", self.index_stem)).collect();
        self.letters.get(..count).map_or_else(numbered, <[String]>::to_vec)
    }

    /// A parameter as `A[i,2]`, if one of its indices is quantified.
    fn entry(&self, var: Var, indices: &IndexNames) -> String {
        let own = || self.wording.family.parameters[var as usize].clone();
        let Some((array, offsets)) = &self.arrays.places[var as usize] else { return own() };
        let slots =
            || offsets.iter().enumerate().map(|(dimension, &it)| (Slot { array: *array, dimension }, it));
        if !slots().any(|it| indices.contains_key(&it)) {
            return own();
        }
        let number = |(slot, offset): (Slot, usize)| (self.arrays.range(slot).start + offset).to_string();
        let index = |it| indices.get(&it).cloned().unwrap_or_else(|| number(it));
        format!("{}[{}]", self.arrays.all[*array].stem, slots().map(index).join(","))
    }

    fn literal(
        &self,
        literal: &Literal,
        minor: Option<String>,
        clause: &Clause,
        wording: &Wording,
        budget: &Budget,
    ) -> Limited<String> {
        budget.spend(cost::pass(8 + 3 * literal.atom.poly().len()))?;
        Ok(match minor {
            Some(minor) => format!("{minor} {} 0", collecting::relation(literal)),
            None => self.collected(literal, clause, wording),
        })
    }

    /// The literals of a long clause stay alike, so that it can be told as a list of polynomials.
    fn collected(&self, literal: &Literal, clause: &Clause, wording: &Wording) -> String {
        match clause.literals.len() > 2 || literal.atom.poly().len() > collecting::MOST_TERMS {
            true => wording.literal(literal),
            false => collecting::literal(literal, wording, &|var| self.arrays.places[var as usize].is_some()),
        }
    }
}
