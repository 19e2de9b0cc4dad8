//! The report in real browsers, with a real pointer and real keys. It needs `chromedriver` and
//! `firefox-esr` on the path, so it runs only with `--ignored`.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

mod choosing;
mod drawing;
mod driver;
mod finding;
mod moving;
mod pages;
mod printing;
mod reader;

use std::panic::{AssertUnwindSafe, catch_unwind};

use driver::Driver;
use reader::Reader;

macro_rules! named {
    ($($check:path),* $(,)?) => { &[$((stringify!($check), $check)),*] };
}

type Check = fn(&mut Reader);

/// They share a browser, which takes longer to start than any of them takes to run.
const CHECKS: &[(&str, Check)] = named![
    drawing::the_page_draws_sorts_and_keeps_names_as_text,
    drawing::a_large_map_zooms_and_finds_a_customer,
    choosing::a_part_shows_its_segment_and_its_valves,
    choosing::a_choice_stays_until_the_next,
    choosing::a_card_opens_on_the_screen,
    choosing::a_card_leaves_the_frame_with_its_part,
    choosing::a_link_has_a_card_though_its_middle_is_out_of_view,
    choosing::a_badge_chooses_its_own_part,
    choosing::a_duct_and_its_fibres_name_each_other,
    finding::search_goes_by_words_and_numbers,
    moving::the_wheel_scrolls_on_from_the_whole_view,
    moving::keys_reach_the_map_after_a_button_or_a_link,
    printing::sorting_leaves_the_same_rows_on_paper,
    printing::the_whole_map_prints_and_the_view_comes_back,
];

fn check_all(driver: Driver) {
    let mut reader = Reader::new(driver);
    let failed = CHECKS.iter().filter_map(|&(name, check)| {
        catch_unwind(AssertUnwindSafe(|| check(&mut reader))).is_err().then_some(name)
    });
    let failed: Vec<_> = failed.collect();
    assert!(failed.is_empty(), "these failed: {failed:#?}");
}

#[test]
#[ignore = "needs Chromium and ChromeDriver"]
fn in_chromium() {
    check_all(Driver::chromium());
}

#[test]
#[ignore = "needs Firefox ESR"]
fn in_firefox() {
    check_all(Driver::firefox());
}
