//! The flags that steer how an answer is sought.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use netrel::{Options, Order};

use crate::{failure::Result, names::Names};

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
    /// Give an exact answer or exit with status 3, never bounds
    #[arg(long)]
    pub(crate) exact: bool,

    /// Stop once the bounds are this close, relative to their size
    #[arg(long, value_name = "T", default_value = "1e-9", allow_negative_numbers = true)]
    tolerance: Option<f64>,

    /// The most states that bounds may keep on a level, or rows in a table [default: what --memory holds]
    #[arg(long, value_name = "N", conflicts_with = "exact")]
    pub(crate) max_states: Option<usize>,

    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl AccuracyFlags {
    /// Adds bounds to the ways past a limit, if they were refused.
    pub(crate) fn explain(&self, error: netrel::AnalysisError) -> crate::failure::Failure {
        let is_refused = self.exact && matches!(error, netrel::AnalysisError::TooWide { .. });
        let failure = crate::failure::Failure::from(error);
        if is_refused { failure.or_else("leave out --exact to accept bounds") } else { failure }
    }

    /// Says why bounds miss the tolerance. An underflow has a warning of its own.
    pub(crate) fn warn_of_wide_bounds(&self, ended: &netrel::Ended, has_underflowed: bool) {
        if !has_underflowed || ended.limit().is_some() {
            crate::output::warn_of_wide_bounds(ended, self.max_states.is_some());
        }
    }

    /// Takes the default tolerance of `supply`, for a command that has none of its own.
    pub(crate) fn default_to_supply(&mut self) {
        self.tolerance.get_or_insert(1e-4);
    }

    pub(crate) fn apply(&self, options: Options) -> Options {
        let options =
            options.exact(self.exact).tolerance(self.tolerance.unwrap_or(1e-9)).seed(self.seed);
        options.max_states(self.max_states.unwrap_or(usize::MAX))
    }
}
