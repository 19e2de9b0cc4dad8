//! Shared risks, every pair, and the best links to add.

use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::{assert_close, json, run};

/// From end to end it fails with chance 1 - 0.9 * 0.8 = 0.28.
const PATH: &str = "from,to,q\na,b,0.1\nb,c,0.2\n";
const DUCTED: &str = "from,to,q,srlg\na,b,0.1,duct\nb,c,0.2,duct\n";
const OFFERS: &str =
    "id,from,to,q,cost (EUR)\nleft,a,b,0.1,3\nright,b,c,0.1,4\ndirect,a,c,0.1,10\n";

/// A file that lasts as long as this does, and shows as its path.
struct File(NamedTempFile);

impl std::fmt::Display for File {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.path().display().fmt(f)
    }
}

fn file(text: &str) -> File {
    let file = NamedTempFile::with_suffix(".csv").unwrap();
    std::fs::write(&file, text).unwrap();
    File(file)
}

#[track_caller]
fn assert_says(arguments: &str, input: &str, status: i32, parts: &[&str]) {
    let outcome = run(arguments, input);
    assert_eq!(outcome.status, Some(status), "{}", outcome.stderr);
    assert!(parts.iter().all(|part| outcome.stderr.contains(part)), "{}", outcome.stderr);
}

/// The answer of a command that has nothing to remark.
#[track_caller]
fn quiet(arguments: &str, input: &str) -> Value {
    assert_eq!(run(arguments, input).stderr, "");
    json(arguments, input)
}

fn added(answer: &Value) -> Vec<&str> {
    let links = answer["added"].as_array().unwrap();
    links.iter().map(|link| link["id"].as_str().unwrap()).collect()
}

#[test]
fn a_risk_counts_once_it_has_a_probability() {
    let table = file("risk,q\nduct,0.01\n");
    for flag in ["--risk-q 0.01".to_owned(), format!("--risk-table {table}")] {
        let answer = quiet(&format!("importance - --all {flag}"), DUCTED);
        assert_close(&answer["unreliability"], 1.0 - 0.72 * 0.99);
        assert_eq!(answer["risks"][0]["id"], "duct");
        assert_close(&answer["risks"][0]["birnbaum"], 0.72);
    }
    assert_close(&json("reliability - --all", DUCTED)["unreliability"], 0.28);
    assert_says("reliability - --all", DUCTED, 0, &["warning", "--risk-table", "--risk-q"]);
    assert_says("reliability - --all --risk-q 0.1", PATH, 0, &["names no risk"]);
}

#[test]
fn risks_have_probabilities_all_or_none() {
    let (table, links) =
        (file("risk,q\nduct,0.01\nmist,0.5\n"), "from,to,q,srlg\na,b,0,duct\nb,c,0,mast\n");
    let command = format!("reliability - --all --risk-table {table}");
    assert_says(
        &command,
        links,
        2,
        &["stdin:3: the risk `mast`", "--risk-q", ":3: no edge or vertex names the risk `mist`"],
    );
    let command = format!("{command} --risk-q 0.1");
    assert_says(&command, links, 0, &["1 of 3 risks"]);
    assert_close(&json(&command, links)["unreliability"], 1.0 - 0.99 * 0.9);
}

#[test]
fn a_perfect_terminal_still_shares_its_risks() {
    let sites = "vertex,from,to,q,srlg\na,,,0.5,flood\nb,,,0.5,\n,a,b,0,\n";
    let answer = json("reliability - --all --perfect-terminals --risk-q 0.01", sites);
    assert_close(&answer["unreliability"], 0.01);
}

#[test]
fn what_cannot_honour_risks_says_so() {
    assert_says("hops - --source a --target c --risk-q 0.01", DUCTED, 2, &["shared risks"]);
    let converted = run("convert - --to csv --risk-q 0.01", DUCTED);
    assert_eq!(converted.stdout, "source,target,p,srlg\na,b,0.9,duct\nb,c,0.8,duct\n");
    assert!(converted.stderr.contains("not written"), "{}", converted.stderr);
}

#[test]
fn pairs_are_in_file_order_and_their_table_is_worst_first() {
    let answer = quiet("pairs - --risk-q 0.01", DUCTED);
    let expected = [("a", "b", 0.9), ("a", "c", 0.72), ("b", "c", 0.8)];
    assert_eq!(answer["pairs"].as_array().unwrap().len(), expected.len());
    for (pair, (source, target, p)) in answer["pairs"].as_array().unwrap().iter().zip(expected) {
        assert_eq!([&pair["source"], &pair["target"]], [source, target]);
        assert_close(&pair["unreliability"], 1.0 - 0.99 * p);
        assert_close(&pair["unreliability_bounds"][1], 1.0 - 0.99 * p);
    }
    let table = run("pairs - --csv -", PATH).stdout;
    let starts: Vec<_> = table.lines().map(|row| &row[..5]).collect();
    assert_eq!(starts, ["rank,", "1,a,c", "2,b,c", "3,a,b"]);
}

