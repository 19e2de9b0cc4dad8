//! `netrel orderings`.

mod journal;
mod lists;
mod rows;
mod standings;

use std::{
    collections::{HashMap, HashSet},
    fmt::Display,
    path::{Path, PathBuf},
};

use netrel::{
    Construction, Network, Options, Order, Roots, Run, Standings, Study, Subject,
    ordering::TreeDecomposition,
};
use serde_json::json;

use crate::{
    failure::{Failure, Result},
    files::{Destination, spare},
    host::Session,
    input::ReadFlags,
    limits::LimitFlags,
    message::{Flag, say},
    names::NameFlags,
    output::{Output, count},
    question::{ProbabilityFlags, TerminalFlags},
    search::order_parser,
};
use journal::{Journal, Row};
use rows::{Form, Rows};
pub(super) use standings::Args as StandingsArgs;
use standings::ProfileFlag;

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
  netrel orderings zoo/*.gml --all --order auto --order-dir solver --csv=study.csv --resume
  parallel -k netrel orderings zoo/*.gml --all --csv --shard {}/8 ::: {1..8} > study.csv")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct Args {
    /// The network files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// An order to run; repeat it for each [default: all]
    #[arg(long = "order", value_name = "NAME", value_parser = order_parser())]
    orders: Vec<Order>,

    /// A file that lists every edge's number once, from 0, or a PACE .td file, as an order to run; repeat it for each
    #[arg(long = "order-file", value_name = "FILE")]
    order_files: Vec<PathBuf>,

    /// A folder with such a file for each network, called as that is but ending in .td, .order, .txt or .json
    #[arg(long = "order-dir", value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    order_dirs: Vec<PathBuf>,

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

    /// Print CSV, or write each row to a file as its run ends. Only shard 1 has the header, so that the shards concatenate
    #[arg(long, value_name = "FILE", num_args = 0..=1, require_equals = true, default_missing_value = "-",
          conflicts_with = "jsonl")]
    csv: Option<Destination>,

    /// Keep the rows that --csv=FILE has, and make only the other runs
    #[arg(long, requires = "csv")]
    resume: bool,

    /// Write each run's order to this folder as a PACE decomposition, RUN.td
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    td_dir: Option<PathBuf>,

    /// Write each run's diagram to this folder for other BDD packages, as RUN.dddmp
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    dddmp_dir: Option<PathBuf>,

    /// Print one JSON object on a line for each run
    #[arg(long, conflicts_with = "json")]
    jsonl: bool,

    #[command(flatten)]
    profile: ProfileFlag,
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
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        let sheet = self.csv.as_deref().filter(|&file| file != Path::new("-"));
        let prints_csv = self.csv.is_some() && sheet.is_none();
        if prints_csv && (self.resume || self.output.json) {
            return Err(Failure::input(
                "--resume and --json need the CSV in a file: give --csv=FILE",
            ));
        }
        let load = |file: &PathBuf| Ok(self.read.load(session, file, |own| own)?.into_network());
        let networks: Vec<_> = self.files.iter().map(load).collect::<Result<_>>()?;
        if self.probabilities.concern_vertices() {
            session.note("the diagrams are over edges alone, so the vertices count as perfect");
        }
        let (study, options) = (self.study(session, &networks)?, self.limits.start(session)?);
        let (mut done, kept) = match sheet.filter(|file| self.resume && file.exists()) {
            Some(file) => resume(session, file, &study, &networks, &options)?,
            None => (Vec::new(), 0),
        };
        let study = study.skip(done.iter().filter_map(Row::index));
        let runs = study.runs(&options)?;
        let form = match (self.output.json, self.jsonl, prints_csv) {
            (true, ..) => Form::Json(Vec::new()),
            (_, true, _) => Form::JsonLines,
            (.., true) => Form::Csv,
            _ => Form::Table,
        };
        let mut journal =
            sheet.map(|file| Journal::open(file, kept, self.shard.0 == 1)).transpose()?;
        let mut rows = Rows::begin(session, form, &self.files, self.shard.0 == 1)?;
        for run in runs {
            let run = run?;
            let network = &networks[run.subject_index()];
            let form = json!(run.named(network));
            self.export(session, &run, network, &options)?;
            journal.as_mut().map_or(Ok(()), |own| own.add(&form))?;
            done.push(Row::of_form(&form));
            rows.add(&run, form)?;
        }
        let standings: Standings = done.iter().map(Row::score).collect();
        self.profile.write(&standings)?;
        rows.finish(&standings)
    }

    fn export(
        &self,
        session: &Session<'_>,
        run: &Run,
        network: &Network,
        options: &Options,
    ) -> Result {
        let save = |folder: &Path, ending: &str, text: &dyn Display| -> Result {
            std::fs::create_dir_all(folder)?;
            let file = folder.join(format!("{}.{ending}", run.index()));
            spare(session.files.borrow().inputs(), &file)?;
            Ok(netrel::io::write_atomically(file, |out| write!(out, "{text}"))?)
        };
        if let Some(folder) = self.td_dir.as_ref().filter(|_| run.profile().is_some()) {
            let path = TreeDecomposition::of_order(&network.graph(), &run.whole_order(network));
            save(folder, "td", &path.map_err(netrel::AnalysisError::from)?)?;
        }
        if let Some(folder) = self.dddmp_dir.as_ref().filter(|_| run.bdd_nodes().is_some()) {
            // The diagram has been built in time once, and a near miss must not end the study now.
            let options =
                options.clone().limits(options.get_limits().clone().time(std::time::Duration::MAX));
            save(folder, "dddmp", &run.diagram(network, &options)?.dddmp())?;
        }
        Ok(())
    }

    fn study<'a>(&self, session: &Session<'_>, networks: &'a [Network]) -> Result<Study<'a>> {
        let sets = self
            .terminal_sets
            .as_deref()
            .map(lists::terminal_sets)
            .transpose()?
            .unwrap_or_default();
        let mut study = Study::new().shard(self.shard.0, self.shard.1).simplify(!self.no_simplify);
        let mut missing = vec![0; self.order_dirs.len()];
        let mut stems = HashMap::new();
        for (file, network) in self.files.iter().zip(networks) {
            let (name, stem) = (file.display().to_string(), lists::stem(file));
            let mut subject =
                self.subject(session, &name, network, &sets).map_err(|own| own.within(&name))?;
            for order in &self.order_files {
                subject = subject.edge_order(
                    &order.display().to_string(),
                    lists::edge_order(order, &name, network)?,
                );
            }
            for (folder, missing) in self.order_dirs.iter().zip(&mut missing) {
                let Some(order) = lists::find_order(folder, &stem)? else {
                    *missing += 1;
                    continue;
                };
                session.files.borrow_mut().add_input(&order)?;
                if let Some(other) =
                    stems.insert(order.clone(), file).filter(|&other| other != file)
                {
                    let [order, other] = [&order, other].map(|own| own.display());
                    return Err(Failure::input(format!(
                        "{order} would be the order of both {other} and {name}: rename one"
                    )));
                }
                subject = subject.edge_order(
                    &folder.display().to_string(),
                    lists::edge_order(&order, &name, network)?,
                );
            }
            let own = session.host.orders(file)?;
            study = study.subject(
                own.into_iter()
                    .fold(subject, |subject, (name, edges)| subject.edge_order(&name, edges)),
            );
        }
        for (folder, missing) in self.order_dirs.iter().zip(missing).filter(|&(_, count)| count > 0)
        {
            let lack = format!(
                "{} has no order for {}",
                folder.display(),
                count(missing, "network", "networks")
            );
            if missing == networks.len() {
                let endings = lists::ENDINGS.join(", .");
                return Err(Failure::input(format!(
                    "{lack}: call each as its network's file is, but ending in .{endings}"
                )));
            }
            session.warning(format!("{lack}, which count as not solved"));
        }
        if self.both {
            study = study.simplify(false);
        }
        study = self.orders.iter().copied().fold(study, Study::order);
        let constructions = self.constructions.iter().map(|name| match name {
            ConstructionName::Frontier => Construction::Frontier,
            ConstructionName::EdgeExpansion => Construction::EdgeExpansion,
        });
        Ok(constructions.fold(study, Study::construction))
    }

    fn subject<'a>(
        &self,
        session: &Session<'_>,
        name: &str,
        network: &'a Network,
        sets: &[Vec<String>],
    ) -> Result<Subject<'a>> {
        let (mut subject, lookup) =
            (Subject::new(name, network), self.names.within(session, network));
        if self.terminals.are_given() || sets.is_empty() && self.random_terminals.is_empty() {
            subject = subject.terminals(self.terminals.find(lookup)?);
        }
        for set in sets {
            subject = subject.terminals(lookup.find(set)?);
        }
        for &k in &self.random_terminals {
            if k == 0 {
                return Err(Failure::input(say![
                    Flag("--random-terminals"),
                    " cannot be 0: give 1 or more"
                ]));
            }
            if k > network.vertex_count() {
                session.note(format!("{name} has fewer than {k} vertices, so all are terminals"));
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

/// The rows that a file has already, if they are all of this study, and the bytes that they take.
fn resume(
    session: &Session<'_>,
    file: &Path,
    study: &Study<'_>,
    networks: &[Network],
    options: &Options,
) -> Result<(Vec<Row>, u64)> {
    let (rows, bytes) = journal::read(file)?;
    let done: HashSet<_> = rows.iter().filter_map(Row::index).collect();
    let planned = study.pending(options)?.filter(|run| done.contains(&run.index()));
    let planned: HashMap<_, _> = planned
        .map(|run| (run.index(), Row::of_form(&json!(run.named(&networks[run.subject_index()])))))
        .collect();
    let is_planned = |row: &&Row| {
        row.index().and_then(|own| planned.get(&own)).is_some_and(|own| own.is_same_run(row))
    };
    if let Some(other) = rows.iter().find(|row| !is_planned(row)).and_then(Row::index) {
        return Err(Failure::input(say![
            format!(
                "{}: run {other} is of another study: give the same files and flags as before, or leave out ",
                file.display()
            ),
            Flag("--resume"),
        ]));
    }
    session.note(format!("{} has {} already", file.display(), count(rows.len(), "run", "runs")));
    Ok((rows, bytes))
}
