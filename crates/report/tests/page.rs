//! What the page says in the less ordinary cases.
#![allow(clippy::unwrap_used)]

use netrel_analysis::Options;
use netrel_bdd::Limits;
use netrel_graph::{Network, generate};

fn page(mut network: Network, p: &str, options: &Options) -> String {
    network.fill_edge_probabilities(p.parse().unwrap());
    let html =
        netrel_report::report(&network, &network.all_vertices(), options).unwrap().to_html("test");
    assert!(!html.contains("NaN") && !html.contains("inf\""));
    html
}

#[test]
fn certainties_are_put_in_words() {
    let options = Options::new();
    assert!(page(generate::ring(1).unwrap(), "0.9", &options).contains("That cannot fail."));
    assert!(page(generate::ring(5).unwrap(), "1", &options).contains("That cannot fail."));
    let apart = Network::from_edges([("a", "b"), ("c", "d")]).unwrap();
    assert!(page(apart, "0.9", &options).contains("That can never happen"));
}

#[test]
fn what_is_approximate_or_left_out_says_so() {
    let grid = || generate::grid(13, 13).unwrap();
    let html = page(grid(), "0.99", &Options::new().max_states(32));
    assert!(html.contains("not an exact value") && html.contains("No ranking is supported"));
    assert!(!html.contains("Achievement worth"));
    assert!(page(grid(), "0.9999", &Options::new().max_states(1000)).contains("are approximate"));
    let html = page(grid(), "0.99", &Options::new().limits(Limits::new().memory(8 << 10)));
    assert!(html.contains("left out: the network is too large"));
}
