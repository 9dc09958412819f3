//! The values of a program at one point after another.

use rustc_hash::FxHashMap;

use super::{Gate, Program, Wire};
use crate::algebra::{Elem, Field};

/// Places in the list of values.
#[derive(Clone, Copy)]
enum Operation {
    Add(u32, u32),
    Multiply(u32, u32),
    Power(u32, u64),
    Invert(u32),
}

#[derive(Clone)]
pub struct Evaluator {
    field: Field,
    dimension: usize,
    /// The point, the constants, and then the result of each operation.
    values: Vec<Elem>,
    operations: Vec<Operation>,
    outputs: Vec<u32>,
}

impl Evaluator {
    /// An evaluator of outputs that depend on no more than the first `dimension` variables.
    pub fn new(program: &Program, outputs: &[Wire], dimension: usize) -> Evaluator {
        let cone = program.cone(outputs.iter().copied());
        let (mut values, mut places) = (vec![0; dimension], FxHashMap::default());
        for &wire in cone.iter().flat_map(|&index| program.gate(index).inputs()).chain(outputs) {
            if let Wire::Constant(value) = wire
                && !places.contains_key(&wire)
            {
                places.insert(wire, values.len() as u32);
                values.push(value);
            }
        }
        let mut operations = Vec::new();
        let mut append = |operation| {
            operations.push(operation);
            (values.len() + operations.len() - 1) as u32
        };
        for index in cone {
            let place = match program.gate(index) {
                Gate::Variable(var) => *var,
                Gate::Sum(terms) => terms[1..]
                    .iter()
                    .fold(places[&terms[0]], |sum, term| append(Operation::Add(sum, places[term]))),
                Gate::Product([left, right]) => append(Operation::Multiply(places[left], places[right])),
                Gate::Power(base, exponent) => append(Operation::Power(places[base], *exponent)),
                Gate::Inverse(wire) => append(Operation::Invert(places[wire])),
            };
            places.insert(Wire::Gate(index), place);
        }
        values.resize(values.len() + operations.len(), 0);
        let outputs = outputs.iter().map(|wire| places[wire]).collect();
        Evaluator { field: program.field.clone(), dimension, values, operations, outputs }
    }

    /// This evaluator over a field that its constants map to.
    pub fn carried(mut self, to: &Field) -> Evaluator {
        let constants = self.dimension..self.values.len() - self.operations.len();
        self.values[constants].iter_mut().for_each(|it| *it = to.integer(&self.field.least_integer(*it)));
        Evaluator { field: to.clone(), ..self }
    }

    /// The steps for one point.
    pub fn cost(&self) -> usize {
        crate::policy::cost::running(self.operations.len(), self.outputs.len())
    }

    /// The outputs at a point.
    #[inline]
    pub fn at(&mut self, point: &[Elem]) -> impl ExactSizeIterator<Item = Elem> + '_ {
        let (field, first) = (&*self.field, self.values.len() - self.operations.len());
        let values = &mut self.values[..];
        values[..self.dimension].copy_from_slice(point);
        for (place, &operation) in (first..).zip(&self.operations) {
            values[place] = match operation {
                Operation::Add(a, b) => field.add(values[a as usize], values[b as usize]),
                Operation::Multiply(a, b) => field.mul(values[a as usize], values[b as usize]),
                Operation::Power(a, exponent) => field.pow(values[a as usize], exponent),
                Operation::Invert(a) => field.exact_quotient(1, values[a as usize]).unwrap_or(0),
            };
        }
        self.outputs.iter().map(|&place| values[place as usize])
    }
}
