//! Demands between pairs, in each form that holds them.

use netrel_graph::Network;
use netrel_io::{ReadError, ReadOptions, read_traffic_bytes};

#[expect(clippy::unwrap_used)]
fn demands(text: &str) -> Result<Vec<(usize, usize, f64)>, ReadError> {
    let network = Network::from_edges([("a", "b"), ("b", "c")]).unwrap();
    let traffic = read_traffic_bytes(text.as_bytes(), &ReadOptions::new().file_name("t"))?;
    Ok(traffic
        .find(&network)?
        .into_iter()
        .map(|(a, b, amount)| (a.index(), b.index(), amount))
        .collect())
}

#[test]
fn every_form_gives_the_same_demands() {
    let mut texts = vec![
        "source,target,demand\nc,a,1.5\na,b,2\n",
        "Id;Traffic (Gbit/s);From;To;Value\n7;1,5;c;a;0\n8;2;a;b;0\n",
        "from\tto\tdemand\n\t\tGbit/s\nc\ta\t1.5\n# later\na\tb\t2\n",
        "from,to,demand（Gbit/s）\nc,a,1.5\na,b,2\n",
        "c a 1.5\na b 2\n",
        r#"{"graph": {"demands": {"c": {"a": 1.5}, "a": {"b": 2}}}, "nodes": [], "edges": []}"#,
        r#"[{"source": "c", "target": "a", "demand": 1.5}, {"source": "a", "target": "b", "demand": 2}]"#,
    ];
    if cfg!(feature = "sndlib") {
        texts.extend([
            "?SNDlib native format; type: network; version: 1.0\nNODES ( a ( 1 2 ) )\nLINKS ( )\n\
             DEMANDS (\n D1 ( c a ) 1 1.50 UNLIMITED\n D2 ( a b ) 1 2 4\n)\n",
            "<network xmlns=\"http://sndlib.zib.de/network\"><networkStructure/><demands>\
             <demand><source>c</source><target>a</target><demandValue> 1.5 </demandValue></demand>\
             <demand><source>a</source><target>b</target><demandValue>2</demandValue></demand>\
             </demands></network>",
        ]);
    }
    for text in texts {
        assert_eq!(demands(text).unwrap(), [(2, 0, 1.5), (0, 1, 2.0)], "{text}");
    }
}

#[test]
fn faults_are_named_with_their_lines() {
    for (text, message) in [
        ("from,to,demand\na,b,1\nb,d,1\na,c,1\n", "t:3: "),
        ("from,to,demand\na,b,-4\n", "t:2: the demand from `a` to `b` is `-4`"),
        ("from,to,demand\na,b,\n", "t:2: `a b` does not give"),
        ("from,to,length\na,b,4\n", "t:1: a table of traffic needs"),
        ("from,to,demand (Gbps),demand (Mbps)\na,b,1,1000\n", "could each be the demand"),
        ("from;to;demand\na;b;1.500\n", "decimals or thousands"),
        ("from,to,demand\n", "holds no demands"),
        ("graph [ node [ id 0 ] ]", "holds no demands"),
        ("", "holds no demands"),
    ] {
        let error = demands(text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
