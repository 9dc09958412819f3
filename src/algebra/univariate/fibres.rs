//! The inverses of a few maps of a small field, as tables. Roots of quadratics and cubics are read from them.

/// The preimages of each value under a map that is at most three to one.
pub struct Fibres(Vec<(u8, [u16; 3])>);

impl Fibres {
    pub fn of(order: u32, map: impl Fn(u32) -> Option<u32>) -> Fibres {
        let mut fibres = vec![(0u8, [0u16; 3]); order as usize];
        for x in 0..order {
            if let Some(value) = map(x) {
                let (count, points) = &mut fibres[value as usize];
                points[*count as usize] = x as u16;
                *count += 1;
            }
        }
        Fibres(fibres)
    }

    #[inline]
    pub fn over(&self, value: u32) -> impl Iterator<Item = u32> + '_ {
        let (count, points) = &self.0[value as usize];
        points[..*count as usize].iter().map(|&x| x.into())
    }
}

pub struct RootTables {
    pub square: Fibres,
    pub cube: Fibres,
    /// z^2 + z
    pub quadratic: Fibres,
    /// The A with z^3 + A z + A = 0
    pub cubic: Fibres,
    /// In a field of up to 256 elements: for each small exponent e and each c, the values of c x^e.
    pub monomials: [std::sync::OnceLock<Vec<[u8; 256]>>; 16],
}
