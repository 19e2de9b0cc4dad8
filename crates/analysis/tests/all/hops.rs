//! Hop counts against brute force, closed forms and the paper's tables.

use std::{collections::BTreeMap, time::Duration};

use netrel_analysis::{AnalysisError, HopQuery, Hops, Options, hop_bounds, hops};
use netrel_bdd::{Cancel, Limit, Limits};
use netrel_graph::{EdgeId, Network, Probability, VertexId, generate};
use proptest::{prelude::*, sample::subsequence};

use crate::support::{Up, assert_close, cases, probability, seeded, states, with_edges};

#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) network: Network,
    groups_send: bool,
    others: Vec<VertexId>,
    groups: Vec<(usize, Vec<VertexId>)>,
}

impl Question {
    pub(crate) fn query(&self) -> HopQuery {
        let others = self.others.clone();
        let query =
            if self.groups_send { HopQuery::to_any(others) } else { HopQuery::from_any(others) };
        self.groups.iter().fold(query, |query, (k, group)| query.group(*k, group.clone()))
    }

    /// The hop count of one state, by a breadth-first search on bit sets.
    fn length(&self, up: Up) -> Option<usize> {
        let bits =
            |vertices: &[VertexId]| vertices.iter().fold(0u64, |set, v| set | 1 << v.index());
        let mut reached = bits(&self.others) & up.vertices;
        (0..self.network.vertex_count()).find(|_| {
            let before = reached;
            for (_, edge) in self.network.edges().filter(|&(id, _)| up.has(id)) {
                let (u, v) = (edge.source().index(), edge.target().index());
                let (u, v) = if self.groups_send { (v, u) } else { (u, v) };
                reached |= (before >> u & 1) << v & up.vertices;
                if !edge.is_directed() {
                    reached |= (before >> v & 1) << u & up.vertices;
                }
            }
            self.groups.iter().all(|(k, group)| (before & bits(group)).count_ones() as usize >= *k)
        })
    }

    fn check(&self, cap: Option<usize>) {
        let mut want = BTreeMap::new();
        for (up, mass) in states(&self.network) {
            *want
                .entry(self.length(up).filter(|&length| cap.is_none_or(|cap| length <= cap)))
                .or_insert(0.0) += mass;
        }
        let got = solve(&self.network, &cap.into_iter().fold(self.query(), HopQuery::max_hops));
        assert_close(got.value().q(), want.remove(&None).unwrap_or(0.0));
        assert_eq!(got.distribution().len(), want.len());
        let (mut total, mut moment) = (0.0, 0.0);
        for (&(count, probability), (length, mass)) in got.distribution().iter().zip(want) {
            assert_eq!(Some(count), length);
            assert_close(probability, mass);
            total += mass;
            moment += count as f64 * mass;
            assert_close(got.within(count), total);
        }
        assert_close(got.value().p(), total);
        assert_eq!(got.mean().is_some(), total > 0.0);
        assert_close(got.mean().unwrap_or(0.0), if total > 0.0 { moment / total } else { 0.0 });
        assert!(!got.underflowed());
    }
}

pub(crate) fn questions(
    networks: impl Strategy<Value = Network>,
) -> impl Strategy<Value = Question> {
    networks.prop_flat_map(|network| {
        let (all, n) = (network.all_vertices(), network.vertex_count());
        let others =
            prop_oneof![subsequence(all.clone(), 1), subsequence(all.clone(), 1..=n.min(3))];
        let group = prop_oneof![subsequence(all.clone(), 1..=n.min(3)), subsequence(all, 1..=n)];
        let group = group.prop_flat_map(|group| (1..=group.len(), Just(group)));
        let groups = prop_oneof![
            prop::collection::vec(group.clone(), 1),
            prop::collection::vec(group, 1..=3)
        ];
        (any::<bool>(), others, groups).prop_map(move |(groups_send, others, groups)| Question {
            network: network.clone(),
            groups_send,
            others,
            groups,
        })
    })
}

