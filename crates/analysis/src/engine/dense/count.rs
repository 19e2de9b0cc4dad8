//! Working a layout through on the lists of halves alone, which counts its cells before any mass is stored.

use std::sync::Arc;

use hashbrown::HashMap;
use netrel_bdd::{Budget, LimitError};

use super::{
    half::{Half, LEFT, Next, Shape},
    layout::{Action, Layout, Slot, Step},
    level::{Level, Lists},
    program::{Block, Decision, Fate, Program, Stage},
};

/// The matrices are transposed for this many steps in a row on the side of the columns.
const LEAST_RUN: usize = 3;
/// Smaller matrices stay in the cache, where a step on columns costs less than transposing.
const LEAST_TRANSPOSED: u64 = 1 << 12;
/// What a look at a half leaves behind in a list, with room for that to grow.
const LOOK_BYTES: usize = 10;
/// What a half takes in a level, with its table.
const HALF_BYTES: usize = 128;

/// The most that a program may take, or else it is given up.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub(crate) cells: f64,
    /// At halves, while counting.
    pub(crate) looks: f64,
}

/// Why there is no program.
pub(crate) enum Excess {
    Work,
    /// With the cells of the first level that does not fit.
    Memory(f64),
    Limit(LimitError),
}

struct Counter {
    level: Level,
    lists: Lists,
    program: Program,
    stage: Stage,
    /// The blocks of the steps that have been seen since the level last changed.
    repeats: HashMap<(Action<Slot>, bool), Arc<[Block]>>,
}

impl Layout {
    /// Its program, and the looks that the attempt took. That holds memory for all but its masses.
    pub(crate) fn count(
        &self,
        allowance: Allowance,
        budget: &Budget,
    ) -> (Result<Program, Excess>, u64) {
        // Steps on columns are slower, but without transposing the widest level is held only once.
        match self.count_with(true, allowance, budget) {
            (Err(Excess::Memory(cells)), looks)
                if cells < (budget.available_memory() / size_of::<f64>()) as f64 =>
            {
                let (outcome, more) = self.count_with(false, allowance, budget);
                (outcome, looks + more)
            }
            outcome => outcome,
        }
    }

    fn count_with(
        &self,
        may_transpose: bool,
        allowance: Allowance,
        budget: &Budget,
    ) -> (Result<Program, Excess>, u64) {
        let level = Level::first();
        let stage =
            Stage { departure: None, rows: LEFT, sizes: level.sizes(), decisions: Vec::new() };
        let program = Program {
            stages: Vec::new(),
            lists: Vec::new(),
            cells: 0,
            stores: [1, 0],
            memory: budget.lease(),
        };
        let mut counter =
            Counter { level, lists: Lists::default(), program, stage, repeats: HashMap::default() };
        let outcome = (0..self.steps.len()).try_for_each(|index| {
            if may_transpose {
                counter.turn_for(&self.steps[index..]);
            }
            counter.step(self.steps[index], self.needs_all);
            let cells = counter.stage.cells() as usize;
            budget
                .report("counting states", index, Some(self.steps.len()), cells)
                .map_err(Excess::Limit)?;
            counter.check(allowance, budget)
        });
        let Counter { lists, mut program, stage, .. } = counter;
        program.stages.push(stage);
        (outcome.map(|()| Program { lists: lists.all, ..program }), lists.looks)
    }
}

/// The side that a step is fastest to take on rows.
fn side(step: &Step) -> Option<usize> {
    match step.action {
        Action::Replace(at) | Action::Fail(at) | Action::Forget(at) | Action::Leave(at) => {
            Some(at.side)
        }
        Action::Join([a, b]) if a.side == b.side => Some(a.side),
        _ => None,
    }
}

impl Counter {
    /// Transposes the matrices, if that pays for the steps `ahead`.
    fn turn_for(&mut self, ahead: &[Step]) {
        let columns = 1 - self.stage.rows;
        let run =
            ahead.iter().take(4 * LEAST_RUN).filter_map(side).take_while(|&own| own == columns);
        if side(&ahead[0]) == Some(columns)
            && run.count() >= LEAST_RUN
            && self.stage.cells() >= LEAST_TRANSPOSED
        {
            self.begin_stage(None, columns);
        }
    }

