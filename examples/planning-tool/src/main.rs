//! An owner's own tool: it reads a water model, applies the company's assumptions, and prints the
//! supply as JSON, with all that its user should know on standard error.
//!
//! Run it with `cargo run -p planning-tool -- examples/town.inp examples/town-valves.csv`.
#![expect(clippy::print_stdout, clippy::print_stderr, reason = "an example shows its results")]

use std::error::Error;

use netrel::{
    Answer, Assumptions, Options, Remark,
    io::{self, ReadOptions},
};

fn main() -> Result<(), Box<dyn Error>> {
    let [model, valves] = &std::env::args().skip(1).collect::<Vec<_>>()[..] else {
        return Err("give a model and its table of valves".into());
    };
    let loaded = io::read_path(model, &ReadOptions::new().device_table(valves))?;
    let assumptions = Assumptions::new()
        .edge_failures_per_km_year(0.5)
        .edge_failures_per_year(0.05)
        .edge_repair_hours(24.0);
    for note in loaded.notes().iter().chain(assumptions.notes(&loaded)) {
        eprintln!("note: {note}");
    }

    let mut network = loaded.into_network();
    let sources = network.sources();
    for remark in
        assumptions.apply(&mut network)?.into_iter().chain(Remark::on_supply(&network, &sources))
    {
        eprintln!("{}: {remark}", if remark.is_warning() { "warning" } else { "note" });
    }

    let supply = netrel::supply(&network, &sources, &Options::new())?;
    let importance = netrel::supply_importance(&network, &sources, &Options::new())?;
    for answer in [&supply as &dyn Answer, &importance] {
        eprintln!("{answer} ({}, by {})", answer.basis(), answer.approach());
    }
    println!("{}", serde_json::to_string(&supply.named(&network).with_importance(&importance))?);
    Ok(())
}
