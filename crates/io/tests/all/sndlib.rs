//! SNDlib's two forms.

use netrel_graph::{EdgeId, VertexId};
use netrel_io::Format;

use crate::support::{edges, first, load, refuse, vertices};

const NATIVE: &str = "?SNDlib native format; type: network; version: 1.0
# LINK SECTION ( ignored
META (
  origin = a survey (invented)
)
NODES (
  Ulm ( 9.99 48.40 )
  Kiel (10.13 54.32)
  3
)
LINKS (
  L1 ( Ulm Kiel ) 0.00 0.00 0.00 0.00 ( 40.00 3.00 UNLIMITED 9.00 )
  2 ( Kiel 3 ) 0.00 0.00 0.00 0.00 ()
  3 ( Kiel Ulm )
)
DEMANDS ( D1 ( Ulm 3 ) 1 5.00 UNLIMITED )
ADMISSIBLE_PATHS (
  D1 (
    P_0 ( L1 2 )
  )
)
";

const XML: &str = r#"<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0"><meta><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes coordinatesType="geographical">
  <node id="Ulm"><coordinates><x>9.99</x><y>48.4</y></coordinates></node>
  <node id="Kiel"><coordinates><x>10.13</x><y>54.32</y></coordinates></node><node id="3"/>
</nodes><links>
  <link id="L1"><source>Ulm</source><target> Kiel </target>
    <additionalModules><addModule><capacity>40</capacity></addModule></additionalModules></link>
  <link id="2"><source>Kiel</source><target>3</target></link>
  <link id="3"><source>Kiel</source><target>Ulm</target></link>
</links></networkStructure>
<demands><demand id="D1"><source>Ulm</source><target>3</target></demand></demands></network>"#;

#[test]
fn both_forms_give_the_same_network() {
    let loaded = load("a.txt", NATIVE);
    assert_eq!(loaded.format(), Format::Sndlib);
    assert_eq!(edges(&loaded), "Ulm-Kiel, Kiel-3, Kiel-Ulm");
    assert_eq!(vertices(&loaded), "Ulm @9.99,48.4, Kiel @10.13,54.32, 3");
    assert_eq!(first(&loaded).name(), Some("L1"));
    assert_eq!(loaded.location(EdgeId::new(1)).to_string(), "a.txt:13");
    assert_eq!(load("a.xml", XML).network(), loaded.network());
}

#[test]
fn pixels_are_not_degrees() {
    let in_degrees = |text: &str| load("a", text).network()[VertexId::new(0)].is_geographic();
    assert!(in_degrees(NATIVE));
    assert!(!in_degrees(&NATIVE.replace("54.32", "254")));
    assert!(!in_degrees(&XML.replace("geographical", "pixel")));
}

#[test]
fn faults_are_placed() {
    for (text, start) in [
        (NATIVE.replace("type: network", "type: model"), "a:1: this SNDlib file is not"),
        (NATIVE.replace("( Kiel 3 )", "( Kiel 4 )"), "a:13: `4` is not among"),
        (NATIVE.replace("( Kiel 3 )", "( Kiel 3 Ulm )"), "a:13: `)` belongs after"),
        (NATIVE.replace("9.00 )", "9.00"), "a:13: `)` belongs after the modules"),
        (NATIVE.replace("  Ulm (", "  Neu Ulm ("), "a:7: a node is an id with no spaces"),
        (NATIVE.replace("LINKS", "LINK"), "a:11: `LINK` is no section"),
        (NATIVE.replace("  )\n)", ""), "a:19: the file ends inside"),
        (NATIVE.replace("LINKS", "DEMANDS"), "a: has no links"),
        (XML.replace("<source>Kiel</source>", ""), "a:9: this `<link>` needs one `<source>`"),
    ] {
        let message = refuse("a", text).to_string();
        assert!(message.starts_with(start), "{message}");
    }
}