#[test]
fn the_best_link_is_found_among_offers_or_all_pairs() {
    let offers = file(OFFERS);
    let command = format!("upgrade - -t a -t c --candidates {offers}");
    let answer = quiet(&command, PATH);
    assert_eq!(added(&answer), ["direct"]);
    assert_eq!(
        [&answer["proven_optimal"], &answer["added"][0]["candidate"]],
        [&json!(true), &json!(2)]
    );
    assert_close(&answer["unreliability_before"], 0.28);
    assert_close(&answer["unreliability"], 0.028);
    assert_close(&answer["added"][0]["gain"], 0.252);
    let table = run(&format!("{command} --csv -"), PATH).stdout;
    assert!(
        table.starts_with("source,target,candidate,id,cost,gain,after,")
            && table.contains("\na,c,2,direct,10.0,0.25")
    );
    assert_says(&format!("{command} --csv {offers}"), PATH, 2, &["would replace"]);

    // In the triangle, b is cut off with chance 0.1 * 0.28, and c with 0.28 * 0.1.
    let answer = quiet("upgrade - --source a --new-edge-p 0.9", PATH);
    assert_close(&answer["expected_loss_before"], 0.38);
    assert_close(&answer["expected_loss"], 0.056);
}

#[test]
fn a_budget_buys_the_best_set_that_it_covers() {
    let offers = file(OFFERS);
    for (budget, links, unreliability) in [
        (2, &[][..], 0.28),
        (6, &["right"], 1.0 - 0.9 * 0.98),
        (7, &["right", "left"], 1.0 - 0.99 * 0.98),
        (14, &["right", "direct"], 0.1 * (1.0 - 0.9 * 0.98)),
    ] {
        let answer =
            quiet(&format!("upgrade - -t a -t c --candidates {offers} --budget {budget}"), PATH);
        assert_eq!(added(&answer), links);
        assert_close(&answer["unreliability"], unreliability);
    }
}

#[test]
fn a_link_in_the_same_duct_helps_less() {
    let offers =
        file("id,from,to,q,srlg,status\nsame,a,c,0.01,duct,planned\napart,c,a,0.02,mast,planned\n");
    let table = file("risk,q\nduct,0.01\nmast,0.001\n");
    let command = format!("upgrade - -t a -t c --candidates {offers} --risk-table {table}");
    let answer = quiet(&command, DUCTED);
    assert_eq!(added(&answer), ["apart"]);
    assert_close(&answer["unreliability"], (1.0 - 0.72 * 0.99) * (1.0 - 0.98 * 0.999));
}

#[test]
fn candidates_take_the_rates_and_places_of_the_network_but_not_its_layout() {
    let sites = "graph { a [lon=0, lat=0]; b [lon=1, lat=0]; a -- b [loss=0.5] }";
    let offers = file("from,to\na,b\n");
    let command = format!(
        "upgrade - --all --format dot --q-column loss --candidates {offers} --edge-length 1 \
         --edge-failures-per-km-year 0.01 --edge-repair-time 365d"
    );
    let odds = 0.01 * 6371.0 * 1.0_f64.to_radians();
    assert_close(&quiet(&command, sites)["unreliability"], 0.5 * odds / (1.0 + odds));

    // A candidate's own rate comes before --new-edge-p, and that before the flags for edges.
    let offers = file("id,from,to,failures per year\nrated,a,c,1\nblank,a,c,\n");
    let command = format!(
        "upgrade - -t a -t c -k 2 --candidates {offers} --new-edge-p 0.9 --edge-repair-time 365d --edge-p 0.1"
    );
    assert_close(&json(&command, PATH)["unreliability"], 0.28 * 0.5 * 0.1);
}

#[test]
fn a_faulty_candidate_is_named_by_its_line() {
    for (text, flag, cause) in [
        ("from,to,q\na,c,0.1\na,b,\n", "-k 1", "--new-edge-p"),
        ("from,to,q\na,c,0.1\na,z,0.1\n", "-k 1", "`z`"),
        ("from,to,q,cost\na,c,0.1,1\na,b,0.1,free\n", "--budget 5", "needs a `cost`"),
    ] {
        let offers = file(text);
        let command = format!("upgrade - --all --candidates {offers} {flag}");
        assert_says(&command, PATH, 2, &[&format!("{offers}:3: "), cause]);
    }
}

#[test]
fn an_answer_does_not_replace_the_risk_table() {
    let table = file("risk,q\nduct,0.01\n");
    let arguments = format!("pairs - --risk-table {table} --csv {table}");
    assert_says(&arguments, DUCTED, 2, &["would replace"]);
}

