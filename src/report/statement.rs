//! A condition as a paper would state it: a few clauses under quantifiers.

use serde::{Deserialize, Serialize};

use super::Clause;

/// A condition holds exactly when every clause does that the group of some permutations makes of a few.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UpToSymmetry {
    /// Generators of the group. Each lists the images of the report's `parameters`.
    pub permutations: Vec<Vec<String>>,
    /// A clause of each orbit.
    pub all_of: Vec<Clause>,
}

/// The parts of a level or a requirement, each in the shortest form that was found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stated {
    /// `None` if the clauses stand as they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub all_of: Option<Vec<Statement>>,
    /// The lists of `but_not`, without those that are proved to exclude no further member.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub but_not: Vec<Exception>,
    /// The matrix that some literal names, if it is no array of parameters.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub matrix: Option<NamedMatrix>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Exception {
    /// Its position in `but_not`.
    pub list: usize,
    /// `None` if its clauses stand as they are.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub all_of: Option<Vec<Statement>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedMatrix {
    pub name: String,
    pub is: MatrixRole,
}

/// The key of a family file that would give the code by a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MatrixRole {
    Generator,
    Parity,
    Layer,
    Check,
}

/// Clauses that hold under every choice of some quantifiers. A literal may have entries such as `a[i]` or
/// `c[i+1]`, and minors such as `det(A)` or `minor(A, [i, j], [1, 2])`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Statement {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub for_all: Vec<Quantifier>,
    pub all_of: Vec<Clause>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantifier {
    /// i < j < k.
    Increasing(Indices),
    Distinct(Indices),
    /// One index, whose sums are taken modulo the length of its range.
    Cyclic(Indices),
    /// Every permutation of these parameters.
    Permutations(Vec<String>),
    Rotations(Vec<String>),
    RotationsAndReflections(Vec<String>),
    /// Every permutation in the group of these, each given by its cycles.
    GeneratedBy(Vec<Vec<Vec<String>>>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Indices {
    pub names: Vec<String>,
    pub from: usize,
    pub to: usize,
    /// Set if they run through all rows, or all columns, of the matrices in the clauses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub along: Option<Along>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Along {
    Rows,
    Columns,
}

impl Statement {
    /// Clauses under no quantifier.
    pub fn plain(all_of: Vec<Clause>) -> Statement {
        Statement { for_all: Vec::new(), all_of }
    }
}
