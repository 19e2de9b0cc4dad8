//! The one place where every format's vertices and edges become a network.

mod assets;
mod checks;
mod devices;
mod directions;
mod extras;
mod joins;
mod loads;
mod risks;

use std::{collections::HashMap, path::PathBuf};

pub(crate) use checks::is_meaning;
pub(crate) use joins::{Ids, Survey};
use netrel_graph::{Component, Device, Network, NetworkError, VertexId};
use smol_str::SmolStr;

use crate::{
    Format, Loaded, Note, ReadError, ReadErrorKind, ReadOptions, Topic,
    asset::Asset,
    columns::{Field, Owner},
    direction::Arrows,
    draft::Draft,
    loaded::Origin,
    map::Drawing,
    text::shown,
    values::{Interpreter, Place, Values, lifetime_fault},
};

/// Groups and defaults may stand for this many bytes, and [`EXPANSION_FACTOR`] times the file.
const FREE_EXPANSION: usize = 64 << 20;
const EXPANSION_FACTOR: usize = 32;

/// An end that names a vertex before its declaration.
struct Awaited {
    edge: usize,
    side: usize,
    name: Box<str>,
}

struct Declaration {
    values: Values,
    asset: Asset,
    place: Option<Place>,
    risks: Vec<String>,
    customers: Option<f64>,
    load: Option<f64>,
    is_dropped: bool,
    line: usize,
}

#[expect(clippy::struct_excessive_bools, reason = "each is a fact about the file")]
pub(crate) struct Builder<'o> {
    pub(crate) options: &'o ReadOptions,
    /// The file that is being read, for the notes that name it.
    pub(crate) file: Option<PathBuf>,
    pub(crate) edge_reader: Interpreter<'o>,
    pub(crate) vertex_reader: Interpreter<'o>,
    /// Whether edges that do not say are directed.
    pub(crate) directed: bool,
    /// Whether naming a vertex in an edge is enough to declare it.
    pub(crate) implicit_vertices: bool,
    /// Whether a table has declared them all.
    pub(crate) lists_vertices: bool,
    /// Whether the file is a map that was written here, and so declares them.
    pub(crate) is_own_map: bool,
    /// If there is one, only ids are gathered.
    pub(crate) survey: Option<Survey>,
    pub(crate) drawing: Drawing,
    /// For the edges, and for the vertices.
    joined: [joins::Rows; 2],
    /// Those of the tables of risks and devices.
    other_headings: Vec<String>,
    dropped_vertices: Vec<VertexId>,
    network: Network,
    vertex_lines: Vec<usize>,
    /// Lifetimes wait until the whole file bears them out.
    vertex_lifetimes: Vec<(VertexId, Values)>,
    groups: HashMap<String, Declaration>,
    edges: Vec<Draft>,
    edge_assets: Vec<Asset>,
    extras: extras::Extras,
    risks: risks::Register,
    devices: devices::Inventory,
    loads: loads::Loads,
    awaited: Vec<Awaited>,
    /// The links that were left out for being out of service.
    pub(crate) dropped_links: usize,
    /// The edges of a directed graph that are drawn as leading both ways.
    arrowless_edges: usize,
    notes: Vec<Note>,
    topical_notes: Vec<(Topic, Note)>,
    expansion_left: usize,
}

impl<'o> Builder<'o> {
    pub(crate) fn new(options: &'o ReadOptions, bytes: usize) -> Self {
        Self {
            options,
            file: None,
            edge_reader: Interpreter::new(Owner::Edges, options),
            vertex_reader: Interpreter::new(Owner::Vertices, options),
            directed: false,
            implicit_vertices: false,
            lists_vertices: false,
            is_own_map: false,
            survey: None,
            drawing: Drawing::default(),
            joined: Default::default(),
            other_headings: Vec::new(),
            dropped_vertices: Vec::new(),
            network: Network::new(),
            vertex_lines: Vec::new(),
            vertex_lifetimes: Vec::new(),
            groups: HashMap::new(),
            edges: Vec::new(),
            edge_assets: Vec::new(),
            extras: extras::Extras::default(),
            risks: risks::Register::default(),
            devices: devices::Inventory::default(),
            loads: loads::Loads::default(),
            awaited: Vec::new(),
            dropped_links: 0,
            arrowless_edges: 0,
            notes: Vec::new(),
            topical_notes: Vec::new(),
            expansion_left: bytes.saturating_mul(EXPANSION_FACTOR).saturating_add(FREE_EXPANSION),
        }
    }

