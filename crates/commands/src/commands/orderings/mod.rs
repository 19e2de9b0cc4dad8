//! `netrel orderings`.

mod lists;
mod rows;

use std::path::{Path, PathBuf};

use netrel::{Construction, Network, Order, Roots, Study, Subject};

use crate::{
    failure::{Failure, Result},
    input::ReadFlags,
    limits::LimitFlags,
    names::NameFlags,
    output::{self, Output, sheet::spare_input},
    question::{ProbabilityFlags, TerminalFlags},
    search::order_parser,
};
use rows::{Form, Rows};

/// Compare edge orders by the size of their diagrams
///
/// One row is printed for each combination of file, terminal set, root, order, simplification and
/// construction, as soon as it is done. The limits apply to each run on its own. The diagrams are
/// over edges alone, so probabilities change nothing.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel orderings backbone.gml -t Oslo -t Rome
  netrel orderings zoo/*.gml --random-terminals 3 --draws 5 --both --time-limit 5s --csv
  parallel -k netrel orderings zoo/*.gml --all --csv --shard {}/8 ::: {1..8} > study.csv")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Args {
    /// The network files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// An order to run; repeat it for each [default: all]
    #[arg(long = "order", value_name = "NAME", value_parser = order_parser())]
    orders: Vec<Order>,

    /// A file that lists every edge's number once, from 0, as an order to run; repeat it for each
    #[arg(long = "order-file", value_name = "FILE")]
    order_files: Vec<PathBuf>,

    /// A vertex to start from; repeat it for each [default: the first terminal]
    #[arg(long = "root", value_name = "NAME", allow_negative_numbers = true)]
    roots: Vec<String>,

    /// Start from each terminal in turn
    #[arg(long, conflicts_with = "roots")]
    each_root: bool,

    /// Order the whole network, not its valid subnetwork
    #[arg(long)]
    no_simplify: bool,

    /// Run both with and without simplification
    #[arg(long, conflicts_with = "no_simplify")]
    both: bool,

    /// How to build the diagrams; repeat it for both [default: frontier]
    #[arg(long = "construction", visible_alias = "method", value_name = "NAME", value_enum)]
    constructions: Vec<ConstructionName>,

    /// Do only every N-th run, starting with the I-th; I is from 1 to N
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = parse_shard)]
    shard: (usize, usize),

    /// Print CSV, or write it to a file. Only shard 1 has the header, so that the shards concatenate
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "-",
          conflicts_with_all = ["json", "jsonl"])]
    csv: Option<PathBuf>,

    /// Print one JSON object on a line for each run
    #[arg(long, conflicts_with = "json")]
    jsonl: bool,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    terminals: TerminalFlags,

    /// A CSV file with one terminal set on each row
    #[arg(long, value_name = "FILE")]
    terminal_sets: Option<PathBuf>,

    /// Draw sets of K terminals at random; repeat it for other sizes
    #[arg(long, value_name = "K")]
    random_terminals: Vec<usize>,

    /// How many sets of each size to draw
    #[arg(long, value_name = "N", default_value_t = 1, requires = "random_terminals",
          value_parser = clap::value_parser!(u16).range(1..))]
    draws: u16,

    /// The seed of the draws
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    read: ReadFlags,
    #[command(flatten)]
    names: NameFlags,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum ConstructionName {
    /// The frontier sweep
    #[value(alias = "bdd")]
    Frontier,
    /// Edge expansion, which also counts calls of ite
    EdgeExpansion,
}

fn parse_shard(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    numbers.ok_or("give I/N, such as 2/8")
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let sheet = self.csv.clone().filter(|file| file != Path::new("-"));
        if let Some(sheet) = &sheet {
            self.files.iter().try_for_each(|input| spare_input(sheet, input))?;
        }
        let load = |file: &PathBuf| Ok(self.read.load(file)?.into_network());
        let networks: Vec<_> = self.files.iter().map(load).collect::<Result<_>>()?;
        if self.probabilities.concern_vertices() {
            output::note("the diagrams are over edges alone, so the vertices count as perfect");
        }
        let study = self.study(&networks)?;
        let form = match (self.output.json, self.jsonl, self.csv.is_some() && sheet.is_none()) {
            (true, ..) => Form::Json(Vec::new()),
            (_, true, _) => Form::JsonLines,
            (.., true) => Form::Csv,
            _ => Form::Table,
        };
        let runs = study.runs(&self.limits.start()?)?;
        let mut rows = Rows::begin(form, sheet, &self.files, self.shard.0 == 1)?;
        for run in runs {
            let run = run?;
            rows.add(&run, &networks[run.subject_index()])?;
        }
        rows.finish()
    }

    fn study<'a>(&self, networks: &'a [Network]) -> Result<Study<'a>> {
        let sets = self
            .terminal_sets
            .as_deref()
            .map(lists::terminal_sets)
            .transpose()?
            .unwrap_or_default();
        let mut study = Study::new().shard(self.shard.0, self.shard.1).simplify(!self.no_simplify);
        for (file, network) in self.files.iter().zip(networks) {
            let name = file.display().to_string();
            study = study.subject(
                self.subject(&name, network, &sets).map_err(|failure| failure.within(&name))?,
            );
        }
        if self.both {
            study = study.simplify(false);
        }
        study = self.orders.iter().copied().fold(study, Study::order);
        for file in &self.order_files {
            study = study.edge_order(&file.display().to_string(), lists::edge_order(file)?);
        }
        let constructions = self.constructions.iter().map(|name| match name {
            ConstructionName::Frontier => Construction::Frontier,
            ConstructionName::EdgeExpansion => Construction::EdgeExpansion,
        });
        Ok(constructions.fold(study, Study::construction))
    }

    fn subject<'a>(
        &self,
        name: &str,
        network: &'a Network,
        sets: &[Vec<String>],
    ) -> Result<Subject<'a>> {
        let (mut subject, lookup) = (Subject::new(name, network), self.names.within(network));
        if self.terminals.are_given() || sets.is_empty() && self.random_terminals.is_empty() {
            subject = subject.terminals(self.terminals.find(lookup)?);
        }
        for set in sets {
            subject = subject.terminals(lookup.find(set)?);
        }
        for &k in &self.random_terminals {
            if k == 0 {
                return Err(Failure::input("--random-terminals cannot be 0: give 1 or more"));
            }
            if k > network.vertex_count() {
                output::note(format!("{name} has fewer than {k} vertices, so all are terminals"));
            }
            subject = subject.random_terminals(k, self.draws.into(), self.seed);
        }
        Ok(subject.roots(match self.roots.as_slice() {
            [] if self.each_root => Roots::Terminals,
            [] => Roots::FirstTerminal,
            names => Roots::Vertices(lookup.find(names)?),
        }))
    }
}
