//! From line features to links, with the names and the places of their ends.

use std::{borrow::Cow, collections::HashMap, slice};

use netrel_graph::Position;

use super::{
    ends,
    layer::{Feature, Layer},
    space::{Space, Spot},
};
use crate::{Note, ReadError, builder::Builder, formats::json_value::Object, map::Part};

pub(super) struct Link<'a> {
    pub(super) properties: &'a Object<'a>,
    pub(super) parts: &'a [Part],
    /// What the properties call the two ends. An end with no name has a tip.
    pub(super) names: [Option<Cow<'a, str>>; 2],
    /// Where the line begins and ends, if its parts make one run.
    pub(super) tips: Option<[Position; 2]>,
    pub(super) line: usize,
}

impl Link<'_> {
    /// The ends that have both a name and a place.
    pub(super) fn named_tips(&self) -> impl Iterator<Item = (&str, Position)> {
        let ends = self.names.iter().zip(self.tips.into_iter().flatten());
        ends.filter_map(|(name, tip)| Some((name.as_deref()?, tip)))
    }

    /// The ends that only their place can join to others.
    pub(super) fn bare_tips(&self) -> impl Iterator<Item = Position> {
        let ends = self.names.iter().zip(self.tips.into_iter().flatten());
        ends.filter_map(|(name, tip)| name.is_none().then_some(tip))
    }
}

/// The links, and the lines of the features that have neither ends nor a geometry.
pub(super) fn of<'a>(
    layer: &'a Layer<'a>,
    space: Space,
    builder: &mut Builder<'_>,
) -> Result<(Vec<Link<'a>>, Vec<usize>), ReadError> {
    let keys = ends::keys(&layer.lines, space, builder)?;
    keys.iter().flatten().for_each(|key| builder.edge_reader.columns.reserve(key));
    let (mut links, mut skipped) = (Vec::new(), Vec::new());
    for &Feature { ref properties, geometry: ref parts, line } in &layer.lines {
        let names = keys.map_or([None, None], |keys| ends::names(properties, keys));
        let link = |parts, names| Link { properties, parts, names, tips: tips(parts, space), line };
        match (link(parts, names), &parts[..]) {
            (whole @ (Link { names: [Some(_), Some(_)], .. } | Link { tips: Some(_), .. }), _) => {
                links.push(whole);
            }
            (Link { names: [None, None], .. }, []) => skipped.push(line),
            (_, []) => {
                let problem = "this feature names one end and has no line: name the other end";
                return Err(ReadError::syntax(line, problem));
            }
            _ => {
                let size: usize =
                    properties.0.iter().map(|(key, value)| key.len() + value.0.len()).sum();
                builder.expand(size.saturating_mul(parts.len()), line)?;
                builder.note(Note::SplitFeature { line });
                links.extend(parts.iter().map(|part| link(slice::from_ref(part), [None, None])));
            }
        }
    }
    Ok((links, skipped))
}

/// The two free ends of parts that make one run, in whatever order they are listed.
fn tips(parts: &[Part], space: Space) -> Option<[Position; 2]> {
    if let [part] = parts {
        return Some([*part.first()?, *part.last()?]);
    }
    let starts = parts.iter().filter_map(|part| part.first());
    let ends = starts.chain(parts.iter().filter_map(|part| part.last())).copied();
    let mut counts: HashMap<Spot, usize> = HashMap::new();
    ends.clone().for_each(|end| *counts.entry(space.spot(end)).or_default() += 1);
    let free: Vec<_> = ends.filter(|&end| counts[&space.spot(end)] == 1).collect();
    free.try_into().ok().filter(|_| counts.values().all(|&count| count <= 2))
}

/// Swaps the tips of lines that are drawn from their second end to their first, as the other lines
/// at those ends show.
pub(super) fn orient(links: &mut [Link<'_>], space: Space) {
    let mut votes: HashMap<(&str, Spot), usize> = HashMap::new();
    for Link { names, tips, .. } in &*links {
        for name in names.iter().flatten() {
            for &tip in tips.iter().flatten() {
                *votes.entry((name, space.spot(tip))).or_default() += 1;
            }
        }
    }
    let support = |link: &Link<'_>, tips: [Position; 2]| -> usize {
        let ends = link.names.iter().zip(tips);
        ends.filter_map(|(name, tip)| votes.get(&(name.as_deref()?, space.spot(tip)))).sum()
    };
    let turned = |link: &Link<'_>| {
        link.tips.map(
            |[a, b]| if support(link, [b, a]) > support(link, [a, b]) { [b, a] } else { [a, b] },
        )
    };
    let tips: Vec<_> = links.iter().map(turned).collect();
    links.iter_mut().zip(tips).for_each(|(link, tips)| link.tips = tips);
}
