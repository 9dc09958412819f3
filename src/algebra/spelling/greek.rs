//! Greek letters, and how LaTeX spells them.

const SMALL: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

const CAPITALS: [(char, &str); 11] = [
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Σ', "Sigma"),
    ('Υ', "Upsilon"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
];

fn spellings() -> impl Iterator<Item = (char, &'static str)> {
    ('α'..='ω').zip(SMALL).chain(CAPITALS)
}

pub fn greek_letter(spelling: &str) -> Option<char> {
    spellings().find(|entry| entry.1 == spelling).map(|entry| entry.0)
}

pub fn greek_spelling(letter: char) -> Option<&'static str> {
    spellings().find(|entry| entry.0 == letter).map(|entry| entry.1)
}

/// Any Greek letter in LaTeX's mathematics, which has no command for those that look Latin.
pub fn greek_in_latex(letter: char) -> Option<String> {
    let look_alikes = "ΑΒΕΖΗΙΚΜΝΟΡΤΧοϜ".chars().zip("ABEZHIKMNOPTXoF".chars());
    let variants = [
        ('ϵ', "epsilon"),
        ('ϑ', "vartheta"),
        ('ϰ', "kappa"),
        ('ϖ', "varpi"),
        ('ϱ', "varrho"),
        ('ϕ', "phi"),
        ('ϴ', "Theta"),
        ('µ', "mu"),
        ('\u{2126}', "Omega"),
    ];
    let latin = look_alikes.into_iter().find(|entry| entry.0 == letter).map(|entry| format!("{} ", entry.1));
    latin.or_else(|| {
        spellings().chain(variants).find(|entry| entry.0 == letter).map(|entry| format!("\\{} ", entry.1))
    })
}
