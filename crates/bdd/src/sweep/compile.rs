//! Sweeps that keep their arcs, and so build a diagram.

use super::{
    Spec, State, Verdict,
    reduce::{Arcs, Handle},
    table::Table,
    thin::Heaviest,
};
use crate::{Budget, Diagram, Lease, LimitError, Odds};

/// The reduced diagram of a function, in which level `i` is variable `i`.
///
/// # Errors
/// If a limit is reached.
pub fn compile<P: Spec>(spec: &P, budget: &Budget) -> Result<Diagram, LimitError> {
    Ok(compile_heaviest(spec, |_| Odds::default(), usize::MAX, budget)?.0)
}

/// Like [`compile`], but only the `cap` heaviest states of each level go on, where variable `i`
/// has `odds(i)`. The others lead to the true sink.
///
/// Returns the diagram and, if any state was dropped, the probability of those that were.
///
/// # Errors
/// If a limit is reached.
pub fn compile_heaviest<P: Spec>(
    spec: &P,
    odds: impl Fn(usize) -> Odds,
    cap: usize,
    budget: &Budget,
) -> Result<(Diagram, Option<f64>), LimitError> {
    let mut compiler = Compiler {
        table: Table::new(budget),
        dead: 0,
        arcs: Arcs::new(budget),
        letters: Vec::new(),
        weights: Vec::new(),
        arrays: budget.lease(),
        heap: budget.lease(),
        undecided: None,
    };
    let root = compiler.arcs.fresh_handle()?;
    *compiler.table.value_mut(spec.root())? = Open { handle: root, mass: 1.0 };
    for index in 0..spec.level_count() {
        budget.report(
            "compiling",
            index,
            Some(spec.level_count()),
            compiler.table.entries().len(),
        )?;
        compiler.scan::<P>(&spec.level(index), odds(index), budget)?;
        compiler.receive()?;
        compiler.arcs.end_level();
        compiler.keep_heaviest(spec, cap)?;
    }
    let Compiler { arcs, undecided, .. } = { compiler };
    Ok((arcs.reduce(root, budget)?, undecided))
}

/// A state's node to be, and the probability of reaching it.
#[derive(Clone, Copy, Default)]
struct Open {
    handle: Handle,
    mass: f64,
}

impl Open {
    fn is_live(&self) -> bool {
        self.handle != Handle::FALSE
    }
}

/// An arc whose head is still to be looked up.
struct Letter<S> {
    state: S,
    mass: f64,
    branch: u32,
    value: bool,
}

struct Compiler<S> {
    table: Table<S, Open>,
    dead: usize,
    arcs: Arcs,
    letters: Vec<Letter<S>>,
    weights: Vec<f64>,
    arrays: Lease,
    heap: Lease,
    undecided: Option<f64>,
}

impl<S: State> Compiler<S> {
    /// Records a branch for every state that the level affects. The others keep their handles.
    fn scan<P: Spec<State = S>>(
        &mut self,
        level: &P::Level,
        odds: Odds,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        self.table.tidy(self.dead, Open::is_live)?;
        self.dead = 0;
        for (place, (state, open)) in self.table.entries_mut().iter_mut().enumerate() {
            if place % (1 << 16) == (1 << 16) - 1 {
                budget.check()?;
            }
            if !open.is_live() {
                self.dead += 1;
                continue;
            }
            let (mut low, mut high) = (state.clone(), state.clone());
            let verdicts = [P::decide(level, false, &mut low), P::decide(level, true, &mut high)];
            let same = [low == *state, high == *state];
            if verdicts == [Verdict::Open; 2] && same == [true; 2] {
                continue;
            }
            let parent = std::mem::take(open);
            let branch = self.arcs.add_branch(parent.handle)?;
            for (value, next, weight) in [(false, low, odds.q), (true, high, odds.p)] {
                let mass = parent.mass * weight;
                match verdicts[usize::from(value)] {
                    Verdict::False => {}
                    Verdict::True => self.arcs.aim(branch, value, Handle::TRUE),
                    Verdict::Open if same[usize::from(value)] => {
                        *open = Open { handle: self.arcs.fresh_handle()?, mass };
                        self.arcs.aim(branch, value, open.handle);
                    }
                    Verdict::Open => {
                        if next.heap_bytes() > 0 {
                            self.heap.resize(self.heap.bytes() + next.heap_bytes())?;
                        }
                        self.arrays
                            .push(&mut self.letters, Letter { state: next, mass, branch, value })?;
                    }
                }
            }
            self.dead += usize::from(!open.is_live());
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<(), LimitError> {
        let (before, mut filled) = (self.table.entries().len(), 0);
        for Letter { state, mass, branch, value } in self.letters.drain(..) {
            let open = self.table.value_mut(state)?;
            if !open.is_live() {
                open.handle = self.arcs.fresh_handle()?;
                filled += 1;
            }
            open.mass += mass;
            self.arcs.aim(branch, value, open.handle);
        }
        self.dead = self.dead + (self.table.entries().len() - before) - filled;
        self.heap.resize(0)
    }

    fn keep_heaviest<P: Spec<State = S>>(
        &mut self,
        spec: &P,
        cap: usize,
    ) -> Result<(), LimitError> {
        let live = self.table.entries().len() - self.dead;
        if live <= cap {
            return Ok(());
        }
        self.weights.clear();
        self.arrays.reserve(&mut self.weights, live)?;
        let entries = self.table.entries().iter().filter(|(_, open)| open.is_live());
        self.weights.extend(entries.map(|(state, open)| open.mass * spec.worth(state)));
        let Some(mut heaviest) = Heaviest::among(&mut self.weights, cap) else { return Ok(()) };
        for (state, open) in self.table.entries_mut() {
            if open.is_live() && !heaviest.passes(open.mass * spec.worth(state)) {
                let dropped = std::mem::take(open);
                *self.undecided.get_or_insert(0.0) += dropped.mass;
                self.arcs.settle_as_true(dropped.handle);
                self.dead += 1;
            }
        }
        Ok(())
    }
}
