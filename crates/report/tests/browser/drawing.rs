//! What is drawn.

use netrel_graph::{EdgeId, Network, VertexId, generate};
use serde_json::json;

use crate::{
    pages,
    reader::{ESCAPE, Reader},
};

const SCRIPT: &str = "</script><script>";
const IMAGE: &str = "\"><img src=x>";

pub(crate) fn the_page_draws_sorts_and_keeps_names_as_text(reader: &mut Reader) {
    let mut network =
        Network::from_edges([("a", SCRIPT), (SCRIPT, IMAGE), (IMAGE, "a"), (IMAGE, "end")])
            .unwrap();
    for (edge, p) in ["0.9", "0.99", "0.999", "0.99"].into_iter().enumerate() {
        network.set_probability(EdgeId::new(edge), p.parse().unwrap()).unwrap();
    }
    reader.open(&pages::of_all(&network, "</title><script>"));

    let marks = "[drawn('.link path'), drawn('.dot .face path'), all('.chart .point').length]";
    assert_eq!(reader.see(marks), json!([4, 4, 7]));
    assert_eq!(reader.see("texts('h1')"), json!(["</title><script>"]));
    assert!(reader.see("texts('#labels > text')").as_array().unwrap().contains(&json!(SCRIPT)));
    let first = "texts('#weakest td:nth-child(2)')[0]";
    assert_eq!(reader.see(first), format!("link {IMAGE} – end"));
    reader.click_on("#weakest th:last-child button");
    assert_eq!(reader.see(first), format!("link a – {SCRIPT}"));
    assert_eq!(reader.search("END"), json!(["node end", format!("link {IMAGE} – end")]));
    let loaded = "[all('script'), all('img'), performance.getEntriesByType('resource')]";
    assert_eq!(reader.see(&format!("{loaded}.map((list) => list.length)")), json!([2, 0, 0]));
}

pub(crate) fn a_large_map_zooms_and_finds_a_customer(reader: &mut Reader) {
    let mut network = generate::grid(4, 400).unwrap();
    network.fill_edge_probabilities("0.999".parse().unwrap());
    network.set_label(VertexId::new(1000), "Zürich").unwrap();
    reader.open(&pages::of_supply(&network));
    let marks = reader.see("[drawn('.link path'), drawn('.dot .face path')]");
    assert_eq!(marks, json!([network.edge_count(), 1600]));
    assert_eq!(reader.see("document.documentElement.scrollWidth > innerWidth"), false);
    let is_named = "texts('#labels > text').includes('Zürich')";
    assert_eq!(reader.see(is_named), false);

    let whole = reader.see("scale()");
    let zoom = |reader: &mut Reader| {
        let seen = reader.see(&format!("[Math.round(100 * scale() / {whole}), collisions()]"));
        assert_eq!(seen[1], 0, "names overlap");
        seen[0].as_u64().unwrap()
    };
    assert_eq!(zoom(reader), 100);
    reader.click_on("#zoom-in");
    assert_eq!(zoom(reader), 160);
    let [x, y] = reader.reach("#frame");
    let [before, _] = reader.place("placeOf('node 0')");
    reader.drag([x, y], [x + 30, y]);
    assert_eq!(reader.place("placeOf('node 0')")[0], before + 30);
    reader.press("+");
    assert_eq!(zoom(reader), 256);
    reader.pinch([[[x - 50, y], [x - 100, y]], [[x + 50, y], [x + 100, y]]]);
    assert_eq!(zoom(reader), 512);
    reader.press("0n");
    assert_eq!(zoom(reader), 100);
    assert!(reader.card().starts_with("node 0|Without supply|never"));

    reader.choose("zurich");
    assert!(zoom(reader) > 500, "the search zooms in");
    assert_eq!(reader.see(is_named), true);
    let found = reader.card();
    assert!(found.starts_with("node Zürich (1000)|Without supply|about"), "{found}");
    reader.press(ESCAPE);
    assert_eq!(reader.card(), "");
    let at = reader.place("placeOf('node Zürich (1000)')");
    reader.point(at);
    assert_eq!(reader.card(), found);
}
