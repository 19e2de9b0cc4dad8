//! Every answer's serde form, which is the command line's JSON too.

mod connection;
mod object;
mod shared;
mod study;
mod supply;

use netrel_graph::{Network, Probability};
use serde::{Serialize, Serializer};

use object::{Object, fields};
use shared::{Isolation, Names, course, forms};

use crate::{
    ExpansionResult, HopBounds, Hops, Importance, Life, MinimalSet, MinimalSets, Pairs, Polynomial,
    Reliability, Run, Selection, SetListing, Shortfall, Standings, Supply, Survival, Upgrade,
};

/// Later versions may add keys. They neither remove nor change one.
const VERSION: u32 = 1;

/// An answer with its network, to be serialised with the names of its parts.
///
/// That is the command line's JSON, less the key `network` that describes the file. An answer by
/// itself has the same form with indices for names, and without what only the network knows: the
/// ends of edges, the segments and the unit of demand. Answers are written and not read back, and
/// need a format that describes itself, as JSON and CBOR do.
///
/// ```
/// use netrel_analysis::{Options, supply};
/// use netrel_graph::Network;
///
/// let mut feeder = Network::from_edges([("plant", "town")])?;
/// feeder.fill_edge_probabilities("0.75".parse()?);
/// let answer = supply(&feeder, &[feeder.find("plant")?], &Options::new())?;
///
/// let form = serde_json::to_value(answer.named(&feeder))?;
/// assert_eq!(form["vertices"][1]["id"], "town");
/// assert_eq!(form["vertices"][1]["unreliability"], 0.25);
/// assert_eq!(serde_json::to_value(&answer)?["vertices"][1]["id"], 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Named<'a, A> {
    answer: &'a A,
    names: Names<'a>,
    importance: Option<&'a Importance>,
    has_parts: bool,
    within: Option<usize>,
    target: Option<Probability>,
}

impl<'a, A> Named<'a, A> {
    fn new(answer: &'a A, names: Names<'a>) -> Self {
        Self { answer, names, importance: None, has_parts: true, within: None, target: None }
    }
}

impl<'a> Named<'a, Supply> {
    /// Adds the measures of [`supply_importance`](crate::supply_importance) for every vertex, edge and risk.
    pub fn with_importance(self, importance: impl Into<Option<&'a Importance>>) -> Self {
        Self { importance: importance.into(), ..self }
    }

    /// Leaves only the figures of the whole network.
    pub fn totals(self) -> Self {
        Self { has_parts: false, ..self }
    }
}

impl<'a> Named<'a, Pairs> {
    /// Adds the measures of [`traffic_importance`](crate::traffic_importance) for every vertex, edge and risk.
    pub fn with_importance(self, importance: impl Into<Option<&'a Importance>>) -> Self {
        Self { importance: importance.into(), ..self }
    }

    /// Adds which pairs miss this availability, and how many.
    pub fn with_target(self, availability: impl Into<Option<Probability>>) -> Self {
        Self { target: availability.into(), ..self }
    }
}

impl Named<'_, HopBounds> {
    /// Adds the chance of arriving within so many hops.
    pub fn within(self, hops: impl Into<Option<usize>>) -> Self {
        Self { within: hops.into(), ..self }
    }
}

/// Each type with its fields, after any values that those borrow.
macro_rules! named_forms {
    ($($name:ty: |$own:ident| $(let $held:ident = $value:expr;)* => $form:expr;)*) => {$(
        impl $name {
            /// Its serde form with the names of `network`, which it is about.
            pub fn named<'a>(&'a self, network: &'a Network) -> Named<'a, Self> {
                Named::new(self, Names(Some(network)))
            }
        }

        impl Serialize for Named<'_, $name> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $own = self;
                $(let $held = $value;)*
                Object((object::Field("version", VERSION), $form)).serialize(serializer)
            }
        }

        forms! { $name: |own| Named::new(own, Names(None)); }
    )*};
}

named_forms! {
    Reliability: |own| => connection::reliability(own.answer, own.answer);
    Selection: |own| => connection::selection(own.answer, own.names);
    Pairs: |own| let isolation = own.importance.map(|_| Isolation::new(own.names)); => fields! {
        ..connection::pairs(own.answer, own.target, own.names),
        ..own.importance.zip(isolation.as_ref()).map(|(answer, all)| supply::added_importance(answer, own.names, all)),
    };
    Upgrade: |own| => connection::upgrade(own.answer, own.names);
    HopBounds: |own| => connection::hops(own.answer, own.within);
    Hops: |own| let bounds = HopBounds::from(own.answer.clone()); => connection::hops(&bounds, None);
    Life: |own| => connection::life(own.answer);
    Survival: |own| let life = Life::from(own.answer.clone()); => connection::life(&life);
    SetListing: |own| => connection::sets(own.answer, own.names);
    MinimalSet: |own| => connection::set(own.answer, own.names);
    // There may be more sets than any file could hold.
    MinimalSets: |own| => (object::Field("count", own.answer.count()), course(own.answer, ()));
    Polynomial: |own| => connection::polynomial(own.answer);
    ExpansionResult: |own| => connection::expansion(own.answer);
    Shortfall: |own| => supply::shortfall(own.answer, own.names);
    Importance: |own| let isolation = Isolation::new(own.names); =>
        supply::importance(own.answer, own.names, &isolation);
    Supply: |own| let isolation = own.has_parts.then(|| Isolation::new(own.names)); => fields! {
        ..supply::totals(own.answer, own.names),
        ..isolation.as_ref().map(|all| supply::parts(own.answer, own.importance, own.names, all)),
    };
    Run: |own| => study::run(own.answer, own.names);
}

forms! { Standings: |own| Object((object::Field("version", VERSION), study::standings(own))); }
