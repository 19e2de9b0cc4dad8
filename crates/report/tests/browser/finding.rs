//! The search box.

use serde_json::json;

use crate::{pages, reader::Reader};

pub(crate) fn search_goes_by_words_and_numbers(reader: &mut Reader) {
    reader.open(&pages::fibres());
    for typed in ["Lisbon - Madrid", "madrid-lisb"] {
        assert_eq!(reader.search(typed), json!(["link Lisbon – Madrid"]), "{typed}");
    }
    let links = ["link LINK-318: Paris – Zürich", "link LINK-3180: Madrid – Paris"];
    for typed in ["LINK 318", "link318"] {
        assert_eq!(reader.search(typed), json!(links), "{typed}");
    }
    assert_eq!(reader.search("+"), json!(["node A+", "link Zürich – A+", "link A+ – Lisbon"]));
    assert_eq!(reader.search("Lisbon - Paris"), json!(["Nothing has that name."]));
}
