//! Drawing a diagram with Graphviz.

use std::fmt::{self, Display};

use crate::{Diagram, NodeId};

impl Diagram {
    /// The diagram in Graphviz's DOT language, with each variable shown as `name(variable)`.
    ///
    /// Low edges are dashed, and the nodes of a variable share a row. A name may be any text:
    /// it is drawn as it is. The result is written as it is formatted, so it can go straight
    /// to a file through `write!`.
    ///
    /// ```
    /// use netrel_bdd::{Budget, Limits, Manager};
    ///
    /// let mut manager = Manager::new(2, &Budget::start(&Limits::new()))?;
    /// let (pump, valve) = (manager.variable(0)?, manager.variable(1)?);
    /// let flows = manager.and(pump, valve)?;
    /// let dot = manager.to_diagram(flows)?.dot(|variable| ["pump", "valve"][variable]).to_string();
    /// assert!(dot.contains(r#"[label="valve"]"#));
    /// # Ok::<(), netrel_bdd::ManagerError>(())
    /// ```
    pub fn dot<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        fmt::from_fn(move |out| {
            writeln!(out, "digraph {{")?;
            self.write_rows(out, &name)?;
            for (id, node) in self.nodes().rev() {
                writeln!(out, "  {} -> {} [style=dashed];", id.index(), node.low().index())?;
                writeln!(out, "  {} -> {};", id.index(), node.high().index())?;
            }
            writeln!(out, "}}")
        })
    }

    fn write_rows<N: Display>(
        &self,
        out: &mut fmt::Formatter<'_>,
        name: impl Fn(usize) -> N,
    ) -> fmt::Result {
        let mut nodes = self.nodes().rev().peekable();
        while let Some(variable) = nodes.peek().map(|(_, node)| node.variable()) {
            let label = escape(&name(variable).to_string());
            writeln!(out, "  {{ rank=same;")?;
            while let Some((id, _)) = nodes.next_if(|(_, node)| node.variable() == variable) {
                writeln!(out, "    {} [label=\"{label}\"];", id.index())?;
            }
            writeln!(out, "  }}")?;
        }
        // A reduced diagram reaches both sinks unless it is one of them.
        for sink in [NodeId::FALSE, NodeId::TRUE] {
            if self.root() == sink || !self.root().is_sink() {
                writeln!(out, "  {} [shape=box];", sink.index())?;
            }
        }
        Ok(())
    }
}

/// The inside of a quoted label that Graphviz draws as `text`.
fn escape(text: &str) -> String {
    let mut label = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '"' | '\\' => label.extend(['\\', character]),
            '\n' => label.push_str("\\n"),
            // Graphviz reads HTML entities even in quoted labels.
            '&' => label.push_str("&amp;"),
            // These have no glyph, and most would make an SVG drawing invalid XML.
            _ if character.is_control() => label.push(char::REPLACEMENT_CHARACTER),
            _ => label.push(character),
        }
    }
    label
}
