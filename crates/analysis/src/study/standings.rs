//! How the contenders of a study compare over all of its cases.

use std::collections::{BTreeMap, BTreeSet};

/// What one run adds to the [`Standings`]. [`Run::score`](crate::Run::score) gives it, and so can a
/// row that was stored or that another program found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Score {
    case: String,
    order: String,
    is_simplified: bool,
    construction: String,
    size: Option<usize>,
}

impl Score {
    /// The `size` of the diagram that an `order` gave, or `None` if it gave none. Scores are compared
    /// where they have the same text for their `case`.
    pub fn new(case: &str, order: &str, size: Option<usize>) -> Self {
        let (case, order) = (case.to_owned(), order.to_owned());
        Self { case, order, is_simplified: true, construction: "frontier".to_owned(), size }
    }

    /// Makes a contender of its own of an order that ran without simplification, or by another construction.
    pub fn variant(self, is_simplified: bool, construction: &str) -> Self {
        Self { is_simplified, construction: construction.to_owned(), ..self }
    }
}

/// The summary of a study: each contender's cases solved, and its diagrams' sizes against the smallest.
///
/// A *case* is a network with its terminals and its root. Trivial cases are left out. If a case has
/// several scores of one contender, the best counts.
///
/// ```
/// use netrel_analysis::{Score, Standings};
///
/// let sizes = [("a", "bfs", Some(10)), ("a", "dfs", Some(40)), ("b", "bfs", Some(7)), ("b", "dfs", None)];
/// let standings: Standings = sizes.into_iter().map(|(case, order, size)| Score::new(case, order, size)).collect();
/// let dfs = &standings.contenders()[1];
/// assert_eq!((dfs.name(), dfs.solved(), dfs.mean_ratio()), ("dfs", 1, Some(4.0)));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Standings {
    contenders: Vec<Contender>,
    cases: usize,
    common_cases: usize,
    trivial_cases: usize,
}

/// An order in the [`Standings`]. A *ratio* is the size of its diagram over the smallest of that case.
#[derive(Clone, Debug, PartialEq)]
pub struct Contender {
    name: String,
    runs: usize,
    ratios: Vec<f64>,
    common_mean_ratio: Option<f64>,
}

impl Standings {
    /// Those that solved most come first, and among them those with the smallest diagrams.
    pub fn contenders(&self) -> &[Contender] {
        &self.contenders
    }

    /// The cases that are not trivial, whether or not any contender solved them.
    pub fn cases(&self) -> usize {
        self.cases
    }

    /// Those that every contender solved.
    pub fn common_cases(&self) -> usize {
        self.common_cases
    }

    /// The cases that were left out, since no edge matters in them.
    pub fn trivial_cases(&self) -> usize {
        self.trivial_cases
    }

    /// Whether every contender has a run of every case. If not, a shard is missing or unfinished.
    pub fn is_complete(&self) -> bool {
        self.contenders.iter().all(|own| own.runs == self.cases)
    }
}

impl Contender {
    /// The order's name, with its variant if the study has several.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cases that it has a run of.
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// The cases that it solved.
    pub fn solved(&self) -> usize {
        self.ratios.len()
    }

    /// The cases in which no diagram was smaller.
    pub fn best(&self) -> usize {
        self.ratios.partition_point(|&ratio| ratio <= 1.0)
    }

    /// Its ratio in each case that it solved, the least first. They make its performance profile.
    pub fn ratios(&self) -> &[f64] {
        &self.ratios
    }

    /// The geometric mean of those. It flatters a contender that failed where it would have done worst.
    pub fn mean_ratio(&self) -> Option<f64> {
        geometric_mean(&self.ratios)
    }

    /// The same over the cases that [every contender solved](Standings::common_cases).
    pub fn common_mean_ratio(&self) -> Option<f64> {
        self.common_mean_ratio
    }
}

fn geometric_mean(values: &[f64]) -> Option<f64> {
    let logarithms: f64 = values.iter().map(|value| value.log2()).sum();
    (!values.is_empty()).then(|| (logarithms / values.len() as f64).exp2())
}

impl FromIterator<Score> for Standings {
    fn from_iter<I: IntoIterator<Item = Score>>(scores: I) -> Self {
        let scores: Vec<_> = scores.into_iter().collect();
        let has_both = scores.iter().any(|own| own.is_simplified != scores[0].is_simplified);
        let has_ways = scores.iter().any(|own| own.construction != scores[0].construction);
        let (mut cases, mut names) = (BTreeMap::<_, BTreeMap<_, _>>::new(), BTreeSet::new());
        for Score { case, order, is_simplified, construction, size } in &scores {
            let whole = if has_both && !is_simplified { ", not simplified" } else { "" };
            let way = if has_ways { format!(", {construction}") } else { String::new() };
            let name = format!("{order}{whole}{way}");
            let known = cases.entry(case).or_default().entry(name.clone()).or_insert(*size);
            *known = known.iter().chain(size).min().copied();
            names.insert(name);
        }
        let trivial_cases =
            cases.extract_if(.., |_, sizes| sizes.values().any(|&own| own == Some(0))).count();
        let is_common = |sizes: &&BTreeMap<String, Option<usize>>| {
            sizes.values().flatten().count() == names.len()
        };
        let contender = |name: &String| {
            let ratio = |sizes: &BTreeMap<String, Option<usize>>| {
                Some((*sizes.get(name)?)? as f64 / *sizes.values().flatten().min()? as f64)
            };
            let mut ratios: Vec<_> = cases.values().filter_map(ratio).collect();
            ratios.sort_by(f64::total_cmp);
            let common: Vec<_> = cases.values().filter(is_common).filter_map(ratio).collect();
            let runs = cases.values().filter(|sizes| sizes.contains_key(name)).count();
            Contender {
                name: name.clone(),
                runs,
                ratios,
                common_mean_ratio: geometric_mean(&common),
            }
        };
        let mut contenders: Vec<_> = names.iter().map(contender).collect();
        let mean = |own: &Contender| own.mean_ratio().unwrap_or(1.0);
        contenders.sort_by(|a, b| b.solved().cmp(&a.solved()).then(mean(a).total_cmp(&mean(b))));
        let common_cases = cases.values().filter(is_common).count();
        Self { contenders, cases: cases.len(), common_cases, trivial_cases }
    }
}
