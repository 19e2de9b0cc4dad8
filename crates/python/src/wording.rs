//! The commands' messages in Python's terms: arguments for flags, and nodes and edges for lines.

use std::sync::LazyLock;

use netrel::io::Records;
use regex_lite::{Captures, Regex};

/// What a network in memory is called in place of a file's name.
pub(crate) const GRAPH: &str = "the graph";
pub(crate) const CANDIDATES: &str = "the candidates";

/// Text in backticks is the user's own, and so is matched only to be passed over.
const PATTERN: &str = r"`[^`]*`|(?<before>^|[ ('])(?<flag>--[a-z][a-z-]*|-[tk]\b)(?: NAME| <[^>]*>)?|(?<graph>the graph|the candidates):(?<record>\d+)(?<subject>: the (?:edge|vertex) )?|\bon line (?<line>\d+)|\bthe file\b|\bcolumn(?: or attribute)?\b";

pub(crate) struct Wording<'a> {
    /// The network and the candidates, where they are not files.
    pub(crate) graph: Option<&'a Records>,
    pub(crate) candidates: Option<&'a Records>,
}

impl Wording<'_> {
    pub(crate) fn reword(&self, message: &str) -> String {
        static TERMS: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(PATTERN).expect("the pattern is valid"));
        static FILE_AND_LINE: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"^[^`]*:\d+: ").expect("the pattern is valid"));
        if let Some(reworded) = of_device_rows(message) {
            return self.reword(&reworded);
        }
        // A message is about the file that it begins with, and otherwise about the network.
        let is_about_a_file = !message.starts_with(GRAPH) && FILE_AND_LINE.is_match(message);
        let subject = match message {
            _ if message.starts_with(CANDIDATES) => self.candidates,
            _ if is_about_a_file => None,
            _ => self.graph,
        };
        TERMS
            .replace_all(message, |term: &Captures<'_>| {
                self.term(term, subject).unwrap_or_else(|| term[0].to_owned())
            })
            .into_owned()
    }

    fn term(&self, term: &Captures<'_>, subject: Option<&Records>) -> Option<String> {
        if let Some(flag) = term.name("flag") {
            return Some(format!("{}{}", &term["before"], argument(flag.as_str())));
        }
        if let Some(name) = term.name("graph").map(|name| name.as_str()) {
            // A message that names its subject needs no place.
            if let Some(subject) = term.name("subject") {
                return Some(format!("{name}{}", subject.as_str()));
            }
            let records = if name == GRAPH { self.graph } else { self.candidates };
            return Some(format!("{name}, {}", place(records?, &term["record"])?));
        }
        match &term[0] {
            "`netrel supply`" => Some("netrel.supply".to_owned()),
            "the file" => subject.map(|_| GRAPH.to_owned()),
            "column" | "column or attribute" => subject.map(|_| "attribute".to_owned()),
            _ => place(subject?, term.name("line")?.as_str()),
        }
    }
}

/// A message on a table of devices in memory, with its rows counted from 0 in place of its lines.
fn of_device_rows(message: &str) -> Option<String> {
    static LINE: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"`[^`]*`|(^device table:| on line )(\d+)").expect("the pattern is valid")
    });
    let row = |term: &Captures<'_>| {
        // Lines count from 1, and the first is the header.
        let row = term.get(2)?.as_str().parse::<usize>().ok()?.checked_sub(2)?;
        Some(format!("{} row {row}", if term[1].ends_with(':') { "device table," } else { " in" }))
    };
    message.strip_prefix("device table:")?;
    let reworded = LINE.replace_all(message, |term: &Captures<'_>| {
        row(term).unwrap_or_else(|| term[0].to_owned())
    });
    (reworded != message).then(|| reworded.into_owned())
}

fn argument(flag: &str) -> String {
    match flag {
        "-t" | "--terminal" => "terminals",
        "--all" => "terminals=\"all\"",
        "--source" => "sources",
        "--target" => "targets",
        "--group" => "groups",
        "--directed" => "directed=True",
        "--undirected" => "directed=False",
        "--no-simplify" => "simplify=False",
        "--no-count" => "count=False",
        "--ignore-column" => "ignore_columns",
        "--json" => "the answer",
        _ => return flag.trim_start_matches('-').replace('-', "_"),
    }
    .to_owned()
}

fn place(records: &Records, number: &str) -> Option<String> {
    Some(match records.names(number.parse().ok()?)?[..] {
        [source, target] => format!("at the edge `{source}` – `{target}`"),
        ref node => format!("at the node `{}`", node.concat()),
    })
}