/// Networks with room for long detours: a ring with chords, of which only ten components can fail.
fn roomy_networks() -> impl Strategy<Value = Network> {
    (8..=20usize, prop::sample::select(vec![0.0, 0.0, 0.3])).prop_flat_map(|(n, one_way)| {
        let chords = prop::collection::vec((0..n, 0..n, prop::bool::weighted(one_way)), 2..n);
        let failing = prop::collection::vec((any::<bool>(), 0..1000usize, probability()), 10);
        (chords, failing).prop_map(move |(chords, failing)| {
            let mut network = generate::ring(n).unwrap();
            for (u, v, one_way) in chords {
                let add = if one_way { Network::add_directed_edge } else { Network::add_edge };
                add(&mut network, VertexId::new(u), VertexId::new(v)).unwrap();
            }
            for (vertex, index, probability) in failing {
                if vertex {
                    network.set_probability(VertexId::new(index % n), probability).unwrap();
                } else {
                    let edge = EdgeId::new(index % network.edge_count());
                    network.set_probability(edge, probability).unwrap();
                }
            }
            with_edges(network, 1.0)
        })
    })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn small_networks_match_brute_force(question in questions(cases(true).prop_map(|case| case.network))) {
        question.check(None);
    }

    #[test]
    fn capped_small_networks_match_brute_force(
        question in questions(cases(true).prop_map(|case| case.network)),
        cap in prop_oneof![9 => 0..5usize, 1 => Just(usize::MAX)],
    ) {
        question.check(Some(cap));
    }

    #[test]
    fn capped_roomy_networks_match_brute_force(question in questions(roomy_networks()), cap in 1..9usize) {
        question.check(Some(cap));
    }

    #[test]
    fn roomy_networks_match_brute_force(question in questions(roomy_networks())) {
        question.check(None);
    }
}

fn solve(network: &Network, query: &HopQuery) -> Hops {
    hops(network, query, &Options::new()).unwrap()
}

fn ids(indices: impl IntoIterator<Item = usize>) -> Vec<VertexId> {
    indices.into_iter().map(VertexId::new).collect()
}

fn k_to_first(k: usize, sources: impl IntoIterator<Item = usize>) -> HopQuery {
    HopQuery::k_of(k, ids(sources), VertexId::new(0))
}

#[test]
fn the_papers_grids_reproduce() {
    for (rows, columns, k, sources, reliability, mean) in [
        (100, 2, 1, vec![199], 0.0817, 106.4860),
        (33, 3, 1, vec![98], 0.7910, 35.6753),
        (6, 6, 1, vec![35], 0.9720, 10.0012),
        (6, 6, 2, vec![34, 35], 0.9828, 10.0129),
        (6, 6, 3, vec![32, 34, 35], 0.9818, 10.0183),
    ] {
        let mut grid = with_edges(generate::grid(rows, columns).unwrap(), 1.0);
        for terminal in ids(sources.iter().copied().chain([0])) {
            grid.set_probability(terminal, Probability::ONE).unwrap();
        }
        grid.fill_vertex_probabilities(Probability::from_p(0.9).unwrap());
        let answer = solve(&grid, &k_to_first(k, sources));
        assert!((answer.value().p() - reliability).abs() < 5e-5);
        assert!((answer.mean().unwrap() / mean - 1.0).abs() < 1e-5);
    }
}

#[test]
fn forty_sources_take_few_states() {
    let star = Network::from_edges((1..=40).map(|leaf| ("0".to_owned(), leaf.to_string())));
    let answer = solve(&with_edges(star.unwrap(), 0.88), &k_to_first(32, 1..=40));
    let choose = |k: i32| (0..k).map(|i| f64::from(40 - i) / f64::from(i + 1)).product::<f64>();
    let binomial = (32..=40).map(|k| choose(k) * 0.88f64.powi(k) * 0.12f64.powi(40 - k));
    assert_close(answer.value().p(), binomial.sum());
    assert!(answer.states() < 400);

    let ladder = with_edges(generate::grid(21, 2).unwrap(), 0.9);
    for k in [1, 20, 40] {
        let answer = solve(&ladder, &k_to_first(k, 2..42));
        assert_close(answer.value().p() + answer.value().q(), 1.0);
        assert!(answer.states() < 1_000_000, "{} states for k = {k}", answer.states());
    }
}

#[test]
fn a_cap_keeps_the_head_of_the_distribution_and_saves_states() {
    let grid = with_edges(generate::grid(5, 5).unwrap(), 0.8);
    for query in [k_to_first(1, [18]), k_to_first(2, [4, 18, 21])] {
        let whole = solve(&grid, &query);
        for cap in 4..13 {
            let capped = solve(&grid, &query.clone().max_hops(cap));
            assert_close(capped.value().q(), 1.0 - whole.within(cap));
            (0..=cap).for_each(|hops| assert_close(capped.within(hops), whole.within(hops)));
            assert!(cap > 6 || capped.states() * 4 < whole.states());
        }
    }
}

#[test]
fn a_repeated_source_counts_once_and_the_target_is_no_hops_away() {
    let pair = with_edges(generate::grid(1, 2).unwrap(), 0.75);
    assert_eq!(solve(&pair, &k_to_first(1, [1, 0, 1])).distribution(), [(0, 1.0)]);
    assert_eq!(solve(&pair, &k_to_first(2, [1, 0, 1])).distribution(), [(1, 0.75)]);
}

