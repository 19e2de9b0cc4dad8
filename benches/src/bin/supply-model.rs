//! Times the supply of each file under uncertain rates, planned afresh and from one kept plan.
//!
//! Each edge fails 0.01 times a year and 0.5 times for each km, or 0.5 times if it has no length,
//! and takes 24 hours to repair. A scenario multiplies each rate by its own factor from 1/3 to 3.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::{error::Error, time::Instant};

use netrel::{
    Assumptions, Network, Options, SupplyModel,
    io::{ReadOptions, read_path},
    supply,
};
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

const SCENARIOS: u32 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let (options, mut random) = (Options::new(), Pcg64::seed_from_u64(0));
    for file in std::env::args().skip(1) {
        let mut network = read_path(&file, &ReadOptions::new())?.into_network();
        let has_lengths = network.edges().all(|(_, edge)| edge.length_km().is_some());
        Assumptions::new()
            .edge_failures_per_year(if has_lengths { 0.01 } else { 0.5 })
            .edge_failures_per_km_year(has_lengths.then_some(0.5))
            .edge_repair_hours(24.0)
            .apply(&mut network)?;
        let sources = network.sources();
        let model = SupplyModel::new(&network, &sources, &options)?;
        let (mut seconds, mut kept) = ([0.0; 2], 0);
        for _ in 0..SCENARIOS {
            let varied = varied(&network, &mut random)?;
            let start = Instant::now();
            supply(&varied, &sources, &options)?;
            seconds[0] += start.elapsed().as_secs_f64();
            let start = Instant::now();
            kept += u32::from(model.evaluate(&varied)?.approach().order_name() == Some("kept"));
            seconds[1] += start.elapsed().as_secs_f64();
        }
        let [afresh, planned] = seconds.map(|all| 1e3 * all / f64::from(SCENARIOS));
        println!("{file}: {afresh:.1} ms afresh, {planned:.1} ms kept, in {kept} of {SCENARIOS}");
    }
    Ok(())
}

fn varied(network: &Network, random: &mut Pcg64) -> netrel::Result<Network> {
    let mut varied = network.clone();
    for (id, edge) in network.edges() {
        let factor = 3f64.powf(2.0 * f64::from(random.next_u32()) / f64::from(u32::MAX) - 1.0);
        varied.set_rates(id, factor * edge.failures_per_year().unwrap_or(0.0), 24.0)?;
    }
    Ok(varied)
}
