//! Sweeps that keep their arcs, and so build a diagram.

use super::{
    Spec, State, Verdict,
    batch::{BATCH, Batch},
    reduce::{Arcs, Handle},
    spec,
    table::{Table, moved},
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
        batches: [Batch::new(budget), Batch::new(budget)],
        weights: Vec::new(),
        arrays: budget.lease(),
        heap: budget.lease(),
        undecided: None,
    };
    let root = compiler.arcs.fresh_handle()?;
    *compiler.table.value_mut(&mut spec::root(spec, budget)?)? = Open { handle: root, mass: 1.0 };
    for index in 0..spec.level_count() {
        budget.report("compiling", index, Some(spec.level_count()), compiler.table.len())?;
        let level = spec.level(index);
        compiler.scan::<P>(&level, odds(index), budget)?;
        compiler.receive()?;
        compiler.arcs.end_level();
        compiler.keep_heaviest(cap)?;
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
    /// For false and for true.
    batches: [Batch<S>; 2],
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
        let Self { table, dead, arcs, letters, batches, arrays, heap, .. } = self;
        let (states, values) = table.columns();
        for (number, (states, values)) in
            states.chunks(BATCH).zip(values.chunks_mut(BATCH)).enumerate()
        {
            if number % 128 == 127 {
                budget.check()?;
            }
            batches[0].decide::<P>(level, false, states)?;
            batches[1].decide::<P>(level, true, states)?;
            for (place, (state, open)) in states.iter().zip(values).enumerate() {
                let stays = batches.each_ref().map(|batch| {
                    (batch.verdicts[place] == Verdict::Open) & (batch.states[place] == *state)
                });
                if open.is_live() && stays != [true; 2] {
                    let parent = std::mem::take(open);
                    let branch = arcs.add_branch(parent.handle)?;
                    for (value, weight) in [(false, odds.q), (true, odds.p)] {
                        let (batch, mass) =
                            (&mut batches[usize::from(value)], parent.mass * weight);
                        match batch.verdicts[place] {
                            Verdict::False => {}
                            Verdict::True => arcs.aim(branch, value, Handle::TRUE),
                            Verdict::Open if stays[usize::from(value)] => {
                                *open = Open { handle: arcs.fresh_handle()?, mass };
                                arcs.aim(branch, value, open.handle);
                            }
                            Verdict::Open => {
                                let state = moved(&mut batch.states[place]);
                                heap.resize(heap.bytes() + state.heap_bytes())?;
                                arrays.push(letters, Letter { state, mass, branch, value })?;
                            }
                        }
                    }
                }
                *dead += usize::from(!open.is_live());
            }
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<(), LimitError> {
        let (before, mut filled) = (self.table.len(), 0);
        for Letter { mut state, mass, branch, value } in self.letters.drain(..) {
            let open = self.table.value_mut(&mut state)?;
            if !open.is_live() {
                open.handle = self.arcs.fresh_handle()?;
                filled += 1;
            }
            open.mass += mass;
            self.arcs.aim(branch, value, open.handle);
        }
        self.dead = self.dead + (self.table.len() - before) - filled;
        self.heap.resize(0)
    }

    fn keep_heaviest(&mut self, cap: usize) -> Result<(), LimitError> {
        let live = self.table.len() - self.dead;
        if live <= cap {
            return Ok(());
        }
        self.weights.clear();
        self.arrays.reserve(&mut self.weights, live)?;
        let entries = self.table.values().iter().filter(|open| open.is_live());
        self.weights.extend(entries.map(|open| open.mass));
        let Some(mut heaviest) = Heaviest::among(&mut self.weights, cap) else { return Ok(()) };
        for open in self.table.columns().1 {
            if open.is_live() && !heaviest.passes(open.mass) {
                let dropped = std::mem::take(open);
                *self.undecided.get_or_insert(0.0) += dropped.mass;
                self.arcs.settle_as_true(dropped.handle);
                self.dead += 1;
            }
        }
        Ok(())
    }
}
