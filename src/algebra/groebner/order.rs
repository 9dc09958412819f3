//! Monomial orders.

use crate::algebra::Var;

/// Blocks of variables, the greatest block and the greatest variable first. Each block is ordered
/// by degrevlex, so lex is the order with one variable a block.
#[derive(Clone, Debug)]
pub struct Order {
    pub(super) blocks: Vec<Vec<Var>>,
}

impl Order {
    pub fn lex(variables: impl IntoIterator<Item = Var>) -> Order {
        Order { blocks: variables.into_iter().map(|var| vec![var]).collect() }
    }

    pub fn degrevlex(variables: impl IntoIterator<Item = Var>) -> Order {
        let block: Vec<Var> = variables.into_iter().collect();
        Order { blocks: if block.is_empty() { Vec::new() } else { vec![block] } }
    }

    /// The block order that compares by `self` first, and so eliminates its variables.
    pub fn then(mut self, lesser: Order) -> Order {
        self.blocks.extend(lesser.blocks);
        self
    }

    pub fn variables(&self) -> Vec<Var> {
        self.blocks.concat()
    }
}
