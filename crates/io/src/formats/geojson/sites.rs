//! The vertices: where lines end, and which point describes each.

use std::{
    borrow::Cow,
    cmp::Reverse,
    collections::{HashMap, HashSet},
};

use netrel_graph::Position;

use super::{
    ends::name,
    layer::Feature,
    links::Link,
    space::{Space, Spot},
};
use crate::{
    formats::json_value::Object,
    text::{folded, shown},
};

/// What the property that names the points may be called, best first.
const NAME_COLUMNS: [&str; 10] =
    ["id", "vertex", "node", "nodeid", "vertexid", "bus", "site", "name", "nodename", "label"];

type Point<'a> = Feature<'a, Position>;

pub(super) struct Site<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) place: Option<Position>,
    pub(super) properties: Option<&'a Object<'a>>,
    pub(super) line: usize,
}

pub(super) struct Sites<'a> {
    pub(super) list: Vec<Site<'a>>,
    space: Space,
    by_name: HashMap<Cow<'a, str>, usize>,
    /// What the vertex at each spot is called.
    names: HashMap<Spot, Cow<'a, str>>,
}

impl<'a> Sites<'a> {
    pub(super) fn new(links: &'a [Link<'a>], space: Space) -> Self {
        let mut names = HashMap::new();
        for (name, tip) in links.iter().flat_map(Link::named_tips) {
            names.entry(space.spot(tip)).or_insert(name.into());
        }
        Self { list: Vec::new(), space, by_name: HashMap::new(), names }
    }

    fn add(&mut self, site: Site<'a>) -> usize {
        self.by_name.insert(site.name.clone(), self.list.len());
        self.list.push(site);
        self.list.len() - 1
    }

    /// Adds the points that are named as an end or lie on one, and returns the lines of the others.
    /// Where lines name their points, one that none names is a vertex with no edge.
    pub(super) fn add_points(&mut self, points: &'a [Point<'a>], links: &[Link<'_>]) -> Vec<usize> {
        let ends: HashSet<_> =
            links.iter().flat_map(|link| &link.names).flatten().map(|end| &**end).collect();
        let bare: HashSet<_> =
            links.iter().flat_map(Link::bare_tips).map(|tip| self.space.spot(tip)).collect();
        let cited = self.cited_key(points, &ends);
        let key = cited.or_else(|| naming_key(points));
        let own_name = |point: &Point<'a>| name(point.properties.get(key?)?);
        let claimed: HashSet<_> =
            points.iter().filter_map(own_name).filter(|_| cited.is_some()).collect();
        let mut skipped = Vec::new();
        for point in points {
            let (own, spot) = (own_name(point), self.space.spot(point.geometry));
            let is_end = own.as_deref().is_some_and(|own| ends.contains(own));
            let name = match self.names.get(&spot) {
                _ if is_end && cited.is_some() => own,
                Some(end) if claimed.contains(end) || self.by_name.contains_key(end) => None,
                Some(end) => Some(end.clone()),
                None if bare.contains(&spot) => {
                    Some(own.filter(|_| !is_end).unwrap_or_else(|| coordinates(point.geometry)))
                }
                None => own.filter(|_| cited.is_some()),
            };
            let Some(name) = name else {
                skipped.push(point.line);
                continue;
            };
            self.names.entry(spot).or_insert_with(|| name.clone());
            let (place, properties) = (Some(point.geometry), Some(&point.properties));
            self.add(Site { name, place, properties, line: point.line });
        }
        skipped
    }

    /// The property of the points that the lines' ends refer to. Places tell it from a row number
    /// that happens to have the same values.
    fn cited_key(&self, points: &'a [Point<'a>], ends: &HashSet<&str>) -> Option<&'a str> {
        #[derive(Default)]
        struct Claim<'a> {
            rank: usize,
            ends: HashSet<Cow<'a, str>>,
            in_place: usize,
        }
        let (mut claims, mut on_ends) = (HashMap::new(), 0);
        for point in points {
            let end_here = self.names.get(&self.space.spot(point.geometry));
            on_ends += usize::from(end_here.is_some());
            for (key, value) in &point.properties.0 {
                let Some(end) = name(*value).filter(|name| ends.contains(&**name)) else {
                    continue;
                };
                let rank = claims.len();
                let claim =
                    claims.entry(&**key).or_insert_with(|| Claim { rank, ..Claim::default() });
                claim.in_place += usize::from(end_here == Some(&end));
                claim.ends.insert(end);
            }
        }
        let credible = claims.into_iter().filter(|(_, claim)| claim.in_place * 2 >= on_ends);
        let best = credible.max_by_key(|(key, claim)| {
            (
                claim.in_place,
                claim.ends.len(),
                NAME_COLUMNS.contains(&&*folded(key)),
                Reverse(claim.rank),
            )
        });
        best.map(|(key, _)| key)
    }

    /// Adds the ends that no point describes, and returns the sites of each link.
    pub(super) fn add_ends(&mut self, links: &'a [Link<'a>]) -> Vec<[usize; 2]> {
        links.iter().map(|link| [0, 1].map(|side| self.add_end(link, side))).collect()
    }

    fn add_end(&mut self, link: &'a Link<'a>, side: usize) -> usize {
        let place = link.tips.map(|tips| tips[side]);
        let by_place = || {
            let tip = place?;
            Some(self.names.entry(self.space.spot(tip)).or_insert_with(|| coordinates(tip)).clone())
        };
        let name =
            link.names[side].as_deref().map(Cow::Borrowed).or_else(by_place).unwrap_or_default();
        let Some(&site) = self.by_name.get(&name) else {
            return self.add(Site { name, place, properties: None, line: link.line });
        };
        self.list[site].place = self.list[site].place.or(place);
        site
    }

    /// The vertex of the first end that was found by its place.
    pub(super) fn first_joint(&self, links: &[Link<'_>], ends: &[[usize; 2]]) -> Option<String> {
        let mut all = links.iter().flat_map(|link| &link.names).zip(ends.as_flattened());
        all.find(|(name, _)| name.is_none()).map(|(_, &site)| shown(&self.list[site].name))
    }
}

/// The best of the usual columns of names in which no two points agree.
fn naming_key<'a>(points: &'a [Point<'a>]) -> Option<&'a str> {
    NAME_COLUMNS.iter().find_map(|wanted| {
        let mut keys = points.iter().flat_map(|point| &point.properties.0);
        let (key, _) =
            keys.find(|(key, value)| folded(key) == *wanted && name(*value).is_some())?;
        let mut names = points.iter().filter_map(|point| name(point.properties.get(key)?));
        let mut seen = HashSet::new();
        names.all(|name| seen.insert(name)).then_some(&**key)
    })
}

/// The name of a vertex that has no other.
fn coordinates(at: Position) -> Cow<'static, str> {
    format!("{},{}", at.x(), at.y()).into()
}
