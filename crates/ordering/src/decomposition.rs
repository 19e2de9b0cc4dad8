//! Tree decompositions in the form of the PACE challenge, to and from edge orders.

use std::{fmt, str::FromStr};

use netrel_graph::{EdgeId, Ends, Graph, VertexId};

use crate::{FrontierProfile, OrderError};

/// A tree whose nodes are *bags* of vertices, as treewidth solvers find them.
///
/// It is parsed from, and displayed as, a PACE `.td` file. There vertices count from 1.
///
/// ```
/// use netrel_graph::{EdgeId, Network};
/// use netrel_ordering::TreeDecomposition;
///
/// let graph = Network::from_indices(3, [(1, 2), (0, 1)])?.graph();
/// let path: TreeDecomposition = "s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n".parse()?;
/// assert_eq!(path.width(), 1);
/// assert_eq!(path.edge_order(&graph)?, [1, 0].map(EdgeId::new));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TreeDecomposition {
    vertex_count: usize,
    bags: Vec<Vec<VertexId>>,
    /// It has a vertex for each bag.
    tree: Graph,
}

/// A `.td` file that is faulty, or is of another graph. Its numbers count from 1, as in the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecompositionError {
    /// A line that the format does not allow there.
    #[error("line {line} is not {expected}")]
    #[non_exhaustive]
    Syntax {
        /// The line.
        line: usize,
        /// What it should be.
        expected: &'static str,
    },
    /// Bags are missing, or their links make no single tree.
    #[error("the bags make no single tree: the file may be cut short, so have it written again")]
    NotATree,
    /// The graph has another number of vertices.
    #[error(
        "it decomposes {found} vertices, and the network has {expected}: give the network's own"
    )]
    #[non_exhaustive]
    OtherGraph {
        /// Those of the decomposition.
        found: usize,
        /// Those of the graph.
        expected: usize,
    },
    /// No bag holds both ends of an edge.
    #[error("no bag holds both {} and {}, which an edge joins: give the network's own decomposition", ends[0], ends[1])]
    #[non_exhaustive]
    UncoveredEdge {
        /// The edge's ends.
        ends: [usize; 2],
    },
}

impl TreeDecomposition {
    /// The path that has a bag for each edge of `order`: its ends and the frontier at that time.
    ///
    /// # Errors
    /// If `order` does not list every edge of `graph` once.
    pub fn of_order(graph: &Graph, order: &[EdgeId]) -> Result<Self, OrderError> {
        FrontierProfile::check(graph, order)?;
        let mut undecided: Vec<_> = graph.vertices().map(|vertex| graph.degree(vertex)).collect();
        let (mut bags, mut frontier) = (Vec::new(), Vec::new());
        for ends in order.iter().map(|&edge| graph.ends(edge)).filter(|ends| !ends.is_loop()) {
            for end in ends.both() {
                frontier.extend((undecided[end.index()] == graph.degree(end)).then_some(end));
                undecided[end.index()] -= 1;
            }
            bags.push(frontier.clone());
            frontier.retain(|vertex| undecided[vertex.index()] > 0);
        }
        bags.extend(graph.vertices().filter(|&own| graph.degree(own) == 0).map(|own| vec![own]));
        let links = (1..bags.len()).map(|bag| link([bag - 1, bag])).collect();
        Ok(Self { vertex_count: graph.vertex_count(), tree: Graph::new(bags.len(), links), bags })
    }

    /// The size of the largest bag, less 1.
    pub fn width(&self) -> usize {
        self.largest_bag().saturating_sub(1)
    }

