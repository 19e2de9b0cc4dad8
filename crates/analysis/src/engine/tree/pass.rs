//! The passes over the tree: up for the answer, and down for all that lies outside each link.

use std::marker::PhantomData;

use netrel_bdd::{Budget, LimitError};

use super::{
    decomposition::{Child, Decomposition, Join},
    input::{Input, Link},
    join::{Effort, OVERHEAD, Pruning, Scope},
    leaf::Leaf,
    mass::Mass,
    row::Encoding,
    table::{Boundary, Table},
    tables::{Site, Tables},
};
use crate::engine::parallel;

/// Joins are shared among threads if they read this many rows, their overhead included.
const PARALLEL_ROWS: usize = 1 << 10;
/// The most joins between two reports, each of which reads the clock, and the least work.
const BATCH: usize = 1 << 11;
const REPORT_WORK: u64 = 1 << 12;

pub(super) struct Pass<'a, E, M> {
    input: &'a Input,
    tree: &'a Decomposition,
    pruning: Pruning,
    budget: &'a Budget,
    /// Whether the question is the supply of a customer who is drawn by demand.
    draws_customer: bool,
    /// For each join, the tables of the links below it.
    inside: Vec<Option<Tables<M>>>,
    joins_done: usize,
    next_report: u64,
    pub(super) effort: Effort,
    encoding: PhantomData<fn() -> E>,
}

/// What the pass down has for one child.
enum Outside<M, T> {
    Tables(u32, Tables<M>),
    Visited(T),
    Nothing,
}

impl<'a, E: Encoding, M: Mass> Pass<'a, E, M> {
    pub(super) fn new(
        input: &'a Input,
        tree: &'a Decomposition,
        draws_customer: bool,
        pruning: Pruning,
        budget: &'a Budget,
    ) -> Self {
        let (inside, encoding) = (tree.joins.iter().map(|_| None).collect(), PhantomData);
        Self {
            input,
            tree,
            pruning,
            budget,
            draws_customer,
            inside,
            joins_done: 0,
            next_report: 0,
            effort: Effort::default(),
            encoding,
        }
    }

    /// The table of the whole tree. The others are freed on the way, unless a pass down follows.
    pub(super) fn up(&mut self, keep_tables: bool) -> Result<&Table<M>, LimitError> {
        let tree = self.tree;
        for batch in tree.levels().flat_map(|level| level.chunks(BATCH)) {
            let rows = batch.iter().map(|&index| self.rows_read(index)).sum();
            self.report("joining tables", batch.len(), rows)?;
            let tables = map_all(batch, rows, self.budget, |&index| {
                let node = &tree.joins[index as usize];
                let (scope, mut leaves) = (self.scope(node), [None, None]);
                let [left, right] = &mut leaves;
                let a = self.tables(node.children[0], &scope, left)?;
                let b = self.tables(node.children[1], &scope, right)?;
                let mut effort = Effort::default();
                Ok((self.site(node.boundary, &scope).join::<E>([a, b], &mut effort)?, effort))
            })?;
            for (&index, (table, effort)) in batch.iter().zip(tables) {
                self.effort += effort;
                self.inside[index as usize] = Some(table);
                if !keep_tables {
                    self.free_children(index);
                }
            }
        }
        Ok(self.joined(tree.joins.len() as u32 - 1).asked())
    }

    /// After a pass [`up`](Self::up) that kept its tables, visits each link that `is_wanted` by its
    /// index, with the table of all other links.
    pub(super) fn down<T: Send>(
        &mut self,
        is_wanted: impl Fn(&Link) -> bool,
        visit: impl Fn(usize, &Leaf, &Table<M>, &Scope<M>) -> T + Sync,
    ) -> Result<Vec<T>, LimitError> {
        let (tree, mut visited) = (self.tree, Vec::new());
        let wanted_sides = self.wanted_sides(is_wanted);
        let mut outside: Vec<Option<Tables<M>>> = tree.joins.iter().map(|_| None).collect();
        self.joins_done = 0;
        for batch in tree.levels().rev().flat_map(|level| level.chunks(BATCH)) {
            let rows_outside =
                |index| outside[index as usize].as_ref().map_or(0, Tables::row_count);
            let rows = batch.iter().map(|&index| self.rows_read(index) + rows_outside(index)).sum();
            self.report("passing down", batch.len(), rows)?;
            let sides = batch.iter().flat_map(|&index| [(index, 0), (index, 1)]);
            let sides: Vec<_> =
                sides.filter(|&(index, side)| wanted_sides[index as usize][side]).collect();
            let results = map_all(&sides, rows, self.budget, |&(index, side)| {
                self.hand_down(index, side, outside[index as usize].as_ref(), &visit)
            })?;
            for (result, effort) in results {
                self.effort += effort;
                match result {
                    Outside::Tables(child, tables) => outside[child as usize] = Some(tables),
                    Outside::Visited(result) => visited.push(result),
                    Outside::Nothing => {}
                }
            }
            for &index in batch {
                outside[index as usize] = None;
                self.free_children(index);
            }
        }
        Ok(visited)
    }

