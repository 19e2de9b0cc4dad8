//! The flags that steer how an answer is sought.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use netrel::{AnalysisError, Answer, Basis, Ended, Method, Options, Order};

use crate::{
    failure::{Failure, Result, remedy},
    host::Session,
    message::{Flag, say},
    names::Names,
};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Edge order")]
pub(crate) struct OrderFlags {
    /// The order in which edges are decided
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = order_parser())]
    order: Order,

    /// The vertex that the order's traversal starts from [default: the first terminal]
    #[arg(long, value_name = "NAME", allow_negative_numbers = true)]
    root: Option<String>,

    /// Work on the whole network, without simplifying or reducing it first
    #[arg(long)]
    no_simplify: bool,
}

pub(crate) fn order_parser() -> impl TypedValueParser<Value = Order> {
    PossibleValuesParser::new(Order::ALL.iter().map(|&order| order.name()))
        .try_map(|name| name.parse::<Order>())
}

impl OrderFlags {
    pub(crate) fn apply(&self, options: Options, names: Names<'_>) -> Result<Options> {
        // The host may have listed an order of its own.
        let options = if self.order == Order::Auto { options } else { options.order(self.order) };
        let options = options.simplify(!self.no_simplify);
        Ok(match &self.root {
            Some(root) => options.root(names.find(std::slice::from_ref(root))?[0]),
            None => options,
        })
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Accuracy")]
pub(crate) struct AccuracyFlags {
    /// Give an exact answer or exit with status 3, never bounds or an estimate
    #[arg(long)]
    pub(crate) exact: bool,

    /// Work up to the limits for bounds this close, relative to their size [default: 1e-9, while in reach]
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<f64>,

    /// The most states that bounds may keep on a level, or rows in a table [default: what --memory holds]
    #[arg(long, value_name = "N", conflicts_with = "exact")]
    pub(crate) max_states: Option<usize>,

    /// Stop sampling once the 95% interval is within this share of the main figure, each way [default: 0.005]
    #[arg(long, value_name = "P", allow_negative_numbers = true, conflicts_with = "exact")]
    precision: Option<f64>,

    /// Where sampling is used, draw this many scenarios, whatever the precision
    #[arg(long, value_name = "N", conflicts_with_all = ["exact", "precision"])]
    samples: Option<u64>,

    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

/// For the commands whose only choice of method is whether to go straight to sampling.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Accuracy")]
pub(crate) struct MethodFlag {
    /// How to find the answer
    #[arg(long, value_enum, default_value_t = MethodName::Auto)]
    method: MethodName,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum MethodName {
    /// Exactly if that is cheap, by certified bounds while those close, and otherwise by sampling
    Auto,
    /// Only the cheap certified bounds, and sampling
    Sample,
}

impl MethodFlag {
    pub(crate) fn apply(&self, options: Options) -> Options {
        options.method(match self.method {
            MethodName::Auto => Method::Auto,
            MethodName::Sample => Method::Sample,
        })
    }
}

/// The help of `--tolerance`, for a command that applies it to `what` and has this `default`.
pub(crate) fn tolerance_help(what: &str, default: &str) -> impl Fn(clap::Arg) -> clap::Arg + use<> {
    let help = format!(
        "Work up to the limits for bounds on {what} this close, relative to their size [default: {default}, while in reach]"
    );
    move |arg| arg.help(help.clone())
}

impl AccuracyFlags {
    /// Adds bounds to the ways past a limit, if they were refused.
    pub(crate) fn explain(&self, error: AnalysisError) -> Failure {
        let is_refused = self.exact && matches!(error, AnalysisError::TooWide { .. });
        let failure = Failure::from(error);
        if is_refused {
            failure.or_else(say!["leave out ", Flag("--exact"), " to accept bounds"])
        } else {
            failure
        }
    }

    /// Warns of an underflow, and says why an answer is less close than was asked for, if it is.
    pub(crate) fn warn_if_short(&self, session: &Session<'_>, answer: &dyn Answer) {
        warn_of_underflow(session, answer);
        let (ended, is_estimate) = (answer.ended(), answer.basis() == Basis::Estimate);
        let cause = match ended {
            Ended::Exact | Ended::Met | Ended::Precise | Ended::Drawn => return,
            Ended::Limit(stop) => {
                let best = if is_estimate {
                    "this is the best estimate"
                } else {
                    "these are the best bounds"
                };
                return session
                    .warning(say![format!("{ended}, so {best} so far"), remedy(stop.limit())]);
            }
            _ if answer.underflowed() => return,
            Ended::Rounding => say!["rounding"],
            Ended::Effort if self.max_states.is_some() => say![Flag("--max-states")],
            Ended::Effort | Ended::NoAlgorithm
                if self.tolerance.is_none() && (is_estimate || *ended == Ended::Effort) =>
            {
                return session.warning(say![
                    "the default effort did not bring every figure to the precision: give ",
                    Flag("--precision"),
                    " or ",
                    Flag("--tolerance"),
                    " to work on up to the limits",
                ]);
            }
            _ => say![format!("{ended}, which")],
        };
        session.warning(say![cause, " keeps the bounds further apart than ", Flag("--tolerance")]);
    }

    pub(crate) fn apply(&self, options: Options) -> Options {
        let options = options
            .exact(self.exact)
            .seed(self.seed)
            .max_states(self.max_states.unwrap_or(usize::MAX));
        let options = self.tolerance.into_iter().fold(options, Options::tolerance);
        let options = self.precision.into_iter().fold(options, Options::precision);
        self.samples.into_iter().fold(options, Options::samples)
    }
}

pub(crate) fn warn_of_underflow(session: &Session<'_>, answer: &dyn Answer) {
    if answer.underflowed() {
        session.warning("underflow: a probability is above 0 but below 1e-300");
    }
}

/// For a search that a limit has cut short.
pub(crate) fn warn_of_choice_so_far(session: &Session<'_>, answer: &dyn Answer) {
    if let Some(limit) = answer.stopped().map(netrel::LimitError::limit) {
        session.warning(say![format!("{limit}, so this is the best choice so far"), remedy(limit)]);
    }
}
