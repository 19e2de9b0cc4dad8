//! Edge lists and spreadsheets, as people save them.

use netrel_graph::{EdgeId, VertexId};
use netrel_io::{Format, Quantity, Setting};

use crate::support::{edges, load, load_with, named, notes, refuse, vertices};

#[test]
fn edge_lists_keep_odd_names_and_drop_comments() {
    for (text, expected) in [
        ("# sites\nsw#1 sw#2 0.5 # spare\n\n% end", "sw#1-sw#2 0.5"),
        ("Lyon,FR Bern,CH 0.5\nBern,CH Graz,AT 1", "Lyon,FR-Bern,CH 0.5, Bern,CH-Graz,AT 1"),
        ("\"Le Mans\" Tours 50 %", "Le Mans-Tours 0.5"),
        ("a  \t b\t0,5\nb\tc   0,25", "a-b 0.5, b-c 0.25"),
        ("a b 0,5\nb c 0,25", "a-b 0.5, b-c 0.25"),
        ("a b {'weight': 0.5}\nb c {}", "a-b, b-c"),
        ("a b {'x': [1, {'p': 2}], 'q': np.float64(0.25), 'n': 'a, }'}", "a-b 0.75"),
        ("# source target q\na b 0.25", "a-b 0.75"),
        ("# u v weight\na b 0.25", "a-b"),
        ("# Nodes: 2\n# FromNodeId\tToNodeId\n0\t1", "0-1"),
        ("# links from here to there\na b 0.5", "a-b 0.5"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1)", "(0, 0)-(0, 1), (0, 1)-(1, 1)"),
        ("a\tb\t1 # up\nb\tc\t0", "a-b 1, b-c 0"),
        ("u v\ns t\nv s", "u-v, s-t, v-s"),
        ("node1 node2\nnode2 node3", "node1-node2, node2-node3"),
        ("node1 node2 0.5", "node1-node2 0.5"),
        ("source a\na target\nsource target", "source-a, a-target, source-target"),
        ("graph node {'p': 0.5}", "graph-node 0.5"),
    ] {
        assert_eq!(edges(&load("a.txt", text)), expected, "{text}");
    }
}

#[test]
fn every_way_of_saving_a_sheet_gives_the_same_network() {
    let clean = "source,target,p\nLa Coruña,Gijón,0.995\nGijón,León,0.9\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{clean}");
    let texts = [
        marked.clone(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\r\r\n") + "\x1A",
        clean.replace(',', "\t"),
        clean.replace(',', " | "),
        clean.replace(',', ";").replace('.', ","),
        clean.replace(",Gijón", ", \"Gijón\"").replace("0.9\n", "\"0,9\"\n"),
        format!("sep=:\n{}", clean.replace(',', ":")),
        format!("Links from west to east\n,,\n{}", clean.replace('\n', ",\n,,,\n")),
        "Row No.,AVAILABILITY (%), To Node ,from_node\n1,99.5,Gijón,La Coruña\n2,90,León,Gijón"
            .into(),
        "Site A;Site B;Failure probability\nLa Coruña;Gijón;5,0E-03\nGijón;León;10 %".into(),
        "Desde,Hasta,p\nLa Coruña,Gijón,.995\n# joined\nDesde,Hasta,p\nGijón,León,.9".into(),
        "La Coruña,Gijón,0.995\nGijón,León,0.9".into(),
    ];
    let encoded: [Vec<u8>; 5] = [
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, clean),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        clean.chars().map(|c| c as u8).collect(),
    ];
    let expected = load("a.csv", clean);
    for bytes in texts.map(String::into_bytes).iter().chain(&encoded) {
        for file in ["a.csv", "a.txt"] {
            let shown = String::from_utf8_lossy(bytes);
            assert_eq!(load(file, bytes).network(), expected.network(), "{shown}");
        }
    }
}

#[test]
fn a_code_page_is_guessed_with_a_warning_or_named() {
    let bytes = b"\xA3\xF3d\x9F Kutno";
    assert_eq!(load("a.txt", bytes).notes()[0].setting(), Some(Setting::Encoding));
    let loaded = load_with(&named("a.txt").encoding("windows-1250"), bytes);
    assert_eq!((&*edges(&loaded), loaded.notes()), ("Łódź-Kutno", &[][..]));
    for (label, bytes, expected) in [
        ("cp850", &b"K\x94ln \x9Brje"[..], "Köln-ørje"),
        ("IBM-437", b"K\x94ln \x9B", "Köln-¢"),
        ("852", b"\x9D\xA2d\xAB b", "Łódź-b"),
        ("cp932", b"\x93\x8C b", "東-b"),
        ("latin_1", b"K\xF6ln b", "Köln-b"),
    ] {
        assert_eq!(edges(&load_with(&named("a.txt").encoding(label), bytes)), expected);
    }
    let declared = b"<?xml version='1.0' encoding='IBM850'?><graphml><graph><node id='K\x94ln'/></graph></graphml>";
    assert_eq!(vertices(&load("a.graphml", declared)), "Köln");
    assert!(netrel_io::read_bytes(b"a b", &named("a.txt").encoding("cp9")).is_err());
}

