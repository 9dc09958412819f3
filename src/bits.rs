//! Sets of bits in machine words.

/// The positions of the set bits, ascending.
#[inline(always)]
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| index * 64 + rest.trailing_zeros() as usize)
    })
}

/// 256 bits that the compiler keeps in one vector register where it can.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(32))]
pub struct Mask(pub [u64; 4]);

impl Mask {
    pub const LANES: usize = 256;
    pub const EMPTY: Mask = Mask([0; 4]);
    pub const FULL: Mask = Mask([u64::MAX; 4]);

    /// The lanes below `lanes` that `holds` accepts.
    #[inline(always)]
    pub fn from_fn(lanes: usize, mut holds: impl FnMut(usize) -> bool) -> Mask {
        let mut mask = Mask::EMPTY;
        (0..lanes).for_each(|lane| mask.0[lane / 64] |= u64::from(holds(lane)) << (lane % 64));
        mask
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize) {
        self.0[lane / 64] |= 1 << (lane % 64);
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    #[inline(always)]
    pub fn count(self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

macro_rules! lanewise {
    ($trait:ident, $method:ident) => {
        impl std::ops::$trait for Mask {
            type Output = Mask;

            #[inline(always)]
            fn $method(self, other: Mask) -> Mask {
                let (a, b) = (self.0, other.0);
                Mask([a[0].$method(b[0]), a[1].$method(b[1]), a[2].$method(b[2]), a[3].$method(b[3])])
            }
        }
    };
}

lanewise!(BitAnd, bitand);
lanewise!(BitOr, bitor);
lanewise!(BitXor, bitxor);

impl std::ops::Not for Mask {
    type Output = Mask;

    #[inline(always)]
    fn not(self) -> Mask {
        self ^ Mask::FULL
    }
}
