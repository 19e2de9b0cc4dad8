//! Stripping a state of all that cannot change the hop count, so that more states are equal.
//!
//! Two numbers for each vertex of the frontier do most of it. Its *earliest* is its distance if
//! all that is undecided works. Its *deadline* is the distance from which on it can shorten no
//! route that counts. A route that cannot beat the deadline at its end, even if it is entered at
//! the earliest, is forgotten.

use multiversion::multiversion;
use smallvec::{SmallVec, smallvec};

use super::{
    routes::{Distance, Distances, FAR, Member, ROOT, Routes, arrival, stride, update},
    schedule::Outlook,
    state::State,
};

/// What is known of a state's outcome.
#[derive(Clone, Copy, Debug)]
pub(super) enum Verdict {
    Failed,
    /// The hop count is the state's floor.
    Arrived,
    Open,
}

/// Settles `state` if it can be, and otherwise brings it to its canonical form. A hop count above
/// `cap`, which is relative to the state's offset, is a failure and need not be preserved.
pub(super) fn prune(state: &mut State, outlook: &Outlook, cap: Distance) -> Verdict {
    let earliest = earliest(&state.routes, &outlook.routes);
    raise_floor(state, &outlook.routes, &earliest);
    if state.floor > cap {
        return Verdict::Failed;
    }
    count_members_in_time(state);
    if state.needs.iter().all(|&need| need == 0) {
        return Verdict::Arrived;
    }
    let entries = entries(outlook, &earliest);
    let limits = prune_members(state, &outlook.routes, &entries, cap);
    let deadlines = deadlines(&state.routes, outlook, &limits);
    prune_slots(&mut state.routes, &entries, &deadlines);
    Verdict::Open
}

