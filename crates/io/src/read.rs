//! From a path, a stream or bytes to a network: decode, detect, parse, build.

use std::{fs::File, io::Read, path::Path};

use crate::{
    Format, Loaded, Note, ReadError, ReadErrorKind, ReadOptions, builder::Builder, decode::decode,
    detect, formats, options::VertexTable, table,
};

/// Reads the network in a file.
///
/// ```no_run
/// let loaded = netrel_io::read_path("backbone.gml", &netrel_io::ReadOptions::new())?;
/// assert!(loaded.network().vertex_count() > 0);
/// # Ok::<(), netrel_io::ReadError>(())
/// ```
///
/// # Errors
/// If the file cannot be read, is malformed or ambiguous, or is beyond a limit.
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let file = Some(path.as_ref());
    file_bytes(path.as_ref(), options.max_bytes)
        .and_then(|bytes| load(&bytes, file, options))
        .map_err(|error| error.in_file(file))
}

/// Reads the network in a stream, to its end. The stream needs no buffer.
///
/// ```
/// let loaded = netrel_io::read("a b 0.9".as_bytes(), &netrel_io::ReadOptions::new())?;
/// assert_eq!(loaded.network().edge_count(), 1);
/// # Ok::<(), netrel_io::ReadError>(())
/// ```
///
/// # Errors
/// As [`read_path`].
pub fn read(input: impl Read, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let bytes = stream_bytes(input, 0, options.max_bytes);
    read_bytes(&bytes.map_err(|error| error.in_file(options.file_name.as_deref()))?, options)
}

/// Reads the network in the bytes of a file.
///
/// # Errors
/// As [`read_path`].
pub fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Loaded, ReadError> {
    let file = options.file_name.as_deref();
    load(bytes, file, options).map_err(|error| error.in_file(file))
}

fn file_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(ReadErrorKind::Io)?;
    let size = file.metadata().ok().filter(std::fs::Metadata::is_file).map_or(0, |data| data.len());
    match usize::try_from(size) {
        Ok(size) if size <= limit => stream_bytes(file, size, limit),
        _ => Err(ReadErrorKind::TooManyBytes { limit }.into()),
    }
}

/// Stops one byte past the limit, which is enough for decoding to refuse it.
fn stream_bytes(input: impl Read, expected: usize, limit: usize) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::with_capacity(expected);
    let most = (limit as u64).saturating_add(1);
    input.take(most).read_to_end(&mut bytes).map_err(ReadErrorKind::Io)?;
    Ok(bytes)
}

fn load(bytes: &[u8], file: Option<&Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let (text, guessed) = decode(bytes, options)?;
    let mut builder = Builder::new(options, text.len());
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&text, file.and_then(Format::from_path))?,
    };
    // The ISO 8859-1 that GML prescribes is a part of Windows-1252.
    if guessed && format != Format::Gml {
        builder.note(Note::GuessedEncoding);
    }
    let vertex_file = match &options.vertex_table {
        Some(table) => Some(load_vertices(table, format, &mut builder)?),
        None => file,
    };
    builder.file = file.map(Path::to_owned);
    let format = formats::read(&text, format, &mut builder)?;
    let mut loaded = builder.finish(format)?;
    loaded.edges.file = file.map(Path::to_owned);
    loaded.vertices.file = vertex_file.map(Path::to_owned);
    Ok(loaded)
}

/// Declares the vertices of a table, and returns what to call it.
fn load_vertices<'a>(
    table: &'a VertexTable,
    format: Format,
    builder: &mut Builder<'_>,
) -> Result<&'a Path, ReadError> {
    if !matches!(format, Format::EdgeList | Format::Csv | Format::Tsv) {
        let problem = format!("{format} declares its own vertices: leave out the vertex table");
        return Err(ReadErrorKind::Syntax { problem }.into());
    }
    let options = builder.options;
    let name = match table {
        VertexTable::Bytes(_) => Path::new("vertex table"),
        VertexTable::Path(path) => path,
    };
    builder.file = Some(name.to_owned());
    let mut declare = |bytes: &[u8]| {
        let (text, guessed) = decode(bytes, options)?;
        if guessed {
            builder.note(Note::GuessedEncoding);
        }
        table::read_vertices(&text, builder)
    };
    let outcome = match table {
        VertexTable::Bytes(bytes) => declare(bytes),
        VertexTable::Path(path) => {
            file_bytes(path, options.max_bytes).and_then(|bytes| declare(&bytes))
        }
    };
    outcome.map(|()| name).map_err(|error| error.in_file(Some(name)))
}
