//! The devices: those in the columns of edges, the links that are devices, and those of a table.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    path::PathBuf,
};

use netrel_graph::{Device, EdgeId, End, Network, VertexId};
use smol_str::SmolStr;

use super::Builder;
use crate::{
    Location, Note, ReadError, ReadErrorKind,
    columns::Field,
    fitting::Fitting,
    text::{folded, is_digits, listed, shown},
};

/// What is known of the devices before there are edges to put them on.
#[derive(Default)]
pub(super) struct Inventory {
    /// The kinds of link that are devices, folded.
    kinds: Vec<(String, Device)>,
    /// The file of the table, if there is one.
    table: Option<PathBuf>,
    rows: Vec<Row>,
    dropped_ids: HashSet<SmolStr>,
}

struct Row {
    link: SmolStr,
    node: String,
    fitting: Fitting,
    line: usize,
}

impl Inventory {
    pub(super) fn has_table(&self) -> bool {
        self.table.is_some()
    }
}

/// Whether links of this `kind` are among those `wanted`. A device's own name stands for all the
/// words for it, but `recloser` does not stand for every breaker.
fn is_of_kind(kind: &str, (wanted, device): &(String, Device)) -> bool {
    folded(kind) == *wanted || (wanted == device.name() && kind.parse() == Ok(*device))
}

impl Builder<'_> {
    /// Takes the kinds of link that are devices, and the name of the `table` whose rows were read.
    pub(crate) fn expect_devices(&mut self, table: Option<PathBuf>) -> Result<(), ReadError> {
        for kind in &self.options.device_links {
            let device = kind.parse().map_err(ReadErrorKind::Network)?;
            self.devices.kinds.push((folded(kind), device));
        }
        self.devices.table = table;
        Ok(())
    }

    pub(crate) fn listed_device(
        &mut self,
        link: &str,
        node: String,
        fitting: Fitting,
        line: usize,
    ) -> Result<(), ReadError> {
        if node.is_empty() {
            let problem =
                format!("the device on `{}` has no node: name the end it is at", shown(link));
            return Err(ReadError::syntax(line, problem));
        }
        self.devices.rows.push(Row { link: link.into(), node, fitting, line });
        self.check_count(self.devices.rows.len().div_ceil(2), line)
    }

    /// Leaves out a link that is out of service. The table of devices may still name it.
    pub(crate) fn drop_link(&mut self, id: Option<&str>) {
        self.dropped_links += 1;
        if let Some((survey, id)) = self.survey.as_mut().zip(id) {
            survey.edges.add(id);
        }
        if self.devices.has_table() {
            self.devices.dropped_ids.extend(id.map(SmolStr::from));
        }
    }

    /// The device that an edge is, by its kind and its status.
    pub(super) fn device_link(&self, fields: &[Field<'_>]) -> Result<Option<Device>, ReadError> {
        let record = self.edge_reader.record(fields);
        let is_meant = |wanted: &&_| record.kind().is_some_and(|kind| is_of_kind(kind, wanted));
        let found = self.devices.kinds.iter().find(is_meant);
        found.map(|&(_, device)| record.as_it_stands(device)).transpose()
    }

    /// Places the table's devices, given each id with the number of its edge.
    pub(super) fn settle_devices(&mut self, ids: &[(usize, SmolStr)]) -> Result<(), ReadError> {
        let Inventory { kinds, table, rows, dropped_ids } = std::mem::take(&mut self.devices);
        // Columns in which nothing is a device are about something else, such as routers' names.
        let findings = &mut self.edge_reader.findings;
        match findings.unknown_device.take() {
            Some(fault) if findings.names_devices => return Err(fault),
            fault => self.notes.extend(fault.map(|fault| Note::faulty("unknown devices", &fault))),
        }
        if !kinds.is_empty() {
            let present: BTreeSet<_> = self.network.edges().filter_map(|(_, e)| e.kind()).collect();
            for (wanted, name) in kinds.iter().zip(&self.options.device_links) {
                if !present.iter().any(|kind| is_of_kind(kind, wanted)) {
                    self.notes
                        .push(Note::NoSuchKind { kind: shown(name), kinds: listed(&present) });
                }
            }
        }
        let Some(file) = table.as_deref() else { return Ok(()) };
        if rows.is_empty() {
            let column = Location::new(Some(file), None).to_string();
            let doubt = "lists no device: add a row for each below its header";
            self.notes.push(Note::DoubtfulValues { column, doubt });
        }
        place(&mut self.network, &rows, ids, &dropped_ids)
            .map_err(|error| error.in_file(Some(file)))
    }
}

fn place(
    network: &mut Network,
    rows: &[Row],
    ids: &[(usize, SmolStr)],
    dropped_ids: &HashSet<SmolStr>,
) -> Result<(), ReadError> {
    // None stands for several edges.
    let mut edges: HashMap<(&str, VertexId), Option<EdgeId>> = HashMap::new();
    for (edge, id) in ids.iter().map(|(index, id)| (EdgeId::new(*index), id.as_str())) {
        for end in End::BOTH {
            let found = edges.entry((id, network[edge].vertex(end))).or_insert(Some(edge));
            *found = found.filter(|&other| other == edge);
        }
    }
    let mut placed: HashMap<(EdgeId, End), (Fitting, usize)> = HashMap::new();
    for row @ &Row { ref link, ref node, fitting, line } in rows {
        let vertex = spellings(node).find_map(|name| network.vertex_named(name));
        let found =
            vertex.and_then(|at| spellings(link).find_map(|id| Some((at, *edges.get(&(id, at))?))));
        let (vertex, edge) = match found {
            Some((vertex, Some(edge))) => (vertex, edge),
            Some(_) => {
                return Err(
                    ReadErrorKind::AmbiguousLink { link: shown(link), node: shown(node) }.at(line)
                );
            }
            None if spellings(link).any(|id| dropped_ids.contains(id)) => continue,
            None => return Err(misplaced(network, row, ids).at(line)),
        };
        // Both ends of a loop are at the node, and take a row each.
        let is_second =
            placed.contains_key(&(edge, End::Source)) && network[edge].target() == vertex;
        let end = network[edge].end_at(vertex).filter(|_| !is_second).unwrap_or(End::Target);
        let (earlier, other_line) = placed.entry((edge, end)).or_insert((fitting, line));
        *earlier = earlier.joined(fitting).ok_or_else(|| unequal(*other_line, line))?;
        earlier.assign(network, edge, end).map_err(super::refused(line))?;
    }
    Ok(())
}

/// A name, and then the whole number that a data frame may have saved as `17.0`.
fn spellings(name: &str) -> impl Iterator<Item = &str> {
    [name].into_iter().chain(name.strip_suffix(".0").filter(|whole| is_digits(whole)))
}

pub(super) fn unequal(other_line: usize, line: usize) -> ReadError {
    ReadErrorKind::UnequalDevices { other_line }.at(line)
}

fn misplaced(network: &Network, row: &Row, ids: &[(usize, SmolStr)]) -> ReadErrorKind {
    let link = shown(&row.link);
    let Some(&(edge, _)) = ids.iter().find(|(_, id)| spellings(&row.link).any(|link| link == id))
    else {
        return ReadErrorKind::UnknownLink { link, example: ids.first().map(|(_, id)| shown(id)) };
    };
    let ends = End::BOTH.map(|end| shown(network[network[EdgeId::new(edge)].vertex(end)].name()));
    ReadErrorKind::NotAnEnd { link, node: shown(&row.node), ends }
}