#[test]
fn an_underflow_is_reported_and_spares_the_mean() {
    let chain = with_edges(generate::grid(1, 50_001).unwrap(), 0.9);
    let answer = solve(&chain, &k_to_first(1, [50_000]));
    assert!(answer.underflowed());
    assert_close(answer.mean().unwrap(), 50_000.0);
    assert_close(answer.value().q(), 1.0);

    let bundle = with_edges(Network::from_edges(vec![("a", "b"); 1100]).unwrap(), 0.5);
    let answer = solve(&bundle, &k_to_first(1, [1]));
    assert!(answer.underflowed());
    assert_close(answer.value().p(), 1.0);
}

#[test]
fn bad_questions_are_refused() {
    let ring = with_edges(generate::ring(4).unwrap(), 0.9);
    let refusal = |query| hops(&ring, &query, &Options::new()).unwrap_err().to_string();
    assert!(refusal(k_to_first(0, [1])).starts_with("k cannot be 0"));
    assert!(refusal(k_to_first(3, [1, 2, 1])).contains("from 1 to 2"));
    assert!(refusal(k_to_first(1, [])).starts_with("sources cannot be empty"));
    assert!(refusal(HopQuery::from_any(ids([0]))).starts_with("targets cannot be empty"));
    assert!(
        refusal(HopQuery::to_any([]).group(1, ids([1]))).starts_with("targets cannot be empty")
    );
    let unknown = hops(&ring, &k_to_first(1, [4]), &Options::new());
    assert!(matches!(unknown, Err(AnalysisError::Network(_))));
    let bare = hops(&generate::ring(4).unwrap(), &k_to_first(1, [1]), &Options::new());
    assert!(matches!(bare, Err(AnalysisError::MissingProbability { .. })));
}

#[test]
fn limits_stop_the_sweep() {
    let grid = with_edges(generate::grid(8, 8).unwrap(), 0.9);
    let cancel = Cancel::new();
    cancel.cancel();
    for (limits, limit) in [
        (Limits::new().memory(1 << 19), Limit::Memory(1 << 19)),
        (Limits::new().time(Duration::ZERO), Limit::Time(Duration::ZERO)),
        (Limits::new().cancel(cancel), Limit::Cancelled),
    ] {
        let stopped = hops(&grid, &k_to_first(1, [63]), &Options::new().limits(limits));
        assert!(matches!(stopped, Err(AnalysisError::Limit(error)) if error.limit() == limit));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// A delay is as if the edge were a chain of that many, of which only one can fail.
    #[test]
    fn delays_match_chains_of_edges(
        question in questions(cases(true).prop_map(|case| case.network)),
        delays in prop::collection::vec(1..4u32, 10),
    ) {
        let (network, delays) = (&question.network, &delays[..question.network.edge_count()]);
        let mut chained = network.filtered(|component| matches!(component, netrel_graph::Component::Vertex(_))).0;
        for ((id, edge), &delay) in network.edges().zip(delays) {
            let mut from = edge.source();
            for step in 1..=delay {
                let to = if step == delay { edge.target() } else { chained.add_vertex(&format!("{id}.{step}"))? };
                let link = if edge.is_directed() { chained.add_directed_edge(from, to) } else { chained.add_edge(from, to) }?;
                chained.set_probability(link, edge.probability().filter(|_| step == 1).unwrap_or(Probability::ONE))?;
                from = to;
            }
        }
        for query in [question.query(), question.query().max_hops(3)] {
            let (got, want) = (solve(network, &query.clone().delays(delays.to_vec())), solve(&chained, &query));
            assert_close(got.value().q(), want.value().q());
            assert_close(got.mean().unwrap_or(0.0), want.mean().unwrap_or(0.0));
        }
    }
}

#[test]
fn a_wide_grid_gets_bounds_that_the_exact_function_never_gives() -> Result<(), AnalysisError> {
    let grid = with_edges(generate::grid(14, 14)?, 0.999);
    let query = HopQuery::k_of(1, [VertexId::new(0)], VertexId::new(13));
    let answer = hop_bounds(&grid, &query, &Options::new().tolerance(1e-5))?;
    assert!(answer.exact().is_none() && answer.mean_bounds().unwrap().relative_width() <= 1e-5);
    let (count, direct) = answer.distribution_bounds()[0];
    assert!(count == 13 && direct.contains(0.999f64.powi(13)));
    assert!(answer.unreliability_bounds().relative_width() < 1e-3);
    Ok(())
}
