//! A table's key: the column whose values are the network's ids.

use std::{cmp::Reverse, collections::HashSet};

use super::roster::Roster;
use crate::{
    ReadError, ReadErrorKind, ReadOptions,
    builder::Ids,
    columns::{Column, Owner, Role, ends},
    text::{folded, listed},
};

/// The most columns that are tried.
const TRIED: usize = 64;

/// What a heading says for its column being the key, most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Chosen,
    /// `Pipe`, `bus_id`.
    Noun,
    Id,
    Name,
    Unknown,
    /// `fid`, `Row`: numbers that fit by chance wherever the ids are numbers too.
    Counter,
}

fn claim(name: &str, owner: Owner, options: &ReadOptions) -> Option<Claim> {
    let heading = options.heading(name);
    let is_noun = if owner == Owner::Edges { ends::is_link_noun } else { ends::is_noun };
    let claim = match (&*folded(heading), Column::of(heading, owner).map(|own| own.role)) {
        ("id" | "uid" | "key", _) => Claim::Id,
        ("name", _) | (_, Some(Role::Label)) => Claim::Name,
        (word, _) if ends::counts_rows(word) => Claim::Counter,
        (word, _) if is_noun(word) => Claim::Noun,
        (_, None) if !options.explains(name, owner) => Claim::Unknown,
        _ => return None,
    };
    let is_chosen = !std::ptr::eq(heading, name) && claim <= Claim::Id;
    (!options.ignores(name)).then_some(if is_chosen { Claim::Chosen } else { claim })
}

pub(super) fn is_heading(name: &str, owner: Owner, options: &ReadOptions) -> bool {
    claim(name, owner, options).is_some_and(|claim| claim != Claim::Unknown)
}

/// The columns that may be the key, best first.
pub(super) struct Candidates(Vec<(Claim, usize)>);

pub(super) struct Key {
    pub(super) position: usize,
    /// Another column with a fair claim, which would join differently.
    pub(super) rival: Option<usize>,
    /// How many of the ids it holds.
    pub(super) found: usize,
}

impl Candidates {
    pub(super) fn of(roster: &Roster<'_>, owner: Owner, options: &ReadOptions) -> Self {
        let names = roster.header.cells.iter().zip(0..);
        let mut all: Vec<_> =
            names.filter_map(|(name, at)| Some((claim(name, owner, options)?, at))).collect();
        all.sort_unstable();
        let chosen = all.partition_point(|&(claim, _)| claim == Claim::Chosen);
        all.truncate(if chosen > 0 { chosen } else { TRIED });
        Self(if all.is_empty() { vec![(Claim::Unknown, 0)] } else { all })
    }

    /// The key, if the headings leave no choice.
    pub(super) fn only(&self) -> Option<Key> {
        (self.0.len() == 1).then(|| Key { position: self.0[0].1, rival: None, found: 0 })
    }

    /// The key, by the values. A column fits if it holds at least half as many `ids` as any other.
    /// In a table that `lists_all`, one that holds more comes first. Then the heading decides.
    pub(super) fn choose(
        &self,
        roster: &Roster<'_>,
        ids: &Ids,
        lists_all: bool,
    ) -> Result<Key, ReadError> {
        let mut joins = vec![Vec::new(); self.0.len()];
        roster.scan(|row| {
            for (join, &(_, at)) in joins.iter_mut().zip(&self.0) {
                join.extend(ids.find(&roster.text(row, at)).map(|id| (row.line, id)));
            }
        });
        let count =
            |join: &[(usize, &str)]| join.iter().map(|own| own.1).collect::<HashSet<_>>().len();
        let mut all: Vec<_> = self
            .0
            .iter()
            .zip(&joins)
            .map(|(&(claim, at), join)| (claim, at, count(join), join))
            .collect();
        let most = all.iter().map(|own| own.2).max().unwrap_or(0);
        all.retain(|own| own.2 * 2 >= most);
        let rank = |&(claim, _, found, _): &(Claim, usize, usize, _)| {
            (claim == Claim::Counter, Reverse(if lists_all { found } else { 0 }), claim)
        };
        all.sort_by_key(rank);
        let best @ (claim, position, found, join) = all[0];
        let rival = all.iter().find(|own| own.3 != join);
        if let Some(rival) = rival.filter(|&own| rank(own) == rank(&best)) {
            let problem = format!(
                "{} and {} both hold the network's ids, and would match the rows differently: call the key `id`",
                roster.quoted(position),
                roster.quoted(rival.1)
            );
            return Err(ReadErrorKind::NoKey { problem }.at(roster.header.line));
        }
        // A label or a count of the rows is no news beside a better heading.
        let rival = rival.filter(|own| {
            own.0 <= Claim::Id || own.0 < claim || own.2 > found && own.0 != Claim::Counter
        });
        Ok(Key { position, rival: rival.map(|own| own.1), found })
    }
}

/// The error for a table none of whose rows matches.
pub(super) fn absent(roster: &Roster<'_>, ids: &Ids) -> ReadError {
    let problem = match &*listed(ids.examples()) {
        "" => "no row can match, since the network's edges have no ids: give them an `id`".into(),
        ids => format!(
            "no row matches: the key must hold ids such as {ids}, and {} have none",
            listed(&roster.header.cells)
        ),
    };
    ReadErrorKind::NoKey { problem }.at(roster.header.line)
}
