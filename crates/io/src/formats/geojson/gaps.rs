//! Lines that look joined on a map and are not, or that are joined and lie far apart.

use std::collections::HashMap;

use netrel_graph::Position;
use rstar::{
    AABB, PointDistance, RTree,
    primitives::{GeomWithData, Line},
};

use super::{
    links::Link,
    sites::Site,
    space::{Space, Spot},
};
use crate::{Note, text::shown};

/// The most stretches of line that are tried for each end, which keeps a tangle from taking long.
const TRIED: usize = 64;
/// Beyond this, the squares of distances could overflow.
const FARTHEST: f64 = 1e100;

/// A warning for the first end with no name that lies on another line, or stops just short of one.
pub(super) fn unjoined(links: &[Link<'_>], space: Space) -> Option<Note> {
    let point = |at: Position| [at.x(), at.y()].map(|value| value.clamp(-FARTHEST, FARTHEST));
    let mut degrees: HashMap<Spot, usize> = HashMap::new();
    let mut stretches = Vec::new();
    for link in links {
        link.tips.iter().flatten().for_each(|&at| *degrees.entry(space.spot(at)).or_default() += 1);
        let pairs = link.parts.iter().flat_map(|part| part.array_windows());
        let pairs = pairs.map(|&pair| pair.map(point)).filter(|[a, b]| a != b);
        stretches.extend(pairs.map(|[a, b]| GeomWithData::new(Line::new(a, b), link)));
    }
    let stretches = RTree::bulk_load(stretches);
    let mut ends = links.iter().flat_map(|link| link.bare_tips().map(move |tip| (link, tip)));
    ends.find_map(|(link, tip)| {
        // Around a junction, fittings may well be less than a metre apart.
        let reach = space.step() * if degrees[&space.spot(tip)] == 1 { 1.0 } else { 0.01 };
        let at = point(tip);
        let is_near = |own: &&Position| point(**own).distance_2(&at) < reach * reach;
        let meets = |other: &Link<'_>| {
            let mut here = link.tips.iter().flatten().filter(is_near).map(|&own| space.spot(own));
            here.any(|spot| other.tips.iter().flatten().any(|&own| space.spot(own) == spot))
        };
        let around = AABB::from_corners(at.map(|own| own - reach), at.map(|own| own + reach));
        let mut near = stretches.locate_in_envelope_intersecting(around).take(TRIED);
        let other = near.find(|own| own.distance_2(&at) < reach * reach && !meets(own.data))?;
        Some(Note::UnjoinedLines { line: link.line, other_line: other.data.line })
    })
}

/// A warning for the first name whose lines end far apart, as those of two places called `TAP` do.
/// Lines stop at the fence of a site, so far means more than a km, or more than the line is long.
pub(super) fn torn(
    links: &[Link<'_>],
    ends: &[[usize; 2]],
    sites: &[Site<'_>],
    space: Space,
) -> Option<Note> {
    let steps = |a: Position, b: Position| space.distance(a, b) / space.step();
    let site = links.iter().zip(ends).find_map(|(link, ends)| {
        let [a, b] = link.tips?;
        let far = steps(a, b).clamp(10.0, 1000.0);
        let is_far = |at: Position| steps(at, a).min(steps(at, b)) > far;
        ends.iter().map(|&end| &sites[end]).find(|site| site.place.is_some_and(is_far))
    })?;
    let doubt = "names ends that are drawn far apart, and they were joined in one vertex: give each place its own name";
    Some(Note::DoubtfulValues { column: format!("`{}`", shown(&site.name)), doubt })
}
