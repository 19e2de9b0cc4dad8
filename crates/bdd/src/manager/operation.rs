//! The operations, each as the rules that end, normalise and split one step of it.

use super::{
    cache::Key,
    store::{Edge, Store},
};

/// What a look at the operands shows.
pub(super) enum Simplified {
    Answer(Edge),
    /// The result is that of the operands in `key`, negated if `negate`.
    Open {
        key: Key,
        negate: bool,
    },
}

/// A recursion on the first variable. All share one cache, so a key must mean one thing.
pub(super) trait Operation {
    /// Answers the trivial cases, and brings the others to a standard form for the cache.
    fn simplify(store: &Store, operands: Key) -> Simplified;

    /// The first variable, and the operands where it is false and where it is true.
    fn split(store: &Store, key: Key) -> (u32, [Key; 2]);
}

/// The first variable of any of the functions, and all their cofactors for it.
#[inline]
fn cofactors<const N: usize>(store: &Store, edges: [Edge; N]) -> (u32, [[Edge; 2]; N]) {
    let tests = edges.map(|edge| store.test(edge));
    let first = tests.iter().fold(u32::MAX, |first, test| first.min(test.variable));
    let halves = std::array::from_fn(|i| {
        if tests[i].variable == first { [tests[i].low, tests[i].high] } else { [edges[i]; 2] }
    });
    (first, halves)
}

/// `[f, g, FALSE]`: the case of [`Ite`] that nearly all work is, with one operand fewer to follow.
pub(super) struct And;

impl Operation for And {
    #[inline]
    fn simplify(_: &Store, [f, g, _]: Key) -> Simplified {
        let (older, younger) = (f.min(g), f.max(g));
        if older.is_constant() {
            Simplified::Answer(if older == Edge::TRUE { younger } else { Edge::FALSE })
        } else if f.index() == g.index() {
            Simplified::Answer(if f == g { f } else { Edge::FALSE })
        } else {
            Simplified::Open { key: [younger, older, Edge::FALSE], negate: false }
        }
    }

    #[inline]
    fn split(store: &Store, [f, g, _]: Key) -> (u32, [Key; 2]) {
        let (variable, [f, g]) = cofactors(store, [f, g]);
        (variable, [[f[0], g[0], Edge::FALSE], [f[1], g[1], Edge::FALSE]])
    }
}

/// `[f, g, h]`: if `f` then `g` else `h`.
pub(super) struct Ite;

impl Operation for Ite {
    #[inline]
    fn simplify(store: &Store, [f, g, h]: Key) -> Simplified {
        let (f, g, h) = if f.is_negated() { (!f, h, g) } else { (f, g, h) };
        // Within a branch, the condition's value is known.
        let given = |branch: Edge, value: Edge| {
            if branch.index() == f.index() { value.negated_if(branch.is_negated()) } else { branch }
        };
        if f == Edge::FALSE {
            return Simplified::Answer(h);
        }
        let (g, h) = (given(g, Edge::TRUE), given(h, Edge::FALSE));
        if g == h {
            return Simplified::Answer(g);
        }
        let (f, g, h) = if g.is_constant() { (!f, h, g) } else { (f, g, h) };
        let negate = h.is_negated();
        let key = [f, g.negated_if(negate), h.negated_if(negate)];
        if !h.is_constant() {
            return Simplified::Open { key, negate };
        }
        match And::simplify(store, key) {
            Simplified::Answer(edge) => Simplified::Answer(edge.negated_if(negate)),
            Simplified::Open { key, .. } => Simplified::Open { key, negate },
        }
    }

    #[inline]
    fn split(store: &Store, key: Key) -> (u32, [Key; 2]) {
        let (variable, [f, g, h]) = cofactors(store, key);
        (variable, [[f[0], g[0], h[0]], [f[1], g[1], h[1]]])
    }
}

/// `[f, literal, NONE]`: `f` where `literal`, a variable or its negation, is true.
pub(super) struct Restrict;

impl Operation for Restrict {
    #[inline]
    fn simplify(store: &Store, [f, literal, _]: Key) -> Simplified {
        let test = store.test(f);
        match test.variable.cmp(&store.test(literal).variable) {
            std::cmp::Ordering::Greater => Simplified::Answer(f),
            std::cmp::Ordering::Equal => {
                Simplified::Answer(if literal.is_negated() { test.low } else { test.high })
            }
            std::cmp::Ordering::Less => {
                let negate = f.is_negated();
                Simplified::Open { key: [f.negated_if(negate), literal, Edge::NONE], negate }
            }
        }
    }

    #[inline]
    fn split(store: &Store, [f, literal, tag]: Key) -> (u32, [Key; 2]) {
        let test = store.test(f);
        (test.variable, [[test.low, literal, tag], [test.high, literal, tag]])
    }
}
