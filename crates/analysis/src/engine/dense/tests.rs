//! The dense sweep in orders and on graphs that the planner would never give it.

use netrel_bdd::{Budget, Limits, Odds};
use netrel_graph::{Component, EdgeId, Network, Probability, VertexId, generate};
use proptest::prelude::*;

use super::*;
use crate::{
    engine::frontier::Frontier,
    support::{brute_force, seeded},
};

const ANY_WORK: Allowance = Allowance { cells: f64::INFINITY, looks: f64::INFINITY };

#[derive(Debug)]
struct Case {
    network: Network,
    terminals: Vec<VertexId>,
    order: Vec<EdgeId>,
}

fn chance() -> impl Strategy<Value = Probability> {
    let tiny = || {
        prop_oneof![(-12.0..0.0), (-300.0..0.0), Just(-300.0)].prop_map(|power| 10f64.powf(power))
    };
    prop_oneof![
        8 => (0.01..0.99).prop_map(|p| Probability::from_p(p).unwrap()),
        3 => tiny().prop_map(|q| Probability::from_q(q).unwrap()),
        1 => tiny().prop_map(|p| Probability::from_p(p).unwrap()),
    ]
}

fn cases(
    vertices: usize,
    ends: impl Strategy<Value = Vec<(usize, usize)>>,
) -> impl Strategy<Value = Case> {
    let all: Vec<_> = (0..vertices).map(VertexId::new).collect();
    let terminals = prop_oneof![
        Just(all.clone()),
        prop::sample::subsequence(all.clone(), 2..=3),
        prop::sample::subsequence(all, 2..=vertices)
    ];
    let failing = prop_oneof![Just(0), 0..=vertices]
        .prop_flat_map(move |count| prop::collection::vec((0..vertices, chance()), count));
    (ends, prop::collection::vec(chance(), 80), terminals, failing).prop_map(
        move |(ends, chances, terminals, failing)| {
            let mut network = Network::new();
            (0..vertices).for_each(|name| _ = network.add_vertex(&name.to_string()).unwrap());
            let edge = |((a, b), chance)| {
                let edge = network.add_edge(VertexId::new(a), VertexId::new(b)).unwrap();
                network.set_probability(edge, chance).unwrap();
                edge
            };
            let order = ends.into_iter().zip(chances).map(edge).collect();
            for (index, chance) in
                failing.into_iter().filter(|own| !terminals.contains(&VertexId::new(own.0)))
            {
                network.set_probability(VertexId::new(index), chance).unwrap();
            }
            Case { network, terminals, order }
        },
    )
}

/// A lattice of six rows with some edges missing, and with short chords that cross.
fn crossed_lattices() -> impl Strategy<Value = Vec<(usize, usize)>> {
    let lattice = (0..36)
        .flat_map(|at| [(at, at + 1), (at, at + 6)])
        .filter(|&(a, b)| b < 36 && (b % 6 > 0 || b == a + 6));
    let chords = prop::collection::vec(
        (0..28usize, 2..=8usize).prop_map(|(at, reach)| (at, at + reach)),
        0..=20,
    );
    let kept = prop_oneof![1 => Just(30), 4 => Just(54)];
    (
        kept.prop_flat_map(move |least| {
            prop::sample::subsequence(lattice.clone().collect::<Vec<_>>(), least..=60)
        }),
        chords,
    )
        .prop_map(|(mut ends, chords)| {
            ends.extend(chords);
            ends.sort_by_key(|own| own.1);
            ends
        })
}

impl Case {
    fn grid(side: usize) -> Self {
        let mut network = generate::grid(side, side).unwrap();
        network.fill_edge_probabilities(Probability::from_p(0.9).unwrap());
        let order = network.graph().edges().map(|(edge, _)| edge).collect();
        Self { terminals: network.all_vertices(), network, order }
    }

    fn chance(&self, component: Component) -> Probability {
        self.network.probability(component).unwrap_or(Probability::ONE)
    }

    fn layout(&self) -> Option<Layout> {
        let can_fail = |own: VertexId| !self.chance(own.into()).is_one();
        Layout::new(&self.network.graph(), &self.terminals, &can_fail, self.order.iter().copied())
    }

    fn densely(&self, limits: &Limits) -> Option<Odds> {
        let budget = Budget::start(limits);
        let program = self.layout()?.count(ANY_WORK, &budget).0.ok()?;
        Some(program.run(|own| self.chance(own), &budget).unwrap())
    }

    fn assert_gives(&self, want: [f64; 2]) {
        // A terminal with no edge has no layout.
        let got = self.densely(&Limits::new()).map_or([0.0, 1.0], |own| [own.p, own.q]);
        for (got, want) in got.into_iter().zip(want) {
            assert!((got - want).abs() <= 1e-12 * want + 1e-315, "got {got:e}, want {want:e}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn agrees_with_brute_force(case in cases(7, prop::collection::vec((0..7usize, 0..7usize), 8..=13))) {
        case.assert_gives(brute_force(&case.network, &case.terminals).into());
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn agrees_with_the_hashed_sweep(case in cases(36, crossed_lattices())) {
        let can_fail = |own| matches!(own, Component::Edge(_)) || !case.chance(own).is_one();
        let frontier = Frontier::new(&case.network.graph(), &case.terminals, &case.order, can_fail);
        let odds = frontier.sum(&|own| case.chance(own), &Budget::start(&Limits::new())).unwrap().odds();
        case.assert_gives([odds.p, odds.q]);
    }
}

#[test]
fn threads_change_no_bit() {
    let case = Case::grid(12);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| case.densely(&Limits::new())).map(|own| [own.p, own.q].map(f64::to_bits))
    });
    assert_eq!(one.unwrap(), three.unwrap());
}

#[test]
fn a_level_that_fits_only_once_is_not_transposed() {
    let (case, budget) = (Case::grid(14), Budget::start(&Limits::new()));
    let Ok(roomy) = case.layout().unwrap().count(ANY_WORK, &budget).0 else { panic!("it fits") };
    let needed = roomy.memory.bytes() + 8 * (roomy.stores[0] + roomy.stores[1]) as usize;
    let tight = case.densely(&Limits::new().memory(needed - (4 << 20))).unwrap();
    assert!((tight.p - 0.891_099_407_620).abs() < 1e-12);
}
