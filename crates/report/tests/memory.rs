//! The memory that a report takes. The peak is the whole process's, so this file has only one test.
#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

use std::fs;

use netrel_analysis::Options;
use netrel_bdd::Limits;
use netrel_graph::generate;

fn peak_bytes() -> usize {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse::<usize>().unwrap() << 10
}

#[test]
fn the_map_is_drawn_within_the_budget_or_left_out() {
    const EDGES: usize = 10_000;
    /// What `docs/limits.md` allows for working copies, and a little for code and threads.
    const OUTSIDE: usize = 600 * EDGES + (10 << 20);
    let mut ring = generate::ring(EDGES).unwrap();
    ring.fill_edge_probabilities("0.9999".parse().unwrap());
    let before = peak_bytes();
    for (budget, has_map) in [(2 << 20, false), (8 << 20, true)] {
        let options = Options::new().limits(Limits::new().memory(budget));
        let report = netrel_report::report(&ring, &ring.all_vertices(), &options).unwrap();
        let html = report.to_html("Ring");
        let taken = peak_bytes() - before;
        assert!(taken <= budget + OUTSIDE, "{taken} bytes under a budget of {budget}");
        assert_eq!(html.contains(r#"id="drawing""#), has_map);
    }
}
