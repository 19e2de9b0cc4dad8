//! The harness for ordering research: every combination of network, terminals, order and root.

mod run;
mod standings;
mod subject;

use std::{collections::BTreeSet, sync::Arc};

use netrel_graph::EdgeId;
use netrel_ordering::{FrontierProfile, Heuristic, Order};

pub use run::{Construction, Run, RunStatus};
pub use standings::{Contender, Score, Standings};
pub use subject::{Roots, Subject};

use crate::{AnalysisError, Options, engine::risks::refuse_devices, options::OrderSource};
use run::Setting;

/// A comparison of edge orders by the diagrams that they give.
///
/// Each run builds the diagram of one connectivity question in one order. Its variables are the
/// edges: vertices are perfect, and probabilities play no part.
///
/// ```
/// use netrel_analysis::{Options, Study, Subject};
/// use netrel_graph::generate;
/// use netrel_ordering::Order;
///
/// let grid = generate::grid(4, 4)?;
/// let subject = Subject::new("grid", &grid).terminals(grid.find_all(["0", "15"])?);
/// let study = Study::new().subject(subject).order(Order::Dfs).order(Order::Bfs);
/// let sizes: Vec<_> = study.runs(&Options::new())?.map(|run| Ok(run?.bdd_nodes())).collect::<Result<_, netrel_analysis::AnalysisError>>()?;
/// assert!(sizes[1] < sizes[0]);
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Study<'a> {
    subjects: Vec<Subject<'a>>,
    orders: Vec<(String, OrderSource)>,
    simplify: Vec<bool>,
    constructions: Vec<Construction>,
    shard: (usize, usize),
    skipped: BTreeSet<usize>,
}

impl<'a> Study<'a> {
    /// A study of no networks.
    pub fn new() -> Self {
        Self {
            subjects: Vec::new(),
            orders: Vec::new(),
            simplify: Vec::new(),
            constructions: Vec::new(),
            shard: (1, 1),
            skipped: BTreeSet::new(),
        }
    }

    /// Adds a network, with its terminal sets and roots.
    pub fn subject(mut self, subject: Subject<'a>) -> Self {
        self.subjects.push(subject);
        self
    }

    /// Adds a built-in order. A study that is given no order of any kind runs all of them.
    pub fn order(mut self, order: Order) -> Self {
        self.orders.push((order.to_string(), OrderSource::BuiltIn(order)));
        self
    }

    /// Adds an ordering of one's own.
    pub fn heuristic(mut self, heuristic: impl Heuristic + 'static) -> Self {
        self.orders
            .push((heuristic.name().to_owned(), OrderSource::Heuristic(Arc::new(heuristic))));
        self
    }

    /// Adds a fixed order, which must list every edge of each network once.
    pub fn edge_order(mut self, name: &str, edges: impl IntoIterator<Item = EdgeId>) -> Self {
        self.orders.push((name.to_owned(), OrderSource::Listed(edges.into_iter().collect())));
        self
    }

    /// Adds runs with or without simplification; call it twice for both.
    /// By default, the study follows [`Options::simplify`].
    pub fn simplify(mut self, simplify: bool) -> Self {
        self.simplify.push(simplify);
        self
    }

    /// Adds a way to build the diagrams. By default, [`Construction::Frontier`].
    pub fn construction(mut self, construction: Construction) -> Self {
        self.constructions.push(construction);
        self
    }

    /// Keeps every `count`-th run, starting with run `number`, which is from 1 to `count`.
    /// The shards of a study hold each of its runs once.
    pub fn shard(mut self, number: usize, count: usize) -> Self {
        self.shard = (number, count);
        self
    }

    /// Leaves out the runs with these [indices](Run::index), to resume a study that was cut short.
    pub fn skip(mut self, indices: impl IntoIterator<Item = usize>) -> Self {
        self.skipped.extend(indices);
        self
    }

    /// The runs, each made when the iterator comes to it.
    ///
    /// Every run has the options' limits to itself. One that runs out of memory or time
    /// [says so](Run::stopped), and the rest go on.
    ///
    /// # Errors
    /// At once, if the shard, a terminal set, a root or a fixed order is not valid.
    /// From the iterator, if the work is cancelled or a heuristic does not list every edge once.
    pub fn runs(
        &self,
        options: &Options,
    ) -> Result<impl Iterator<Item = Result<Run, AnalysisError>> + use<'_, 'a>, AnalysisError> {
        let (pending, options) = (self.pending(options)?, options.clone());
        Ok(pending.map(move |run| {
            let network = self.subjects[run.subject_index()].network;
            run.made(network, &options)
        }))
    }

    /// The same runs, none of them made yet.
    ///
    /// # Errors
    /// If the shard, a terminal set, a root or a fixed order is not valid.
    pub fn pending(
        &self,
        options: &Options,
    ) -> Result<impl Iterator<Item = Run> + use<'_, 'a>, AnalysisError> {
        let (number, count) = self.shard;
        if !(1..=count).contains(&number) {
            let shard = format!("{number}/{count}");
            return Err(AnalysisError::invalid("the shard", shard, "I/N with I from 1 to N"));
        }
        for subject in &self.subjects {
            subject.check()?;
            refuse_devices(subject.network, "a study of orderings")?;
            let graph = subject.network.graph();
            self.orders.iter().try_for_each(|(_, order)| order.ranks(&graph).map(drop))?;
            subject
                .orders
                .iter()
                .try_for_each(|(_, own)| FrontierProfile::new(&graph, own).map(drop))?;
        }
        let settings = Arc::new(self.settings(options));
        let questions = self.subjects.iter().enumerate().flat_map(|(place, subject)| {
            subject.questions().map(move |(terminals, root)| (place, terminals, root))
        });
        let combinations = questions.flat_map(move |question| {
            let settings = Arc::clone(&settings);
            (0..settings.len()).map(move |setting| (question, settings[setting].clone()))
        });
        let chosen = combinations.enumerate().skip(number - 1).step_by(count);
        let open = chosen.filter(|(index, _)| !self.skipped.contains(index));
        Ok(open.map(|(index, ((place, terminals, root), setting))| {
            Run::new(index, (place, &self.subjects[place]), terminals, root, setting)
        }))
    }

    fn settings(&self, options: &Options) -> Vec<Setting> {
        fn or_default<T: Clone>(given: &[T], default: impl IntoIterator<Item = T>) -> Vec<T> {
            if given.is_empty() { default.into_iter().collect() } else { given.to_vec() }
        }
        let built_in =
            Order::ALL.iter().map(|&order| (order.to_string(), Some(OrderSource::BuiltIn(order))));
        let mut orders: Vec<_> =
            self.orders.iter().cloned().map(|(name, order)| (name, Some(order))).collect();
        let own = self.subjects.iter().flat_map(|subject| &subject.orders).map(|(name, _)| name);
        orders.extend(own.collect::<BTreeSet<_>>().into_iter().map(|name| (name.clone(), None)));
        let mut settings = Vec::new();
        for (name, order) in or_default(&orders, built_in) {
            for simplify in or_default(&self.simplify, [options.simplify]) {
                for construction in or_default(&self.constructions, [Construction::Frontier]) {
                    settings.push(Setting {
                        name: name.clone(),
                        order: order.clone(),
                        simplify,
                        construction,
                    });
                }
            }
        }
        settings
    }
}

impl Default for Study<'_> {
    fn default() -> Self {
        Self::new()
    }
}
