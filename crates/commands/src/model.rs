//! Compiling a network for a program that evaluates many scenarios.

use netrel::{Model, Network};

use crate::{
    connection::warn_if_apart,
    failure::Result,
    limits::LimitFlags,
    question::{ProbabilityFlags, Source, TerminalFlags},
    search::OrderFlags,
};

/// A model, and the network that it is of.
#[derive(Debug)]
pub struct CompiledModel {
    /// The model.
    pub model: Model,
    /// It has the probabilities that the file and the flags gave, which need not be all.
    pub network: Network,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    terminals: TerminalFlags,
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    order: OrderFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl Args {
    pub(crate) fn run(self) -> Result<CompiledModel> {
        let mut loaded = self.source.load()?;
        let terminals = self.terminals.find(self.source.names.within(loaded.network()))?;
        self.probabilities.fill(&mut loaded, &terminals)?;
        let network = loaded.into_network();
        warn_if_apart(&network, &[], &terminals);
        let options = self.order.apply(self.limits.start()?, self.source.names.within(&network))?;
        Ok(CompiledModel { model: Model::new(&network, &terminals, &options)?, network })
    }
}
