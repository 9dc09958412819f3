//! The steps that each kind of work is charged.

/// Making one term and sorting it into a polynomial.
pub const TERM: usize = 60;

/// One symbolic pass over one term or literal: hashing, comparing and copying it.
pub const TERM_PASS: usize = 100;

/// Making so many terms.
#[inline]
pub fn terms(count: usize) -> usize {
    count * TERM
}

/// A pass over so many terms or literals.
#[inline]
pub fn pass(count: usize) -> usize {
    count * TERM_PASS
}

/// A look at so many entries of a list, with no allocation.
#[inline]
pub fn scan(entries: usize) -> usize {
    10 * entries
}

/// Multiplying out one candidate divisor of a dense image.
#[inline]
pub fn kronecker_candidate(degree: usize) -> usize {
    degree * degree / 4 + 500
}

/// Factoring in one variable: a Frobenius power for each degree, with products of so many steps.
#[inline]
pub fn dense_factoring(length: usize, field_bits: usize, product: usize) -> usize {
    (length.pow(3) * product / 2 + 300) * field_bits
}

/// Entering a multiple of a polynomial into the matrix of F4.
#[inline]
pub fn entering_row(terms: usize) -> usize {
    8 * terms + 40
}

/// Taking a column from that matrix, and finding a leading monomial that divides it.
#[inline]
pub fn finding_reducer(leads_tried: usize) -> usize {
    100 + leads_tried
}

/// Clearing pivots from a packed row, a vector register at a time.
#[inline]
pub fn clearing_packed(pivots: usize, row_bytes: usize) -> usize {
    pivots * (4 + row_bytes / 24)
}

/// The criteria of Gebauer and Möller, for one new element.
#[inline]
pub fn updating_pairs(pairs: usize, elements: usize) -> usize {
    4 * pairs + 60 * elements
}

/// One row of a transform along one axis of a table.
#[inline]
pub fn transforming(values: usize, q: usize) -> usize {
    2 * values + 10 * q
}

/// A polynomial or a clause at one point.
#[inline]
pub fn evaluating(terms: usize) -> usize {
    20 + 10 * terms
}

/// Adding a row to an echelon form.
#[inline]
pub fn echelon_row(length: usize, rank: usize) -> usize {
    length * (rank + 4)
}

/// Multiplying pairs of terms.
#[inline]
pub fn product(pairs: usize, variables_a_term: usize) -> usize {
    pairs.saturating_mul(TERM + 6 * variables_a_term)
}

/// Looking up and intersecting two sets of points held as bits.
#[inline]
pub fn intersecting_sets(points: usize) -> usize {
    200 + points / 16
}

/// Filling and transforming one table of character sums.
#[inline]
pub fn walsh_hadamard(words: usize, places: usize) -> usize {
    2 * words + (10 << places)
}

/// Splitting classes of words by one more place.
#[inline]
pub fn projecting(words: usize) -> usize {
    200 + 15 * words
}

/// Allocating and filling a vector of field elements.
#[inline]
pub fn new_vector(length: usize) -> usize {
    30 + length
}

/// Adding a multiple of one row to another.
#[inline]
pub fn row_operation(length: usize) -> usize {
    10 + length
}

/// One addition for each weight, of counts with about as many bits as the code is long.
#[inline]
pub fn adding_counts(length: usize) -> usize {
    length * (10 + length / 50)
}

/// Packing symbols into bit planes.
#[inline]
pub fn packing(symbols: usize) -> usize {
    3 * symbols
}

/// One step of the search over equalities: its key, and each label against each check.
#[inline]
pub fn labelling(context: usize, labels: usize, checks: usize) -> usize {
    50 + 8 * context + 2 * labels * checks
}

/// Trying each pair of the cells of a colouring for a swap, and each swap at each step.
pub fn finding_swaps(cells: usize, swaps: usize) -> usize {
    40 * cells * (cells + swaps)
}

/// Trying swaps on the state of a colouring, and looking the result up.
#[inline]
pub fn least_state(labels: usize, swaps: usize) -> usize {
    100 + 5 * labels * swaps
}

/// Choosing the next variable of a plan.
#[inline]
pub fn planning(variables: usize, mentions: usize) -> usize {
    5 * variables + 30 * mentions
}

/// Setting up a symbolic subproblem.
#[inline]
pub fn subproblem(terms: usize) -> usize {
    2000 + pass(terms)
}

/// A polynomial on all lanes of a block.
#[inline]
pub fn filling_lanes(lanes: usize, terms: usize) -> usize {
    lanes * (2 + terms)
}

/// The difference of two words whose entries are polynomials known by their numbers.
#[inline]
pub fn comparing_words(places: usize) -> usize {
    40 + 20 * places
}

/// One choice in the search by tables: a look-up in each table, and a copy of the later domains.
#[inline]
pub fn narrowing(tables: usize, later_steps: usize) -> usize {
    5 + 2 * tables + later_steps
}

