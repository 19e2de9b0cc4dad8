//! Which columns give probabilities and lifetimes, and which never do.

use netrel_graph::Lifetime;
use netrel_io::{Decimal, Quantity, Setting, read_bytes};

use crate::support::{edges, first, load, load_with, named, notes, refuse, table};

#[test]
fn probabilities_come_from_columns_that_say_so() {
    for (columns, values, q) in [
        ("Reliability", "0.999999999999999999", Some(1e-18)),
        ("link_availability_pct", "99.999", Some(1e-5)),
        ("p,q", "1,1e-18", Some(1e-18)),
        ("p,q", ",0.25", Some(0.25)),
        ("MTBF,MTTR", "3,1", Some(0.25)),
        ("mtbf,mttr", "\"2,997.0\",999", Some(0.25)),
        ("MTBF (days),MTTR [h]", "1,8", Some(0.25)),
        ("p,mtbf,mttr", "0.5,3,1", Some(0.5)),
        ("weight,capacity,cost", "0.5,0.5,0.5", None),
        ("P (MW),Q (Mvar),p_min", "0.5,0.5,0.5", None),
        ("mtbf", "100", None),
    ] {
        let loaded = load("a.csv", table(columns, values));
        assert_eq!(first(&loaded).probability().map(netrel_graph::Probability::q), q, "{columns}");
        assert_eq!(loaded.edge_probability_columns().is_empty(), q.is_none());
    }
}

#[test]
fn bad_and_conflicting_values_are_refused() {
    for (columns, values, cause) in [
        ("p", "99.9", "a percentage needs a `%`"),
        ("p", "#DIV/0!", "`#DIV/0!` in `p`"),
        ("p", "-0.1", "`-0.1` in `p`"),
        ("q", "1e-400", "1e-307"),
        ("p,q", "0.9,0.2", "`p` and `q` give different"),
        ("reliability,availability", "0.9,0.99", "give different"),
        ("mtbf (years),mttr", "1,8", "unit of time"),
        ("mtbf,mttr", "-1,8", "`-1` in `mtbf`"),
    ] {
        let message = refuse("a.csv", table(columns, values)).to_string();
        assert!(message.starts_with("a.csv:2: ") && message.contains(cause), "{message}");
    }
}

#[test]
fn a_chosen_column_displaces_the_others_and_must_exist() {
    let text = table("p,Weight", "17,0.25");
    let choose = |name| named("a.csv").edge_column(Quantity::Reliability, name);
    assert_eq!(edges(&load_with(&choose("weight"), &text)), "a-b 0.25");
    let message = read_bytes(text.as_bytes(), &choose("wait")).unwrap_err().to_string();
    assert!(message.ends_with("`wait`; choose from `p`, `Weight`"), "{message}");
    let overlooked = load("a.csv", table("Reliability 2025", "0.5"));
    assert_eq!(overlooked.notes()[0].setting(), Some(Setting::EdgeColumn));
}

#[test]
fn other_cells_or_an_option_settle_the_decimal_mark() {
    let (text, evident) = ("from;to;mtbf\na;b;8.760", "from;to;mtbf;p\na;b;8.760;0,5");
    for (loaded, scale) in [
        (load("a.csv", evident), 8760.0),
        (load_with(&named("a.csv").decimal(Decimal::Comma), text), 8760.0),
        (load_with(&named("a.csv").decimal(Decimal::Point), text), 8.76),
        (load("a.csv", "from;to;mtbf\na;b;1 234 567,5"), 1_234_567.5),
    ] {
        assert_eq!(first(&loaded).lifetime().map(Lifetime::scale), Some(scale));
    }
}

#[test]
fn lifetimes_come_only_from_columns_that_bear_them_out() {
    for (columns, values, lifetime) in [
        ("Failure rate (1/yr)", "4", Some((0.25, 1.0))),
        ("failure rate (FIT)", "1000", Some((1e6, 1.0))),
        ("failure rate (failures per year),MTBF (h)", "4,2190", Some((0.25, 1.0))),
        ("failure_rate_per_hour,MTBF (h)", "0.5,\n,30", Some((2.0, 1.0))),
        ("failure rate [h^-1]", "0.5", Some((2.0, 1.0))),
        ("rate", "0.25\n0.5", Some((4.0, 1.0))),
        ("λ", "0.25", Some((4.0, 1.0))),
        ("mttf", "30", Some((30.0, 1.0))),
        ("mtbf,mttr", "30,1", Some((30.0, 1.0))),
        ("scale,shape", "30,2", Some((30.0, 2.0))),
        ("Weibull scale,shape", "30,2", Some((30.0, 2.0))),
        ("rate,mtbf", "0.5,30", Some((30.0, 1.0))),
        ("rate", "0.5\n100", None),
        ("rate", "10G", None),
        ("rate (Gbit/s)", "0.5", None),
        ("lambda", "1550", None),
        ("scale,shape", "2,box", None),
        ("shape", "2", None),
    ] {
        let loaded = load("a.csv", table(columns, values));
        assert_eq!(
            first(&loaded).lifetime().map(|l| (l.scale(), l.shape())),
            lifetime,
            "{columns}"
        );
        assert_eq!(loaded.edge_lifetime_columns().is_empty(), lifetime.is_none(), "{columns}");
    }
    assert!(notes(&load("a.csv", table("rate", "0.5"))).starts_with("lifetimes were taken"));
    let refuted = load("a.dot", "graph { a [rate=0.5]; b [rate=40, shape=box] }");
    assert!(refuted.network().vertices().all(|(_, vertex)| vertex.lifetime().is_none()));
}

#[test]
fn faulty_lifetimes_are_all_left_out_and_spare_the_probabilities() {
    for (columns, values, cause) in [
        ("p,failure rate (1/yr),MTBF (h)", "0.5,4,\n0.5,,100", "same unit of time"),
        ("p,failure rate (per km per year)", "0.5,4", "unit of time alone"),
        ("p,failure rate (per 1000 h)", "0.5,4", "unit of time alone"),
        ("p,failure rate,MTBF", "0.5,0.5,100", "give different lifetimes"),
        ("p,failure rate", "0.5,1\n0.5,often", "on line 3, `often`"),
        ("p,MTBF (h),MTBF (years)", "0.5,1000,5", "give different lifetimes"),
        ("p,weibull shape", "0.5,2", "both a scale and a shape"),
    ] {
        let loaded = load("a.csv", table(columns, values));
        assert!(edges(&loaded).starts_with("a-b 0.5") && first(&loaded).lifetime().is_none());
        assert!(loaded.notes()[0].is_warning() && notes(&loaded).contains(cause), "{columns}");
    }
    let unlike = load("a.dot", r#"graph { a ["mttf (h)"=9]; a -- b ["mttf (days)"=9] }"#);
    assert!(unlike.network().vertices().all(|(_, vertex)| vertex.lifetime().is_none()));
    let chosen = named("a.csv").edge_column(Quantity::FailureRate, "failure rate (per km)");
    let loaded = load_with(&chosen, table("failure rate (per km),mtbf", "4,9"));
    assert_eq!(first(&loaded).lifetime().map(Lifetime::scale), Some(0.25));
}
