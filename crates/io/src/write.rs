//! From a network to a file that reads back as the same network.

use std::{io::Write, path::Path};

use netrel_graph::Network;

use crate::{Format, WriteError, atomic::buffered, formats, write_atomically};

/// Writes a network to a stream, in time linear in its size. The stream needs no buffer.
///
/// Reading the output gives the same network, with these exceptions:
///
/// - An empty label, id or kind reads as none, and so does the unit of demands where there are none.
/// - A component with a failure rate, a repair time and no probability gets the one that follows.
/// - Each component names its shared risks in an `srlg`, so those are numbered as they first appear.
///   Their probabilities and rates are not kept, nor is a risk with no members or a blank name.
/// - An edge list numbers its vertices as they first appear, and does not keep their kinds, rates,
///   repair times, demands or which of them are sources.
/// - A PACE graph numbers the vertices from 1, and keeps only which of them are joined.
///
/// NetworkX cuts each line of an edge list short at a `#`, so give it another format if a name has one.
///
/// ```
/// use netrel_graph::Network;
/// use netrel_io::Format;
///
/// let mut csv = Vec::new();
/// netrel_io::write(&Network::from_edges([("a", "b")])?, Format::Csv, &mut csv)?;
/// assert_eq!(csv, b"source,target\na,b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the stream fails; or, before anything is written, if the format is only read or would lose
/// something, as an edge list would a vertex's label.
pub fn write(network: &Network, format: Format, out: impl Write) -> Result<(), WriteError> {
    let writer = formats::writer(network, format)?;
    buffered(out, |out| writer(network, out)).map_err(|error| WriteError::Io { path: None, error })
}

/// Writes a network to a file, [atomically](write_atomically). With no `format`, the file's
/// ending chooses one.
///
/// # Errors
/// As [`write`](fn@write), and if there is no `format` and the ending stands for none.
pub fn write_path(
    network: &Network,
    path: impl AsRef<Path>,
    format: Option<Format>,
) -> Result<(), WriteError> {
    let path = path.as_ref();
    let format = format.or_else(|| Format::from_path(path));
    let format = format.ok_or_else(|| WriteError::UnknownEnding { path: path.to_owned() })?;
    let writer = formats::writer(network, format)?;
    write_atomically(path, |out| writer(network, out))
}
