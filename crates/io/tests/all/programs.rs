//! What the statements of a MATPOWER case, and the headings of an EPANET model, do to the network.

use netrel_io::Note;

use crate::support::{edges, load, load_with, named, refuse};

const TRIANGLE: &str = "function mpc = triangle
mpc.bus = [1 3 0 0; 2 1 5 0; 3 1 7 0];
mpc.gen = [1 0 0 0 0 0 0 1 20];
mpc.branch = [
1 2 0 0 0 0 0 0 0 0 1
2 3 0 0 0 0 0 0 0 0 1
1 3 0 0 0 0 0 0 0 0 1
];
";

#[test]
fn statements_that_leave_the_topology_alone_are_passed_over() {
    for (statement, load_of_3) in [
        ("mpc.bus(:, 3:4) = mpc.bus(:, 3:4) / 1000;", Some(0.007)),
        ("pf = 0.5; mpc.bus(:, PD) = pf * mpc.bus(:, PD);", Some(3.5)),
        ("mpc.bus(:, [PD, QD]) *= 2;", Some(14.0)),
        ("bus = 2; mpc.bus(bus, 3) = 7;", None),
        ("mpc = scale_load(2, mpc);", None),
        ("for branch = 1:3, mpc.branch(branch, RATE_A:RATE_C) = 9; end", Some(7.0)),
        ("cols = [3 4]; mpc.branch(:, cols) = 0; mpc.branch(:, end+1) = 1;", Some(7.0)),
        ("old.branch = mpc.branch; mpc.order.bus = 1; gen = 4;", Some(7.0)),
        (
            "[F_BUS, T_BUS, BR_R] = idx_brch; if mpc.bus(1, 1) == 1, mpc.branch(1, BR_R) = 0; end",
            Some(7.0),
        ),
        ("mpc = toggle_dcline(mpc, 'on');\n#{\nmpc.branch(1, 11) = 0;\n#}", Some(7.0)),
    ] {
        let loaded = load("a.m", format!("{TRIANGLE}{statement}"));
        assert_eq!(edges(&loaded), "1-2, 2-3, 1-3", "{statement}");
        assert_eq!(
            loaded.network().vertices().last().unwrap().1.demand(),
            load_of_3,
            "{statement}"
        );
    }
}

#[test]
fn statements_that_may_change_it_are_refused() {
    for statement in [
        "STATUS = 11; mpc.branch(3, STATUS) = 0;",
        "BR_R = 11; mpc.branch(3, BR_R) = 0;",
        "mpc.branch(3, UNHEARD_OF) = 0;",
        "c = 3; c = 11; mpc.branch(3, c) = 0;",
        "for c = 3, mpc.branch(3, c) = 0; end",
        "mpc.branch(3, 10:12) = 0;",
        "mpc.branch(3, end) = 0;",
        "mpc.branch(:, 5) = [];",
        "mpc.branch(3, 11) -= 1;",
        "mpc.branch(3, 11)--;",
        "if (1) mpc.branch(3, 11) = 0; end",
        "[mpc.branch(3, 11), x] = deal(0);",
        "mpc.('branch')(3, 11) = 0;",
        "mpc = apply_changes(1, mpc, table);",
        "eval('mpc.branch(3, 11) = 0');",
    ] {
        let error = refuse("a.m", format!("{TRIANGLE}{statement}"));
        assert!(
            error.line() == Some(9) && error.to_string().contains("is computed"),
            "{statement}: {error}"
        );
    }
}

#[test]
fn isolated_buses_go_and_other_links_are_named() {
    let text = TRIANGLE.replace("3 1 7", "3 4 7")
        + "mpc.bus_name = {'N', 'E', 'S'}';\nmpc.switch = [1 2];\nmpc.branchdc = [];";
    let loaded = load("a.m", &text);
    assert_eq!((edges(&loaded).as_str(), loaded.network().vertex_count()), ("1-2", 2));
    assert!(loaded.network().find("E").is_ok());
    assert!(
        loaded
            .notes()
            .iter()
            .any(|note| matches!(note, Note::SkippedTables { tables, .. } if tables == "`switch`"))
    );
    assert_eq!(load_with(&named("a.m").keep_out_of_service(true), &text).network().edge_count(), 3);
}

#[test]
fn epanet_headings_and_ids() {
    let model = |rest: &str| {
        format!(
            "[JUNCS]\nMain\u{a0}St 0\n[RESERVOIR]\nR\u{a0} 50\n[PIPE]\n1 R Main\u{a0}St 9\n{rest}"
        )
    };
    assert_eq!(edges(&load("a.inp", model("[CONTROL]\nx\n[COORDS]\nR 1 2"))), "R-Main\u{a0}St");
    for (rest, cause) in
        [("[PUMPS\n", "no closing"), ("[PUMP CURVES]\n", "no section"), ("1 R R 9\n", "on line 6")]
    {
        let error = refuse("a.inp", model(rest));
        assert!(error.line() == Some(7) && error.to_string().contains(cause), "{error}");
    }
}
