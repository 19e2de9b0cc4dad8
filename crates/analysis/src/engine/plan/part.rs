//! An independent part of a question: contracted in stages, and solved in each.

use netrel_graph::{Probability, VertexId, reduce};

use super::{job::Job, solver::Solver, stages::Stages};
use crate::{
    AnalysisError,
    engine::{
        approach::Approach,
        contract::{Contraction, contract},
        enclosure::Enclosure,
        problem::{Probabilities, Problem},
    },
};

/// A contraction that absorbs less than this share of the edges is not worth starting afresh for.
const LEAST_GAIN: f64 = 0.01;
/// What contraction costs for each edge that it looks at, as a number of a sweep's states.
const LOOK_COST: f64 = 0.5;
/// What reducing costs for each component, likewise.
const REDUCTION_COST: f64 = 10.0;
/// A piece of a contraction with no more edges than this is ordered at once, and if its sweep has no
/// more states than this, solved.
const SMALL_EDGES: usize = 64;
const SMALL_STATES: f64 = 1e4;

pub(super) struct Part {
    /// Works on the part as it is.
    pub(super) whole: Solver,
    /// What the stages before this one have certified, and how.
    earlier: Enclosure,
    earlier_approach: Approach,
    stages: Stages,
    /// This stage's contraction. Without one, the stage works on the whole.
    contracted: Option<Contracted>,
    /// An allowance that was too small for a contraction to pay.
    fruitless: f64,
}

/// The independent pieces into which a contraction reduces.
struct Contracted {
    error: f64,
    merges: usize,
    /// The factor, with the contraction's error.
    factor: Enclosure,
    pieces: Vec<Solver>,
}

type Parts<'a> = Box<dyn Iterator<Item = (Problem, Option<VertexId>)> + 'a>;

/// A factor, and the parts whose reliabilities it multiplies, each with `root` if it holds that.
///
/// Reductions and blocks assume independence. So with shared risks only the dead ends go.
pub(super) fn independent_parts(
    problem: &Problem,
    components: usize,
    root: Option<VertexId>,
) -> (Enclosure, Parts<'_>) {
    if !problem.risks.is_empty() {
        let mut whole = problem.clone();
        whole.drop_dead_ends();
        return (
            Enclosure::of_factor(Probability::ONE, 0, components),
            Box::new([(whole, root)].into_iter()),
        );
    }
    let reduction = reduce(&problem.graph, &problem.terminals, |c| problem.chances[c]);
    let factor = Enclosure::of_reduction(&reduction, components);
    let parts = (0..reduction.pieces().len()).map(move |index| {
        let piece = &reduction.pieces()[index];
        let is_root = |&vertex: &VertexId| Some(piece.original_vertex(vertex)) == root;
        (
            Problem::of_piece(piece, |edge| problem.origin(edge)),
            piece.graph().vertices().find(is_root),
        )
    });
    (factor, Box::new(parts))
}

/// A contraction, unless it gains too little.
pub(super) fn worthwhile_contraction(
    problem: &Problem,
    chances: &Probabilities,
    allowance: f64,
    job: &mut Job<'_>,
) -> Result<Option<Contraction>, AnalysisError> {
    let Some(_memory) = job.working_memory(problem.component_count()) else { return Ok(None) };
    let contraction = contract(problem, chances, allowance, job.budget)?;
    job.work += LOOK_COST * contraction.work as f64;
    let least = LEAST_GAIN * problem.graph.edge_count() as f64;
    Ok(Some(contraction).filter(|contraction| contraction.absorbed_edges as f64 > least))
}

impl Part {
    pub(super) fn new(whole: Solver) -> Self {
        let (earlier, earlier_approach) = (Enclosure::ANYTHING, Approach::REDUCTION);
        Self {
            whole,
            earlier,
            earlier_approach,
            stages: Stages::new(),
            contracted: None,
            fruitless: 0.0,
        }
    }

    pub(super) fn bounds(&self) -> Enclosure {
        let now = self.contracted.as_ref().map_or(Enclosure::ANYTHING, Contracted::bounds);
        self.whole.bounds.intersect(self.earlier).intersect(now)
    }

    pub(super) fn work(&self) -> f64 {
        self.stages.total_work()
    }

    /// Whether another [`round`](Self::round) could narrow the bounds.
    pub(super) fn can_improve(&self, goal: f64, job: &Job<'_>) -> bool {
        match &self.contracted {
            None => self.whole.can_improve(job),
            // Where limits keep this stage from its target, they would keep a finer one from its own.
            Some(now) => {
                now.spread() <= self.stages.target(goal, now.error)
                    || now.pieces.iter().any(|piece| piece.can_improve(job))
            }
        }
    }

