//! MATPOWER cases, versions 1 and 2: buses with their loads and generators, and branches.
//!
//! A case is a MATLAB program, which is not run. Its matrices are read as they are written, and a
//! statement that could change the network afterwards is refused.

mod case;
mod matrix;
mod program;
mod syntax;

use std::collections::{HashMap, HashSet};

use case::{
    BRANCH_COLUMNS, BUS_COLUMNS, Case, GENERATOR_COLUMNS, LEAST_POWER_COLUMNS, LOAD_COLUMNS,
};
use matrix::{Column, Matrix};
use syntax::{strings, without_comments};

use crate::{Note, ReadError, ReadErrorKind, builder::Builder, text::listed};

const REFERENCE: f64 = 3.0;
const ISOLATED: f64 = 4.0;
const DC_LINE_COLUMNS: [Column; 1] = [("BR_STATUS", 3)];
/// A line has 0 in both, and a transformer does not.
const TRANSFORMER_COLUMNS: [Column; 2] = [("TAP", 9), ("SHIFT", 10)];

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let code = without_comments(text);
    let case = Case::parse(&code)?;
    let lacks = |name| ReadErrorKind::Syntax { problem: format!("there is no `mpc.{name} = [ ]`") };
    let bus = case.bus.ok_or_else(|| lacks("bus"))?;
    let buses = bus.numbers(BUS_COLUMNS)?;
    let branch = case.branch.ok_or_else(|| lacks("branch"))?;
    let generation =
        case.generators.and_then(|own| Generation::of(&own.unwrap_or_default(), &buses));
    let Generation { sources, dispatched } =
        builder.vertex_reader.findings.tolerate("generators", generation, false)?;
    let fault = case.least_power_fault.filter(|_| !dispatched.is_empty());
    let loads = builder
        .demands(fault.map_or(case.load_factor, Err).and_then(|factor| loads(&bus, factor)))?;

    let mut names = strings(case.bus_name.unwrap_or(""));
    let mut isolated = HashSet::new();
    for (row, &([number, kind], line)) in buses.iter().enumerate() {
        let (id, name) = (number.to_string(), names.next().unwrap_or_default());
        if kind == ISOLATED && builder.options.keep_out_of_service != Some(true) {
            isolated.insert(id);
            continue;
        }
        let load = loads.get(row).map(|load| load + dispatched.get(&id).unwrap_or(&0.0));
        let load = load.map(|load| format!("{load:e}")).unwrap_or_default();
        let named = [
            ("label", &*name),
            ("kind", "bus"),
            ("demand", &load),
            ("demand_unit", "MW"),
            ("is_source", if sources.contains(&id) { "true" } else { "false" }),
        ];
        let fields = builder.vertex_reader.columns.fields(named, line)?;
        builder.vertex(&id, &fields, line)?;
    }
    add_branches(&branch, &isolated, builder)?;

    let dc_lines =
        Matrix::parse(&code, case.dcline.unwrap_or_default())?.numbers(DC_LINE_COLUMNS)?;
    let lines = dc_lines.iter().filter(|([status], _)| *status != 0.0).count();
    if builder.dropped_links > 0 && builder.options.keep_out_of_service.is_none() {
        builder.note(Note::OutOfService { branches: builder.dropped_links });
    }
    if !isolated.is_empty() {
        builder.note(Note::IsolatedBuses { buses: isolated.len() });
    }
    if lines > 0 {
        builder.note(Note::SkippedDcLines { lines });
    }
    if !case.other_links.is_empty() {
        builder.note(Note::SkippedTables { tables: listed(case.other_links) });
    }
    Ok(())
}

fn add_branches(
    branches: &Matrix<'_>,
    isolated: &HashSet<String>,
    builder: &mut Builder<'_>,
) -> Result<(), ReadError> {
    let ratios = branches.numbers(TRANSFORMER_COLUMNS);
    let ratios = builder.edge_reader.findings.tolerate("the kinds of branches", ratios, false)?;
    let keeps_all = builder.options.keep_out_of_service == Some(true);
    for (row, ([from, to, status], line)) in
        branches.numbers(BRANCH_COLUMNS)?.into_iter().enumerate()
    {
        let (from, to) = (from.to_string(), to.to_string());
        // MATPOWER knows a branch by its row, which stays the same whatever is left out.
        let id = format!("branch {}", row + 1);
        if !keeps_all && (status == 0.0 || isolated.contains(&from) || isolated.contains(&to)) {
            builder.drop_link(Some(&id));
            continue;
        }
        let kind = ratios
            .get(row)
            .map_or("", |(ratio, _)| if *ratio == [0.0, 0.0] { "line" } else { "transformer" });
        let fields = builder.edge_reader.columns.fields([("id", &*id), ("kind", kind)], line)?;
        builder.edge([&from, &to], None, &fields, line)?;
    }
    Ok(())
}

/// Each bus's PD.
fn loads(bus: &Matrix<'_>, factor: f64) -> Result<Vec<f64>, ReadError> {
    Ok(bus.numbers(LOAD_COLUMNS)?.into_iter().map(|([load], _)| load * factor).collect())
}

/// What the generators in service make of their buses.
#[derive(Default)]
struct Generation {
    /// Those that can give real power. The reference bus gives what is lacking, whatever its PMAX.
    sources: HashSet<String>,
    /// The dispatchable loads, which MATPOWER lists as generators between a negative PMIN and 0.
    dispatched: HashMap<String, f64>,
}

impl Generation {
    fn of(generators: &Matrix<'_>, buses: &[([f64; 2], usize)]) -> Result<Self, ReadError> {
        let kinds: HashMap<_, _> =
            buses.iter().map(|([number, kind], _)| (number.to_string(), *kind)).collect();
        let (mut found, least) =
            (Self::default(), generators.numbers(LEAST_POWER_COLUMNS).unwrap_or_default());
        for (row, ([bus, status, most], line)) in
            generators.numbers(GENERATOR_COLUMNS)?.into_iter().enumerate()
        {
            let (id, least) = (bus.to_string(), least.get(row).map_or(0.0, |([own], _)| *own));
            match kinds.get(&id) {
                _ if status <= 0.0 => {}
                None if most > 0.0 => return Err(ReadErrorKind::undeclared(&id).at(line)),
                _ if most == 0.0 && least < 0.0 => {
                    *found.dispatched.entry(id).or_default() -= least;
                }
                kind if most > 0.0 || kind == Some(&REFERENCE) => _ = found.sources.insert(id),
                _ => {}
            }
        }
        Ok(found)
    }
}
