//! The bytes that a file stands for, up to the limit on their number.

use std::{
    borrow::Cow,
    io::{self, Read},
    path::Path,
};

use crate::ReadErrorKind;

/// Stops one byte past the limit, which is enough to refuse the input.
pub(crate) fn bounded(input: impl Read, limit: usize) -> impl Read {
    input.take((limit as u64).saturating_add(1))
}

pub(crate) fn to_end(input: impl Read, expected: usize, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    bounded(input, limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The bytes themselves, or what gzip has packed into them.
pub(crate) fn unpack(bytes: &[u8], limit: usize) -> Result<Cow<'_, [u8]>, ReadErrorKind> {
    match bytes {
        _ if bytes.len() > limit => Err(ReadErrorKind::TooManyBytes { limit, unpacked: false }),
        [0x1F, 0x8B, ..] => gunzip(bytes, limit).map(Cow::Owned),
        _ => Ok(bytes.into()),
    }
}

/// The name without gzip's ending, which hides that of the format.
pub(crate) fn inner_name(file: &Path) -> &Path {
    let is_packed = file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("gz"));
    file.file_stem().filter(|_| is_packed).map_or(file, Path::new)
}

#[cfg(feature = "gzip")]
fn gunzip(packed: &[u8], limit: usize) -> Result<Vec<u8>, ReadErrorKind> {
    // Joined files, and those that bgzip writes, have several members.
    let bytes = to_end(flate2::bufread::MultiGzDecoder::new(packed), 0, limit)
        .map_err(|error| ReadErrorKind::damaged("the gzip data", &error))?;
    if bytes.len() > limit {
        return Err(ReadErrorKind::TooManyBytes { limit, unpacked: true });
    }
    Ok(bytes)
}

#[cfg(not(feature = "gzip"))]
fn gunzip(_: &[u8], _: usize) -> Result<Vec<u8>, ReadErrorKind> {
    Err(ReadErrorKind::ForeignFormat {
        what: "compressed with gzip",
        way_out: "unpack it, or build with the cargo feature `gzip`",
    })
}
