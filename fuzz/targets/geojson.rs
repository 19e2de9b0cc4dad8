//! Any bytes, read as GeoJSON.

#![no_main]

use netrel::io::{Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    netrel_fuzz::check_file(bytes, ReadOptions::new().format(Format::GeoJson));
});
