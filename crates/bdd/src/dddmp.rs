//! Writing a diagram for CUDD and the packages that read its files.

use std::fmt::{self, Display};

use crate::{Diagram, NodeId};

impl Diagram {
    /// The diagram in DDDMP 2.0's text form, with each variable called `name(variable)`.
    ///
    /// Each name has to be a word of its own, such as `e17`, so any other character becomes `_`. The
    /// format has one sink and complement edges, and a reader may therefore count fewer nodes.
    ///
    /// ```
    /// use netrel_bdd::{Budget, Limits, Manager};
    ///
    /// let mut manager = Manager::new(2, &Budget::start(&Limits::new()))?;
    /// let (pump, valve) = (manager.variable(0)?, manager.variable(1)?);
    /// let flows = manager.and(pump, valve)?;
    /// let text = manager.to_diagram(flows)?.dddmp(|variable| ["pump", "valve"][variable]).to_string();
    /// assert!(text.ends_with("1 T 1 0 0\n2 1 1 1 -1\n3 0 0 2 -1\n.end\n"));
    /// # Ok::<(), netrel_bdd::ManagerError>(())
    /// ```
    pub fn dddmp<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        let word = move |variable| {
            name(variable).to_string().replace(|c: char| !c.is_ascii_alphanumeric(), "_")
        };
        fmt::from_fn(move |out| {
            let mut tested: Vec<_> = self.nodes().rev().map(|(_, node)| node.variable()).collect();
            tested.dedup();
            // A high edge may not be complemented, so a node whose high child is stands for its own complement.
            let mut is_complemented = vec![true, false];
            for (_, node) in self.nodes() {
                is_complemented.push(is_complemented[node.high().index()]);
            }
            let reference = |id: NodeId, is_turned: bool| {
                let sign = if is_complemented[id.index()] == is_turned { 1 } else { -1 };
                sign * i64::from(id.0.max(1))
            };
            let list = |words: &mut dyn Iterator<Item = String>| {
                words.flat_map(|word| [" ".to_owned(), word]).collect::<String>()
            };
            let ids = list(&mut tested.iter().map(usize::to_string));
            writeln!(
                out,
                ".ver DDDMP-2.0\n.mode A\n.varinfo 0\n.nnodes {}",
                self.node_count() + 1
            )?;
            writeln!(out, ".nvars {}\n.nsuppvars {}", self.variable_count(), tested.len())?;
            writeln!(out, ".suppvarnames{}", list(&mut tested.iter().copied().map(&word)))?;
            writeln!(out, ".orderedvarnames{}", list(&mut (0..self.variable_count()).map(&word)))?;
            writeln!(out, ".ids{ids}\n.permids{ids}\n.nroots 1")?;
            writeln!(out, ".rootids {}\n.nodes\n1 T 1 0 0", reference(self.root(), false))?;
            for (id, node) in self.nodes() {
                let (variable, is_turned) = (node.variable(), is_complemented[id.index()]);
                let place = tested.partition_point(|&other| other < variable);
                let [high, low] = [node.high(), node.low()].map(|own| reference(own, is_turned));
                writeln!(out, "{} {variable} {place} {high} {low}", id.index())?;
            }
            writeln!(out, ".end")
        })
    }
}
