//! Preparing a network for a program that evaluates many scenarios.

use netrel::{Limits, Model, Network, VertexId};

use crate::{
    connection::{ConnectionFlags, SourceFlags},
    failure::Result,
    host::Session,
    limits::LimitFlags,
    question::{DemandFlags, ProbabilityFlags, Source},
    search::OrderFlags,
};

/// A network with the values that the file and the flags gave.
#[derive(Debug)]
pub enum Prepared {
    /// With its model. Its edges need not all have probabilities.
    Connection(Network, Model),
    /// With its sources, and the limits for a model of its supply.
    Supply(Network, Vec<VertexId>, Limits),
}

#[derive(Debug, clap::Subcommand)]
pub(crate) enum ModelCommand {
    Model {
        #[command(flatten)]
        connection: ConnectionFlags,
        #[command(flatten)]
        order: OrderFlags,
        #[command(flatten)]
        common: Common,
    },
    SupplyModel {
        #[command(flatten)]
        sources: SourceFlags,
        #[command(flatten)]
        demands: DemandFlags,
        #[command(flatten)]
        common: Common,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct Common {
    #[command(flatten)]
    probabilities: ProbabilityFlags,
    #[command(flatten)]
    limits: LimitFlags,
    #[command(flatten)]
    source: Source,
}

impl ModelCommand {
    pub(crate) fn run(self, session: &Session<'_>) -> Result<Prepared> {
        match self {
            Self::Model { connection, order, common: Common { probabilities, limits, source } } => {
                let mut loaded = source.load(session)?;
                let connection = connection.find(source.names(session, &loaded))?;
                probabilities.fill(session, &mut loaded, connection.terminals())?;
                let options =
                    order.apply(limits.start(session)?, source.names(session, &loaded))?;
                let model = Model::of_connection(loaded.network(), &connection, &options)?;
                Ok(Prepared::Connection(loaded.into_network(), model))
            }
            Self::SupplyModel {
                sources,
                demands,
                common: Common { probabilities, limits, source },
            } => {
                let mut loaded = demands.load(session, &source, true)?;
                let sources = sources.find(source.names(session, &loaded))?;
                probabilities.complete(session, &mut loaded, &sources)?;
                let limits = limits.start(session)?.get_limits().clone();
                Ok(Prepared::Supply(loaded.into_network(), sources, limits))
            }
        }
    }
}
