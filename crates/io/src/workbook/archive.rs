//! Opening a workbook, once it is known to unpack to no more than the limit.

use std::{
    error::Error,
    io::{self, Cursor, Read},
};

use calamine::{Reader, Xlsx};
use quick_xml::events::Event;
use zip::ZipArchive;

use crate::{ReadErrorKind, unpack::bounded};

/// Excel's own tags stay far below this many bytes, and a number format below 256 characters.
const LONGEST_TAG: usize = 4096;

pub(super) type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn damaged(error: impl Error) -> ReadErrorKind {
    ReadErrorKind::damaged("the workbook", &error)
}

/// Unpacks every part to count its bytes, since the sizes that an archive states may be false.
pub(super) fn open(bytes: &[u8], limit: usize) -> Result<Workbook<'_>, ReadErrorKind> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = limit;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = part.name_raw().to_ascii_lowercase();
        let mut part = bounded(part, left);
        let size = if name.ends_with(b"styles.xml") || name.ends_with(b"workbook.xml.rels") {
            let mut xml = Vec::new();
            part.read_to_end(&mut xml).map_err(damaged)?;
            check_shared_tags(&xml)?;
            xml.len()
        } else {
            io::copy(&mut part, &mut io::sink()).map_err(damaged)? as usize
        };
        left =
            left.checked_sub(size).ok_or(ReadErrorKind::TooManyBytes { limit, unpacked: true })?;
    }
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

/// Calamine copies a font, a format or a path for each use of it, and counts brackets in a byte.
fn check_shared_tags(xml: &[u8]) -> Result<(), ReadErrorKind> {
    let mut reader = quick_xml::Reader::from_reader(xml);
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag))
                if tag.len() > LONGEST_TAG || tag.matches(['[', '&']).count() > u8::MAX.into() =>
            {
                return Err(damaged(io::Error::other("a style or a path is too long")));
            }
            // Calamine has its own words for malformed XML.
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => {}
        }
    }
}
