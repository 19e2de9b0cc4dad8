//! The passes over the tree: up for the answer, and down for all that lies outside each link.

use std::marker::PhantomData;

use netrel_bdd::{Budget, LimitError};

use super::{
    decomposition::{Child, Decomposition, Join},
    input::Input,
    join::{Effort, OVERHEAD, Pruning, Scope, join},
    leaf::Leaf,
    row::Encoding,
    table::Table,
};
use crate::engine::parallel;

/// Joins are shared among threads if they read this many rows, their overhead included.
const PARALLEL_ROWS: usize = 1 << 10;
/// The most joins between two reports, each of which reads the clock, and the least work.
const BATCH: usize = 1 << 11;
const REPORT_WORK: u64 = 1 << 12;

pub(super) struct Pass<'a, E> {
    input: &'a Input,
    tree: &'a Decomposition,
    pruning: Pruning,
    budget: &'a Budget,
    /// For each join, the table of the links below it.
    inside: Vec<Option<Table>>,
    joins_done: usize,
    next_report: u64,
    pub(super) effort: Effort,
    encoding: PhantomData<fn() -> E>,
}

/// What the pass down has for one child.
enum Outside<T> {
    Table(u32, Table),
    Visited(T),
}

impl<'a, E: Encoding> Pass<'a, E> {
    pub(super) fn new(
        input: &'a Input,
        tree: &'a Decomposition,
        pruning: Pruning,
        budget: &'a Budget,
    ) -> Self {
        let (inside, encoding) = (tree.joins.iter().map(|_| None).collect(), PhantomData);
        Self {
            input,
            tree,
            pruning,
            budget,
            inside,
            joins_done: 0,
            next_report: 0,
            effort: Effort::default(),
            encoding,
        }
    }

    /// The table of the whole tree. The others are freed on the way, unless a pass down follows.
    pub(super) fn up(&mut self, keep_tables: bool) -> Result<&Table, LimitError> {
        let tree = self.tree;
        for batch in tree.levels().flat_map(|level| level.chunks(BATCH)) {
            let rows = batch.iter().map(|&index| self.rows_read(index)).sum();
            self.report("joining tables", batch.len(), rows)?;
            let tables = map_all(batch, rows, self.budget, |&index| {
                let node = &tree.joins[index as usize];
                let (scope, mut leaves) = (self.scope(node), [None, None]);
                let [left, right] = &mut leaves;
                let a = self.table(node.children[0], &scope, left)?;
                let b = self.table(node.children[1], &scope, right)?;
                join::<E>([a, b], node.boundary, &scope, self.pruning, self.budget)
            })?;
            for (&index, (table, effort)) in batch.iter().zip(tables) {
                self.effort += effort;
                self.inside[index as usize] = Some(table);
                if !keep_tables {
                    self.free_children(index);
                }
            }
        }
        Ok(self.joined(tree.joins.len() as u32 - 1))
    }

    /// After a pass [`up`](Self::up) that kept its tables, visits each link by its index with the
    /// table of all other links.
    pub(super) fn down<T: Send>(
        &mut self,
        visit: impl Fn(usize, &Leaf, &Table, &Scope) -> T + Sync,
    ) -> Result<Vec<T>, LimitError> {
        let (tree, mut visited) = (self.tree, Vec::new());
        let mut outside: Vec<Option<Table>> = tree.joins.iter().map(|_| None).collect();
        self.joins_done = 0;
        for batch in tree.levels().rev().flat_map(|level| level.chunks(BATCH)) {
            let rows_outside =
                |index| outside[index as usize].as_ref().map_or(0, |all| all.rows.len());
            let rows = batch.iter().map(|&index| self.rows_read(index) + rows_outside(index)).sum();
            self.report("passing down", batch.len(), rows)?;
            let sides: Vec<_> = batch.iter().flat_map(|&index| [(index, 0), (index, 1)]).collect();
            let results = map_all(&sides, rows, self.budget, |&(index, side)| {
                self.hand_down(index, side, outside[index as usize].as_ref(), &visit)
            })?;
            for (result, effort) in results.into_iter().flatten() {
                self.effort += effort;
                match result {
                    Outside::Table(child, table) => outside[child as usize] = Some(table),
                    Outside::Visited(result) => visited.push(result),
                }
            }
            for &index in batch {
                outside[index as usize] = None;
                self.free_children(index);
            }
        }
        Ok(visited)
    }

