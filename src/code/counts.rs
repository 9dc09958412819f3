//! The distributions of one code.

use num_bigint::BigUint;

/// For each weight and each distance from 0: the messages whose word has it, and the unordered pairs at it.
/// A quantum code has logical operators for its words, and no pairs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Distribution {
    pub weights: Vec<BigUint>,
    pub pairs: Vec<BigUint>,
    /// Of a CSS code: the operators of type X alone, and of type Z alone.
    pub sides: Option<[Vec<BigUint>; 2]>,
}

impl Distribution {
    /// The distributions from the counts of ordered pairs, with the diagonal among them.
    pub fn from_ordered(weights: Vec<BigUint>, mut ordered: Vec<BigUint>) -> Distribution {
        ordered[0] -= weights.iter().sum::<BigUint>();
        Distribution { weights, pairs: ordered.into_iter().map(|count| count / 2u8).collect(), sides: None }
    }

    /// Those of so many messages that are a group, from the first few weights.
    pub fn of_a_group(weights: Vec<BigUint>, size: &BigUint) -> Distribution {
        let pairs =
            weights.iter().enumerate().map(|(at, count)| (count - u8::from(at == 0)) * size / 2u8).collect();
        Distribution { weights, pairs, sides: None }
    }

    /// With one count for each weight up to `most`, if that is given.
    pub fn up_to(mut self, most: Option<usize>) -> Distribution {
        let lists = [&mut self.weights, &mut self.pairs].into_iter().chain(self.sides.iter_mut().flatten());
        for (counts, most) in lists.filter(|it| !it.is_empty()).zip(most.into_iter().cycle()) {
            counts.resize(most + 1, BigUint::ZERO);
        }
        self
    }

    /// `None` if it is not among the counts, as for a single word.
    pub fn distance(&self) -> Option<usize> {
        let counts = if self.pairs.is_empty() { &self.weights } else { &self.pairs };
        counts.iter().position(|count| *count != BigUint::ZERO)
    }
}
