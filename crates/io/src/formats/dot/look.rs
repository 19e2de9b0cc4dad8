//! How a node or an edge is drawn, as far as that bears on the network.

use crate::{ReadError, direction::Arrows, text::shown};

/// Each is `None` until an attribute sets it. An empty value sets it back to Graphviz's default.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    dir: Option<Dir>,
    /// Whether the arrows at the tail and at the head have a shape.
    shaped: [Option<bool>; 2],
    invisible: Option<bool>,
}

/// At which of its ends an edge may have an arrow.
#[derive(Clone, Copy)]
enum Dir {
    AsTheGraph,
    Ends([bool; 2]),
}

impl Look {
    /// Takes up an attribute, and returns whether it is about the look.
    pub(super) fn set(&mut self, name: &str, value: &str, line: usize) -> Result<bool, ReadError> {
        // Shapes can be strung together, as in `nonenone`.
        let is_shape = || value.is_empty() || !value.trim_start_matches("none").is_empty();
        match name {
            "dir" => self.dir = Some(Dir::parse(value, line)?),
            "arrowtail" => self.shaped[0] = Some(is_shape()),
            "arrowhead" => self.shaped[1] = Some(is_shape()),
            "style" => {
                let mut styles = value.split([',', ' ']);
                self.invisible = Some(styles.any(|style| matches!(style, "invis" | "invisible")));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn update(&mut self, newer: Self) {
        self.dir = newer.dir.or(self.dir);
        self.shaped = [0, 1].map(|end| newer.shaped[end].or(self.shaped[end]));
        self.invisible = newer.invisible.or(self.invisible);
    }

    pub(super) fn is_visible(self) -> bool {
        self.invisible != Some(true)
    }

    pub(super) fn arrows(self, in_digraph: bool) -> Arrows {
        let allowed = match self.dir {
            Some(Dir::Ends(ends)) => ends,
            Some(Dir::AsTheGraph) | None => [false, in_digraph],
        };
        Arrows::drawn([0, 1].map(|end| allowed[end] && self.shaped[end] != Some(false)))
    }
}

impl Dir {
    fn parse(text: &str, line: usize) -> Result<Self, ReadError> {
        Ok(match text {
            "" => Self::AsTheGraph,
            "forward" => Self::Ends([false, true]),
            "back" => Self::Ends([true, false]),
            "both" => Self::Ends([true, true]),
            "none" => Self::Ends([false, false]),
            _ => {
                let problem =
                    format!("`dir` is `{}`: give forward, back, both or none", shown(text));
                return Err(ReadError::syntax(line, problem));
            }
        })
    }
}
