//! `netrel standings`, and the same summary below a study.

use std::path::PathBuf;

use netrel::Standings;
use serde_json::json;

use super::journal;
use crate::{
    failure::{Failure, Result},
    files::Destination,
    host::Session,
    output::{Output, Summary, Table, brief, sheet::SheetFlags},
};

const COLUMNS: [&str; 6] = ["order", "runs", "solved", "best", "mean_ratio", "common_mean_ratio"];

/// Sum up a study of orderings: cases solved, and sizes against the best
///
/// A case is a network with its terminals and root. A ratio is the size of a diagram over the
/// smallest of its case, and the means are geometric.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  netrel standings study.csv --svg profiles.svg
  netrel standings shard-*.csv --json")]
pub(crate) struct Args {
    /// The files that `netrel orderings --csv` wrote: shards, or studies of the same networks
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    profile: ProfileFlag,
    #[command(flatten)]
    sheet: SheetFlags,
    #[command(flatten)]
    output: Output,
}

#[derive(Debug, clap::Args)]
pub(super) struct ProfileFlag {
    /// Also draw the orders' performance profiles in this SVG file
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    svg: Option<Destination>,
}

impl ProfileFlag {
    pub(super) fn write(&self, standings: &Standings) -> Result {
        let Some(file) = &self.svg else { return Ok(()) };
        let svg = netrel::performance_profile(standings);
        Ok(netrel::io::write_atomically(file, |out| out.write_all(svg.as_bytes()))?)
    }
}

impl Args {
    pub(crate) fn run(self, session: &Session<'_>) -> Result {
        self.sheet.check(self.output.json)?;
        let rows =
            self.files.iter().map(|file| Ok(journal::read(file)?.0)).collect::<Result<Vec<_>>>()?;
        let standings: Standings = rows.iter().flatten().map(journal::Row::score).collect();
        if standings.contenders().is_empty() {
            return Err(Failure::input("the files hold no finished run: give those of a study"));
        }
        if !standings.is_complete() {
            session.warning("some orders have no run of some cases, which count as not solved: a shard is missing or unfinished");
        }
        self.profile.write(&standings)?;
        let form = json!(standings);
        if self.sheet.write(
            session,
            &COLUMNS,
            form["contenders"].as_array().into_iter().flatten().cloned(),
        )? {
            return Ok(());
        }
        self.output.print(session, || form, || summarise(&standings))
    }
}

pub(super) fn summarise(standings: &Standings) -> Summary {
    let (cases, common) = (standings.cases(), standings.common_cases());
    let trivial = Some(standings.trivial_cases()).filter(|&count| count > 0);
    let ratio = |mean: Option<f64>| mean.map_or("-".to_owned(), brief);
    let rows = standings.contenders().iter().map(|own| {
        let among_all = if common < cases { ratio(own.common_mean_ratio()) } else { String::new() };
        [
            own.name().to_owned(),
            own.solved().to_string(),
            own.best().to_string(),
            ratio(own.mean_ratio()),
            among_all,
        ]
    });
    let header = ["Order", "Solved", "Best", "Size against the best", "Where all solved"];
    Summary::default()
        .row("Cases", format!("{cases}, of which every order solved {common}"))
        .row_if("Left out", trivial.map(|count| format!("{count} in which no edge matters")))
        .table(&Table::new(header, rows).without_blank_columns())
}
