//! Studies of orders, and what they exchange with other programs.

use std::sync::{Arc, Mutex};

use netrel::{
    Connection, EdgeId, Method, Network, Options, Order, Probability, Result, Run, RunStatus,
    Score, Standings, Study, Subject, generate, io,
    ordering::{DecompositionError, FrontierProfile, Heuristic, OrderRequest, TreeDecomposition},
    strategy,
};
use proptest::prelude::*;

use crate::{assert_close, seeded};

/// Notes the names of the vertices that it is given, and checks those of the edges against them.
struct Onlooker(Arc<Mutex<Vec<String>>>);

impl Heuristic for Onlooker {
    fn name(&self) -> &'static str {
        "onlooker"
    }

    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
        let (graph, name) = (request.graph(), |own| Some(request.vertex(own)?.name().to_owned()));
        self.0.lock().unwrap().extend(graph.vertices().filter_map(name));
        for (edge, ends) in graph.edges() {
            let names = ends.both().map(|end| name(end).unwrap()).concat();
            assert!(
                request.edge(edge).unwrap().name().unwrap().chars().all(|own| names.contains(own))
            );
        }
        Order::Given.order(request)
    }
}

#[test]
fn a_heuristic_sees_the_names_of_what_simplification_has_left() -> Result<()> {
    let table = "from,to,id\nx,y,xy\ny,a,ya\na,b,ab\na,c,ac\na,d,ad\nb,c,bc\nb,d,bd\nc,d,cd\n";
    let mut network = io::read_bytes(table.as_bytes(), &io::ReadOptions::new())?.into_network();
    network.fill_edge_probabilities(Probability::from_p(0.9)?);
    let (terminals, seen) =
        (network.find_all(["a", "b", "c", "d"])?, Arc::new(Mutex::new(Vec::new())));
    let options = Options::new().heuristic(Onlooker(Arc::clone(&seen)));
    let check = || {
        let mut names = std::mem::take(&mut *seen.lock().unwrap());
        names.sort();
        assert_eq!(names, ["a", "b", "c", "d"]);
    };
    for method in [Method::Auto, Method::Bdd, Method::EdgeExpansion] {
        Connection::between(terminals.clone())
            .reliability(&network, &options.clone().method(method))?;
        check();
    }
    let study = Study::new().subject(Subject::new("k4", &network).terminals(terminals));
    study
        .heuristic(Onlooker(Arc::clone(&seen)))
        .runs(&Options::new())?
        .try_for_each(|run| run.map(drop))?;
    check();
    Ok(())
}

#[test]
fn runs_are_marked_trivial_or_missing_and_can_be_skipped() -> Result<()> {
    let (ring, apart) = (generate::ring(4)?, Network::from_edges([("a", "b"), ("c", "d")])?);
    let study = Study::new()
        .order(Order::Bfs)
        .subject(Subject::new("apart", &apart).terminals(apart.all_vertices()))
        .subject(
            Subject::new("ring", &ring)
                .terminals(ring.all_vertices())
                .edge_order("mine", [3, 1, 2, 0].map(EdgeId::new)),
        );
    let runs = study.runs(&Options::new())?.collect::<Result<Vec<_>, _>>()?;
    let statuses: Vec<_> = runs.iter().map(Run::status).collect();
    assert_eq!(
        statuses,
        [RunStatus::Trivial, RunStatus::Missing, RunStatus::Solved, RunStatus::Solved]
    );
    let standings: Standings = runs.iter().map(Run::score).collect();
    assert_eq!((standings.cases(), standings.trivial_cases()), (1, 1));

    let diagram = runs[3].diagram(&ring, &Options::new())?;
    assert_eq!(Some(diagram.diagram().node_count()), runs[3].bdd_nodes());
    assert_eq!(diagram.variables(), [3, 1, 2, 0].map(|own| EdgeId::new(own).into()));
    assert!(study.skip([0, 2]).pending(&Options::new())?.map(|run| run.index()).eq([1, 3]));
    Ok(())
}

#[test]
fn the_standings_compare_each_case_with_its_best() {
    let sizes = [
        ("a", [Some(10), Some(20)]),
        ("b", [Some(80), Some(10)]),
        ("c", [None, Some(5)]),
        ("d", [None, None]),
    ];
    let scores = sizes.into_iter().flat_map(|(case, sizes)| {
        [Score::new(case, "x", sizes[0]), Score::new(case, "y", sizes[1])]
    });
    let standings: Standings = scores.collect();
    let [y, x] = standings.contenders() else { panic!("there are two") };
    assert_eq!(
        (standings.cases(), standings.common_cases(), standings.is_complete()),
        (4, 2, true)
    );
    assert_eq!((x.solved(), x.best(), y.solved(), y.best()), (2, 1, 3, 2));
    assert_close(x.mean_ratio().unwrap(), 8f64.sqrt());
    assert_close(y.mean_ratio().unwrap(), 2f64.cbrt());
    assert_close(y.common_mean_ratio().unwrap(), 2f64.sqrt());
}

#[test]
fn a_faulty_decomposition_says_what_is_wrong() -> Result<()> {
    let graph = generate::ring(3)?.graph();
    let fault = |text: &str| {
        text.parse::<TreeDecomposition>().and_then(|own| own.edge_order(&graph)).unwrap_err()
    };
    assert!(matches!(fault("c none\nb 1 1"), DecompositionError::Syntax { line: 2, .. }));
    assert!(matches!(fault("s td 1 3 3\nb 1 1 2 4"), DecompositionError::Syntax { line: 2, .. }));
    assert!(matches!(fault("s td 99999999999 3 3\nb 1 1 2 3"), DecompositionError::NotATree));
    assert!(matches!(
        fault("s td 3 3 3\nb 1 1 2 3\nb 2\nb 3\n1 2\n2 1"),
        DecompositionError::NotATree
    ));
    assert!(matches!(
        fault("s td 1 3 4\nb 1 1 2 3"),
        DecompositionError::OtherGraph { found: 4, .. }
    ));
    assert!(matches!(
        fault("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2"),
        DecompositionError::UncoveredEdge { .. }
    ));
    Ok(())
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn an_order_survives_the_pace_files(network in strategy::networks(9, 16)) {
        let mut file = Vec::new();
        io::write(&network, io::Format::Pace, &mut file)?;
        let (graph, read) = (network.graph(), io::read_bytes(&file, &io::ReadOptions::new())?.into_network().graph());
        let order: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
        let path: TreeDecomposition = TreeDecomposition::of_order(&graph, &order)?.to_string().parse()?;
        prop_assert!(path.width() <= FrontierProfile::new(&graph, &order)?.max() + 1);
        for own in [&graph, &read] {
            prop_assert!(FrontierProfile::new(own, &path.edge_order(own)?)?.max() <= path.width() + 1);
        }
    }
}
