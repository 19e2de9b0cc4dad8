//! Any bytes, read as one of SNDlib's two forms.

#![no_main]

use netrel::io::{Format, ReadOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    netrel_fuzz::check_file(bytes, ReadOptions::new().format(Format::Sndlib));
});
