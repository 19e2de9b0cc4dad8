//! A table with a row for each demand between two sites.

use super::{
    check_shape, dialect,
    ditto::Above,
    edges::repeats,
    header::{self, Header},
    is_remark, misfit,
    rows::{Row, Rows},
    text,
};
use crate::{
    Format, Note, ReadError, ReadOptions,
    builder::Builder,
    demands::Traffic,
    number::Mark,
    text::{folded, listed, narrowed, shown},
    unit::{demand_unit, is_demand_unit},
};

/// The headings of the amounts, best first.
const AMOUNTS: [&str; 9] = [
    "demand",
    "demandvalue",
    "traffic",
    "trafficdemand",
    "volume",
    "amount",
    "load",
    "bandwidth",
    "value",
];

/// The `delimiter` is that of a workbook's sheet.
pub(crate) fn read_traffic(
    source: &str,
    delimiter: Option<u8>,
    format: Format,
    options: &ReadOptions,
) -> Result<Traffic, ReadError> {
    let (announced, source) = dialect::announced(source);
    let delimiter = delimiter.or(options.delimiter).or(announced);
    let delimiter = delimiter.map_or_else(|| dialect::delimiter(source, format, options), Ok)?;
    let sample = header::sample(source, delimiter, options);
    let header = header::find(&sample, options)?;
    let (ends, mut traffic) = (header.as_ref().map_or([0, 1], |own| own.ends), Traffic::default());
    let (amounts, width, mut last_skipped) = match &header {
        Some(header) => (amounts(header)?, header.row.cells.len(), header.row.line),
        None => (2, 3, sample.first().map_or(0, |own| own.line - 1)),
    };
    if let Some(Header { row, .. }) = header {
        let units = header::units(row, &ends, &sample).inspect(|own| last_skipped = own.line);
        let below = units.map(|own| own.cell(amounts).trim_matches(['(', ')', '[', ']']));
        traffic.unit = demand_unit(&narrowed(row.cell(amounts)))
            .or(below)
            .filter(|own| !own.is_empty())
            .map(str::to_owned);
    }
    let mark =
        options.decimal.map_or_else(|| dialect::mark(&sample, delimiter, &ends), Mark::Known);
    let (mut rows, mut row) = (Rows::new(source, delimiter), Row::default());
    let (mut above, mut builder) = (Above::default(), Builder::new(options, source.len()));
    while rows.read(&mut row) {
        if row.line <= last_skipped
            || is_remark(&row, width)
            || header.as_ref().is_some_and(|own| repeats(&row, own.row))
        {
            continue;
        }
        above.fill(&mut row, &mut builder)?;
        check_shape(&row, width, delimiter)?;
        if [ends[0], ends[1], amounts].iter().any(|&at| row.cell(at).is_empty()) {
            return Err(misfit(&row, "does not give two sites and their demand"));
        }
        let [from, to] = ends.map(|at| text(&row, at, delimiter));
        traffic.add([&from, &to], &text(&row, amounts, delimiter), mark, row.line)?;
        above.keep(&mut row);
    }
    traffic.notes = builder.into_notes();
    if let Some(header) = header.filter(|own| own.guessed) {
        let [from, to] = ends.map(|end| shown(header.row.cell(end)));
        traffic.notes.push(Note::GuessedEnds { from, to });
    }
    Ok(traffic)
}

/// The one column that holds the amounts.
fn amounts(Header { row, ends, .. }: &Header<'_, '_>) -> Result<usize, ReadError> {
    let rank = |heading: &str| {
        let heading = &*narrowed(heading);
        let unit = demand_unit(heading).and_then(|own| heading.rfind(own));
        let name = folded(&heading[..unit.unwrap_or(heading.len())]);
        AMOUNTS
            .iter()
            .position(|own| *own == name)
            .or(is_demand_unit(heading).then_some(AMOUNTS.len()))
    };
    let others = row.filled().filter(|(at, _)| !ends.contains(at));
    let mut ranked: Vec<_> =
        others.filter_map(|(at, heading)| Some((rank(heading)?, at))).collect();
    ranked.sort_unstable();
    match ranked[..] {
        [(rank, at), (rival, other), ..] if rank == rival => {
            let both = listed([at, other].map(|own| row.cell(own)));
            Err(ReadError::syntax(row.line, format!("{both} could each be the demand: keep one")))
        }
        [(_, at), ..] => Ok(at),
        [] => {
            let problem = format!(
                "a table of traffic needs `source`, `target` and `demand`, but has {}: rename or add columns",
                listed(&row.cells)
            );
            Err(ReadError::syntax(row.line, problem))
        }
    }
}
