//! Links that a file lists once in each direction.

use std::collections::{HashMap, HashSet, VecDeque};

use crate::{ReadError, ReadErrorKind, asset::Asset, draft::Draft, values::Findings};

/// The number of pairs of opposite undirected edges, if they look like two-way links listed twice.
///
/// They do if nine edges in ten are in a pair. Among one-way links they are fewer, and must be told
/// from parallel links, which may differ in their chances and as often repeat one direction.
pub(crate) fn doubled(edges: &[Draft], assets: &[Asset], marks_one_way: bool) -> Option<usize> {
    let is_link = |edge: &Draft| edge.directed != Some(true) && edge.ends[0] != edge.ends[1];
    let ends = edges.iter().filter(|edge| is_link(edge)).map(|edge| edge.ends);
    let (listed, falling) = (ends.clone().count(), ends.clone().filter(|[a, b]| a > b).count());
    let are_nearly_all = |pairs: usize| pairs > 0 && 20 * pairs >= 9 * listed;
    let are_many = |pairs: usize| marks_one_way || (pairs > 1 && 5 * pairs >= listed - pairs);
    // Most files fail this test, which needs no table.
    let most = falling.min(listed - falling);
    if !are_nearly_all(most) && !are_many(most) {
        return None;
    }
    let pairs = opposites(edges, is_link);
    let chances = |edge: usize| {
        let asset = edges[edge].asset.map(|index| &assets[index]);
        let rates = asset.map(|a| [a.failures_per_year, a.failures_per_km_year, a.repair_hours]);
        (edges[edge].values.probability, rates.unwrap_or_default())
    };
    let twins = pairs.iter().filter(|&&(first, second)| chances(first) == chances(second)).count();
    let parallels = || {
        let joined: HashSet<_> = ends.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        listed - twins - joined.len()
    };
    (are_nearly_all(pairs.len()) || (are_many(twins) && twins > parallels())).then_some(pairs.len())
}

/// Replaces each pair by its first edge, made undirected, and returns the places that the two had,
/// in the order of the second.
pub(crate) fn merge(
    edges: &mut Vec<Draft>,
    assets: &mut [Asset],
    findings: &mut Findings,
) -> Result<Vec<(usize, usize)>, ReadError> {
    let pairs = opposites(edges, |_| true);
    let mut kept = vec![true; edges.len()];
    for &(first, second) in &pairs {
        let (a, b) = (&edges[first].values, &edges[second].values);
        let unequal =
            || ReadErrorKind::UnequalPair { other_line: edges[first].line }.at(edges[second].line);
        let probability = agreed(a.probability, b.probability).map_err(|()| unequal())?;
        let lifetime = if a.tentative || b.tentative {
            a.lifetime.filter(|_| a.lifetime == b.lifetime)
        } else {
            agreed(a.lifetime, b.lifetime).map_err(|()| unequal())?
        };
        if let Some((kept, other)) = edges[first].asset.zip(edges[second].asset) {
            let other = std::mem::take(&mut assets[other]);
            let merged = merge_assets(&mut assets[kept], other).map_err(|()| unequal());
            findings.tolerate("unequal rates and repair times", merged, false)?;
        }
        let asset = edges[first].asset.or(edges[second].asset);
        let edge = &mut edges[first];
        edge.asset = asset;
        (edge.values.probability, edge.values.lifetime) = (probability, lifetime);
        edge.directed = Some(false);
        kept[second] = false;
    }
    let mut kept = kept.into_iter();
    edges.retain(|_| kept.next() == Some(true));
    Ok(pairs)
}

/// Fills the blanks of `first`. If the two fail differently, neither's rates are kept.
fn merge_assets(first: &mut Asset, second: Asset) -> Result<(), ()> {
    first.name = first.name.take().or(second.name);
    first.kind = first.kind.take().or(second.kind);
    first.length_km = first.length_km.or(second.length_km);
    let rates = |fixed: Option<f64>, per_km| fixed.or(per_km).map(|_| (fixed, per_km));
    let merged = agreed(
        rates(first.failures_per_year.take(), first.failures_per_km_year.take()),
        rates(second.failures_per_year, second.failures_per_km_year),
    );
    let hours = agreed(first.repair_hours.take(), second.repair_hours)?;
    (first.failures_per_year, first.failures_per_km_year) = merged?.unwrap_or_default();
    first.repair_hours = hours;
    Ok(())
}

fn agreed<T: PartialEq>(a: Option<T>, b: Option<T>) -> Result<Option<T>, ()> {
    if a.is_some() && b.is_some() && a != b { Err(()) } else { Ok(a.or(b)) }
}

/// Pairs each edge with the earliest unpaired one in the opposite direction.
fn opposites(edges: &[Draft], eligible: impl Fn(&Draft) -> bool) -> Vec<(usize, usize)> {
    let mut unpaired: HashMap<_, VecDeque<usize>> = HashMap::new();
    let mut pairs = Vec::new();
    for (index, edge) in edges.iter().enumerate() {
        let [a, b] = edge.ends;
        if a == b || !eligible(edge) {
            continue;
        }
        match unpaired.get_mut(&[b, a]).and_then(VecDeque::pop_front) {
            Some(first) => pairs.push((first, index)),
            None => unpaired.entry([a, b]).or_default().push_back(index),
        }
    }
    pairs
}
