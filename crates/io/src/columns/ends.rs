//! The names of the two columns, or keys, that hold the ends of an edge.

use netrel_graph::Device;

use crate::{
    Note,
    fitting::is_solid,
    text::{folded, shown},
};

/// How sure it is that two names stand for the ends, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    /// `source` and `target`, or `from` and `to`.
    Usual,
    Clear,
    /// Two letters, which vertices are called too.
    Letters,
    /// Words such as `start` and `end`, which are as often times.
    Weak,
}

/// Words that tell the two ends apart, best first, with their claim if they stand alone. Those
/// that have none mean something only with a noun: `node1`, `fbus`.
const WORDS: [([&str; 2], Option<Claim>); 39] = {
    const USUAL: Option<Claim> = Some(Claim::Usual);
    const CLEAR: Option<Claim> = Some(Claim::Clear);
    const LETTERS: Option<Claim> = Some(Claim::Letters);
    const WEAK: Option<Claim> = Some(Claim::Weak);
    [
        (["source", "target"], USUAL),
        (["from", "to"], USUAL),
        (["source", "destination"], CLEAR),
        (["source", "dest"], CLEAR),
        (["source", "sink"], CLEAR),
        (["src", "dst"], CLEAR),
        (["src", "dest"], CLEAR),
        (["src", "tgt"], CLEAR),
        (["origin", "destination"], CLEAR),
        (["tail", "head"], CLEAR),
        (["von", "nach"], CLEAR),
        (["origen", "destino"], CLEAR),
        (["origem", "destino"], CLEAR),
        (["0", "1"], None),
        (["1", "2"], None),
        (["u", "v"], LETTERS),
        (["i", "j"], LETTERS),
        (["a", "b"], LETTERS),
        (["a", "z"], LETTERS),
        (["f", "t"], None),
        (["start", "end"], WEAK),
        (["begin", "end"], WEAK),
        (["upstream", "downstream"], WEAK),
        (["inlet", "outlet"], WEAK),
        (["parent", "child"], WEAK),
        (["fr", "to"], None),
        (["us", "ds"], None),
        (["hv", "lv"], None),
        (["sending", "receiving"], None),
        (["orig", "dest"], CLEAR),
        (["origine", "destination"], CLEAR),
        (["origine", "destinazione"], CLEAR),
        (["quelle", "ziel"], CLEAR),
        (["ursprung", "ziel"], CLEAR),
        (["van", "naar"], CLEAR),
        (["источник", "цель"], CLEAR),
        (["源", "目标"], CLEAR),
        (["起点", "终点"], CLEAR),
        (["始点", "終点"], CLEAR),
    ]
};
const NOUNS: [&str; 21] = [
    "node",
    "id",
    "vertex",
    "bus",
    "site",
    "name",
    "end",
    "endpoint",
    "city",
    "router",
    "station",
    "junction",
    "device",
    "host",
    "location",
    "point",
    "substation",
    "switch",
    "stop",
    "terminal",
    "manhole",
];
/// What may follow a noun: `node_name`, `Bus No`.
const IDENTIFIERS: [&str; 10] =
    ["id", "name", "no", "nr", "num", "number", "code", "key", "index", "label"];
/// The most names that are searched.
const WIDEST: usize = 256;

/// Two names that may stand for the ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    pub(crate) positions: [usize; 2],
    /// The words that tell the two apart.
    pub(crate) words: [&'static str; 2],
    pub(crate) claim: Claim,
    /// The names have a noun, as `from_bus` has.
    pub(crate) has_noun: bool,
    /// They are `from device` and `to device`: routers in telecoms, and breakers in power.
    pub(crate) names_devices: bool,
}

impl Ends {
    /// Whether keys are as likely to mean something else: `start` and `end`, or `a` and `b`.
    pub(crate) fn is_doubtful(&self) -> bool {
        self.claim >= Claim::Letters && !self.has_noun && self.words != ["u", "v"]
    }

    /// Keys have no order, so `source` comes before `source_name` wherever it stands.
    pub(crate) fn rank_as_keys(&self) -> impl Ord + use<> {
        (self.is_doubtful(), self.has_noun)
    }

    /// A warning, if one of the `others` among these `names` has a fair claim too.
    pub(crate) fn rivalry(
        self,
        mut others: impl Iterator<Item = Self>,
        names: &[impl AsRef<str>],
    ) -> Option<Note> {
        let rival = others.find(|rival| {
            let is_outclassed = self.claim == Claim::Usual && rival.claim == Claim::Weak;
            let is_apart = rival.positions.iter().all(|at| !self.positions.contains(at));
            // `from_id` and `from_name` are two names for one end.
            is_apart && !is_outclassed && !rival.names_devices && rival.words != self.words
        })?;
        let named = |ends: Self| ends.positions.map(|at| shown(names[at].as_ref()));
        Some(Note::RivalEnds { taken: named(self), rivals: named(rival) })
    }
}

