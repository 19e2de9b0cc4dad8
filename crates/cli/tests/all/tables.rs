//! Tables as CSV, and ties in rankings.

use crate::run;

const PIPES: &str = "id,from,to,q\nP-1,well,=cmd(),0.5\n\"P,2\",=cmd(),-7,0.5\n";

fn rows(arguments: &str) -> Vec<Vec<String>> {
    let outcome = run(&format!("{arguments} --csv -"), PIPES);
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).from_reader(outcome.stdout.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

fn column(rows: &[Vec<String>], name: &str) -> Vec<String> {
    let place = rows[0].iter().position(|heading| heading == name).unwrap();
    rows[1..].iter().map(|row| row[place].clone()).collect()
}

#[test]
fn rows_go_by_the_assets_own_ids_and_text_stays_text() {
    let supply = rows("supply - --source well --importance");
    assert_eq!(column(&supply, "id"), ["well", "'=cmd()", "-7", "P-1", "P,2"]);
    assert_eq!(column(&supply, "unreliability"), ["0.0", "0.5", "0.75", "", ""]);
    assert_eq!(column(&supply, "birnbaum")[3..], ["1.5", "0.5"]);
    assert_eq!(column(&rows("cuts - --all"), "id").len(), 2);
    assert_eq!(column(&rows("hops - --source well --target -7"), "within"), ["0.25"]);
    assert_eq!(column(&rows("polynomial - --all"), "count"), ["0", "0", "1"]);
    assert_eq!(column(&rows("lifetime - --all --edge-rate 1 --at 0"), "reliability"), ["1.0"]);
}

#[test]
fn equal_values_share_a_rank_in_file_order() {
    let importance = rows("importance - --all");
    assert_eq!(column(&importance, "rank"), ["1", "1", "3", "3", "3"]);
    assert_eq!(column(&importance, "id")[..2], ["P-1", "P,2"]);
    let summary = run("importance - --all --top 1", PIPES).stdout;
    assert!(summary.contains("\n1=  ") && summary.contains("and 1 more at rank 1"), "{summary}");
}

#[test]
fn a_file_is_written_beside_the_summary_but_never_over_the_network() {
    let folder = tempfile::tempdir().unwrap();
    let [network, table] =
        ["pipes.csv", "out.csv"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&network, PIPES).unwrap();
    assert!(run(&format!("importance {network} --all --csv {table}"), "").stdout.contains("Rank"));
    assert_eq!(std::fs::read_to_string(&table).unwrap().lines().count(), 6);
    assert_eq!(
        run(&format!("orderings {network} --all --order bfs --csv={table}"), "").status,
        Some(0)
    );
    assert!(std::fs::read_to_string(&table).unwrap().starts_with("run,file,"));
    for command in ["importance", "orderings"] {
        assert_eq!(run(&format!("{command} {network} --all --csv={network}"), "").status, Some(2));
    }
    assert_eq!(std::fs::read_to_string(&network).unwrap(), PIPES);
}
