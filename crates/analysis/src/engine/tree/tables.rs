//! What a pass knows of a set of links.
//!
//! The expected loss is the total demand times the unreliability of one customer, drawn by demand.
//! So its derivatives are those of a reliability, and need just a second table for each set of
//! links: the one given that the customer is drawn from within the set.

use netrel_bdd::{Budget, LimitError};

use super::{
    join::{Effort, Pruning, Scope, join, mixture},
    leaf::Leaf,
    mass::Mass,
    row::Encoding,
    table::{Boundary, Table},
};

pub(super) struct Tables<M> {
    plain: Table<M>,
    with_customer: Option<Box<Table<M>>>,
}

/// Where a join happens, and how.
pub(super) struct Site<'a, M> {
    pub(super) keep: Boundary,
    pub(super) scope: &'a Scope<M>,
    pub(super) pruning: Pruning,
    pub(super) budget: &'a Budget,
    /// Whether the only vertices that need supply are customers.
    pub(super) has_no_terminals: bool,
}

impl<M: Mass> Tables<M> {
    /// With a `demand` above 0, the leaf is a customer's.
    pub(super) fn of_leaf<E: Encoding>(
        leaf: &Leaf,
        demand: f64,
        scope: &Scope<M>,
        budget: &Budget,
    ) -> Result<Self, LimitError> {
        let with_customer =
            (demand > 0.0).then(|| leaf.in_need().table::<E, M>(demand, scope, budget));
        Ok(Self {
            plain: leaf.table::<E, M>(0.0, scope, budget)?,
            with_customer: with_customer.transpose()?.map(Box::new),
        })
    }

    /// The table that the question is about.
    pub(super) fn asked(&self) -> &Table<M> {
        self.with_customer.as_deref().unwrap_or(&self.plain)
    }

    pub(super) fn row_count(&self) -> usize {
        self.plain.rows.len() + self.with_customer.as_ref().map_or(0, |table| table.rows.len())
    }
}

impl<M: Mass> Site<'_, M> {
    pub(super) fn join<E: Encoding>(
        &self,
        both: [&Tables<M>; 2],
        effort: &mut Effort,
    ) -> Result<Tables<M>, LimitError> {
        // Links that meet no others cannot matter to a customer elsewhere, nor can what they dropped.
        let plain = if self.has_no_terminals && self.keep.vertices | self.keep.variables == 0 {
            Leaf::nothing().table::<E, M>(0.0, self.scope, self.budget)?
        } else {
            self.product::<E>(both.map(|tables| &tables.plain), effort)?
        };
        Ok(Tables { plain, with_customer: self.with_customer::<E>(both, effort)?.map(Box::new) })
    }

    /// Only the table that the question is about, for tables that will not be joined again.
    pub(super) fn join_asked<E: Encoding>(
        &self,
        both: [&Tables<M>; 2],
        effort: &mut Effort,
    ) -> Result<Table<M>, LimitError> {
        let with_customer = self.with_customer::<E>(both, effort)?;
        with_customer
            .map_or_else(|| self.product::<E>(both.map(|tables| &tables.plain), effort), Ok)
    }

    fn with_customer<E: Encoding>(
        &self,
        [a, b]: [&Tables<M>; 2],
        effort: &mut Effort,
    ) -> Result<Option<Table<M>>, LimitError> {
        let mut drawn_from = |own: &Tables<M>, other: &Tables<M>| {
            let table = own.with_customer.as_deref();
            table.map(|table| self.product::<E>([table, &other.plain], effort)).transpose()
        };
        match (drawn_from(a, b)?, drawn_from(b, a)?) {
            (Some(a), Some(b)) => {
                mixture::<E, M>([&a, &b], self.scope, self.pruning, self.budget).map(Some)
            }
            (a, b) => Ok(a.or(b)),
        }
    }

    fn product<E: Encoding>(
        &self,
        both: [&Table<M>; 2],
        effort: &mut Effort,
    ) -> Result<Table<M>, LimitError> {
        let (table, spent) = join::<E, M>(both, self.keep, self.scope, self.pruning, self.budget)?;
        *effort += spent;
        Ok(table)
    }
}
