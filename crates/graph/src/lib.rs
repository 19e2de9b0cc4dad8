//! Networks whose edges and vertices fail, and what can be said of them without a diagram.
//!
//! A [`Network`] is what users build or read: named vertices, edges and their
//! [`Probability`]. Its [`Graph`] is the bare structure that algorithms walk.
//!
//! ```
//! use netrel_graph::{Network, Probability};
//!
//! let mut network = Network::new();
//! let (a, b) = (network.add_vertex("a")?, network.add_vertex("b")?);
//! let link = network.add_edge(a, b)?;
//! network.set_probability(link, Probability::from_q(1e-18)?)?;
//! assert_eq!(network[link].probability().map(Probability::q), Some(1e-18));
//! # Ok::<(), netrel_graph::NetworkError>(())
//! ```

mod asset;
mod blocks;
mod decimal;
mod device;
mod error;
pub mod generate;
mod graph;
mod id;
mod lifetime;
mod lookup;
mod names;
mod network;
mod parts;
mod placement;
mod probability;
mod rates;
mod rebuild;
mod record;
mod reduce;
mod risk;
mod segments;
mod sharing;
mod simplify;

pub use blocks::Blocks;
pub use device::{Device, End};
pub use error::NetworkError;
pub use graph::{Ends, Graph, Incidence};
use id::IdMap;
pub use id::{Cause, Component, EdgeId, RiskId, SegmentId, VertexId};
pub use lifetime::Lifetime;
pub use network::Network;
pub use parts::{Edge, Position, Vertex};
pub use probability::{HOURS_A_YEAR, Probability};
pub use rates::Rates;
pub use reduce::{Piece, Reduction, reduce};
pub use risk::Risk;
pub use segments::Segments;
pub use simplify::{
    Simplification, Subgraph, ValidBlock, simplify, try_each_valid_block, valid_blocks,
};