    fn begin_stage(&mut self, departure: Option<Vec<Block>>, rows: usize) {
        let next = Stage { departure, rows, sizes: self.level.sizes(), decisions: Vec::new() };
        self.program.cells += next.cells();
        self.program.stages.push(std::mem::replace(&mut self.stage, next));
        self.make_room();
    }

    /// Makes the stage's store large enough for it.
    fn make_room(&mut self) {
        let store = &mut self.program.stores[self.program.stages.len() % 2];
        *store = self.stage.cells().max(*store);
    }

    fn step(&mut self, Step { action, variable, all_met, width }: Step, needs_all: bool) {
        let Self { level, lists, .. } = self;
        let is_done = |shape: Shape| all_met && !needs_all && shape.marked_groups() == 1;
        let is_last = all_met && needs_all && width == 1 && variable.is_none();
        let if_closed =
            |shape| if is_last || is_done(shape) { Fate::Succeeds } else { Fate::Fails };
        let blocks = match (self.repeats.get(&(action, all_met)), action) {
            (Some(known), _) => Arc::clone(known),
            (_, Action::Enter { at, is_marked }) => {
                self.repeats.clear();
                return level.enter(at, is_marked, lists);
            }
            (_, Action::Leave(Slot { side, place })) => {
                let settle = |shape| (is_done(shape).then_some(Fate::Succeeds), if_closed(shape));
                let (next, blocks) = level.depart(
                    side,
                    |half| half.left(place, Next::Nothing, side, needs_all),
                    settle,
                    lists,
                );
                *level = next;
                self.repeats.clear();
                self.program.cells += blocks.iter().map(Block::cells).sum::<u64>();
                return self.begin_stage(Some(blocks), self.stage.rows);
            }
            (_, Action::Replace(Slot { side, place }) | Action::Fail(Slot { side, place })) => {
                let next = if matches!(action, Action::Fail(_)) { Next::Down } else { Next::Alone };
                let edit = |half: Half| half.left(place, next, side, needs_all);
                level.decide(side, edit, if_closed, lists).into()
            }
            (_, Action::Forget(Slot { side, place })) => {
                let blocks =
                    level.decide(side, |half| half.forgotten(place, side), if_closed, lists);
                blocks
                    .into_iter()
                    .filter(|own| own.fate == Fate::Moves)
                    .map(|own| Block { fate: Fate::Vacates, ..own })
                    .collect()
            }
            (_, Action::Join([a, b])) if a.side == b.side => level
                .decide(a.side, |half| half.joined([a.place, b.place], a.side), if_closed, lists)
                .into(),
            (_, Action::Join([a, b])) => level
                .cross(if a.side == LEFT { [a.place, b.place] } else { [b.place, a.place] }, lists)
                .into(),
        };
        let sizes = level.sizes();
        if sizes == self.stage.sizes {
            self.repeats.insert((action, all_met), Arc::clone(&blocks));
        } else {
            self.repeats.clear();
        }
        self.stage.sizes = sizes;
        self.make_room();
        self.program.cells += blocks.iter().map(Block::cells).sum::<u64>();
        let changes_if_up = matches!(action, Action::Join(_));
        self.stage.decisions.push(Decision { variable, changes_if_up, blocks });
    }

    fn check(&mut self, allowance: Allowance, budget: &Budget) -> Result<(), Excess> {
        let (cells, Self { program, lists, stage, .. }) = (self.stage.cells(), self);
        if program.cells as f64 > allowance.cells || lists.looks as f64 > allowance.looks {
            return Err(Excess::Work);
        }
        let halves = stage.sizes.as_flattened().iter().map(|&own| own as usize).sum::<usize>();
        let bytes =
            (LOOK_BYTES * lists.looks as usize + HALF_BYTES * halves).max(program.memory.bytes());
        let masses = (program.stores[0] + program.stores[1]) as f64 * size_of::<f64>() as f64;
        let is_too_large =
            masses + (bytes - program.memory.bytes()) as f64 > budget.available_memory() as f64;
        if is_too_large || program.memory.resize(bytes).is_err() {
            Err(Excess::Memory(cells as f64))
        } else {
            Ok(())
        }
    }
}
