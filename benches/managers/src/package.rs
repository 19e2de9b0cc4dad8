//! The three packages behind one interface.

use std::{collections::hash_map::RandomState, time::Duration};

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet};
use netrel_bdd::{Budget, Function, Limits, Manager, Odds};
use oxidd::{BooleanFunction, Manager as _, ManagerRef as _, util::SatCountCache};

/// What a program needs of a package. Each method panics if the memory runs out.
pub trait Package {
    type Function;

    fn constant(&mut self, value: bool) -> Self::Function;
    fn literal(&mut self, variable: u16, value: bool) -> Self::Function;
    fn and(&mut self, f: &Self::Function, g: &Self::Function) -> Self::Function;
    fn or(&mut self, f: &Self::Function, g: &Self::Function) -> Self::Function;
    /// The number of assignments that make `f` true.
    fn count(&self, f: &Self::Function) -> f64;
}

const ROOM: &str = "the workloads fit in the memory given";

pub fn netrel(variables: u16) -> Manager {
    let limits = Limits::new().memory(8 << 30).time(Duration::MAX);
    Manager::new(variables.into(), &Budget::start(&limits)).expect(ROOM)
}

impl Package for Manager {
    type Function = Function;

    fn constant(&mut self, value: bool) -> Function {
        Function::constant(value)
    }

    fn literal(&mut self, variable: u16, value: bool) -> Function {
        let variable = self.variable(variable.into()).expect(ROOM);
        if value { variable } else { !variable }
    }

    fn and(&mut self, f: &Function, g: &Function) -> Function {
        self.and(*f, *g).expect(ROOM)
    }

    fn or(&mut self, f: &Function, g: &Function) -> Function {
        self.or(*f, *g).expect(ROOM)
    }

    fn count(&self, f: &Function) -> f64 {
        self.probability(*f, |_| Odds { p: 0.5, q: 0.5 }).expect(ROOM).p
            * (0..self.variable_count()).map(|_| 2.0).product::<f64>()
    }
}

impl Package for BddVariableSet {
    type Function = Bdd;

    fn constant(&mut self, value: bool) -> Bdd {
        if value { self.mk_true() } else { self.mk_false() }
    }

    fn literal(&mut self, variable: u16, value: bool) -> Bdd {
        self.mk_literal(BddVariable::from_index(variable.into()), value)
    }

    fn and(&mut self, f: &Bdd, g: &Bdd) -> Bdd {
        f.and(g)
    }

    fn or(&mut self, f: &Bdd, g: &Bdd) -> Bdd {
        f.or(g)
    }

    fn count(&self, f: &Bdd) -> f64 {
        f.cardinality()
    }
}

/// A manager of `oxidd`, for functions `F` with or without complement edges.
pub struct Oxidd<F: BooleanFunction> {
    manager: F::ManagerRef,
    variables: u32,
}

impl<F: BooleanFunction> Oxidd<F> {
    /// More than any workload makes, so that it never stops to collect garbage.
    const NODES: usize = 1 << 27;

    pub fn new(
        new_manager: fn(usize, usize, u32) -> F::ManagerRef,
        cache_entries: usize,
        variables: u16,
    ) -> Self {
        let manager = new_manager(Self::NODES, cache_entries, 1);
        manager.with_manager_exclusive(|manager| manager.add_vars(variables.into()));
        Self { manager, variables: variables.into() }
    }
}

impl<F: BooleanFunction> Package for Oxidd<F> {
    type Function = F;

    fn constant(&mut self, value: bool) -> F {
        self.manager.with_manager_shared(|m| if value { F::t(m) } else { F::f(m) })
    }

    fn literal(&mut self, variable: u16, value: bool) -> F {
        let variable = variable.into();
        self.manager
            .with_manager_shared(
                |m| if value { F::var(m, variable) } else { F::not_var(m, variable) },
            )
            .expect(ROOM)
    }

    fn and(&mut self, f: &F, g: &F) -> F {
        f.and(g).expect(ROOM)
    }

    fn or(&mut self, f: &F, g: &F) -> F {
        f.or(g).expect(ROOM)
    }

    fn count(&self, f: &F) -> f64 {
        let mut cache = SatCountCache::<oxidd::util::num::F64, RandomState>::default();
        f.sat_count(self.variables, &mut cache).0
    }
}
