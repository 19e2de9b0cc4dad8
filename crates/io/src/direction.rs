//! Which way an edge leads, and the words and drawings by which files say so.

use crate::text::folded;

/// "Directed" in the languages that Gephi and its users write, up to an ending for gender or number.
const DIRECTED: [&str; 24] = [
    "directed",
    "orienté",
    "orientad",
    "orientat",
    "orientovan",
    "dirigé",
    "dirigid",
    "dirigit",
    "direcionad",
    "gericht",
    "gerichtet",
    "skierowan",
    "irányított",
    "yönlü",
    "riktad",
    "rettet",
    "suunnattu",
    "ориентированн",
    "направленн",
    "орієнтован",
    "спрямован",
    "有向",
    "유향",
    "cóhướng",
];
const LONGEST_ENDING: usize = 2;
/// What turns those words into their opposites.
const NEGATIONS: [&str; 15] = [
    "un", "non", "not", "no", "não", "nao", "nicht", "ne", "nie", "niet", "on", "o", "u", "ikke",
    "не",
];
/// The opposites that are formed otherwise.
const UNDIRECTED: [&str; 8] =
    ["mutual", "irányítatlan", "yönsüz", "suuntaamaton", "无向", "無向", "무향", "vôhướng"];

/// Which way an edge leads, seen from its first end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrows {
    Forward,
    Back,
    TwoWay,
}

impl Arrows {
    /// Those of an edge that is said to be directed, or not to be.
    pub(crate) fn stated(directed: bool) -> Self {
        if directed { Self::Forward } else { Self::TwoWay }
    }

    /// Those of a line that has an arrowhead, or none, at each of its ends.
    pub(crate) fn drawn(heads: [bool; 2]) -> Self {
        match heads {
            [false, true] => Self::Forward,
            [true, false] => Self::Back,
            _ => Self::TwoWay,
        }
    }

    pub(crate) fn is_directed(self) -> bool {
        self != Self::TwoWay
    }
}

/// Whether a text means "directed" or "undirected", if it means either.
pub(crate) fn word_for_directed(text: &str) -> Option<bool> {
    let word = folded(text);
    let is_among = |stems: &[&str], word: &str| {
        let mut endings = stems.iter().filter_map(|stem| word.strip_prefix(stem));
        endings.any(|ending| ending.chars().nth(LONGEST_ENDING).is_none())
    };
    if is_among(&DIRECTED, &word) {
        return Some(true);
    }
    let mut negated = NEGATIONS.iter().filter_map(|negation| word.strip_prefix(negation));
    (is_among(&UNDIRECTED, &word) || negated.any(|rest| is_among(&DIRECTED, rest))).then_some(false)
}

/// The word by which a line of prose calls a graph directed, unless the line also denies it.
pub(crate) fn mention_of_directed(prose: &str) -> Option<&str> {
    let words: Vec<_> =
        prose.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    // KONECT marks its directed graphs `asym`.
    let affirms = |word: &&str| {
        word_for_directed(word) == Some(true) || matches!(&*folded(word), "digraph" | "asym")
    };
    let denies = |pair: &[&str]| {
        word_for_directed(&pair.concat()) == Some(false)
            || (affirms(&pair[0]) && matches!(&*folded(pair[1]), "false" | "no" | "0"))
    };
    let is_denied = words.iter().any(|word| word_for_directed(word) == Some(false))
        || words.windows(2).any(denies);
    words.iter().copied().find(affirms).filter(|_| !is_denied)
}
