//! Drawing the state of a component in all scenarios of a batch at once.

#![expect(clippy::inline_always, reason = "a call would leave the caller's vector width behind")]

use netrel_bdd::sweep::mix;
use netrel_graph::Probability;
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::scenarios::{BATCH, Scenarios};

/// Below this chance, picking the few scenarios that have it beats drawing for each.
const SPARSE: f64 = 1.0 / 64.0;
/// The bits of a scenario's number.
const SCENARIO_BITS: u32 = BATCH.ilog2();
/// Before this many binary digits, some scenario of a batch is nearly always still undecided.
const LEAST_DIGITS: u32 = 8;

/// The random numbers of one batch. They depend on nothing but the seed and the batch's number.
pub(crate) struct Random(Pcg64Mcg);

impl Random {
    pub(super) fn new(seed: u64, batch: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(mix(seed, 0).wrapping_add(batch)))
    }

    /// Above 0, and at most 1.
    #[inline]
    pub(super) fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
    }

    /// Visits a Poisson number of random scenarios. That number has this `mean`, and is 0 with the chance `none`.
    #[inline(always)]
    fn scatter(&mut self, mean: f64, none: f64, mut visit: impl FnMut(usize)) {
        let (mut left, mut mass, mut count, mut bits) = (self.uniform(), none, 0, 0);
        while left > mass && mass > 0.0 {
            if count % (64 / SCENARIO_BITS) == 0 {
                bits = self.0.next_u64();
            }
            visit((bits % BATCH) as usize);
            (left, count, bits) = (left - mass, count + 1, bits >> SCENARIO_BITS);
            mass *= mean / f64::from(count);
        }
    }
}

/// A generator for each word: Doty-Humphrey's SFC64. No crate runs several in one vector on stable Rust.
struct Generators {
    state: [Scenarios; 3],
    counter: u64,
    /// The two shifts of a rotation. A compiler that sees it to be one moves it out of the AVX2
    /// registers, where it takes three times as long.
    shifts: [u32; 2],
}

impl Generators {
    #[inline(always)]
    fn next(&mut self) -> Scenarios {
        let ([a, b, c], counter) = (self.state.map(|own| own.0), self.counter);
        let [left, right] = self.shifts;
        let drawn = Scenarios::from_fn(|i| a[i].wrapping_add(b[i]).wrapping_add(counter));
        self.state = [
            Scenarios::from_fn(|i| b[i] ^ b[i] >> 11),
            Scenarios::from_fn(|i| c[i].wrapping_add(c[i] << 3)),
            Scenarios::from_fn(|i| (c[i] << left | c[i] >> right).wrapping_add(drawn.0[i])),
        ];
        self.counter += 1;
        drawn
    }

    /// The scenarios in which a uniform number is below the binary fraction `digits`. The two are
    /// compared one digit at a time, and each digit settles half of the scenarios that are left.
    #[inline(always)]
    fn below(&mut self, mut digits: u64) -> Scenarios {
        let (mut below, mut tied, mut done) = (Scenarios::NONE, Scenarios::ALL, 0);
        while done < LEAST_DIGITS || digits != 0 && tied.any() {
            let (differs, is_one) = (self.next(), (digits >> 63).wrapping_neg());
            below = below | tied & differs & Scenarios::from_fn(|_| is_one);
            (tied, digits, done) = (tied & !differs, digits << 1, done + 1);
        }
        below
    }
}

/// How one component is drawn: by the rarer of its two states.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    rarer: Rarer,
    is_mostly_up: bool,
}

#[derive(Clone, Copy)]
enum Rarer {
    /// Its chance, as a binary fraction.
    Digits(u64),
    /// The mean number of strikes on a batch that leaves each scenario struck with its chance, and the
    /// chance of no strike.
    Sparse { mean: f64, none: f64 },
}

impl Draw {
    pub(super) fn new(chance: Probability) -> Self {
        let rarer = match chance.p().min(chance.q()) {
            rare @ ..SPARSE => {
                let mean = -(-rare).ln_1p() * BATCH as f64;
                Rarer::Sparse { mean, none: (-mean).exp() }
            }
            common => Rarer::Digits((common * 2f64.powi(64)) as u64),
        };
        Self { rarer, is_mostly_up: chance.q() <= chance.p() }
    }
}

vectorised! {
    /// Fills in the scenarios in which each component is `up`.
    pub(super) fn draw(draws: &[Draw], random: &mut Random, up: &mut [Scenarios]) {
        let state = [(); 3].map(|()| Scenarios::from_fn(|_| random.0.next_u64()));
        let mut generators = Generators { state, counter: 1, shifts: std::hint::black_box([24, 40]) };
        for (draw, up) in draws.iter().zip(up) {
            match (draw.rarer, draw.is_mostly_up) {
                (Rarer::Digits(digits), true) => *up = !generators.below(digits),
                (Rarer::Digits(digits), false) => *up = generators.below(digits),
                (Rarer::Sparse { mean, none }, true) => {
                    *up = Scenarios::ALL;
                    random.scatter(mean, none, |scenario| up.remove(scenario));
                }
                (Rarer::Sparse { mean, none }, false) => {
                    *up = Scenarios::NONE;
                    random.scatter(mean, none, |scenario| up.insert(scenario));
                }
            }
        }
    }
}
