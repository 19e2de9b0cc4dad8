//! The algorithms, each as a [`Refiner`](super::Refiner) that chooses its next round's effort.

mod dense;
pub(super) mod diagram;
pub(super) mod estimate;
pub(super) mod factoring;
pub(super) mod hop_sweep;
pub(super) mod loss_sweep;
pub(super) mod routes;
pub(super) mod sweep;
pub(super) mod tree;