    /// For each join, whether either child has a wanted link below it.
    fn wanted_sides(&self, is_wanted: impl Fn(&Link) -> bool) -> Vec<[bool; 2]> {
        let mut sides: Vec<[bool; 2]> = Vec::with_capacity(self.tree.joins.len());
        for join in &self.tree.joins {
            sides.push(join.children.map(|child| match child {
                Child::Link(link) => is_wanted(&self.input.links[link as usize]),
                Child::Join(index) => sides[index as usize].contains(&true),
                Child::Nothing => false,
            }));
        }
        sides
    }

    /// Outside one child are its sibling and, except at the root, what is outside their parent.
    fn hand_down<T>(
        &self,
        parent: u32,
        side: usize,
        outside: Option<&Tables<M>>,
        visit: impl Fn(usize, &Leaf, &Table<M>, &Scope<M>) -> T,
    ) -> Result<(Outside<M, T>, Effort), LimitError> {
        let node = &self.tree.joins[parent as usize];
        let (scope, mut leaves, mut effort) = (self.scope(node), [None, None], Effort::default());
        let [first, second] = &mut leaves;
        let outside = outside.map_or_else(|| self.tables(Child::Nothing, &scope, first), Ok)?;
        let both = [outside, self.tables(node.children[1 - side], &scope, second)?];
        let result = match node.children[side] {
            Child::Join(child) => {
                let site = self.site(self.tree.joins[child as usize].boundary, &scope);
                Outside::Tables(child, site.join::<E>(both, &mut effort)?)
            }
            Child::Link(link) => {
                let leaf = self.leaf(link);
                let table = self.site(leaf.boundary, &scope).join_asked::<E>(both, &mut effort)?;
                Outside::Visited(visit(link as usize, &leaf, &table, &scope))
            }
            Child::Nothing => Outside::Nothing,
        };
        Ok((result, effort))
    }

    /// A child's tables. Those of a leaf are quicker to make in `room` than to keep.
    fn tables<'t>(
        &'t self,
        child: Child,
        scope: &Scope<M>,
        room: &'t mut Option<Tables<M>>,
    ) -> Result<&'t Tables<M>, LimitError> {
        let (leaf, demand) = match child {
            Child::Join(index) => return Ok(self.joined(index)),
            Child::Link(link) => (self.leaf(link), self.input.links[link as usize].demand),
            Child::Nothing => (Leaf::nothing(), None),
        };
        let demand = demand.filter(|_| self.draws_customer).unwrap_or(0.0);
        Ok(room.insert(Tables::of_leaf::<E>(&leaf, demand, scope, self.budget)?))
    }

    fn site<'s>(&'s self, keep: Boundary, scope: &'s Scope<M>) -> Site<'s, M> {
        let has_no_terminals = !self.input.customers.is_empty();
        Site { keep, scope, pruning: self.pruning, budget: self.budget, has_no_terminals }
    }

    fn joined(&self, index: u32) -> &Tables<M> {
        self.inside[index as usize].as_ref().expect("a table is kept until its parent is done")
    }

    fn leaf(&self, link: u32) -> Leaf {
        Leaf::new(&self.input.links[link as usize], self.input, self.tree)
    }

    fn scope(&self, node: &Join) -> Scope<M> {
        let entry = |index| (self.tree.variable_slot(index), self.input.variables[index as usize]);
        Scope::new(self.tree.variables(node).map(entry))
    }

    fn rows_read(&self, index: u32) -> usize {
        let children = self.tree.joins[index as usize].joined_children();
        OVERHEAD + children.map(|child| self.joined(child).row_count()).sum::<usize>()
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