/// Every pair among `names` that is known for two ends: by their words, best first, and then in
/// the order of the file.
pub(crate) fn candidates(names: &[impl AsRef<str>]) -> Vec<Ends> {
    let keys: Vec<_> = names.iter().take(WIDEST).map(|name| folded(name.as_ref())).collect();
    let named = |key: &str| -> Vec<_> { (0..keys.len()).filter(|&at| keys[at] == key).collect() };
    let mut found = Vec::new();
    for (words @ [first, second], alone) in WORDS {
        for (at, key) in keys.iter().enumerate() {
            let Some((before, after)) = around(key, first) else { continue };
            let has_noun = key != first;
            let claim = match alone {
                Some(Claim::Letters) | None if has_noun => Some(Claim::Clear),
                claim => claim,
            };
            let Some(claim) = claim.filter(|_| !keys[..at].contains(key)) else { continue };
            let sides = [named(key), named(&[before, second, after].concat())];
            let positions = spelled_alike(names, &sides);
            let names_devices = names_device(key);
            found.extend(positions.map(|positions| Ends {
                positions,
                words,
                claim,
                has_noun,
                names_devices,
            }));
        }
    }
    found
}

fn names_device(name: &str) -> bool {
    name.len() >= "todevice".len() && matches!(&*folded(name), "fromdevice" | "todevice")
}

/// The [`candidates`] without `from device` and `to device`, if those hold devices. They do beside
/// a plain `from` and `to`, and otherwise if the `cells` at their positions look like it.
pub(crate) fn without_devices<C: IntoIterator<Item: AsRef<str>>>(
    names: &[impl AsRef<str>],
    cells: impl Fn(usize) -> C,
) -> Vec<Ends> {
    let mut found = candidates(names);
    let Some(place) = found.iter().position(|ends| ends.names_devices) else { return found };
    let (mut devices, mut blanks, mut others) = (0, 0, 0);
    for cell in found[place].positions.into_iter().flat_map(cells) {
        match cell.as_ref() {
            cell if is_solid(cell) => blanks += 1,
            cell if cell.parse::<Device>().is_ok() => devices += 1,
            _ => others += 1,
        }
    }
    let hold_devices = match found.len() {
        1 => devices > others && names.len() >= 4,
        _ => {
            devices + blanks >= others
                || found.iter().any(|e| e.claim == Claim::Usual && !e.has_noun)
        }
    };
    if hold_devices {
        found.remove(place);
    }
    found
}

/// The nouns before and after `word`, if `key` holds nothing else.
fn around<'k>(key: &'k str, word: &str) -> Option<(&'k str, &'k str)> {
    let is_fit = |part: &str| part.is_empty() || is_noun(part);
    let starts = key.bytes().enumerate().filter(|&(_, byte)| byte == word.as_bytes()[0]);
    starts.map(|(at, _)| at).find_map(|at| {
        let after = key[at..].strip_prefix(word)?;
        let before = &key[..at];
        let ends_well = is_fit(after) || (!before.is_empty() && IDENTIFIERS.contains(&after));
        (ends_well && is_fit(before)).then_some((before, after))
    })
}

/// One name from each side. An attribute `Source` may stand beside the `source` that goes with
/// `target`, so the two are in the same case if they can be, and then in lower case.
fn spelled_alike(
    names: &[impl AsRef<str>],
    [firsts, seconds]: &[Vec<usize>; 2],
) -> Option<[usize; 2]> {
    let capitals =
        |at: usize| names[at].as_ref().chars().filter(|c| c.is_uppercase()).take(2).count();
    let in_case = |side: &[usize], case| side.iter().copied().find(|&at| capitals(at) == case);
    let first = [*firsts.first()?, *seconds.first()?];
    let alike = (0..=2).find_map(|case| Some([in_case(firsts, case)?, in_case(seconds, case)?]));
    Some(alike.unwrap_or(first))
}

/// Whether a name that is already [`folded`] is a word for a vertex, such as `node` or `siteid`.
pub(crate) fn is_noun(name: &str) -> bool {
    let mut rests = NOUNS.iter().filter_map(|noun| name.strip_prefix(noun));
    rests.any(|rest| rest.is_empty() || IDENTIFIERS.contains(&rest))
}

/// Whether a name that is already [`folded`] is a word for an edge, such as `pipe` or `lineid`.
pub(crate) fn is_link_noun(name: &str) -> bool {
    let nouns = ["link", "edge", "pipe", "line", "branch", "cable", "asset"];
    let mut rests = nouns.iter().filter_map(|noun| name.strip_prefix(noun));
    rests.any(|rest| rest.is_empty() || IDENTIFIERS.contains(&rest))
}

/// Whether a name that is already [`folded`] is one that programs give to the numbers of the rows.
pub(crate) fn counts_rows(name: &str) -> bool {
    "fid ogcfid gid oid objectid row rowid rowno rownumber index unnamed0 no nr"
        .split(' ')
        .any(|own| own == name)
}

/// Whether a column of this name only tells the rows apart.
pub(super) fn is_identifier(name: &str) -> bool {
    let name = folded(name);
    name.is_empty() || name == "id" || counts_rows(&name)
}
