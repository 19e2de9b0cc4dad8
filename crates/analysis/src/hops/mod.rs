//! hops
