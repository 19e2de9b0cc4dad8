//! Any bytes, with the format left to detection: mostly edge lists and tables.
//! What follows a form feed is a table of vertices, and what follows a vertical tab is one of devices.

#![no_main]

use netrel::io::ReadOptions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().merge_pairs(bytes.len().is_multiple_of(4));
    let (bytes, options) = match bytes.iter().position(|&byte| byte == b'\x0B') {
        Some(at) => {
            (&bytes[..at], options.device_table_bytes(&bytes[at + 1..]).device_links("switch"))
        }
        None => (bytes, options),
    };
    match bytes.iter().position(|&byte| byte == b'\x0C') {
        Some(at) => {
            netrel_fuzz::check_file(&bytes[..at], options.vertex_table_bytes(&bytes[at + 1..]))
        }
        None => netrel_fuzz::check_file(bytes, options),
    }
});
