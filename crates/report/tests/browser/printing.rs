//! What goes on paper.

use crate::{pages, reader::Reader};

pub(crate) fn sorting_leaves_the_same_rows_on_paper(reader: &mut Reader) {
    reader.open(&pages::town());
    let names = "texts('#weakest td:nth-child(2)')";
    let first = format!("{names}.slice(0, 25).sort()");
    let by_rank = reader.see(&first);
    reader.click_on("#weakest th:last-child button");
    assert_ne!(reader.see(&first), by_rank);
    assert_eq!(reader.print(&format!("{names}.sort()")), by_rank);
}

pub(crate) fn the_whole_map_prints_and_the_view_comes_back(reader: &mut Reader) {
    reader.open(&pages::mesh());
    for _ in 0..3 {
        reader.click_on("#zoom-in");
    }
    assert_eq!(reader.see("showsWholeMap()"), false);
    let view =
        "[placeOf('node 0'), placeOf('node 63')].map(([x, y]) => [x, y + Math.round(scrollY)])";
    let before = reader.see(view);
    assert_eq!(reader.print("showsWholeMap()"), true);
    assert_eq!(reader.see(view), before);
}