#[test]
fn all_kinds_of_candidate_share_one_budget_and_one_page() {
    let folder = tempfile::tempdir().unwrap();
    let [renewals, page] = ["renewals.csv", "plan.html"].map(|name| folder.path().join(name));
    std::fs::write(
        &renewals,
        "Pipe;Failure rate (1/km/yr);Cost\nP-22;0,01;6\nP-23;0,01;90\nP-99;0,01;1\n",
    )
    .unwrap();
    let arguments = format!(
        "upgrade examples/town.inp --device-table examples/town-valves.csv --edge-failures-per-km-year 0.5 \
         --edge-repair-time 24h --renew {} --new-device valve --new-device-cost 10 --new-sources \
         --new-source-cost 500 --budget 180",
        renewals.display()
    );
    let answer = json(&format!("{arguments} --report {}", page.display()), "");
    let steps = answer["added"].as_array().unwrap();
    assert!(["renewal", "device"].iter().all(|kind| steps.iter().any(|own| own["kind"] == *kind)));
    let gains: f64 = steps.iter().map(|own| own["gain_bounds"][0].as_f64().unwrap()).sum();
    assert_close(
        &answer["expected_loss_before"],
        answer["expected_loss"].as_f64().unwrap() + gains,
    );
    assert!(steps.last().unwrap()["spent"].as_f64().unwrap() <= 180.0);
    let html = std::fs::read_to_string(page).unwrap();
    assert!(
        ["class=\"planned at\"", "Money spent", "New valve at"]
            .iter()
            .all(|own| html.contains(own))
    );
    let table = run(&format!("{arguments} --csv -"), "");
    assert!(table.stdout.starts_with("source,target,candidate,id,cost,gain,after,kind,"));
    assert!(table.stderr.contains("the network has no `P-99`"), "{}", table.stderr);
}

#[test]
fn a_new_switch_takes_the_switching_time_or_asks_for_one() {
    let feeder =
        "from,to,failure rate (1/yr),repair time (h),from device\na,b,1,10,breaker\nb,c,1,10,\n";
    let arguments = "upgrade - --source a --new-device disconnector";
    assert!(run(arguments, feeder).stderr.contains("--switching-time"));
    let timed = run(&format!("{arguments} --switching-time 1h"), feeder);
    assert!(
        timed.stdout.contains("disconnector at b on b – c") && timed.stderr.is_empty(),
        "{}",
        timed.stderr
    );
}

/// From a to c it is shortest by b, and both ways begin in one duct. Nothing joins e.
const RING: &str = "from,to,q,length (km),srlg\na,b,0.1,1,duct\nb,c,0.1,1,\na,c,0.2,5,duct\nc,d,0.5,1,\ne,f,0,1,\n";

#[test]
fn traffic_keeps_to_its_protection() {
    let traffic = file("from,to,demand (Gbit/s)\na,c,10\nb,c,0\n");
    let command = format!("pairs - --traffic {traffic} --risk-q 0.01 --target-availability 0.95");
    let single = quiet(&format!("{command} --protection none"), RING);
    assert_eq!(single["pairs"][0]["routes"], json!([[0, 1]]));
    assert_close(&single["expected_loss"], 10.0 * (1.0 - 0.99 * 0.81));
    let command = format!("{command} --protection 1+1");
    let double = quiet(&format!("{command} --importance"), RING);
    assert_eq!(double["pairs"][0]["routes"], json!([[0, 1], [2]]));
    assert_eq!(
        [&double["pairs"][0]["shared_risks"], &double["pairs"][1]["shared_risks"]],
        [&json!(["duct"]), &json!([])]
    );
    assert_eq!([&single["missed"], &double["missed"]], [2, 0]);
    assert_close(&double["risks"][0]["birnbaum"], 10.0 * (1.0 - 0.19 * 0.2));
    let summary = run(&command, RING).stdout;
    assert!(
        summary.contains("of 10 Gbit/s") && summary.contains("both routes of 1 demand"),
        "{summary}"
    );
    let sheet = run(&format!("{command} --csv -"), RING).stdout;
    assert!(sheet.lines().nth(1).unwrap().ends_with(",false,0 1,2,false,duct"), "{sheet}");
    assert!(
        run("pairs -", RING).stdout.contains("any route that works")
            && !summary.contains("any route")
    );
}

#[test]
fn traffic_that_cannot_be_carried_as_asked_is_explained() {
    let says = |rows: &str, links, status, parts: &[&str]| {
        let traffic = file(&format!("from,to,demand\n{rows}\n"));
        assert_says(&format!("pairs - --traffic {traffic} --protection 1+1"), links, status, parts);
    };
    says("a,e,1", RING, 0, &["no route joins 1 pair: a to e"]);
    says("a,d,1\nb,d,1", RING, 0, &["share a link or a site for 2 pairs, such as a to d"]);
    says("a,b,1\na,z,1", RING, 2, &[":3:", "`z`"]);
    says("a,b,-1", RING, 2, &[":2:", "0 or more"]);
    says("a,b,1", PATH, 2, &["no length", "--edge-length"]);
}