    /// One more step towards a spread of `goal`.
    pub(super) fn round(&mut self, goal: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let start = job.work;
        let (reached, error) = self
            .contracted
            .as_ref()
            .map_or((self.whole.bounds.spread(), 0.0), |now| (now.spread(), now.error));
        if let Some(allowance) = self.stages.advance(self.bounds().spread(), reached, goal, error) {
            self.begin_stage(allowance, job)?;
        }
        match &mut self.contracted {
            Some(now) => now.round(self.stages.target(goal, now.error), job)?,
            None => self.whole.round(self.stages.target(goal, 0.0), job)?,
        }
        self.stages.add_work(job.work - start);
        // A coarser stage that has a tree gives better bounds far sooner than a sweep of this one.
        let solvers =
            self.contracted.as_ref().map_or(std::slice::from_ref(&self.whole), |now| &now.pieces);
        if job.may_contract() && solvers.iter().any(|solver| solver.has_no_tree) {
            self.stages.lose_patience();
        }
        Ok(())
    }

    fn begin_stage(&mut self, allowance: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        if let Some(ended) = self.contracted.take() {
            if ended.bounds().spread() <= self.earlier.spread() {
                self.earlier_approach = ended.approach();
            }
            self.earlier = self.earlier.intersect(ended.bounds());
        }
        if job.may_contract() && allowance > self.fruitless {
            let problem = &self.whole.problem;
            match worthwhile_contraction(problem, &problem.chances, allowance, job)? {
                Some(contraction) => self.contracted = Some(Contracted::new(&contraction, job)?),
                None => self.fruitless = allowance,
            }
        }
        Ok(())
    }

    /// That of the closest bounds.
    pub(super) fn approach(&self) -> Approach {
        let (whole, earlier) = (self.whole.bounds.spread(), self.earlier.spread());
        match &self.contracted {
            Some(now) if now.bounds().spread() < whole.min(earlier) => now.approach(),
            _ if earlier < whole => self.earlier_approach.clone(),
            _ => self.whole.approach(),
        }
    }
}

impl Contracted {
    fn new(contraction: &Contraction, job: &mut Job<'_>) -> Result<Self, AnalysisError> {
        let Contraction { ref problem, error, merges, absorbed_edges, .. } = *contraction;
        let (factor, pieces) =
            independent_parts(problem, problem.component_count() - absorbed_edges, None);
        job.work += REDUCTION_COST * problem.component_count() as f64;
        let pieces = pieces.map(|(piece, _)| {
            let mut solver = Solver::new(piece);
            if solver.problem.graph.edge_count() <= SMALL_EDGES && !job.prefers_tree() {
                solver.look_at(None, job)?;
                solver.solve_if_within(SMALL_STATES, job)?;
            }
            solver.add_linear_bounds();
            Ok(solver)
        });
        let pieces = pieces.collect::<Result<_, AnalysisError>>()?;
        Ok(Self { error, merges, factor: factor.before_contraction(error)?, pieces })
    }

    fn bounds(&self) -> Enclosure {
        self.pieces.iter().fold(self.factor, |all, piece| all.and(piece.bounds))
    }

    /// What the algorithms leave open, apart from the contraction's error.
    fn spread(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.bounds.spread()).sum()
    }

    /// A round for each piece that is wider than its share of `target`, which goes by its size.
    fn round(&mut self, target: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let size = |piece: &Solver| piece.problem.graph.edge_count() as f64;
        let (open, stuck): (Vec<_>, Vec<_>) =
            self.pieces.iter_mut().partition(|piece| piece.can_improve(job));
        let left = target - stuck.iter().map(|piece| piece.bounds.spread()).sum::<f64>();
        let total: f64 = open.iter().map(|piece| size(piece)).sum();
        let share = |piece: &Solver| left.max(0.0) * size(piece) / total;
        let is_met = open.iter().all(|piece| piece.bounds.spread() <= share(piece));
        for piece in open {
            if is_met || piece.bounds.spread() > share(piece) {
                piece.round(target * size(piece) / total, job)?;
            }
        }
        Ok(())
    }

    fn approach(&self) -> Approach {
        let widest = self.pieces.iter().max_by_key(|piece| piece.width());
        Approach { merges: self.merges, ..widest.map_or(Approach::REDUCTION, Solver::approach) }
    }
}
