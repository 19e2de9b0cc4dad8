//! Edge orderings. The order in which edges are decided sets the size of a diagram,
//! and with it whether a network can be solved at all.
//!
//! [`Order`] names the built-in orderings, [`Heuristic`] is the trait for one's own,
//! and [`FrontierProfile`] measures any of them.
//!
//! ```
//! use netrel_graph::{VertexId, generate};
//! use netrel_ordering::{FrontierProfile, Heuristic, Order, OrderRequest};
//!
//! let graph = generate::grid(4, 30)?.graph();
//! let corners = [VertexId::new(0), VertexId::new(119)];
//! let request = OrderRequest::new(&graph, &corners)?;
//! let widest = |order: Order| FrontierProfile::new(&graph, &order.order(&request)).map(|p| p.max());
//! assert_eq!(widest(Order::Given)?, 30);
//! assert!(widest(Order::Auto)? <= 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decomposition;
mod error;
mod heuristic;
mod names;
mod order;
mod predict;
mod profile;
mod search;
mod traversal;

pub use decomposition::{DecompositionError, TreeDecomposition};
pub use error::OrderError;
pub use heuristic::{Heuristic, OrderRequest};
pub use order::Order;
pub use predict::Forecast;
pub use profile::FrontierProfile;
pub use search::BeamSearch;