/// A program at one point.
pub fn running(operations: usize, outputs: usize) -> usize {
    10 + 3 * operations + outputs / 2
}

/// Copying a polynomial with so many terms and powers of variables.
pub fn copying(count: usize, powers: usize) -> usize {
    terms(count) + 6 * powers
}

/// Building a program. A new gate is charged for its memory too, so that two million use up a reader.
pub fn building(looks: usize, new_gates: usize) -> usize {
    2 * looks + 250 * new_gates
}

/// A product of numbers of so many bits, beyond what a short one takes.
pub fn long_product(bits: usize) -> usize {
    if bits <= 30 { 0 } else { 200 + bits * bits / 1024 }
}

/// Evaluating one node of an expression.
pub const SYNTAX_NODE: usize = 40;

/// One inverse in a field of so many elements, or in a large one.
pub fn inverting(q: Option<u32>) -> usize {
    q.map_or(20_000, |q| if q <= 65_536 { 2 } else { 200 })
}

/// Allocating what one member is held in.
pub const MEMBER: usize = 200;

/// A round of `words` packed words of so many limbs, which are reached by adding up `sums`.
pub fn packed_round(words: f64, sums: f64, limbs: usize, characteristic: u32) -> f64 {
    300.0 + (0.08 * words + sums * if characteristic > 4 { 20.0 } else { 5.0 }) * limbs as f64
}

/// A table of more syndromes misses the cache.
pub const SUMS_IN_THE_CACHE: f64 = 1e6;

/// Storing so many syndromes, and looking up so many. Equal numbers are met a class at a time, in the cache.
pub fn meeting(stored: f64, sought: f64) -> f64 {
    let misses = stored > SUMS_IN_THE_CACHE && sought != stored;
    200.0 + if misses { 60.0 * stored + 8.0 * sought } else { 12.0 * stored + 1.5 * sought }
}

/// A guess at one member, where the members are so rare that a sample met none.
pub const UNSEEN_MEMBER: f64 = 30_000.0;

/// Telling whether a point is the least in its orbit:
/// on average, the logarithm of the group's order in comparisons.
pub fn least_in_orbit(order: f64) -> f64 {
    8.0 * order.ln()
}

/// Comparing the searches for a light word, and setting one up.
pub const PLANNING_A_ROUND: usize = 600;

/// Seeing whether a shift keeps a code, beside the bound that it would bring.
pub fn shifting_rows(n: usize, k: usize) -> f64 {
    50.0 * (n * k) as f64
}

/// Making the tables of a field of so many elements, or setting up a large one.
pub fn making_a_field(q: Option<u32>) -> usize {
    pass(q.map_or(1 << 16, |q| q.min(1 << 16)) as usize)
}

/// Writing a family out is about this share of all that is done with its polynomials before the first clause.
pub const PASSES_OVER_A_FAMILY: u64 = 8;

/// Splitting an integer of so many bits, where the small primes do not.
pub fn splitting_an_integer(bits: u64) -> usize {
    10 << (bits / 4).min(23)
}

/// Reading a file of so many bytes again, beside the steps of building its expressions.
pub fn reading_an_instance(building: usize, bytes: usize) -> usize {
    10_000 + building + 50 * bytes
}

/// One round of refining the colours of a graph.
pub fn refining_round(edges: usize, vertices: usize) -> usize {
    scan(edges + 2 * vertices)
}

/// One cluster of a search, beside the entries that it looks at.
pub const CLUSTER: usize = 60;

/// One row or column of so many entries, in that search.
#[inline]
pub fn looking_at(entries: usize) -> usize {
    8 + 2 * entries
}

/// The systematic form of a code from its check matrix, held densely.
pub fn dense_form(checks: usize, n: usize, is_binary: bool) -> f64 {
    let (checks, n) = (checks as f64, n as f64);
    checks * n * (8.0 + checks.min(n) * if is_binary { 0.06 } else { 1.0 })
}

/// Spreading one difference through a graph of the usual diameter.
pub fn refining(edges: usize, vertices: usize) -> usize {
    8 * refining_round(edges, vertices)
}

/// The shortest paths from one vertex along so many edges, each with so many limbs to add.
pub fn shortest_paths(edges: usize, limbs: usize) -> usize {
    edges * (12 + 2 * limbs)
}

/// So many short rows, each made with so many products. A `wide` product is looked up and stored.
pub fn eliminating(rows: usize, products: usize, is_wide: bool) -> usize {
    200 + rows * (30 + products * if is_wide { 300 } else { 4 })
}

/// One pass over a table with a byte for each syndrome.
pub fn passing_over_syndromes(syndromes: usize) -> usize {
    200 + syndromes
}

/// Choosing how to count the words of one member up to a weight, and holding the counts.
pub fn planning_a_count(most: usize) -> usize {
    3000 + 300 * most
}
