//! Lines that look joined on a map, and share no end point.

use std::collections::HashMap;

use netrel_graph::Position;

use super::{
    links::Link,
    space::{Space, Spot},
};
use crate::Note;

/// The most ends that are kept for each square of the map, which keeps the search linear.
const ENDS_A_SQUARE: usize = 8;

/// A warning for the first end that lies on another line's bend, or just short of another end.
pub(super) fn find(links: &[Link<'_>], space: Space) -> Option<Note> {
    let mut ends: HashMap<Spot, End<'_>> = HashMap::new();
    for link in links {
        for &at in link.tips.iter().flatten() {
            ends.entry(space.spot(at)).or_insert(End { at, link, links: 0 }).links += 1;
        }
    }
    let (line, other_line) =
        on_bend(links, &ends, space).or_else(|| near_miss(links, &ends, space))?;
    Some(Note::UnjoinedLines { line, other_line })
}

struct End<'a> {
    at: Position,
    /// The first of those that end here.
    link: &'a Link<'a>,
    links: usize,
}

fn ends_at(link: &Link<'_>, spot: Spot, space: Space) -> bool {
    link.tips.iter().flatten().any(|&tip| space.spot(tip) == spot)
}

fn on_bend(
    links: &[Link<'_>],
    ends: &HashMap<Spot, End<'_>>,
    space: Space,
) -> Option<(usize, usize)> {
    links.iter().find_map(|link| {
        let spots = link.parts.iter().flatten().map(|&at| space.spot(at));
        let end =
            spots.filter(|&spot| !ends_at(link, spot, space)).find_map(|spot| ends.get(&spot))?;
        Some((end.link.line, link.line))
    })
}

fn near_miss(
    links: &[Link<'_>],
    ends: &HashMap<Spot, End<'_>>,
    space: Space,
) -> Option<(usize, usize)> {
    let square = |at: Position| [at.x(), at.y()].map(|value| (value / space.step()).floor() as i64);
    let tips = || links.iter().flat_map(Link::bare_tips).map(|tip| &ends[&space.spot(tip)]);
    let mut squares: HashMap<[i64; 2], Vec<&End<'_>>> = HashMap::new();
    for &tip in links.iter().flat_map(|link| link.tips.iter().flatten()) {
        let held = squares.entry(square(tip)).or_default();
        held.extend((held.len() < ENDS_A_SQUARE).then(|| &ends[&space.spot(tip)]));
    }
    tips().filter(|end| end.links == 1).find_map(|end| {
        let [x, y] = square(end.at);
        let around = (-1..=1)
            .flat_map(|dx| (-1..=1).map(move |dy| [x.saturating_add(dx), y.saturating_add(dy)]));
        let is_near = |other: &&&End<'_>| {
            (other.at.x() - end.at.x()).hypot(other.at.y() - end.at.y()) < space.step()
                && !ends_at(end.link, space.spot(other.at), space)
        };
        let other = around.filter_map(|square| squares.get(&square)).flatten().find(is_near)?;
        Some((end.link.line, other.link.line))
    })
}