#[multiversion(targets("x86_64+avx2"))]
fn prune_slots(past: &mut Routes, entries: &[Distance], deadlines: &[Distance]) {
    for (slot, &deadline) in deadlines.iter().enumerate().take(past.size) {
        let routes = past.to_mut(slot);
        forget_late(routes, entries, deadline);
        routes[ROOT] = if routes[ROOT] < deadline { routes[ROOT] } else { FAR };
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn earliest(past: &Routes, future: &Routes) -> Distances {
    let mut distances = Distances::from_slice(past.to(ROOT));
    let earliest = &mut distances[..];
    (1..past.size).for_each(|slot| earliest[slot] = past.to(slot)[ROOT]);
    earliest[ROOT] = 0;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for slot in 1..past.size {
            let best = arrival(earliest, past.to(slot)).min(arrival(earliest, future.to(slot)));
            if best < earliest[slot] {
                (earliest[slot], changed) = (best, true);
            }
        }
    }
    distances
}

/// The earliest that a known route can be entered at each slot. Known routes are already joined
/// up through a perfect vertex, so there only an arrival from the undecided side counts.
#[multiversion(targets("x86_64+avx2"))]
fn entries(outlook: &Outlook, earliest: &[Distance]) -> Distances {
    let mut entries = Distances::from_slice(earliest);
    for slot in (1..outlook.routes.size).filter(|&slot| outlook.perfect[slot]) {
        entries[slot] = arrival(earliest, outlook.routes.to(slot));
    }
    entries
}

/// The `k`-th smallest of distances that each occur a number of times.
fn kth_smallest(k: u32, distances: impl Iterator<Item = (Distance, u32)>) -> Distance {
    if k == 1 {
        return distances.fold(FAR, |least, (distance, _)| least.min(distance));
    }
    let mut distances: SmallVec<[_; 64]> = distances.collect();
    distances.sort_unstable();
    let mut seen = 0;
    let kth = distances.iter().find(|(_, count)| {
        seen += count;
        seen >= k
    });
    kth.map_or(FAR, |&(distance, _)| distance)
}

fn in_group(members: &[Member], group: u32) -> impl Iterator<Item = &Member> {
    members.iter().filter(move |member| member.group == group)
}

/// Raises the floor to the hop count that results if all that is undecided works.
fn raise_floor(state: &mut State, future: &Routes, earliest: &[Distance]) {
    for (group, &need) in (0..).zip(&state.needs).filter(|&(_, &need)| need > 0) {
        let members =
            in_group(&state.routes.members, group).chain(in_group(&future.members, group));
        let distances = members.map(|member| (arrival(earliest, &member.from), member.count));
        state.floor = state.floor.max(kth_smallest(need, distances));
    }
}

/// A member that is no farther than the floor needs only to be counted.
fn count_members_in_time(state: &mut State) {
    let State { routes, needs, floor } = state;
    routes.members.retain(|member| {
        let in_time = member.from[ROOT] <= *floor;
        let need = &mut needs[member.group as usize];
        *need = need.saturating_sub(in_time.into());
        !in_time
    });
    routes.members.retain(|member| needs[member.group as usize] > 0);
}

/// Prunes and sorts the members. Returns for each group the hop count that a route must beat: the
/// one it is already sure of, the first above `cap`, or 0 if it needs no more.
fn prune_members(
    state: &mut State,
    future: &Routes,
    entries: &[Distance],
    cap: Distance,
) -> Distances {
    let State { routes: Routes { members, .. }, needs, .. } = state;
    let mut limits: Distances =
        needs.iter().map(|&need| if need > 0 { cap + 1 } else { 0 }).collect();
    if members.is_empty() {
        return limits;
    }
    for member in members.iter_mut().filter(|member| member.from[ROOT] > cap) {
        member.from[ROOT] = FAR;
    }
    members.sort_unstable();
    for members in members.chunk_by_mut(|a, b| a.group == b.group) {
        let group = members[0].group;
        let need = &mut needs[group as usize];
        let sure = kth_smallest(*need, members.iter().map(|member| (member.from[ROOT], 1)));
        let limit = sure.min(cap + 1);
        limits[group as usize] = limit;
        keep_nearest(members, *need as usize);
        for member in members.iter_mut() {
            forget_late(&mut member.from, entries, limit);
        }
        let to_come = in_group(&future.members, group).map(|member| member.count).sum();
        count_dominant(members, to_come, need);
    }
    members.retain(is_reachable);
    members.sort_unstable();
    limits
}

fn is_reachable(member: &Member) -> bool {
    member.from.iter().any(|&distance| distance < FAR)
}

/// Keeps from each start only the routes to its `need` nearest members.
fn keep_nearest(members: &mut [Member], need: usize) {
    if members.len() <= need {
        return;
    }
    if let (1, [first, rest @ ..]) = (need, &mut *members) {
        // When any one will do, it does not matter which a route leads to.
        for member in rest {
            first.absorb(member);
            member.from.fill(FAR);
        }
        return;
    }
    let mut ranking: SmallVec<[usize; 32]> = (0..members.len()).collect();
    for start in 0..members[0].from.len() {
        ranking.select_nth_unstable_by_key(need, |&index| (members[index].from[start], index));
        ranking[need..].iter().for_each(|&index| members[index].from[start] = FAR);
    }
}

/// Counts and forgets each member that is never farther than more others than the group can spare.
/// One of those others is needed, so this member is in time whenever the group is.
fn count_dominant(members: &mut [Member], to_come: u32, need: &mut u32) {
    let reachable = members.iter().filter(|member| is_reachable(member)).count();
    let spare = (reachable + to_come as usize).saturating_sub(*need as usize);
    if spare + 1 >= reachable {
        return;
    }
    for index in 0..members.len() {
        let member = &members[index];
        let no_nearer = members.iter().filter(|other| {
            is_reachable(other) && member.from.iter().zip(&other.from).all(|(a, b)| a <= b)
        });
        // The member itself is among them.
        if no_nearer.count() > spare + 1 {
            members[index].from.fill(FAR);
            *need -= 1;
        }
    }
}

/// For each slot, the distance that a known route must beat there to be of use.
#[multiversion(targets("x86_64+avx2"))]
fn deadlines(past: &Routes, outlook: &Outlook, limits: &[Distance]) -> Distances {
    let future = &outlook.routes;
    // Going on by the undecided side, and by either side.
    let mut onward: Distances = smallvec![0; stride(past.size)];
    for member in &future.members {
        postpone(&mut onward, &member.from, limits[member.group as usize]);
    }
    let mut either = Distances::from_slice(&onward);
    for member in &past.members {
        postpone(&mut either, &member.from, limits[member.group as usize].min(member.from[ROOT]));
    }
    let mut spread: Distances = smallvec![0; stride(past.size)];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for slot in 1..past.size {
            let deadline = either[slot].max(onward[slot]).min(past.to(slot)[ROOT]);
            if deadline > spread[slot] {
                (spread[slot], changed) = (deadline, true);
                postpone(&mut onward, future.to(slot), deadline);
                postpone(&mut either, past.to(slot), deadline);
            }
        }
    }
    for slot in (1..past.size).filter(|&slot| !outlook.perfect[slot]) {
        onward[slot] = onward[slot].max(either[slot]);
    }
    onward
}

/// Puts off each start's deadline to where its route still beats `deadline` at the end.
#[inline]
fn postpone(deadlines: &mut [Distance], routes: &[Distance], deadline: Distance) {
    update(deadlines, routes, |start, route| start.max(deadline.saturating_sub(route)));
}

/// Forgets the routes from slots to one end that cannot beat both `deadline` and the root's route.
#[inline]
fn forget_late(routes: &mut [Distance], entries: &[Distance], deadline: Distance) {
    let known = routes[ROOT];
    let deadline = deadline.min(known);
    update(routes, entries, |route, entry| if entry + route < deadline { route } else { FAR });
    routes[ROOT] = known;
}