    /// Outside one child are its sibling and, except at the root, what is outside their parent.
    fn hand_down<T>(
        &self,
        parent: u32,
        side: usize,
        outside: Option<&Table>,
        visit: impl Fn(usize, &Leaf, &Table, &Scope) -> T,
    ) -> Result<Option<(Outside<T>, Effort)>, LimitError> {
        let node = &self.tree.joins[parent as usize];
        let (scope, mut leaves) = (self.scope(node), [None, None]);
        let [first, second] = &mut leaves;
        let outside = outside.map_or_else(|| self.table(Child::Nothing, &scope, first), Ok)?;
        let both = [outside, self.table(node.children[1 - side], &scope, second)?];
        let onto = |boundary| join::<E>(both, boundary, &scope, self.pruning, self.budget);
        Ok(match node.children[side] {
            Child::Join(child) => {
                let (table, effort) = onto(self.tree.joins[child as usize].boundary)?;
                Some((Outside::Table(child, table), effort))
            }
            Child::Link(link) => {
                let leaf = self.leaf(link);
                let (table, effort) = onto(leaf.boundary)?;
                Some((Outside::Visited(visit(link as usize, &leaf, &table, &scope)), effort))
            }
            Child::Nothing => None,
        })
    }

    /// A child's table. That of a leaf is quicker to make in `room` than to keep.
    fn table<'t>(
        &'t self,
        child: Child,
        scope: &Scope,
        room: &'t mut Option<Table>,
    ) -> Result<&'t Table, LimitError> {
        let leaf = match child {
            Child::Join(index) => return Ok(self.joined(index)),
            Child::Link(link) => self.leaf(link),
            Child::Nothing => Leaf::nothing(),
        };
        Ok(room.insert(leaf.table::<E>(scope, self.budget)?))
    }

    fn joined(&self, index: u32) -> &Table {
        self.inside[index as usize].as_ref().expect("a table is kept until its parent is done")
    }

    fn leaf(&self, link: u32) -> Leaf {
        Leaf::new(&self.input.links[link as usize], self.input, self.tree)
    }

    fn scope(&self, node: &Join) -> Scope {
        let entry = |index| (self.tree.variable_slot(index), self.input.variables[index as usize]);
        Scope::new(self.tree.variables(node).map(entry))
    }

    fn rows_read(&self, index: u32) -> usize {
        let children = self.tree.joins[index as usize].joined_children();
        OVERHEAD + children.map(|child| self.joined(child).rows.len()).sum::<usize>()
    }

    fn free_children(&mut self, index: u32) {
        for child in self.tree.joins[index as usize].joined_children() {
            self.inside[child as usize] = None;
        }
    }

    /// Counts the joins that are about to be done.
    fn report(&mut self, stage: &'static str, joins: usize, rows: usize) -> Result<(), LimitError> {
        if self.effort.work >= self.next_report {
            self.next_report = self.effort.work + REPORT_WORK;
            self.budget.report(stage, self.joins_done, Some(self.tree.joins.len()), rows)?;
        }
        self.joins_done += joins;
        Ok(())
    }
}

/// Does independent tasks that read `rows` in all, side by side if that pays.
fn map_all<T: Sync, U: Send>(
    tasks: &[T],
    rows: usize,
    budget: &Budget,
    work: impl Fn(&T) -> Result<U, LimitError> + Send + Sync,
) -> Result<Vec<U>, LimitError> {
    if rows >= PARALLEL_ROWS {
        parallel::map_all(tasks, budget, work)
    } else {
        tasks.iter().map(work).collect()
    }
}
