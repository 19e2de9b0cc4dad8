//! The flags that steer how an answer is sought.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use netrel::{Basis, Ended, Method, Options, Order};

use crate::{
    failure::{Result, remedy},
    names::Names,
    output::warning,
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
    pub(crate) fn explain(&self, error: netrel::AnalysisError) -> crate::failure::Failure {
        let is_refused = self.exact && matches!(error, netrel::AnalysisError::TooWide { .. });
        let failure = crate::failure::Failure::from(error);
        if is_refused { failure.or_else("leave out --exact to accept bounds") } else { failure }
    }

    /// Says why an answer with this `basis` is less close than was asked for, if it is. An underflow
    /// has a warning of its own.
    pub(crate) fn warn_if_short(&self, ended: &Ended, basis: Basis, has_underflowed: bool) {
        let is_estimate = basis == Basis::Estimate;
        let cause = match ended {
            Ended::Exact | Ended::Met | Ended::Precise | Ended::Drawn => return,
            Ended::Limit(stop) => {
                let best = if is_estimate {
                    "this is the best estimate"
                } else {
                    "these are the best bounds"
                };
                return warning(format!("{ended}, so {best} so far{}", remedy(stop.limit())));
            }
            _ if has_underflowed => return,
            Ended::Rounding => "rounding".to_owned(),
            Ended::Effort if self.max_states.is_some() => "--max-states".to_owned(),
            Ended::Effort | Ended::NoAlgorithm
                if self.tolerance.is_none() && (is_estimate || *ended == Ended::Effort) =>
            {
                return warning(
                    "the default effort did not bring every figure to the precision: give --precision or --tolerance to work on up to the limits",
                );
            }
            _ => format!("{ended}, which"),
        };
        warning(format!("{cause} keeps the bounds further apart than --tolerance"));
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
