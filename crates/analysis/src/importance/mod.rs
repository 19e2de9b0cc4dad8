//! importance
