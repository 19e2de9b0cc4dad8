//! Estimates one figure by crude Monte Carlo, and prints it as JSON.
//!
//! Usage: `monte-carlo FILE Q SECONDS` and then `reliability` for the all-terminal unreliability,
//! `supply` for the expected loss, or `hops SOURCE TARGET` for the mean hop count.
#![expect(clippy::print_stdout, reason = "the figures are this program's output")]

use std::{error::Error, time::Duration};

use netrel::{
    Probability, VertexId,
    io::{ReadOptions, read_path},
};
use netrel_benches::monte_carlo;
use serde_json::json;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
    let [file, q, seconds, question @ ..] = arguments.as_slice() else {
        return Err("give a file, a failure probability, the seconds and a question".into());
    };
    let network = read_path(file, &ReadOptions::new())?.into_network();
    let edge = Probability::from_q(q.parse()?)?;
    let time = Duration::from_secs_f64(seconds.parse()?);
    let sample = match question {
        ["reliability"] => monte_carlo(&network, &[VertexId::new(0)], edge, time, |hops| {
            Some(hops.contains(&None).into())
        }),
        ["supply"] => {
            let demands: Vec<_> =
                network.vertices().map(|(_, v)| v.demand().unwrap_or(0.0)).collect();
            monte_carlo(&network, &network.sources(), edge, time, |hops| {
                let cut_off = hops.iter().zip(&demands).filter(|(hops, _)| hops.is_none());
                Some(cut_off.map(|(_, demand)| demand).sum())
            })
        }
        ["hops", source, target] => {
            let (source, target) = (network.find(source)?, network.find(target)?);
            monte_carlo(&network, &[source], edge, time, |hops| hops[target.index()].map(f64::from))
        }
        _ => return Err("ask for reliability, supply or hops".into()),
    };
    println!(
        "{}",
        json!({ "trials": sample.trials, "mean": sample.mean, "width": sample.relative_width })
    );
    Ok(())
}
