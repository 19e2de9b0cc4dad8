//! What may be wrong with the names, the rows and the columns of a file in any format.

use std::collections::{HashMap, HashSet};

use netrel_graph::Probability;

use super::Builder;
use crate::{
    Format, Location, Note, ReadErrorKind,
    blank::is_missing,
    columns::{Column, Columns, Owner, Role, check_met, ends, passed_over},
    number::{coordinate, is_fraction},
    text::{essence, folded, shown},
};

/// Names are compared for slips of typing in files up to this size, as people keep by hand.
const MOST_TYPED_VERTICES: usize = 10_000;
/// What spreadsheets write where a formula fails.
const FAILED_FORMULAS: [&str; 5] = ["#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!"];

impl Builder<'_> {
    /// Where naming a vertex declares it, a slip of typing or a stray row makes a new one.
    pub(super) fn check_names(&mut self, format: Format) {
        let is_named_by_edges = match format {
            Format::Records => false,
            Format::Dot | Format::GeoJson => !self.lists_vertices && !self.is_own_map,
            _ => self.implicit_vertices,
        };
        if is_named_by_edges {
            self.note_all(
                [self.odd_name(format.is_table()), self.similar_names()].into_iter().flatten(),
            );
        }
    }

    fn similar_names(&self) -> Option<Note> {
        let mut seen = HashMap::new();
        let is_typed = self.network.vertex_count() <= MOST_TYPED_VERTICES;
        self.network.vertices().take_while(|_| is_typed).find_map(|(_, vertex)| {
            let first = seen.insert(essence(vertex.name()), vertex.name())?;
            Some(Note::SimilarNames { first: shown(first), second: shown(vertex.name()) })
        })
    }

    /// The first name that looks like something other than a vertex.
    fn odd_name(&self, is_table: bool) -> Option<Note> {
        let names = || self.network.vertices().map(|(id, vertex)| (id, vertex.name()));
        let decimal = |name: &str| name.contains('.').then(|| coordinate(name))?;
        // Beside `1.1` or `2.5`, the name `0.1` is one of a scheme.
        let has_scheme = names().any(|(_, name)| decimal(name).is_some_and(|number| number > 1.0));
        let (id, name, resembles) = names().find_map(|(id, name)| {
            let resembles = if is_missing(name) || FAILED_FORMULAS.contains(&name) {
                "a missing value"
            } else if !is_table {
                return None;
            } else if name.len() > 1 && name.bytes().all(|byte| b"-=_+:".contains(&byte)) {
                "a ruled line"
            } else if name.contains("->") || name.contains('→') {
                "two names with an arrow between them"
            } else if !has_scheme && is_fraction(name) {
                "a probability, as in a matrix or a table of vertices"
            } else {
                return None;
            };
            Some((id, name, resembles))
        })?;
        let line = self.edges.iter().find(|edge| edge.ends.contains(&id))?.line;
        Some(Note::OddName { line, name: shown(name), resembles })
    }

    /// An asset that is listed twice would pass for a second route.
    pub(super) fn check_ids(&mut self) {
        let is_doubled = self.notes.iter().any(|note| matches!(note, Note::BothDirections { .. }));
        let mut seen = HashSet::new();
        let repeated = self.edges.iter().find_map(|edge| {
            let (id, [a, b]) = (self.edge_assets[edge.asset?].name.as_deref()?, edge.ends);
            let ends = if is_doubled || edge.directed == Some(true) {
                [a, b]
            } else {
                [a.min(b), a.max(b)]
            };
            (!seen.insert((id, ends))).then(|| format!("`{}`", shown(id)))
        });
        let doubt = "is listed twice between the same ends, and was read as two edges side by side: delete one, or give each its own id";
        self.notes.extend(repeated.map(|column| Note::DoubtfulValues { column, doubt }));
    }

    /// Takes the headings of a table beside the network.
    pub(crate) fn note_table(&mut self, columns: &Columns<'_>) {
        let table = Location::new(self.file.as_deref(), None);
        self.notes.extend(passed_over(columns.unread(), Some(table), false));
        self.other_headings
            .extend(columns.names().map(str::to_owned).chain(columns.reserved.clone()));
    }

    /// The same for a table of edges or vertices, whose columns stay with the network's.
    pub(crate) fn note_unread(&mut self, owner: Owner) {
        let table = Location::new(self.file.as_deref(), None);
        let note = passed_over(self.reader(owner).columns.unread(), Some(table), false);
        self.notes.extend(note);
        self.reader(owner).columns.begin_file(None);
    }

    /// Confirms that the columns which the options name are there, and their meanings known.
    pub(super) fn check_options(&self) -> Result<(), ReadErrorKind> {
        let readers = [&self.edge_reader.columns, &self.vertex_reader.columns];
        readers.iter().try_for_each(|own| own.check_chosen())?;
        let others = readers.iter().flat_map(|own| &own.reserved).chain(&self.other_headings);
        let met = readers.into_iter().flat_map(Columns::names).chain(others.map(String::as_str));
        check_met(self.options.meanings.iter().map(|own| &own.0), &met.collect::<Vec<_>>())
    }

    pub(super) fn note_columns(&mut self, format: Format) {
        let mut overlooked = Vec::new();
        for (reader, of_vertices) in [(&self.edge_reader, false), (&self.vertex_reader, true)] {
            if let Some(column) =
                reader.columns.overlooked().filter(|_| reader.probability_columns().is_empty())
            {
                overlooked.push(column.clone());
                self.notes.push(Note::UnusedColumn { column, of_vertices });
            }
            if let Some(column) = reader.percent_column()
                && self.greatest_reliability(of_vertices) <= 0.01
            {
                let doubt = "is in percent, yet no value is above 1: take the unit out of its name if they are fractions";
                self.notes.push(Note::DoubtfulValues { column: column.quoted(), doubt });
            }
            let column = reader.guessed_columns().into_iter().next();
            self.notes.extend(column.map(|column| Note::GuessedLifetimes { column }));
        }
        // The rows of one table may be vertices and edges.
        let readers = [&self.edge_reader.columns, &self.vertex_reader.columns];
        let unread = [0, 1]
            .map(|own| readers[own].unread().filter(move |name| !readers[1 - own].reads(name)));
        let unread = unread.into_iter().flatten().filter(|&name| {
            !overlooked.iter().any(|own| own == name) && !ends::is_noun(&folded(name))
        });
        self.notes.extend(passed_over(
            unread,
            None,
            !format.is_table() && format != Format::GeoJson,
        ));
        let statuses = [Role::InService, Role::OutOfService, Role::Closed];
        for (roles, one_way, is_settled) in [
            (&statuses[..], false, self.options.keep_out_of_service.is_some()),
            (&[Role::OneWay], true, self.options.one_way),
        ] {
            let column =
                readers.iter().find_map(|own| own.with_role(roles)).filter(|_| !is_settled);
            self.notes
                .extend(column.map(|c| Note::UnusedState { column: c.name.clone(), one_way }));
        }
        let vertices = self.network.vertices().filter(|(_, v)| v.probability().is_none()).count();
        if vertices > 0 && vertices < self.network.vertex_count() {
            self.note(Note::VerticesWithoutProbability { vertices });
        }
    }

    fn greatest_reliability(&self, of_vertices: bool) -> f64 {
        let greater = |most: f64, probability: Probability| most.max(probability.p());
        if of_vertices {
            self.network
                .vertices()
                .filter_map(|(_, vertex)| vertex.probability())
                .fold(0.0, greater)
        } else {
            self.network.edges().filter_map(|(_, edge)| edge.probability()).fold(0.0, greater)
        }
    }
}

/// Whether a column could be read under this heading, in some table.
pub(crate) fn is_meaning(heading: &str) -> bool {
    let word = folded(heading);
    let mut owners = [Owner::Edges, Owner::Vertices, Owner::Devices].into_iter();
    owners.any(|owner| Column::of(heading, owner).is_some())
        || ends::is_noun(&word)
        || ends::is_link_noun(&word)
        || word == "risk"
}
