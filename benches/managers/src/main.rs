//! Times the ite manager beside `oxidd` and `biodivine-lib-bdd`, on one thread.
//!
//! ```text
//! cargo run --release --manifest-path benches/managers/Cargo.toml -- [RUNS] [WORKLOAD] [PACKAGE]
//! ```
//!
//! It prints one JSON line for each workload and package whose names begin as given, with the best
//! time of `RUNS` (3 by default), and fails if the packages' answers differ. A time covers making
//! the manager and running the operations, but not counting the solutions or freeing the manager.

mod package;
mod program;

use std::{env, error::Error, time::Instant};

use biodivine_lib_bdd::BddVariableSet;
use oxidd::{bcdd, bdd};

use package::{Oxidd, Package};
use program::{Program, Step};

/// `oxidd` leaves the size of its cache to the caller, so it gets the best of these powers of two.
const OXIDD_CACHE_BITS: [u32; 7] = [24, 22, 20, 18, 16, 14, 12];

#[derive(Clone, Copy, Debug)]
enum Setup {
    Netrel,
    Biodivine,
    Oxidd { complement_edges: bool, cache_bits: u32 },
}

#[derive(Clone, Copy, Debug)]
struct Run {
    seconds: f64,
    solutions: f64,
}

impl Setup {
    fn run(self, program: &Program) -> Run {
        match self {
            Self::Netrel => run(program, package::netrel),
            Self::Biodivine => run(program, BddVariableSet::new_anonymous),
            Self::Oxidd { complement_edges: false, cache_bits } => run(program, |variables| {
                Oxidd::<bdd::BDDFunction>::new(bdd::new_manager, 1 << cache_bits, variables)
            }),
            Self::Oxidd { complement_edges: true, cache_bits } => run(program, |variables| {
                Oxidd::<bcdd::BCDDFunction>::new(bcdd::new_manager, 1 << cache_bits, variables)
            }),
        }
    }

    fn describe(self) -> String {
        match self {
            Self::Netrel | Self::Biodivine => "default".to_owned(),
            Self::Oxidd { complement_edges, cache_bits } => {
                format!(
                    "{}, cache of 2^{cache_bits}",
                    if complement_edges { "bcdd" } else { "bdd" }
                )
            }
        }
    }
}

/// Runs the steps, and drops each result after its last use as ordinary code would.
fn run<P: Package>(program: &Program, new: impl FnOnce(u16) -> P) -> Run {
    const HELD: &str = "a result is held until its last use";
    let last_uses = program.last_uses();
    let mut results: Vec<Option<P::Function>> = program.steps.iter().map(|_| None).collect();
    let start = Instant::now();
    let mut package = new(program.variables);
    for (position, &step) in program.steps.iter().enumerate() {
        let operand = |step: usize| results[step].as_ref().expect(HELD);
        results[position] = Some(match step {
            Step::Constant(value) => package.constant(value),
            Step::Literal(variable, value) => package.literal(variable, value),
            Step::And(a, b) => package.and(operand(a), operand(b)),
            Step::Or(a, b) => package.or(operand(a), operand(b)),
        });
        if let Step::And(a, b) | Step::Or(a, b) = step {
            for spent in [a, b].into_iter().filter(|&step| last_uses[step] == position) {
                results[spent] = None;
            }
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    let answer = results.pop().flatten().expect(HELD);
    drop(results);
    Run { seconds, solutions: package.count(&answer) }
}

/// Tries the setups in turn, and then the fastest until it has had `runs`.
fn best(program: &Program, setups: &[Setup], runs: usize) -> (Setup, Run) {
    let (mut setup, mut best) = (setups[0], setups[0].run(program));
    for &other in &setups[1..] {
        let trial = other.run(program);
        if trial.seconds < best.seconds {
            (setup, best) = (other, trial);
        } else if trial.seconds > 3.0 * best.seconds {
            // The caches only get smaller from here, and a thrashing one can take minutes.
            break;
        }
    }
    for _ in 1..runs {
        best.seconds = best.seconds.min(setup.run(program).seconds);
    }
    (setup, best)
}

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |position| env::args().nth(position);
    let runs = argument(1).map_or(Ok(3), |text| {
        text.parse().map_err(|_| format!("RUNS cannot be `{text}`: give a whole number"))
    })?;
    let [workload, package] = [2, 3].map(|position| argument(position).unwrap_or_default());

    let oxidd = OXIDD_CACHE_BITS.into_iter().flat_map(|cache_bits| {
        [false, true].map(|complement_edges| Setup::Oxidd { complement_edges, cache_bits })
    });
    let mut packages = vec![
        ("netrel", vec![Setup::Netrel]),
        ("oxidd", oxidd.collect()),
        ("biodivine-lib-bdd", vec![Setup::Biodivine]),
    ];
    let mut programs = Vec::from([8, 10, 11].map(program::queens));
    let grids = [(5, 5), (12, 4), (6, 6), (7, 6)];
    programs.extend(grids.map(|(rows, columns)| program::expansion(rows, columns)));
    packages.retain(|(name, _)| name.starts_with(&package));
    programs.retain(|program| program.name.starts_with(&workload));
    if packages.is_empty() || programs.is_empty() {
        return Err("nothing matches: try `queens` or `expansion`, then `netrel` or `oxidd`".into());
    }
    programs.iter().try_for_each(|program| compare(program, &packages, runs))
}

fn compare(
    program: &Program,
    packages: &[(&str, Vec<Setup>)],
    runs: usize,
) -> Result<(), Box<dyn Error>> {
    let workload = &program.name;
    let mut agreed = None;
    for (package, setups) in packages {
        let (setup, Run { seconds, solutions }) = best(program, setups, runs);
        println!(
            r#"{{"workload":"{workload}","package":"{package}","settings":"{}","seconds":{seconds:.6},"solutions":{solutions:e}}}"#,
            setup.describe()
        );
        let want = *agreed.get_or_insert(solutions);
        // Counts beyond 2^53 are rounded, in an order that differs between the packages.
        if !(want * (1.0 - 1e-13)..=want * (1.0 + 1e-13)).contains(&solutions) {
            return Err(format!("{workload}: {package} counts {solutions}, not {want}").into());
        }
    }
    Ok(())
}
