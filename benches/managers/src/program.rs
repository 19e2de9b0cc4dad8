//! The workloads, each as one list of operations that every package runs.

use std::collections::HashMap;

/// One operation. Its operands are the results of earlier steps, by position.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Constant(bool),
    /// A variable, or its negation if the flag is false.
    Literal(u16, bool),
    And(usize, usize),
    Or(usize, usize),
}

/// A named list of steps, the last of which gives the answer.
#[derive(Debug)]
pub struct Program {
    pub name: String,
    pub variables: u16,
    pub steps: Vec<Step>,
}

impl Program {
    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    /// For each step, the last step that reads its result.
    pub fn last_uses(&self) -> Vec<usize> {
        let mut last_uses = vec![usize::MAX; self.steps.len()];
        for (position, &step) in self.steps.iter().enumerate() {
            if let Step::And(a, b) | Step::Or(a, b) = step {
                (last_uses[a], last_uses[b]) = (position, position);
            }
        }
        last_uses
    }
}

/// Every row has a queen, and no queen attacks another. One variable for each square.
pub fn queens(n: u16) -> Program {
    let mut program = Program { name: format!("queens-{n}"), variables: n * n, steps: Vec::new() };
    let attacks = |a: u16, b: u16| {
        let (rows, columns) = ((a / n).abs_diff(b / n), (a % n).abs_diff(b % n));
        rows == 0 || columns == 0 || rows == columns
    };
    let mut board = program.push(Step::Constant(true));
    for row in 0..n {
        let mut anywhere = program.push(Step::Constant(false));
        for square in row * n..(row + 1) * n {
            let mut here = program.push(Step::Constant(true));
            for other in (0..n * n).rev().filter(|&other| attacks(square, other)) {
                let literal = program.push(Step::Literal(other, other == square));
                here = program.push(Step::And(literal, here));
            }
            anywhere = program.push(Step::Or(anywhere, here));
        }
        board = program.push(Step::And(board, anywhere));
    }
    program
}

/// Edge expansion of a grid of at most 64 vertices, from corner to corner, with the unreachable
/// and degree-one prunings. One variable for each edge, along the rows.
pub fn expansion(rows: usize, columns: usize) -> Program {
    let vertices = rows * columns;
    let mut incident = vec![Vec::new(); vertices];
    let mut variables = 0;
    for v in 0..vertices {
        let right = (v % columns + 1 < columns).then_some(v + 1);
        for u in right.into_iter().chain((v + columns < vertices).then_some(v + columns)) {
            incident[v].push((variables, u));
            incident[u].push((variables, v));
            variables += 1;
        }
    }
    let name = format!("expansion-{rows}x{columns}");
    let mut program = Program { name, variables, steps: Vec::new() };
    let grid = Grid { incident, target: vertices - 1 };
    grid.expand(0, u64::MAX >> (64 - vertices), &mut program, &mut HashMap::new());
    program
}

/// Sets of its vertices are one bit each.
struct Grid {
    /// For each vertex, its edges and their other ends.
    incident: Vec<Vec<(u16, usize)>>,
    target: usize,
}

impl Grid {
    /// The step whose result says that `source` reaches the target within `alive`, if it can.
    fn expand(
        &self,
        source: usize,
        alive: u64,
        program: &mut Program,
        solved: &mut HashMap<(usize, u64), usize>,
    ) -> Option<usize> {
        let alive = self.prune(source, alive)?;
        if let Some(&step) = solved.get(&(source, alive)) {
            return Some(step);
        }
        let mut sum = None;
        for (edge, next) in self.steps(source, alive) {
            let onward = if next == self.target {
                Some(program.push(Step::Constant(true)))
            } else {
                self.expand(next, alive & !(1 << source), program, solved)
            };
            let Some(onward) = onward else { continue };
            let works = program.push(Step::Literal(edge, true));
            let through = program.push(Step::And(works, onward));
            sum = Some(sum.map_or(through, |sum| program.push(Step::Or(sum, through))));
        }
        solved.insert((source, alive), sum?);
        sum
    }

    fn steps(&self, vertex: usize, alive: u64) -> impl Iterator<Item = (u16, usize)> {
        self.incident[vertex].iter().copied().filter(move |&(_, next)| alive >> next & 1 == 1)
    }

    /// What `source` reaches, less the dead ends, if the target is part of it.
    fn prune(&self, source: usize, alive: u64) -> Option<u64> {
        let (mut kept, mut pending) = (1 << source, vec![source]);
        while let Some(vertex) = pending.pop() {
            for (_, next) in self.steps(vertex, alive & !kept) {
                kept |= 1 << next;
                pending.push(next);
            }
        }
        while let Some(dead_end) = (0..self.target)
            .find(|&v| v != source && kept >> v & 1 == 1 && self.steps(v, kept).count() <= 1)
        {
            kept &= !(1 << dead_end);
        }
        (kept >> self.target & 1 == 1).then_some(kept)
    }
}
