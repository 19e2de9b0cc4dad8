//! What the built-in orders are called.

/// In the order of their declaration.
pub(crate) const NAMES: [&str; 8] =
    ["auto", "given", "dfs", "bfs", "iddfs", "dddfs", "idbfs", "ddbfs"];