#[test]
fn doubt_is_an_error_that_names_its_line_and_its_setting() {
    for (file, text, line, setting) in [
        ("a.csv", "from,to,p\n\na,b,0,9", Some(3), Some(Setting::Delimiter)),
        ("a.csv", "from,to,p\na,,0.9", Some(2), Some(Setting::Delimiter)),
        ("a.csv", "from,to,p\n\"a\nb\",c,1\r\nc,d,tbc", Some(4), Some(Setting::IgnoreColumn)),
        ("a.csv", "from,to\na,\"b\nb,c\nc,d", Some(2), None),
        ("a.csv", "from,to\na,\"b\nb,\"c\nc,d", Some(2), None),
        ("a.csv", "source,target\na,target", Some(1), Some(Setting::Header)),
        ("a.csv", "left,right\n1,2\n2,3", Some(1), Some(Setting::Header)),
        ("a.csv", "ref,left,right,p\n1,a,b,1", Some(1), Some(Setting::EndColumns)),
        ("a.csv", "from;to;mtbf;mttr\na;b;8.760;4", Some(2), Some(Setting::Decimal)),
        ("a.txt", "0,0 0,1\n0,1 1,1", None, Some(Setting::Delimiter)),
        ("a.txt", "Hub\tRouter 1\nHub\tRouter 0", None, Some(Setting::Delimiter)),
        ("a.txt", "Site A,Site 1", None, Some(Setting::Delimiter)),
        ("a.txt", "a b 0.5 0.25", Some(1), Some(Setting::Delimiter)),
        ("a.txt", "a b\nc", Some(2), Some(Setting::Delimiter)),
        ("a.txt", "a b {'p': 0.5", Some(1), None),
    ] {
        let error = refuse(file, text);
        assert_eq!((error.line(), error.kind().setting()), (line, setting), "{error}");
    }
}

#[test]
fn options_settle_each_doubt() {
    let csv = || named("a.csv");
    for (options, text, expected) in [
        (csv().header(true), "left,right\n1,2", "1-2"),
        (csv().header(false), "from,to\na,b", "from-to, a-b"),
        (csv().end_columns("Right", "left"), "ref,left,right,p\n1,a,b,1", "b-a 1"),
        (csv().delimiter(b' '), "0,0 0,1", "0,0-0,1"),
        (csv().format(Format::EdgeList), "0,0 0,1", "0,0-0,1"),
        (csv().edge_column(Quantity::Unreliability, "4"), "a,b,17,0.25", "a-b 0.75"),
        (csv().ignore_column("3"), "a,b,17", "a-b"),
        (csv().directed(true), "a,b", "a>b"),
        (csv().directed(false), "Source,Target,Type\na,b,Directed", "a-b"),
        (csv(), "Source,Target,Type\na,b,Directed\nb,c,fibre", "a>b, b-c"),
    ] {
        assert_eq!(edges(&load_with(&options, text)), expected);
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    for (text, warning) in [
        ("left,right\na,b\nb,c", "`left right` was read as an edge"),
        ("from,to\nOslo,Bergen\nbergen,Molde", "`Bergen` and `bergen`"),
        ("from,to\na,b\n#b,c", "line 3 begins with `#`"),
        ("from,to\na,b\nb,c\nb,a\nc,b", "2 links are listed in both directions"),
    ] {
        let loaded = load("a.csv", text);
        assert!(notes(&loaded).contains(warning) && loaded.notes()[0].is_warning(), "{text}");
    }
}

#[test]
fn links_listed_both_ways_are_told_from_parallel_links() {
    let chain =
        |links: usize| (0..links).map(|n| format!("{n},{}\n", n + 1)).collect::<Vec<_>>().concat();
    for (text, is_doubled) in [
        (format!("from,to\n{}1,0\n5,4\n9,8", chain(10)), true),
        (format!("from,to,oneway\n{}1,0,False", chain(10)), true),
        (format!("from,to\n{}1,0", chain(10)), false),
        ("a,b\nb,a\nb,c\na,b".into(), false),
        ("a,b\nb,a\nb,c\nc,b\nc,d\nc,d\nc,d".into(), false),
        ("u,v,faults/yr\na,b,1\nb,a,2\nb,c,1\nc,b,2\nc,d,1".into(), false),
        ("a,b,1\nb,a,0.5\nb,c,1\nc,b,0.5\nc,d,1".into(), false),
    ] {
        let loaded = load("a.csv", &text);
        let warns = loaded.notes().iter().any(|note| note.setting() == Some(Setting::MergePairs));
        assert_eq!(warns, is_doubled, "{text}");
    }
}

#[test]
fn pairs_merge_one_to_one() {
    let options = named("a.txt").merge_pairs(true);
    let merged = load_with(&options, "a b 0.5\na b 0.25\nb a 0.5\nb a 0.25\nb c 1\nc c 1");
    assert_eq!(edges(&merged), "a-b 0.5, a-b 0.25, b-c 1, c-c 1");
    assert_eq!(merged.location(EdgeId::new(2)).line(), Some(5));
    let error = netrel_io::read_bytes(b"a b 0.5\nb a 0.25", &options).unwrap_err();
    assert!(error.to_string().starts_with("a.txt:2: the opposite edge on line 1"));
}

#[test]
fn a_vertex_table_gives_order_and_attributes() {
    let table = "Our sites\nName;ID;Lat;Lon;Availability\nBern;b;46,9;7,4;99 %\n;a\nSpare;c";
    let options = named("a.txt").vertex_table_bytes(table);
    let loaded = load_with(&options, "a b");
    assert_eq!(vertices(&loaded), r#"b "Bern" @7.4,46.9 0.99, a, c "Spare""#);
    assert_eq!(loaded.vertex_probability_columns(), ["Availability"]);
    assert_eq!(loaded.location(VertexId::new(1)).to_string(), "vertex table:4");
    assert!(notes(&loaded).starts_with("2 vertices have no probability"));
    let error = netrel_io::read_bytes(b"a b\nb d", &options).unwrap_err();
    assert!(error.to_string().starts_with("a.txt:2: `d` is not among the vertices"));
}
