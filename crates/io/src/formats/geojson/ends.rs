//! Which two properties name the ends of the lines, if any do.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    hash::Hash,
};

use super::{layer::Feature, space::Space};
use crate::{
    ReadError, ReadErrorKind,
    builder::Builder,
    columns::ends::{Ends, without_devices},
    formats::json_value::{Json, Object},
    map::Part,
    text::{listed, same_name},
};

type Line<'a> = Feature<'a, Vec<Part>>;

/// A value as the name of a vertex, unless it is blank. Data frames write `NaN` for that.
pub(super) fn name(value: Json<'_>) -> Option<Cow<'_, str>> {
    // Fields of a fixed width are padded with spaces.
    let name = value
        .name()
        .map(|name| if name.trim() == name { name } else { name.trim().to_owned().into() });
    name.filter(|name| !name.is_empty() && name != "NaN")
}

pub(super) fn names<'a>(properties: &Object<'a>, keys: [&str; 2]) -> [Option<Cow<'a, str>>; 2] {
    keys.map(|key| name(properties.get(key)?))
}

pub(super) fn keys<'a>(
    lines: &'a [Line<'a>],
    space: Space,
    builder: &mut Builder<'_>,
) -> Result<Option<[&'a str; 2]>, ReadError> {
    let options = builder.options;
    let mut seen = HashSet::new();
    let all = lines.iter().flat_map(|line| &line.properties.0).map(|(key, _)| &**key);
    let mut keys: Vec<_> = all.filter(|&key| seen.insert(key)).collect();
    if let Some([source, target]) = &options.end_columns {
        let find = |name: &String| {
            let absent =
                || ReadErrorKind::NoSuchColumn { name: name.clone(), columns: listed(&keys) };
            keys.iter().copied().find(|key| same_name(name, key)).ok_or_else(absent)
        };
        return Ok(Some([find(source)?, find(target)?]));
    }
    keys.retain(|key| !options.ignores(key));
    let pair = |ends: &Ends| ends.positions.map(|at| keys[at]);
    let mut credible = without_devices(&keys, |at| {
        let key = keys[at];
        lines.iter().map(move |line| line.properties.get(key).map(Json::text).unwrap_or_default())
    });
    credible.retain(|ends| {
        is_mostly_filled(lines, pair(ends))
            && (!ends.is_doubtful() || fits_drawing(lines, pair(ends), space))
    });
    let Some(best) = credible.iter().min_by_key(|ends| ends.rank_as_keys()) else {
        return Ok(None);
    };
    builder.note_all(best.rivalry(credible.iter().copied(), &keys));
    Ok(Some(pair(best)))
}

/// In OpenStreetMap a few roads have a `source` and a `destination`, and neither is an end.
fn is_mostly_filled(lines: &[Line<'_>], keys: [&str; 2]) -> bool {
    let named =
        lines.iter().filter(|line| names(&line.properties, keys).iter().all(Option::is_some));
    named.count() * 2 >= lines.len()
}

/// Whether lines that share a name mostly share an end point too, and the other way round. That
/// tells the `start` and `end` of a pipe from those of its lease.
fn fits_drawing(lines: &[Line<'_>], keys: [&str; 2], space: Space) -> bool {
    let described = lines.iter().filter_map(|line| {
        let [a, b] = names(&line.properties, keys);
        let tips = [line.geometry.first()?.first()?, line.geometry.last()?.last()?];
        Some(([a?, b?], tips.map(|&tip| space.spot(tip))))
    });
    let (names, spots): (Vec<_>, Vec<_>) = described.unzip();
    mostly_implies(&names, &spots) && mostly_implies(&spots, &names)
}

/// Whether lines that have one of `these` in common mostly have one of `those` in common too.
fn mostly_implies<A: Eq + Hash, B: Eq>(these: &[[A; 2]], those: &[[B; 2]]) -> bool {
    let (mut last_at, mut balance) = (HashMap::new(), 0_isize);
    for (ends, others) in these.iter().zip(those) {
        for earlier in ends.iter().filter_map(|end| last_at.insert(end, others)) {
            balance += if earlier.iter().any(|other| others.contains(other)) { 1 } else { -1 };
        }
    }
    balance > 0 || last_at.len() == 2 * these.len()
}
