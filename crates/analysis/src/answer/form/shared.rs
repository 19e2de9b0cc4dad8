//! The fields that many answers have.

use netrel_bdd::Limit;
use netrel_graph::{Cause, Component, Device, EdgeId, End, Network, Segments, VertexId};
use serde::{Serialize, Serializer};

use super::object::{Field, Fields, Key, List, Number, fields, object};
use crate::{Answer, Approach, Basis, Count, Ended, Figure, Interval, Measures};

/// What an answer is written with.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Names<'a>(pub(super) Option<&'a Network>);

/// A part's name, or its index if there is no network.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Name<'a> {
    Text(Option<&'a str>),
    Index(usize),
}

impl<'a> Names<'a> {
    /// An id that is not of the network has no name.
    pub(super) fn of(self, cause: impl Into<Cause>) -> Name<'a> {
        match (self.0, cause.into()) {
            (Some(all), Cause::Component(Component::Edge(id))) => {
                Name::Text(all.edge(id).and_then(|own| own.name()))
            }
            (Some(all), Cause::Component(Component::Vertex(id))) => {
                Name::Text(all.vertex(id).map(netrel_graph::Vertex::name))
            }
            (Some(all), Cause::Risk(id)) => Name::Text(all.risk(id).map(netrel_graph::Risk::name)),
            (None, Cause::Component(Component::Edge(id))) => Name::Index(id.index()),
            (None, Cause::Component(Component::Vertex(id))) => Name::Index(id.index()),
            (None, Cause::Risk(id)) => Name::Index(id.index()),
        }
    }

    pub(super) fn list<T: Into<Cause> + Copy>(self, ids: &[T]) -> Vec<Name<'a>> {
        ids.iter().map(|&id| self.of(id)).collect()
    }

    /// An edge's own id, and its ends.
    pub(super) fn edge(self, id: EdgeId) -> impl Fields {
        let ends = self.0.and_then(|network| network.edge(id));
        let ends = ends.map(
            |own| fields! { "source": self.of(own.source()), "target": self.of(own.target()) },
        );
        fields! { "id": self.of(id), ..ends }
    }

    pub(super) fn demand_unit(self) -> Option<&'a str> {
        self.0?.demand_unit()
    }
}

/// A network's segments, if it has devices.
pub(super) struct Isolation<'a> {
    names: Names<'a>,
    segments: Option<Segments>,
}

impl<'a> Isolation<'a> {
    pub(super) fn new(names: Names<'a>) -> Self {
        Self { names, segments: names.0.filter(|own| own.has_devices()).map(Segments::new) }
    }

    pub(super) fn of(&self, component: Component) -> impl Fields + use<> {
        let is_known = |_: &&Segments| self.names.0.is_some_and(|own| own.check(component).is_ok());
        let segment = self.segments.as_ref().filter(is_known).map(|all| all.of(component));
        self.names.0.map(|_| Field("segment", segment))
    }

    /// Every segment, with its members and the devices that isolate it.
    pub(super) fn all(&self) -> impl Fields {
        self.names.0.map(|network| {
            let device = move |&(edge, end): &(EdgeId, End)| {
                let own = &network[edge];
                object! {
                    "edge": edge,
                    "link": own.name(),
                    "node": network[own.vertex(end)].name(),
                    "device": own.device(end).map(Device::name),
                }
            };
            let ids = 0..self.segments.as_ref().map_or(0, Segments::count);
            let segments = ids.filter_map(move |index| {
                let (all, id) = (self.segments.as_ref()?, netrel_graph::SegmentId::new(index));
                let (mut vertices, mut edges) = (Vec::<VertexId>::new(), Vec::new());
                for &member in all.members(id) {
                    match member {
                        Component::Vertex(vertex) => vertices.push(vertex),
                        Component::Edge(edge) => edges.push(edge),
                    }
                }
                let devices = List(all.boundary(id).iter().map(device));
                Some(object! { "vertices": self.names.list(&vertices), "edges": edges, "isolated_by": devices })
            });
            Field("segments", List(segments))
        })
    }
}

/// A figure's value under `key`, with `KEY_bounds`. In an answer that is an estimate it has `KEY_interval` too.
pub(super) fn figure(key: &'static str, figure: Figure, basis: Basis) -> impl Fields {
    let interval =
        (basis == Basis::Estimate).then(|| Field(Key(key, "_interval"), figure.interval()));
    fields! { key: Number(figure.value()), (Key(key, "_bounds")): figure.bounds(), ..interval }
}

/// The intervals of an estimate's main figures.
pub(super) fn intervals<const N: usize>(
    figures: [(&'static str, Option<Figure>); N],
) -> impl Fields {
    let field =
        |(key, own): (_, Option<Figure>)| Field(Key(key, "_interval"), own.map(Figure::interval));
    Vec::from(figures.map(field))
}

/// What an answer rests on, how it was reached and why the work ended. `estimate` is what it says
/// of an estimate besides its samples.
pub(super) fn course(answer: &dyn Answer, estimate: impl Fields) -> impl Fields {
    let estimate = answer.samples().map(
        |samples| object! { "samples": samples, "confidence": Figure::CONFIDENCE, ..estimate },
    );
    fields! {
        "exact": answer.basis() == Basis::Exact,
        "basis": answer.basis(),
        "estimate": estimate,
        "approach": answer.approach(),
        "ended": answer.ended(),
        "stopped": answer.stopped().map(|stop| match stop.limit() {
            Limit::Memory(_) => "memory",
            Limit::Time(_) => "time",
            _ => "cancelled",
        }),
    }
}

pub(super) fn measures(own: Measures) -> impl Fields {
    fields! {
        "birnbaum": own.birnbaum(),
        "criticality": own.criticality().map(Number),
        "achievement_worth": own.achievement_worth().map(Number),
        "reduction_worth": own.reduction_worth().map(Number),
    }
}

/// Implements `Serialize` for each type as that of the expression.
macro_rules! forms {
    ($($name:ty: |$own:ident| $form:expr;)*) => {$(
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $own = self;
                $form.serialize(serializer)
            }
        }
    )*};
}

pub(super) use forms;

forms! {
    Interval: |own| [Number(own.low()), Number(own.high())];
    Basis: |own| own.name();
    Ended: |own| own.name();
    // As text, since it may have more digits than any number of a format.
    Count: |own| own.to_string();
    Measures: |own| object! { ..measures(*own) };
    Figure: |own| object! {
        "value": Number(own.value()),
        "bounds": own.bounds(),
        "interval": own.interval(),
        "basis": own.basis(),
    };
    Approach: |own| object! {
        "algorithm": own.algorithm().name(),
        "width": own.width(),
        "order": own.order_name(),
        "edge_order": own.edge_order(),
        "merges": own.merges(),
    };
}
