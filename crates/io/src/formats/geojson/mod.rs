//! GeoJSON as GIS tools export it: each line is an edge, and a point describes a vertex.

mod ends;
mod gaps;
mod layer;
mod links;
mod sites;
mod space;

use super::{
    json::fields,
    json_value::{Json, Object, prepare},
};
use crate::{
    Note, ReadError, ReadErrorKind,
    blank::is_blank,
    builder::Builder,
    columns::{Field, Role},
    text::Lines,
    values::Place,
};
use layer::Layer;
use links::Link;
use sites::{Site, Sites};
use space::Space;

/// What precedes each feature in a GeoJSON text sequence.
const RECORD_SEPARATOR: char = '\x1E';

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let spaced = text.contains(RECORD_SEPARATOR).then(|| text.replace(RECORD_SEPARATOR, " "));
    let text = prepare(spaced.as_deref().unwrap_or(text))?;
    let layer = Layer::read(&text, builder)?;
    builder.drawing.crs = layer.crs.as_deref().map(str::to_owned);
    if layer.is_own {
        return read_own(layer, &mut Lines::new(&text), builder);
    }
    let space = Space::of(layer.crs.as_deref(), layer.positions());
    let (mut links, mut skipped) = links::of(&layer, space, builder)?;
    if links.is_empty() {
        let problem = "has no lines: export the layer that holds the links".into();
        return Err(ReadErrorKind::Syntax { problem }.into());
    }
    links::orient(&mut links, space);
    let mut sites = Sites::new(&links, space);
    skipped.extend(sites.add_points(&layer.points, &links));
    skipped.extend(&layer.others);
    if let Some(&line) = skipped.iter().min() {
        builder.note(Note::SkippedFeatures { features: skipped.len(), line });
    }
    let ends = sites.add_ends(&links);
    if let Some(example) = sites.first_joint(&links, &ends) {
        builder.note(Note::EndsByPlace { example });
        builder.note_all(gaps::unjoined(&links, space));
    }
    builder.note_all(gaps::torn(&links, &ends, &sites.list, space));
    builder.survey.iter_mut().for_each(|survey| survey.has_only_lines = layer.points.is_empty());
    let mut feeder = Feeder { builder, space, lines: Lines::new(&text) };
    sites.list.iter().try_for_each(|site| feeder.vertex(site))?;
    (links.iter().zip(ends))
        .try_for_each(|(link, ends)| feeder.edge(link, ends.map(|end| &*sites.list[end].name)))
}

/// Reads a map that was written here by its properties alone.
fn read_own(
    layer: Layer<'_>,
    lines: &mut Lines<'_>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    builder.is_own_map = true;
    let points = layer.points.into_iter().map(|own| (own.line, own.properties, Vec::new()));
    let mut all: Vec<_> = points
        .chain(layer.lines.into_iter().map(|own| (own.line, own.properties, own.geometry)))
        .collect();
    all.sort_by_key(|own| own.0);
    for (line, mut properties, parts) in all {
        let names = ["vertex", "source", "target"].map(|key| properties.get(key).map(Json::text));
        properties.0.retain(|(key, _)| !["vertex", "source", "target"].contains(&&**key));
        match names {
            [Some(name), ..] => {
                let fields = fields(&properties, &mut builder.vertex_reader.columns, lines)?;
                builder.vertex(&name, &fields, line)?;
            }
            [_, Some(a), Some(b)] => {
                let fields = fields(&properties, &mut builder.edge_reader.columns, lines)?;
                builder.edge([&a, &b], None, &fields, line)?;
                builder.draw(parts);
            }
            _ => {
                let problem =
                    "this feature needs a `vertex`, or a `source` and a `target`: add them";
                return Err(ReadError::syntax(line, problem));
            }
        }
    }
    Ok(())
}

/// Hands properties to the builder, along with what the geometry says.
struct Feeder<'a, 'b, 'o> {
    builder: &'b mut Builder<'o>,
    space: Space,
    lines: Lines<'a>,
}

impl Feeder<'_, '_, '_> {
    fn vertex(&mut self, site: &Site<'_>) -> Result<(), ReadError> {
        if self.builder.lists_vertices {
            let network = self.builder.network();
            let unplaced =
                network.vertex_named(&site.name).filter(|&id| network[id].position().is_none());
            let Some((vertex, position)) = unplaced.zip(site.place) else { return Ok(()) };
            let place = Place { position, in_degrees: self.space == Space::Degrees };
            return self.builder.locate(vertex, place, site.line);
        }
        let columns = &mut self.builder.vertex_reader.columns;
        let place = site.place.map(|at| [at.x(), at.y()].map(exact));
        let values = self.space.axes().into_iter().zip(place.iter().flatten().map(String::as_str));
        let mut all = columns.fields(values, site.line)?;
        all.extend(fields(
            site.properties.unwrap_or(&Object::default()),
            columns,
            &mut self.lines,
        )?);
        self.builder.vertex(&site.name, &all, site.line)
    }

    fn edge(&mut self, link: &Link<'_>, ends: [&str; 2]) -> Result<(), ReadError> {
        let columns = &mut self.builder.edge_reader.columns;
        let mut all = fields(link.properties, columns, &mut self.lines)?;
        let is_length = |field: &Field<'_>| {
            columns.get(field.column).role == Role::Length && !is_blank(&field.text)
        };
        if !(link.parts.is_empty() || all.iter().any(is_length)) {
            let text = exact(link.parts.iter().map(|part| self.space.length(part)).sum()).into();
            let column = columns.measured_length(self.space.unit())?;
            all.extend(column.map(|column| Field { column, text, line: link.line }));
        }
        self.builder.edge(ends, None, &all, link.line)?;
        self.builder.draw(link.parts.to_vec());
        Ok(())
    }
}

/// A number in a notation that no decimal mark in the options can change.
fn exact(number: f64) -> String {
    format!("{number:e}")
}
