//! The features of a file, sorted by their geometry.

use std::borrow::Cow;

use netrel_graph::Position;

use crate::{
    ReadError,
    builder::Builder,
    formats::json_value::{Json, Object},
    map::{MARK, Part},
    text::{Lines, shown},
};

pub(super) struct Feature<'a, G> {
    pub(super) properties: Object<'a>,
    pub(super) geometry: G,
    pub(super) line: usize,
}

#[derive(Default)]
pub(super) struct Layer<'a> {
    /// The name of the coordinate reference system, which GDAL writes unless it is WGS 84.
    pub(super) crs: Option<Cow<'a, str>>,
    /// Whether it was written here.
    pub(super) is_own: bool,
    /// Features with no geometry are here too, since they may name their ends.
    pub(super) lines: Vec<Feature<'a, Vec<Part>>>,
    pub(super) points: Vec<Feature<'a, Position>>,
    /// The lines of the file on which other features begin, such as polygons.
    pub(super) others: Vec<usize>,
}

impl<'a> Layer<'a> {
    /// Reads collections, lists or single features, one after another.
    pub(super) fn read(text: &'a str, builder: &Builder<'_>) -> Result<Self, ReadError> {
        let mut parser = Parser { layer: Self::default(), lines: Lines::new(text) };
        for root in Json::sequence(text) {
            for feature in parser.features(root?)? {
                let line = parser.feature(feature)?;
                builder
                    .check_count(parser.layer.lines.len().max(parser.layer.points.len()), line)?;
            }
        }
        Ok(parser.layer)
    }

    pub(super) fn positions(&self) -> impl Iterator<Item = Position> {
        let of_lines = self.lines.iter().flat_map(|line| line.geometry.iter().flatten().copied());
        of_lines.chain(self.points.iter().map(|point| point.geometry))
    }
}

/// All that one geometry holds.
#[derive(Default)]
struct Shapes {
    parts: Vec<Part>,
    points: Vec<Position>,
    has_others: bool,
}

struct Parser<'a> {
    layer: Layer<'a>,
    lines: Lines<'a>,
}

impl<'a> Parser<'a> {
    fn error(&mut self, place: Json<'_>, problem: impl Into<String>) -> ReadError {
        ReadError::syntax(self.lines.of(place.0), problem)
    }

    fn features(&mut self, root: Json<'a>) -> Result<Vec<Json<'a>>, ReadError> {
        let Some(object) = root.object() else { return self.list(root, "features") };
        match object.get(MARK.0) {
            Some(version) if version.0 != MARK.1 => {
                return Err(self.error(version, "a later release wrote this map: update netrel"));
            }
            version => self.layer.is_own |= version.is_some(),
        }
        let crs = object.get("crs").and_then(|crs| crs.object()?.get("properties")?.object());
        if let Some(name) = crs.and_then(|crs| crs.get("name").or(crs.get("code")))
            && *self.layer.crs.get_or_insert(name.text()) != name.text()
        {
            return Err(self.error(name, "a second coordinate system begins: convert all to one"));
        }
        // Shapes with no properties are exported as one collection of geometries.
        match object.get("features").or(object.get("geometries")) {
            Some(list) => self.list(list, "features"),
            None => Ok(vec![root]),
        }
    }

    fn list(&mut self, value: Json<'a>, what: &str) -> Result<Vec<Json<'a>>, ReadError> {
        value.array().ok_or_else(|| self.error(value, format!("the {what} must be a list")))
    }

    /// Files a feature or a bare geometry, and returns its line.
    fn feature(&mut self, feature: Json<'a>) -> Result<usize, ReadError> {
        let line = self.lines.of(feature.0);
        let is_feature =
            |members: &Object<'a>| members.get("type").or(members.get("geometry")).is_some();
        let members = feature.object().filter(is_feature).ok_or_else(|| {
            ReadError::syntax(
                line,
                "this is no GeoJSON feature: it needs a `type` and a `geometry`",
            )
        })?;
        let mut shapes = Shapes::default();
        let bare = members.get("coordinates").map(|_| feature);
        if let Some(geometry) = members.get("geometry").or(bare).filter(|value| value.0 != "null") {
            self.geometry(geometry, &mut shapes)?;
        }
        let mut properties = members.get("properties").and_then(Json::object).unwrap_or_default();
        // An `id` beside the properties counts as one of them, and so do a tool's own members.
        let is_own =
            |key: &str| !["type", "geometry", "coordinates", "properties", "bbox"].contains(&key);
        properties.0.extend(members.0.into_iter().filter(|(key, _)| is_own(key)));
        match (shapes.parts.is_empty(), &shapes.points[..], shapes.has_others) {
            (false, ..) | (true, [], false) => {
                self.layer.lines.push(Feature { properties, geometry: shapes.parts, line });
            }
            (true, &[geometry], _) => {
                self.layer.points.push(Feature { properties, geometry, line });
            }
            _ => self.layer.others.push(line),
        }
        Ok(line)
    }

    fn geometry(&mut self, geometry: Json<'a>, shapes: &mut Shapes) -> Result<(), ReadError> {
        let members = geometry.object().unwrap_or_default();
        let kind = members.get("type").map(Json::text).unwrap_or_default();
        let content = members.get("coordinates").or(members.get("geometries")).unwrap_or(geometry);
        match &*kind.trim().to_ascii_lowercase() {
            "point" if content.array().is_some_and(|numbers| numbers.is_empty()) => {}
            "point" => shapes.points.push(self.position(content)?),
            "multipoint" => shapes.points.extend(self.positions(content)?),
            "linestring" => shapes.parts.extend(self.part(content)?),
            "multilinestring" => {
                for part in self.list(content, "coordinates")? {
                    shapes.parts.extend(self.part(part)?);
                }
            }
            "geometrycollection" => {
                for member in self.list(content, "geometries")? {
                    self.geometry(member, shapes)?;
                }
            }
            "polygon" | "multipolygon" => shapes.has_others = true,
            _ => {
                let problem = format!(
                    "`{}` is no geometry: its `type` must be one such as `LineString`",
                    shown(geometry.0)
                );
                return Err(self.error(geometry, problem));
            }
        }
        Ok(())
    }

    /// The positions of a line, unless it is empty.
    fn part(&mut self, value: Json<'a>) -> Result<Option<Part>, ReadError> {
        let part = self.positions(value)?;
        if part.len() == 1 {
            return Err(self.error(value, "this line has one position: give it two, or remove it"));
        }
        Ok((!part.is_empty()).then_some(part))
    }

    fn positions(&mut self, value: Json<'a>) -> Result<Vec<Position>, ReadError> {
        self.list(value, "coordinates")?.into_iter().map(|at| self.position(at)).collect()
    }

    /// A height after the two coordinates is passed over.
    fn position(&mut self, value: Json<'a>) -> Result<Position, ReadError> {
        let numbers = value.array().unwrap_or_default();
        let axis = |index: usize| numbers.get(index)?.text().trim().parse().ok();
        axis(0).zip(axis(1)).and_then(|(x, y)| Position::new(x, y).ok()).ok_or_else(|| {
            self.error(
                value,
                format!(
                    "`{}` is no position: write two numbers, as in `[8.5, 50]`",
                    shown(value.0)
                ),
            )
        })
    }
}
