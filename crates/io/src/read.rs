//! From a path, a stream or bytes to a network: unpack, decode, detect, parse, build.

use std::{
    borrow::Cow,
    cell::OnceCell,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use crate::{
    Format, Loaded, ReadError, ReadErrorKind, ReadOptions,
    builder::{Builder, Survey, is_meaning},
    columns::Owner,
    content::Content,
    demands::Traffic,
    detect, foreign, formats,
    options::SideTable,
    records::Records,
    table::{self, Surveyor},
    text::shown,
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
/// If a value is faulty, or a vertex is declared twice.
pub fn read_records(records: &Records, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let file = options.file_name.as_deref();
    let feed = |builder: &mut Builder<'_>| records.feed(builder).map(|()| Format::Records);
    let input = Input { file, format: Format::Records, bytes: &[], size: 0, feed: &feed };
    input.build(Builder::new(options, 0)).map_err(|error| error.in_file(file))
}

/// Reads the demands between pairs of sites in a file: a table of `source`, `target` and `demand`,
/// or a network of SNDlib or TopoHub.
///
/// # Errors
/// If the file cannot be read, is malformed, or holds no demand or a negative one.
pub fn read_traffic(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Traffic, ReadError> {
    let file = Some(path.as_ref());
    file_bytes(path.as_ref(), options.max_bytes)
        .and_then(|bytes| load_traffic(&bytes, file, options))
        .map_err(|error| error.in_file(file))
}

/// Reads the demands in the bytes of a file.
///
/// ```
/// use netrel_io::{ReadOptions, read_bytes, read_traffic_bytes};
///
/// let network = read_bytes(b"Oslo Rome", &ReadOptions::new())?.into_network();
/// let traffic = read_traffic_bytes(b"from,to,demand (Gbit/s)\nRome,Oslo,40\n", &ReadOptions::new())?;
/// assert_eq!(traffic.find(&network)?, [(network.find("Rome")?, network.find("Oslo")?, 40.0)]);
/// assert_eq!(traffic.unit(), Some("Gbit/s"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`read_traffic`].
pub fn read_traffic_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Traffic, ReadError> {
    let file = options.file_name.as_deref();
    load_traffic(bytes, file, options).map_err(|error| error.in_file(file))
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

fn format_of(content: &Content<'_>, file: Option<&Path>, options: &ReadOptions) -> Format {
    match options.format {
        _ if content.is_sheet => Format::Xlsx,
        Some(format) => format,
        None => detect::format(&content.text, file.map(inner_name).and_then(Format::from_path)),
    }
}

fn load_traffic(
    bytes: &[u8],
    file: Option<&Path>,
    options: &ReadOptions,
) -> Result<Traffic, ReadError> {
    let bytes = unpack(bytes, options.max_bytes)?;
    let content = match Content::new(&bytes, None, options.sheet.as_deref(), options) {
        Err(error) if matches!(error.kind(), ReadErrorKind::Empty) => Content::default(),
        content => content?,
    };
    let format = format_of(&content, file, options);
    let mut traffic = formats::read_traffic(&content.text, format, options)
        .map_err(|error| content.reworded(error))?;
    if traffic.rows.is_empty() {
        let problem =
            "holds no demands between pairs: give a table of `source`, `target` and `demand`"
                .into();
        return Err(ReadErrorKind::Syntax { problem }.into());
    }
    traffic.notes.extend(content.notes(format));
    Ok(Traffic { file: file.map(Path::to_owned), ..traffic })
}

fn load(bytes: &[u8], file: Option<&Path>, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let bytes = unpack(bytes, options.max_bytes)?;
    let content = Content::new(&bytes, None, options.sheet.as_deref(), options)?;
    let text = &*content.text;
    foreign::check_text(text, options)?;
    let format = format_of(&content, file, options);
    let explained = |error: ReadError| match foreign::explain(text, options) {
        _ if error.file().is_some() => error,
        Some(kind) => kind.into(),
        None => content.reworded(error),
    };
    let feed = |builder: &mut Builder<'_>| {
        let format = formats::read(text, format, builder).map_err(explained)?;
        builder.note_all(foreign::doubt(text, options));
        Ok(format)
    };
    let mut builder = Builder::new(options, text.len());
    builder.note_all(content.notes(format));
    Input { file, format, bytes: &bytes, size: text.len(), feed: &feed }
        .build(builder)
        .map_err(explained)
}

/// A network's own file, or its records.
struct Input<'a> {
    file: Option<&'a Path>,
    format: Format,
    /// A workbook may hold the table of vertices too.
    bytes: &'a [u8],
    size: usize,
    /// Hands it to a builder, and returns the format that it turned out to have.
    feed: &'a dyn Fn(&mut Builder<'_>) -> Result<Format, ReadError>,
}

impl Input<'_> {
    /// Reads the tables beside it, and then the network.
    fn build(&self, mut builder: Builder<'_>) -> Result<Loaded, ReadError> {
        let options = builder.options;
        if let Some((_, meaning)) = options.meanings.iter().find(|own| !is_meaning(&own.1)) {
            return Err(ReadErrorKind::UnknownMeaning { meaning: shown(meaning) }.into());
        }
        let found = OnceCell::new();
        let survey = || {
            if let Some(survey) = found.get() {
                return Ok(survey);
            }
            let mut builder = Builder::new(options, self.size);
            builder.survey = Some(Survey::default());
            (self.feed)(&mut builder)
                .map_err(|error| error.in_file(self.file.or(Some(Path::new("input")))))?;
            Ok(found.get_or_init(|| builder.survey.unwrap_or_default()))
        };
        let mut table = |owner| self.table(owner, &survey, &mut builder);
        table(Owner::Risks)?;
        let devices = if options.ignore_devices { None } else { table(Owner::Devices)? };
        table(Owner::Edges)?;
        let vertices = table(Owner::Vertices)?.filter(|_| builder.lists_vertices);
        if !options.ignore_devices {
            builder.expect_devices(devices)?;
        }
        builder.file = self.file.map(Path::to_owned);
        let format = (self.feed)(&mut builder)?;
        let mut loaded = builder.finish(format)?;
        loaded.edges.file = self.file.map(Path::to_owned);
        loaded.vertices.file = vertices.or_else(|| loaded.edges.file.clone());
        Ok(loaded)
    }

    /// Reads the table of `owner`, if the options name one, and returns its name.
    fn table(
        &self,
        owner: Owner,
        survey: Surveyor<'_>,
        builder: &mut Builder<'_>,
    ) -> Result<Option<PathBuf>, ReadError> {
        let options = builder.options;
        let (table, role, sheet) = match owner {
            Owner::Edges => (
                &options.edge_table,
                "edge table",
                options.sheet.as_deref().filter(|_| self.format != Format::Xlsx),
            ),
            Owner::Vertices => {
                (&options.vertex_table, "vertex table", options.vertex_sheet.as_deref())
            }
            Owner::Risks => (&options.risk_table, "risk table", None),
            Owner::Devices => (&options.device_table, "device table", None),
        };
        // One in memory is called by its role.
        let (name, bytes) = match table {
            Some(SideTable::Bytes(bytes)) => (Some(Path::new(role)), Ok(bytes.into())),
            Some(SideTable::Path(path)) => {
                (Some(&**path), file_bytes(path, options.max_bytes).map(Cow::Owned))
            }
            None if owner != Owner::Vertices || sheet.is_none() => return Ok(None),
            None if self.format == Format::Xlsx => (self.file, Ok(self.bytes.into())),
            None => {
                let problem = "is not a workbook: leave out the sheet of vertices".into();
                return Err(ReadErrorKind::Syntax { problem }.into());
            }
        };
        builder.file = name.map(Path::to_owned);
        let read = |bytes: Cow<'_, [u8]>| {
            let bytes = unpack(&bytes, options.max_bytes)?;
            let content = match Content::new(&bytes, Some(owner), sheet, options) {
                // What an empty table lacks is its header, and not a network.
                Err(error) if matches!(error.kind(), ReadErrorKind::Empty) => Content::default(),
                content => content?,
            };
            builder.note_all(content.notes(Format::Csv));
            let (text, delimiter) =
                (&*content.text, content.is_sheet.then_some(table::SHEET_DELIMITER));
            let lists_all = owner == Owner::Vertices && self.format.is_table();
            match owner {
                Owner::Risks => table::read_risks(text, delimiter, builder),
                Owner::Devices => table::read_devices(text, delimiter, builder),
                _ => table::read_parts(text, delimiter, owner, lists_all, survey, builder),
            }
            .map_err(|error| if error.file().is_some() { error } else { content.reworded(error) })
        };
        bytes.and_then(read).map_err(|error| error.in_file(name))?;
        Ok(name.map(Path::to_owned))
    }
}
