//! Choosing a part, and the card that tells of it.

use netrel_graph::{Device, EdgeId, End, Network};
use serde_json::json;

use crate::{pages, reader::Reader};

pub(crate) fn a_part_shows_its_segment_and_its_valves(reader: &mut Reader) {
    let mut street =
        Network::from_edges([("tank", "a"), ("a", "bakery"), ("bakery", "c"), ("c", "d")]).unwrap();
    street.fill_edge_probabilities("0.999".parse().unwrap());
    for edge in [0, 2, 3] {
        street.set_device(EdgeId::new(edge), End::Source, Device::Valve).unwrap();
    }
    reader.open(&pages::of_supply(&street));
    reader.choose("bakery");

    let marks = "[drawn('.device .face path'), shapes(one('#segment')), shapes(one('#isolators'))]";
    assert_eq!(reader.see(marks), json!([3, 4, 2]));
    assert!(reader.card().contains("Segment|no. 1, of 2 links and 2 nodes"));
}

pub(crate) fn a_choice_stays_until_the_next(reader: &mut Reader) {
    reader.open(&pages::fibres());
    reader.click_on("#weakest a");
    let chosen = reader.card();
    assert!(chosen.starts_with("shared risk"), "{chosen}");
    reader.reach("#frame");
    let [paris, madrid] =
        ["Paris", "Madrid"].map(|city| reader.place(&format!("placeOf('node {city}')")));
    reader.point(paris);
    assert_eq!(reader.card(), chosen);
    reader.click(paris);
    reader.point(madrid);
    assert_eq!(reader.card(), "node Paris");
    reader.press("++++");
    assert_eq!(reader.card(), "node Paris");
    reader.press("0");

    reader.click_on("#dismiss");
    assert_eq!(reader.card(), "");
    let madrid = reader.place("placeOf('node Madrid')");
    reader.point(madrid);
    assert_eq!(reader.card(), "node Madrid");
}

pub(crate) fn a_card_opens_on_the_screen(reader: &mut Reader) {
    let page = pages::mesh();
    for open in [Reader::open, Reader::open_on_phone] {
        // The room above lets any part of the map be scrolled to the foot of the screen.
        open(reader, &page.replace("<main>", r#"<main style="margin-top: 600px">"#));
        let link = "placeOf('link 27 – 28')";
        reader.see(&format!("scrollBy(0, {link}[1] - innerHeight + 15)"));
        let at = reader.place(link);
        reader.tap(at);
        assert!(reader.card().starts_with("link 27 – 28|"));
        let seen = reader.see(&format!("[cardIsOnScreen(), cardCovers({link})]"));
        assert_eq!(seen, json!([true, false]));
    }
}

pub(crate) fn a_card_leaves_the_frame_with_its_part(reader: &mut Reader) {
    reader.open(&pages::town());
    reader.choose("62");
    let [x, y] = reader.reach("#frame");
    reader.press("++");
    let chosen = reader.card();
    assert!(chosen.starts_with("node 62|"), "{chosen}");
    reader.drag([x - 300, y], [x + 300, y]);
    assert_eq!(reader.card(), "");
    reader.drag([x + 300, y], [x - 300, y]);
    assert_eq!(reader.card(), chosen);
}

pub(crate) fn a_link_has_a_card_though_its_middle_is_out_of_view(reader: &mut Reader) {
    reader.open(&pages::fibres());
    reader.reach("#frame");
    let paris = reader.place("placeOf('node Paris')");
    reader.click(paris);
    for _ in 0..8 {
        reader.turn_wheel(paris, -120);
    }
    let [x, y] = reader.place("placeOf('link LINK-318: Paris – Zürich')");
    let is_in_frame = format!("document.elementFromPoint({x}, {y})?.closest('#frame') != null");
    assert_eq!(reader.see(&is_in_frame), false);
    let [from_x, from_y] = reader.place("placeOf('node Paris')");
    reader.click([from_x + (x - from_x) / 50, from_y + (y - from_y) / 50]);
    assert!(reader.card().starts_with("link LINK-318:"));
    assert_eq!(reader.see("cardIsOnScreen()"), true);
}

pub(crate) fn a_badge_chooses_its_own_part(reader: &mut Reader) {
    reader.open_on_phone(&pages::mesh());
    reader.see("one('#frame').scrollIntoView()");
    let owners = reader.see("network().badges.map(([part]) => network().parts[part].name)");
    assert_eq!(reader.see("all('.badge').length"), 8);
    for (badge, owner) in owners.as_array().unwrap().iter().enumerate() {
        let at = reader.place(&format!("middle(all('.badge rect')[{badge}])"));
        reader.tap(at);
        assert_eq!(reader.card().split('|').next(), owner.as_str());
    }
}

pub(crate) fn a_duct_and_its_fibres_name_each_other(reader: &mut Reader) {
    reader.open(&pages::fibres());
    let fibres = ["link Lisbon – Madrid", "link LINK-318: Paris – Zürich"];
    reader.choose("bridge");
    assert!(reader.card().ends_with(&format!("|Takes down|{}", fibres.join("|"))));
    reader.choose("318");
    assert!(reader.card().ends_with("|Goes down with|shared risk <b>Bridge"));
    assert_eq!(reader.print("texts('#risks td')"), json!(["<b>Bridge", fibres.join("; ")]));
}