    /// What it has been told of a table that is no part of a network.
    pub(crate) fn into_notes(self) -> Vec<Note> {
        self.notes
    }

    /// The vertices so far.
    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    /// The edges so far.
    pub(crate) fn edges(&self) -> &[Draft] {
        &self.edges
    }

    pub(crate) fn reader(&mut self, owner: Owner) -> &mut Interpreter<'o> {
        if owner == Owner::Edges { &mut self.edge_reader } else { &mut self.vertex_reader }
    }

    /// Keeps the first note of each kind.
    pub(crate) fn note(&mut self, note: Note) {
        let kind = std::mem::discriminant;
        if self.notes.iter().all(|earlier| kind(earlier) != kind(&note)) {
            self.notes.push(note);
        }
    }

    /// Keeps a note, whatever others there are.
    pub(crate) fn add_note(&mut self, note: Note) {
        self.notes.push(note);
    }

    pub(crate) fn note_on(&mut self, topic: Topic, note: Note) {
        self.topical_notes.push((topic, note));
    }

    pub(crate) fn note_all(&mut self, notes: impl IntoIterator<Item = Note>) {
        for note in notes {
            self.note(note);
        }
    }

    /// Accounts for memory that the file stands for without spelling it out.
    pub(crate) fn expand(&mut self, bytes: usize, line: usize) -> Result<(), ReadError> {
        let left = self.expansion_left.checked_sub(bytes);
        self.expansion_left = left.ok_or_else(|| ReadErrorKind::TooMuchExpansion.at(line))?;
        Ok(())
    }

    pub(crate) fn check_count(&self, count: usize, line: usize) -> Result<(), ReadError> {
        let limit = self.options.max_components;
        if count > limit {
            Err(ReadErrorKind::TooManyComponents { limit }.at(line))
        } else {
            Ok(())
        }
    }

    pub(crate) fn vertex(
        &mut self,
        name: &str,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<(), ReadError> {
        if let Some(survey) = &mut self.survey {
            survey.vertices.add(name);
            self.network.ensure_vertex(name).map_err(refused(line))?;
            return self.check_count(self.network.vertex_count(), line);
        }
        let declaration = self.declaration(name, fields, line)?;
        self.declare(name, declaration).map(drop)
    }

    /// A node that holds others. It becomes a vertex only if an edge ends at it.
    pub(crate) fn group(
        &mut self,
        name: &str,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<(), ReadError> {
        let declaration = self.declaration(name, fields, line)?;
        self.groups.insert(name.to_owned(), declaration);
        self.check_count(self.groups.len(), line)
    }

    fn declaration(
        &mut self,
        name: &str,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<Declaration, ReadError> {
        let fields = &*self.with_row(Owner::Vertices, Some(name), fields);
        let place = self.vertex_reader.record(fields).place().unwrap_or_else(|line| {
            self.note(Note::InvalidCoordinates { line });
            None
        });
        let (values, asset) = self.vertex_reader.values(fields)?;
        let risks = self.vertex_reader.record(fields).risks();
        let customers = self.vertex_reader.record(fields).customers();
        let customers = self.vertex_reader.findings.tolerate(
            "faulty numbers of customers",
            customers,
            false,
        )?;
        let load = self.read_load(fields);
        let is_dropped = self.options.drops_out_of_service() && {
            let is_out = self.vertex_reader.record(fields).in_service(false).map(|is_in| !is_in);
            self.vertex_reader.findings.tolerate("unknown states of vertices", is_out, false)?
        };
        Ok(Declaration { values, asset, place, risks, customers, load, is_dropped, line })
    }

    fn declare(&mut self, name: &str, declaration: Declaration) -> Result<VertexId, ReadError> {
        let Declaration { mut values, asset, place, risks, customers, load, is_dropped, line } =
            declaration;
        self.check_count(self.network.vertex_count() + 1, line)?;
        let vertex = self.network.add_vertex(name).map_err(refused(line))?;
        self.vertex_lines.push(line);
        self.expose(vertex, &risks, line)?;
        self.loads.all.extend(load.map(|load| (vertex, load)));
        self.dropped_vertices.extend(is_dropped.then_some(vertex));
        place.map_or(Ok(()), |place| self.locate(vertex, place, line))?;
        if values.lifetime.is_some() {
            let lifetime = values.lifetime.take();
            let waiting = Values { lifetime, tentative: values.tentative, ..Values::default() };
            self.vertex_lifetimes.push((vertex, waiting));
        }
        assign(&mut self.network, vertex.into(), &values, &self.vertex_reader)
            .and_then(|()| asset.assign(&mut self.network, vertex.into()))
            .and_then(|()| customers.map_or(Ok(()), |n| self.network.set_customers(vertex, n)))
            .map_err(refused(line))?;
        Ok(vertex)
    }

    pub(crate) fn locate(
        &mut self,
        vertex: VertexId,
        place: Place,
        line: usize,
    ) -> Result<(), ReadError> {
        // Projected coordinates are often filed under longitude and latitude.
        if place.in_degrees && self.network.set_geographic_position(vertex, place.position).is_ok()
        {
            return Ok(());
        }
        self.network.set_position(vertex, place.position).map_err(refused(line))
    }

    /// Adds an edge. Its fields may overrule its `arrows`, which overrule the file's default.
    pub(crate) fn edge(
        &mut self,
        names: [&str; 2],
        arrows: Option<Arrows>,
        fields: &[Field<'_>],
        line: usize,
    ) -> Result<(), ReadError> {
        let has_use = self.survey.is_some() || !self.joined[0].is_empty();
        let id = has_use.then(|| self.edge_reader.record(fields).id().map(SmolStr::from)).flatten();
        if let Some(survey) = &mut self.survey {
            survey.add_edge(id.as_deref(), names);
            let count = survey.edges.len().max(survey.vertices.len());
            return self.check_count(count, line);
        }
        self.check_count(self.edges.len() + 1, line)?;
        let fields = &*self.with_row(Owner::Edges, id.as_deref(), fields);
        let arrows = self.arrows(arrows, fields, line)?;
        let directed = arrows.map(Arrows::is_directed);
        let itself = self.device_link(fields)?;
        let dropped = self.options.drops_out_of_service()
            && !self.edge_reader.record(fields).in_service(itself == Some(Device::Tie))?;
        // Even a reversed edge looks its names up in the file's order, which numbers the vertices.
        let sides = if arrows == Some(Arrows::Back) { [1, 0] } else { [0, 1] };
        let found = [self.end(names[0], sides[0], line)?, self.end(names[1], sides[1], line)?];
        let ends = sides.map(|side| found[side]);
        let (values, mut own) = self.edge_reader.values(fields)?;
        own.name = id.or(own.name);
        if dropped {
            self.drop_link(own.name.as_deref());
        } else {
            let fittings = self.edge_reader.fittings(fields, itself)?;
            let id = own.name.as_ref().filter(|_| self.devices.has_table());
            self.extras.fit(sides.map(|side| fittings[side]), id, line);
        }
        let asset = (own != Asset::default()).then_some(self.edge_assets.len());
        self.edge_assets.extend(asset.map(|_| own));
        self.read_extras(fields, dropped, line)?;
        self.edges.push(Draft { ends, directed, dropped, values, asset, line });
        Ok(())
    }

    fn end(&mut self, name: &str, side: usize, line: usize) -> Result<VertexId, ReadError> {
        if self.implicit_vertices {
            if self.joined[1].contains_key(name) && self.network.vertex_named(name).is_none() {
                self.vertex(name, &[], line)?;
            }
            let vertex = self.network.ensure_vertex(name).map_err(refused(line))?;
            self.vertex_lines.resize(self.network.vertex_count(), line);
            self.check_count(self.network.vertex_count(), line)?;
            return Ok(vertex);
        }
        Ok(self.network.vertex_named(name).unwrap_or_else(|| {
            self.awaited.push(Awaited { edge: self.edges.len(), side, name: name.into() });
            VertexId::new(usize::MAX)
        }))
    }

    pub(crate) fn finish(mut self, format: Format) -> Result<Loaded, ReadError> {
        self.resolve_awaited()?;
        if self.network.vertex_count() == 0 {
            return Err(ReadErrorKind::Empty.into());
        }
        self.check_options()?;
        self.check_names(format);
        self.settle_lifetimes()?;
        self.drop_links();
        self.settle_directions()?;
        self.check_ids();
        let edge_lines = self.add_edges()?;
        self.settle_loads()?;
        self.settle_assets(&edge_lines)?;
        let costs = self.settle_extras(&edge_lines)?;
        self.note_columns(format);
        self.note_risks();
        let origin = |reader: &Interpreter<'_>, lines| Origin {
            file: None,
            lines,
            probability_columns: reader.probability_columns(),
            lifetime_columns: reader.lifetime_columns(),
        };
        let loaded = Loaded {
            edges: origin(&self.edge_reader, edge_lines),
            vertices: origin(&self.vertex_reader, self.vertex_lines),
            network: self.network,
            costs,
            format,
            notes: self.notes,
            topical_notes: self.topical_notes,
            drawing: self.drawing,
        };
        loaded.without(&self.dropped_vertices)
    }

    fn resolve_awaited(&mut self) -> Result<(), ReadError> {
        for Awaited { edge, side, name } in std::mem::take(&mut self.awaited) {
            let line = self.edges[edge].line;
            self.edges[edge].ends[side] = match self.groups.remove(&*name) {
                Some(group) => self.declare(&name, group)?,
                None => (self.network.vertex_named(&name))
                    .ok_or_else(|| ReadErrorKind::undeclared(&name).at(line))?,
            };
        }
        if !self.groups.is_empty() {
            self.note(Note::SkippedGroups { groups: self.groups.len() });
        }
        Ok(())
    }

    /// Keeps all lifetimes or none, since a component without one could pass for perfect.
    fn settle_lifetimes(&mut self) -> Result<(), ReadError> {
        if let Some((cause, line)) = lifetime_fault([&self.edge_reader, &self.vertex_reader]) {
            let note = Note::LifetimesLeftOut { cause, line };
            // Rates per km give no lifetimes, which is no fault in a file made for repair.
            if self.is_rated_by_length() {
                self.topical_notes.push((Topic::Lifetimes, note));
            } else {
                self.note(note);
            }
            self.edge_reader.drop_lifetimes();
            self.vertex_reader.drop_lifetimes();
        }
        for (vertex, values) in &self.vertex_lifetimes {
            assign(&mut self.network, (*vertex).into(), values, &self.vertex_reader)
                .map_err(ReadErrorKind::Network)?;
        }
        Ok(())
    }

    fn drop_links(&mut self) {
        self.edges.retain(|edge| !edge.dropped);
        let is_news = self.dropped_links > 0 || self.dropped_vertices.is_empty();
        if self.options.drops_out_of_service() && is_news {
            self.note(Note::DroppedLinks { links: self.dropped_links });
        }
    }

    /// Moves the drafts into the network, and returns their lines.
    fn add_edges(&mut self) -> Result<Vec<usize>, ReadError> {
        self.network.shrink_to_fit();
        self.edges.shrink_to_fit();
        let (network, assets) = (&mut self.network, std::mem::take(&mut self.edge_assets));
        let add = |Draft { ends: [a, b], directed, values, asset, line, .. }| {
            let directed = directed == Some(true);
            if directed { network.add_directed_edge(a, b) } else { network.add_edge(a, b) }
                .and_then(|edge| {
                    assign(network, edge.into(), &values, &self.edge_reader)?;
                    asset.map_or(Ok(()), |index| assets[index].assign(network, edge.into()))
                })
                .map(|()| line)
                .map_err(refused(line))
        };
        let lines =
            std::mem::take(&mut self.edges).into_iter().map(add).collect::<Result<Vec<_>, _>>()?;
        self.network.shrink_to_fit();
        // A copy, since collecting keeps all the room that the drafts had.
        Ok(lines.clone())
    }
}

fn assign(
    network: &mut Network,
    component: Component,
    values: &Values,
    reader: &Interpreter<'_>,
) -> Result<(), NetworkError> {
    if let Some(label) = &values.label {
        network.set_label(component, label)?;
    }
    if let Some(probability) = values.probability {
        network.set_probability(component, probability)?;
    }
    let lifetime = reader.confirmed_lifetime(values);
    lifetime.map_or(Ok(()), |lifetime| network.set_lifetime(component, lifetime))
}

fn refused(line: usize) -> impl Fn(NetworkError) -> ReadError {
    move |mut error| {
        if let NetworkError::DuplicateVertex { name, .. } = &mut error {
            *name = shown(name);
        }
        ReadErrorKind::Network(error).at(line)
    }
}
