//! What the page says.
#![allow(clippy::unwrap_used)]

use netrel_analysis::Options;
use netrel_bdd::{Cancel, Limits};
use netrel_graph::{Device, EdgeId, End, Network, Rates, VertexId, generate};
use netrel_report::{ReportInputs, report, supply_report};

fn with(mut network: Network, p: &str) -> Network {
    network.fill_edge_probabilities(p.parse().unwrap());
    network
}

/// The words of a page, without its markup and scripts.
fn text(html: &str) -> String {
    let body = &html[html.find("<body").unwrap()..html.rfind("<script").unwrap()];
    assert!(!body.contains("NaN") && !body.contains("inf\""));
    body.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect()
}

fn of_all(network: Network, p: &str, options: &Options) -> String {
    let network = with(network, p);
    text(&report(&network, &network.all_vertices(), options).unwrap().to_html("test"))
}

fn of_supply(network: &Network, inputs: ReportInputs) -> String {
    let report = supply_report(network, &[VertexId::new(0)], &Options::new()).unwrap();
    text(&report.with_inputs(inputs).to_html("test"))
}

#[track_caller]
fn assert_says(page: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(page.contains(phrase), "no `{phrase}` in: {page}");
    }
}

#[test]
fn certainties_are_put_in_words() {
    let options = Options::new();
    assert_says(&of_all(generate::ring(1).unwrap(), "0.9", &options), &["cannot fail"]);
    assert_says(&of_all(generate::ring(5).unwrap(), "1", &options), &["cannot fail"]);
    let apart = Network::from_edges([("a", "b"), ("c", "d")]).unwrap();
    assert_says(&of_all(apart.clone(), "0.9", &options), &["no route can ever work"]);
    let supplied = of_supply(&with(apart, "1"), ReportInputs::new());
    assert_says(&supplied, &["50% of the demand that no source can ever reach", "c and d"]);
}

#[test]
fn only_availabilities_lead_with_a_time() {
    let link = Network::from_edges([("Oslo", "Rome")]).unwrap();
    assert_says(
        &of_all(link.clone(), "0.999", &Options::new()),
        &[
            "Oslo and Rome are cut apart with a chance of about 1 in 1,000.",
            "If each probability is taken as the share of the time",
        ],
    );
    let mut rated = link;
    rated.fill_edge_rates(&Rates::new().failures_per_year(0.5).repair_hours(6.0)).unwrap();
    let page =
        text(&report(&rated, &rated.all_vertices(), &Options::new()).unwrap().to_html("test"));
    assert_says(&page, &["Oslo and Rome are cut apart about 3 hours a year.", "Today: 3"]);
    assert_says(
        &page,
        &["links: about 90 minutes a year. With twice as many: about 6 hours a year"],
    );
}

#[test]
fn supply_names_the_worst_served_and_the_cause() {
    let mut feeder =
        with(Network::from_edges([("plant", "town"), ("town", "farm")]).unwrap(), "0.999");
    feeder.set_demand(VertexId::new(1), 90.0).unwrap();
    feeder.set_demand(VertexId::new(2), 10.0).unwrap();
    feeder.set_edge_name(EdgeId::new(0), "P-1").unwrap();
    let inputs = ReportInputs::new().origin("a survey", [EdgeId::new(1), EdgeId::new(9)]);
    let page = of_supply(&feeder, inputs.file("a.csv").warning("<odd>").command("again"));
    assert_says(
        &page,
        &[
            "The average customer is without supply about 9.64 hours a year.",
            "That takes each probability as the share of the time",
            "customer, farm, goes without for about 17.5 hours a year.",
            "P-1: plant – town, with a hand in 90.9% of the lost supply.",
            "1 linka survey8.76 hours",
            "Read the 1 warning below",
            "Warning: &lt;odd&gt;",
            "Read froma.csv",
            "makes it again:again",
        ],
    );
}

