//! From a path, a stream or bytes to a network: unpack, decode, detect, parse, build.

use std::{borrow::Cow, fs::File, io::Read, path::Path};

use crate::{
    Format, Loaded, ReadError, ReadErrorKind, ReadOptions,
    builder::Builder,
    columns::Owner,
    content::Content,
    detect, foreign, formats,
    options::SideTable,
    records::Records,
    table,
    unpack::{inner_name, to_end, unpack},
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

/// Reads a network that a program holds in its own form, by the same rules as a file.
///
/// ```
/// use netrel_io::{ReadOptions, Records, read_records};
///
/// let mut records = Records::new();
/// records.add_vertex("a", [("demand", "12")]);
/// records.add_edge("a", "b", [("availability", "99.5%"), ("colour", "red")]);
/// let loaded = read_records(&records, &ReadOptions::new())?;
/// assert_eq!(loaded.edge_probability_columns(), ["availability"]);
/// # Ok::<(), netrel_io::ReadError>(())
/// ```
///
/// # Errors
/// If a value is faulty, a vertex is declared twice, or the options name a table of vertices.
pub fn read_records(records: &Records, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let (file, mut builder) = (options.file_name.as_deref(), Builder::new(options, 0));
    let outcome = load_risks(&mut builder).and_then(|()| {
        load_devices(&mut builder)?;
        load_vertices(&[], file, Format::Records, &mut builder)?;
        builder.file = file.map(Path::to_owned);
        records.feed(&mut builder)?;
        builder.finish(Format::Records)
    });
    let mut loaded = outcome.map_err(|error| error.in_file(file))?;
    (loaded.edges.file, loaded.vertices.file) =
        (file.map(Path::to_owned), file.map(Path::to_owned));
    Ok(loaded)
}

fn file_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    let file = File::open(path).map_err(ReadErrorKind::Io)?;
    let size = file.metadata().ok().filter(std::fs::Metadata::is_file).map_or(0, |data| data.len());
    match usize::try_from(size) {
        Ok(size) if size <= limit => stream_bytes(file, size, limit),
        _ => Err(ReadErrorKind::TooManyBytes { limit, unpacked: false }.into()),
    }
}

fn stream_bytes(input: impl Read, expected: usize, limit: usize) -> Result<Vec<u8>, ReadError> {
    Ok(to_end(input, expected, limit).map_err(ReadErrorKind::Io)?)
}

fn load(bytes: &[u8], file: Option<&Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let bytes = unpack(bytes, options.max_bytes)?;
    let content = Content::new(&bytes, Owner::Edges, options)?;
    let text = &*content.text;
    foreign::check_text(text, options)?;
    let format = match options.format {
        _ if content.is_sheet => Format::Xlsx,
        Some(format) => format,
        None => detect::format(text, file.map(inner_name).and_then(Format::from_path)),
    };
    let mut builder = Builder::new(options, text.len());
    builder.note_all(content.notes(format));
    load_risks(&mut builder)?;
    load_devices(&mut builder)?;
    let vertex_file = load_vertices(&bytes, file, format, &mut builder)?;
    builder.file = file.map(Path::to_owned);
    let outcome = formats::read(text, format, &mut builder).and_then(|format| {
        builder.note_all(foreign::doubt(text, options));
        builder.finish(format)
    });
    let mut loaded = outcome.map_err(|error| {
        foreign::explain(text, options).map_or_else(|| content.reworded(error), Into::into)
    })?;
    loaded.edges.file = file.map(Path::to_owned);
    loaded.vertices.file = vertex_file.map(Path::to_owned);
    Ok(loaded)
}

/// Declares the vertices of a table, if the options name one. It may be a sheet of the `workbook`
/// that holds the edges. Returns the name of the file that has the vertices.
fn load_vertices<'o>(
    workbook: &[u8],
    file: Option<&'o Path>,
    format: Format,
    builder: &mut Builder<'o>,
) -> Result<Option<&'o Path>, ReadError> {
    let options = builder.options;
    let refuse = |problem| Err(ReadErrorKind::Syntax { problem }.into());
    let (name, bytes) = match &options.vertex_table {
        None if options.vertex_sheet.is_none() => return Ok(file),
        None if format == Format::Xlsx => (file, Ok(workbook.into())),
        None => return refuse("is not a workbook: leave out the sheet of vertices".into()),
        Some(_) if !format.takes_vertex_table() => {
            return refuse(format!(
                "{} declares its own vertices: leave out the vertex table",
                if format == Format::Records { "it" } else { format.name() }
            ));
        }
        Some(table) => {
            let (name, bytes) = open(table, "vertex table", options);
            (Some(name), bytes)
        }
    };
    builder.file = name.map(Path::to_owned);
    let outcome = bytes.and_then(|bytes: Cow<'_, [u8]>| declare(&bytes, Owner::Vertices, builder));
    outcome.map(|()| name).map_err(|error| error.in_file(name))
}

/// Declares the risks of a table, if the options name one.
fn load_risks(builder: &mut Builder<'_>) -> Result<(), ReadError> {
    load_table(builder.options.risk_table.as_ref(), "risk table", Owner::Risks, builder).map(drop)
}

/// Takes what the options say of devices.
fn load_devices(builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let options = builder.options;
    if options.ignore_devices {
        return Ok(());
    }
    let table = load_table(options.device_table.as_ref(), "device table", Owner::Devices, builder)?;
    builder.expect_devices(table.map(Path::to_owned))
}

/// Reads a table that goes with any format, and returns its name.
fn load_table<'o>(
    table: Option<&'o SideTable>,
    role: &'static str,
    owner: Owner,
    builder: &mut Builder<'o>,
) -> Result<Option<&'o Path>, ReadError> {
    let Some(table) = table else { return Ok(None) };
    let (name, bytes) = open(table, role, builder.options);
    builder.file = Some(name.to_owned());
    let outcome = bytes.and_then(|bytes| declare(&bytes, owner, builder));
    outcome.map(|()| Some(name)).map_err(|error| error.in_file(Some(name)))
}

/// A table's name and bytes. One in memory is called by its `role`.
fn open<'o>(
    table: &'o SideTable,
    role: &'static str,
    options: &ReadOptions,
) -> (&'o Path, Result<Cow<'o, [u8]>, ReadError>) {
    match table {
        SideTable::Bytes(bytes) => (Path::new(role), Ok(bytes.into())),
        SideTable::Path(path) => (path, file_bytes(path, options.max_bytes).map(Cow::Owned)),
    }
}

/// Reads a table of vertices, of risks or of devices.
fn declare(bytes: &[u8], owner: Owner, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let bytes = unpack(bytes, builder.options.max_bytes)?;
    let content = match Content::new(&bytes, owner, builder.options) {
        // What an empty table of devices lacks is its header, and not a network.
        Err(error) if owner == Owner::Devices && matches!(error.kind(), ReadErrorKind::Empty) => {
            return table::read_devices("", None, builder);
        }
        content => content?,
    };
    builder.note_all(content.notes(Format::Csv));
    let delimiter = content.is_sheet.then_some(table::SHEET_DELIMITER);
    let read = match owner {
        Owner::Risks => table::read_risks,
        Owner::Devices => table::read_devices,
        Owner::Edges | Owner::Vertices => table::read_vertices,
    };
    read(&content.text, delimiter, builder).map_err(|error| content.reworded(error))
}
