//! Whether the wheel and the keys go to the map or to the page.

use crate::{
    pages,
    reader::{ENTER, LEFT, Reader},
};

fn scale(reader: &mut Reader) -> f64 {
    reader.see("scale()").as_f64().unwrap()
}

pub(crate) fn the_wheel_scrolls_on_from_the_whole_view(reader: &mut Reader) {
    reader.open(&pages::fibres());
    let at = reader.reach("#frame");
    reader.click(at);
    let (whole, top) = (scale(reader), reader.see("scrollY"));
    reader.turn_wheel(at, -120);
    assert_eq!(reader.see(&format!("comesTo(() => scale() > {whole})")), true);
    reader.turn_wheel(at, 120);
    assert_eq!(reader.see(&format!("comesTo(() => scale() < {whole} * 1.001)")), true);
    assert_eq!(reader.see("scrollY"), top);
    reader.turn_wheel(at, 120);
    assert_eq!(reader.see(&format!("comesTo(() => scrollY > {top})")), true);
}

pub(crate) fn keys_reach_the_map_after_a_button_or_a_link(reader: &mut Reader) {
    reader.open(&pages::town());
    for pressed in ["#zoom-in", "#customers tr:nth-child(3) a"] {
        reader.click_on(pressed);
        let before = scale(reader);
        reader.press("+");
        assert!(scale(reader) > 1.5 * before, "after {pressed}");
    }

    // A button that is worked by the keyboard keeps the focus, and passes on the other keys.
    reader.press("0");
    let whole = scale(reader);
    reader.see("one('#zoom-in').focus()");
    reader.press(&ENTER.repeat(2));
    assert!(scale(reader) > 2.5 * whole);
    let [before, _] = reader.place("placeOf('node 0')");
    reader.press(LEFT);
    assert_eq!(reader.place("placeOf('node 0')")[0], before + 80);
}
