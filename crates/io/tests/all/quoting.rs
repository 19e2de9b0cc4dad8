//! Single quotes, ditto marks and comments in tables.

use netrel_graph::EdgeId;

use crate::support::{assert_clean, edges, first, load, load_with, named, notes, vertices};

#[test]
fn single_quotes_enclose_a_cell() {
    for (text, expected) in [
        ("'from','to','p'\n'a','O''Hara','0.5'", "a-O'Hara 0.5"),
        ("from,to,p\n'a','b','0.5'\nb,c,1", "a-b 0.5, b-c 1"),
        ("from,to,p\n'Lyon, FR',b,0.5", "Lyon, FR-b 0.5"),
        ("'a', 'b', 0.5", "a-b 0.5"),
        ("'New York' 'Le Mans' 0.5", "New York-Le Mans 0.5"),
        (
            "from,to\n's-Hertogenbosch,Val d'Or\nVal d'Or,a'",
            "'s-Hertogenbosch-Val d'Or, Val d'Or-a'",
        ),
        ("from,to\n'=,\"a,b'\"", "=-a,b'"),
        ("'s-Hertogenbosch O'Hara 1", "'s-Hertogenbosch-O'Hara 1"),
    ] {
        assert_clean("a.txt", text, expected);
    }
}

#[test]
fn a_ditto_mark_is_the_cell_above_and_gets_a_warning() {
    for rows in [
        "a,c,0.5,\"\na,d,0.5,\"",
        "\",c,\",x\n\",d,\",\"",
        "\",c,0.5,\"x, y\"\n\",d,0.5,12\" pipe",
        "\"\"\"\",c,〃\n〃,d,\"\"\"\"",
        "\",c,0.5\na,d,0.5",
    ] {
        let loaded = load("a.csv", format!("from,to,p,owner\na,b,0.5,x\n{rows}\nd,e,1,y"));
        assert_eq!(edges(&loaded), "a-b 0.5, a-c 0.5, a-d 0.5, d-e 1", "{rows}");
        assert!(loaded.notes()[0].is_warning() && notes(&loaded).starts_with("a.csv:3: a ditto"));
        assert_eq!(loaded.location(EdgeId::new(3)).line(), Some(5));
    }
    assert_eq!(edges(&load("a.txt", "a b 0.5\n\" c \"")), "a-b 0.5, a-c 0.5");
    let loaded = load_with(&named("a.txt").vertex_table_bytes("id,p\na,0.5\nb,\""), "a b");
    assert_eq!(vertices(&loaded), "a 0.5, b 0.5");
    assert!(notes(&loaded).starts_with("vertex table:3: a ditto"));
}

#[test]
fn a_quoted_cell_may_begin_or_end_with_a_line_break() {
    for cell in ["\nold", "\nold, worn", "old\n", "\nold\n", ","] {
        let text = format!("from,to,p,label\na,b,1,\"{cell}\"\nb,c,1,x");
        assert_clean("a.csv", &text, "a-b 1, b-c 1");
        assert_eq!(first(&load("a.csv", text)).label(), Some(cell.trim()));
    }
}

#[test]
fn comments_may_hold_the_delimiter() {
    for text in [
        "# ring\n# source:survey|2031|north\n# format: left|right|kind\n1|2\n2|3",
        "#survey,2031,north\n1,2\n2,3",
        "# by Planning, 2031\n1,2\n# spare, not built\n2,3",
        "% by Planning; 2031\n1;2\n2;3",
        "# pipes of,\"12\n1,2\n2,3",
        "# id, from, to\nfrom,to\n1,2\n#one,two,three\n2,3",
        "# from node,to node\n# by Planning, 2031\n1,2\n2,3",
        "#,from,to\n7,1,2\n8,2,3",
    ] {
        assert_clean("a.csv", text, "1-2, 2-3");
        assert_clean("a.txt", text, "1-2, 2-3");
    }
    let options =
        named("a.txt").vertex_table_bytes("# sites, by name\n# id,p\na,0.5\n# old, gone\nb");
    assert_eq!(vertices(&load_with(&options, "a b")), "a 0.5, b");
}