    fn largest_bag(&self) -> usize {
        self.bags.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The edges of `graph` in the order of the first bags that hold both their ends.
    ///
    /// The bags are visited from one end of the tree's longest path to the other, with larger
    /// branches first. Along a path the frontier is then within a bag, and on any tree within
    /// log₂(bags) + 1 of them.
    ///
    /// # Errors
    /// If it is no decomposition of this graph.
    pub fn edge_order(&self, graph: &Graph) -> Result<Vec<EdgeId>, DecompositionError> {
        let (found, expected) = (self.vertex_count, graph.vertex_count());
        if found != expected {
            return Err(DecompositionError::OtherGraph { found, expected });
        }
        // For each vertex, the turns of the bags that hold it.
        let mut turns = vec![Vec::new(); expected];
        for (turn, bag) in self.visits().into_iter().enumerate() {
            self.bags[bag.index()].iter().for_each(|vertex| turns[vertex.index()].push(turn));
        }
        let first_turn = |(edge, ends): (EdgeId, Ends)| {
            let mut lists = ends.both().map(|end| &turns[end.index()]);
            lists.sort_by_key(|list| list.len());
            let turn = lists[0].iter().find(|turn| lists[1].binary_search(turn).is_ok());
            let ends = ends.both().map(|end| end.index() + 1);
            Ok((*turn.ok_or(DecompositionError::UncoveredEdge { ends })?, edge))
        };
        let mut edges = graph.edges().map(first_turn).collect::<Result<Vec<_>, _>>()?;
        edges.sort_unstable();
        Ok(edges.into_iter().map(|(_, edge)| edge).collect())
    }

    /// The bags, each after those below it.
    fn visits(&self) -> Vec<VertexId> {
        let tree = &self.tree;
        let first: Vec<_> = tree.vertices().take(1).collect();
        let Some(&root) = tree.breadth_first(&first, |_, _| true).last() else { return Vec::new() };
        let (mut parents, mut sizes) = (vec![root; self.bags.len()], vec![1; self.bags.len()]);
        let downwards = tree.breadth_first(&[root], |from, step| {
            parents[step.neighbour.index()] = from;
            true
        });
        for bag in downwards[1..].iter().rev() {
            sizes[parents[bag.index()].index()] += sizes[bag.index()];
        }
        let (mut backwards, mut open) = (Vec::new(), vec![root]);
        while let Some(bag) = open.pop() {
            backwards.push(bag);
            let (start, neighbours) = (open.len(), tree.incident(bag).iter());
            open.extend(
                neighbours.map(|step| step.neighbour).filter(|&own| own != parents[bag.index()]),
            );
            open[start..].sort_by_key(|child| std::cmp::Reverse(sizes[child.index()]));
        }
        backwards.reverse();
        backwards
    }
}

fn link([a, b]: [usize; 2]) -> Ends {
    Ends::new(VertexId::new(a), VertexId::new(b), false)
}

impl FromStr for TreeDecomposition {
    type Err = DecompositionError;

    fn from_str(text: &str) -> Result<Self, DecompositionError> {
        let lines = (1..).zip(text.lines().map(str::trim));
        let mut lines = lines.filter(|(_, text)| !text.is_empty() && !text.starts_with('c'));
        let numbers = |text: &str| -> Option<Vec<usize>> {
            text.split_whitespace().map(|word| word.parse().ok()).collect()
        };
        let fault = |line, expected| DecompositionError::Syntax { line, expected };
        let (line, first) = lines.next().unwrap_or((1, ""));
        let Some(&[bag_count, _, vertex_count]) =
            first.strip_prefix("s td").and_then(numbers).as_deref()
        else {
            return Err(fault(
                line,
                "`s td` and the numbers of bags, of vertices in the largest and of all",
            ));
        };
        // Each bag takes a line, so no header can ask for more memory than the text has.
        let mut bags = vec![None; bag_count.min(text.len())];
        let mut links = Vec::new();
        for (line, text) in lines {
            let place =
                |number: usize, count: usize| (1..=count).contains(&number).then(|| number - 1);
            if let Some(rest) = text.strip_prefix('b') {
                let bag = numbers(rest).and_then(|all| {
                    let bag =
                        place(*all.first()?, bags.len()).filter(|&bag| bags[bag].is_none())?;
                    let members =
                        all[1..].iter().map(|&own| place(own, vertex_count).map(VertexId::new));
                    Some((bag, members.collect::<Option<Vec<_>>>()?))
                });
                let (bag, members) = bag.ok_or(fault(
                    line,
                    "`b`, a new bag's number and its vertices, within the header's counts",
                ))?;
                bags[bag] = Some(members);
            } else {
                let ends = numbers(text).and_then(|all| <[usize; 2]>::try_from(all).ok());
                let ends =
                    ends.and_then(|[a, b]| Some([place(a, bags.len())?, place(b, bags.len())?]));
                links.push(link(ends.ok_or(fault(line, "the numbers of two bags"))?));
            }
        }
        let bags: Vec<_> = bags.into_iter().flatten().collect();
        if bags.len() != bag_count || links.len() != bag_count.saturating_sub(1) {
            return Err(DecompositionError::NotATree);
        }
        let tree = Graph::new(bag_count, links);
        let first: Vec<_> = tree.vertices().take(1).collect();
        let is_tree = tree.breadth_first(&first, |_, _| true).len() == bag_count;
        is_tree.then_some(Self { vertex_count, bags, tree }).ok_or(DecompositionError::NotATree)
    }
}

impl fmt::Display for TreeDecomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "s td {} {} {}", self.bags.len(), self.largest_bag(), self.vertex_count)?;
        for (number, bag) in (1..).zip(&self.bags) {
            write!(f, "b {number}")?;
            bag.iter().try_for_each(|vertex| write!(f, " {}", vertex.index() + 1))?;
            writeln!(f)?;
        }
        self.tree.edges().try_for_each(|(_, ends)| {
            writeln!(f, "{} {}", ends.source().index() + 1, ends.target().index() + 1)
        })
    }
}