#[test]
fn supply_leads_with_customers_and_says_what_it_assumed() {
    let mut feeder = Network::from_edges([("plant", "town"), ("town", "farm")]).unwrap();
    feeder.fill_edge_rates(&Rates::new().failures_per_year(0.1).repair_hours(10.0)).unwrap();
    feeder.set_kind(VertexId::new(0), "tank").unwrap();
    feeder.set_customers(VertexId::new(1), 40.0).unwrap();
    let bare = "Every link is taken to be isolated by itself, so the real figures are higher.";
    assert_says(
        &of_supply(&feeder, ReportInputs::new()),
        &["about 60 minutes a year.", bare, "never run dry"],
    );

    feeder.set_device(EdgeId::new(0), End::Source, Device::Breaker).unwrap();
    feeder.set_device(EdgeId::new(1), End::Source, Device::Disconnector).unwrap();
    feeder.fill_switching_hours(5.0).unwrap();
    let page = of_supply(&feeder, ReportInputs::new());
    assert!(!page.contains(bare));
    assert_says(
        &page,
        &[
            "The average customer is without supply about 90 minutes a year.",
            "With twice as many: about 3 hours a year",
            "1 breaker and 1 disconnector, which make 3 segments",
            "breaker on the link to town at plant",
        ],
    );
}

#[test]
fn equal_parts_share_a_rank_and_a_wide_tie_gets_no_badges() {
    let ring = |size| of_all(generate::ring(size).unwrap(), "0.99", &Options::new());
    assert_says(&ring(3), &["3 parts are equally the weakest", r#"[[3,"1="],[4,"1="],[5,"1="]]"#]);
    assert_says(&ring(300), &[r#""badges":[]"#, "Rank 1 is shared by 100 more."]);
}

#[test]
fn what_is_approximate_or_left_out_says_so() {
    let grid = |p, options| of_all(generate::grid(13, 13).unwrap(), p, &options);
    let page = grid("0.99", Options::new().max_states(32));
    assert_says(&page, &["not an exact value", "No ranking is supported"]);
    assert!(!page.contains("Birnbaum") && !page.contains("The weakest part is"));
    assert_says(&grid("0.9999", Options::new().max_states(1000)), &["are approximate"]);
    let page = grid("0.99", Options::new().limits(Limits::new().memory(8 << 10)));
    assert_says(&page, &["is left out, because the memory limit"]);
}

#[test]
fn a_map_that_the_memory_cannot_hold_is_left_out() {
    let page = |hub: &str, memory: usize| {
        let star = Network::from_edges((0..500).map(|leaf| (hub.to_owned(), leaf.to_string())));
        let star = with(star.unwrap(), "0.9999");
        let options = Options::new().limits(Limits::new().memory(memory));
        let report = report(&star, &[VertexId::new(1), VertexId::new(2)], &options).unwrap();
        (report.is_complete(), report.to_html("test"))
    };
    // Every link's name repeats the hub's, and each of these signs is written in six bytes.
    let long = "<".repeat(2000);
    let (is_complete, html) = page(&long, 1 << 20);
    assert_says(&text(&html), &["The map is left out, because the memory limit", "Birnbaum"]);
    assert!(!is_complete && html.len() < 1 << 20 && !html.contains("data-parts="));
    for (is_complete, html) in [page(&long, 16 << 20), page("hub", 1 << 20)] {
        assert!(is_complete && html.contains(r#"id="drawing""#));
    }
}

#[test]
fn the_page_lists_what_each_shared_risk_takes_down() {
    let mut ring = generate::ring(50).unwrap();
    for (name, edges) in [("Idle", 0..0), ("Storm", 0..45), ("<Duct>", 3..5)] {
        let risk = ring.ensure_risk(name).unwrap();
        edges.for_each(|edge| ring.add_to_risk(risk, EdgeId::new(edge)).unwrap());
        let p = if name == "Storm" { "0.9999" } else { "0.99" };
        ring.set_risk_probability(risk, p.parse().unwrap()).unwrap();
    }
    assert_says(
        &of_all(ring, "0.999", &Options::new()),
        &[
            "Takes down&lt;Duct&gt;link 3 – 4; link 4 – 5Stormlink 0 – 1; ",
            "link 39 – 40; and 5 moreIdlenothing",
        ],
    );
    assert!(!of_all(generate::ring(5).unwrap(), "0.9", &Options::new()).contains("Takes down"));
}

#[test]
fn cancelling_ends_the_report() {
    let cancel = Cancel::new();
    cancel.cancel();
    let options = Options::new().limits(Limits::new().cancel(cancel));
    let ring = with(generate::ring(5).unwrap(), "0.5");
    assert!(report(&ring, &[VertexId::new(0)], &options).is_err());
}
