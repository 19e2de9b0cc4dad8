//! The chance that some terminals are connected: a product of independent parts.

use std::{cell::RefCell, rc::Rc};

use netrel_bdd::{Budget, Odds};
use netrel_graph::{Probability, VertexId};

use super::{
    super::{
        exact,
        job::{Job, Work},
        order,
        parts::{Part, Product},
        race::Race,
        refine::{Goal, Target, refine},
        refiners::{
            estimate::{Estimated, Estimating},
            routes::{RouteBounds, Routes},
            sweep::SweepRefiner,
            tree::{Pass, TreeRefiner, Way},
        },
        sampled::{Accuracy, Sampled, refine_or_sample},
        staged::{Boxed, Staged},
        tuning::{FEW_EDGES, REDUCTION_COST, TRIVIAL, WIDE_BOUNDS},
    },
    expansion::expand,
};
use crate::{
    AnalysisError, Method, Options,
    engine::{
        approach::Approach,
        compiled::DiagramPlan,
        contract::Contraction,
        enclosure::{Certified, Enclosure, Estimate, Figure, Reliability},
        ended::Ended,
        expansion::Expansion,
        first::FirstBounds,
        problem::{Problem, odds, probability},
        reduction::independent_parts,
        rewriting::Rewriting,
        sampling::{ConnectionExperiment, Sample},
        tree::Tree,
    },
};

/// [`reliability`](crate::reliability()) as one step of a larger piece of work.
pub(crate) fn reliability(
    rewriting: &Rewriting<'_>,
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    let options = &*rewriting.options(options)?;
    let whole = rewriting.problem()?.without_idle_risks();
    let mut answer = match options.method {
        Method::Auto | Method::Sweep | Method::Tree | Method::Sample => {
            reliability_of(&whole, options, budget)?
        }
        Method::Bdd => {
            let plan = DiagramPlan::new(
                whole.topology(),
                &|c| !whole.chances[c].is_one(),
                options,
                budget,
            )?;
            let (compiled, mut lease) = (plan.compile(budget)?, budget.lease());
            lease.resize(compiled.diagram.node_count() * size_of::<Odds>())?;
            let value = compiled
                .diagram
                .probability(|level| odds(whole.chances[compiled.variables[level]]));
            Reliability::of_exact(probability(value)?, 0, plan.approach())
        }
        Method::EdgeExpansion | Method::NodeExpansion => {
            let by_edge = options.method == Method::EdgeExpansion;
            let expansion = if by_edge { Expansion::edge() } else { Expansion::node() };
            let (result, approach) = expand(rewriting, expansion, options, budget)?;
            Reliability::of_exact(result.value(), 0, approach)
        }
    };
    answer.mark_underflow(&whole);
    rewriting.restore(&mut answer.approach);
    Ok(answer)
}

/// The same for a problem, by the planner's own choice of method.
pub(crate) fn reliability_of(
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Reliability, AnalysisError> {
    let job = &mut Job { ranks: options.order.ranks(&problem.graph)?, ..Job::new(options, budget) };
    let (product, sweeps) = prepare(problem, options.root, job)?;
    let mut refiner = Estimating::new(product, sweeps);
    let mut goal = Connected { problem, best: refiner.found() };
    let outcome = refine_or_sample(&mut goal, &mut refiner, job)?;
    let (estimate, Estimated { known, has_swept, .. }) =
        (goal.sharper(outcome.sample.as_ref()), goal.best);
    let was_tried = (has_swept || outcome.has_sampled) && known.bounds.relative_gap() > WIDE_BOUNDS;
    let sampled = (estimate, was_tried || outcome.sample.is_some());
    let approach = known.approach.or_sampling(outcome.sample.is_some());
    Ok(Reliability::new(known.bounds, sampled, outcome.ended, job.states, approach))
}

struct Connected<'a> {
    problem: &'a Problem,
    best: Estimated,
}

impl Connected<'_> {
    /// The estimate from the sweeps or that from the scenarios, whichever has the narrower interval.
    fn sharper(&self, sample: Option<&Sample<ConnectionExperiment>>) -> Option<Estimate> {
        let both = self.best.swept.into_iter().chain(sample.map(Sample::estimate));
        let width = |own: &Estimate| own.guesses().map(|side| side.high - side.low);
        let rarer = |own: &Estimate| width(own)[usize::from(own.value().q() < 0.5)];
        both.min_by(|a, b| rarer(a).total_cmp(&rarer(b)))
    }
}

impl Goal for Connected<'_> {
    type Found = Estimated;

    fn absorb(&mut self, found: Estimated, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        (self.best.swept, self.best.has_swept) = (found.swept, found.has_swept);
        self.best.known.absorb(found.known, job)
    }

    fn target(&self, job: &Job<'_>) -> Target {
        self.best.known.target(job)
    }
}

impl Sampled for Connected<'_> {
    type Experiment = ConnectionExperiment;

    fn size(&self) -> usize {
        self.problem.graph.edge_count()
    }

    fn experiment(&self, _: &Job<'_>) -> Result<ConnectionExperiment, AnalysisError> {
        Ok(ConnectionExperiment::new(self.problem))
    }

    /// Both the reliability and the unreliability are main figures.
    fn accuracy(&self, sample: Option<&Sample<ConnectionExperiment>>) -> Accuracy {
        let figures = self.best.known.bounds.bounds().map(|own| Figure::certified(own, false));
        let Some(guesses) = self.sharper(sample).map(Estimate::guesses) else {
            return Accuracy::of(figures);
        };
        Accuracy::of([0, 1].map(|side| figures[side].estimated(guesses[side])))
    }
}

/// Bounds alone, as one of many questions.
pub(super) fn bounds(problem: &Problem, job: &mut Job<'_>) -> Result<Certified, AnalysisError> {
    let (mut product, _) = prepare(problem, None, job)?;
    let mut known = product.known();
    refine(&mut known, &mut product, job)?;
    Ok(known)
}

impl Goal for Certified {
    type Found = Self;

    fn absorb(&mut self, found: Self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        // A product's finds hold all that it found before.
        *self = found;
        let [_, failing] = self.bounds.bounds();
        job.budget.set_bounds(failing.low(), failing.high());
        Ok(())
    }

    fn target(&self, job: &Job<'_>) -> Target {
        match (self.bounds, job.options.tolerance) {
            (bounds, _) if bounds.is_exact() => Target::Break(Ended::Exact),
            (bounds, tolerance) if bounds.relative_gap() <= tolerance => Target::Break(Ended::Met),
            (bounds, tolerance) if tolerance > 0.0 && bounds.is_down_to_rounding() => {
                Target::Break(Ended::Rounding)
            }
            (bounds, tolerance) => Target::Continue(bounds.spread_for(tolerance)),
        }
    }
}

impl From<Pass<()>> for Certified {
    fn from(pass: Pass<()>) -> Self {
        Self::new(pass.bounds, pass.approach)
    }
}

impl From<RouteBounds> for Certified {
    fn from(RouteBounds(bounds): RouteBounds) -> Self {
        Self::at_first(bounds[0])
    }
}

type SharedSweep = Rc<RefCell<SweepRefiner>>;

/// One independent part, with the two algorithms that can solve it.
struct Piece {
    known: Certified,
    sweep: SweepRefiner,
    tree: TreeRefiner<()>,
}

/// Reduces a problem, and solves the parts that are cheap. Returns the product, and each open part's sweep.
pub(super) fn prepare(
    whole: &Problem,
    root: Option<VertexId>,
    job: &mut Job<'_>,
) -> Result<(Product<'static>, Vec<SharedSweep>), AnalysisError> {
    let components = whole.component_count();
    let (factor, parts) = if job.options.simplify {
        job.budget.report("reducing", 0, None, 0)?;
        independent_parts(whole, components, root)
    } else {
        (
            Enclosure::of_factor(Probability::ONE, 0, components),
            Box::new([(whole.clone(), root)].into_iter()) as _,
        )
    };
    let (factor, mut open) =
        sort_out(factor, parts, if job.only_samples() { 0 } else { usize::MAX }, job)?;
    // Cheap bounds come first for all parts, so that any limit leaves good ones.
    for piece in &mut open {
        let allowance = exact::allowance(piece.edges(), job).min(job.effort);
        if let Some(rounds) = piece
            .sweep
            .if_ordered()
            .filter(|own| own.exact_cost() <= allowance && !job.prefers_tree())
        {
            piece.known.narrow(rounds.preview(job)?);
        }
    }
    let (mut parts, mut sweeps) = (Vec::new(), Vec::new());
    for mut piece in open {
        if !(job.is_halted() || piece.known.bounds.is_exact()) {
            let outcome = piece.solve_exactly(job);
            job.survive(outcome)?;
        }
        let (problem, spread) = (Rc::clone(&piece.sweep.problem), piece.known.bounds.spread());
        let (mut part, sweep) = piece.into_part(job);
        let staged = Staged::new(Rc::clone(&problem), spread, part.refiner, of_contraction);
        part.refiner = Box::new(Race::new().with(staged).with(Routes::new(&problem)));
        parts.push(part);
        sweeps.push(sweep);
    }
    Ok((Product { factor, parts, merges: 0 }, sweeps))
}

fn of_contraction(
    contraction: Contraction,
    job: &mut Job<'_>,
) -> Result<Boxed<'static, Certified>, AnalysisError> {
    let Contraction { problem, error, merges, absorbed_edges, .. } = contraction;
    let (factor, parts) =
        independent_parts(&problem, problem.component_count() - absorbed_edges, None);
    job.work += REDUCTION_COST * problem.component_count() as f64;
    let (factor, open) = sort_out(factor.before_contraction(error)?, parts, FEW_EDGES, job)?;
    let parts = open.into_iter().map(|piece| piece.into_part(job).0).collect();
    Ok(Box::new(Product { factor, parts, merges }))
}

/// Solves the trivial parts as they come, so that a million are never held at once, and gives the others
/// their first bounds. Parts of more than `most_edges` are not ordered yet.
fn sort_out(
    factor: Enclosure,
    parts: impl Iterator<Item = (Problem, Option<VertexId>)>,
    most_edges: usize,
    job: &mut Job<'_>,
) -> Result<(Certified, Vec<Piece>), AnalysisError> {
    let (mut factor, mut open) = (Certified::new(factor, Approach::REDUCTION), Vec::new());
    for (problem, root) in parts {
        let problem = Rc::new(problem);
        let (sweep, tree) =
            (SweepRefiner::new(&problem), TreeRefiner::new(&problem, None, Tree::solve, Way::Up));
        let mut piece = Piece { known: Certified::at_first(Enclosure::ANYTHING), sweep, tree };
        // A search for an order would be wasted on a part that only the tree can solve.
        let is_hopeless = || order::is_far_too_wide(&problem.graph, &problem.terminals, job.budget);
        if piece.edges() <= most_edges && !(job.options.order.is_auto() && is_hopeless()?) {
            let rounds = piece.sweep.ordered(root, job)?;
            if rounds.exact_cost() <= TRIVIAL && !(job.prefers_tree() || job.options.exact) {
                piece.known.narrow(rounds.try_exact(job)?);
            }
        }
        // Without shared risks, reductions have left nothing that the first bounds could settle.
        if !piece.known.bounds.is_exact()
            && (!job.options.exact || !problem.risks.is_empty())
            && (job.options.simplify || job.only_samples())
        {
            piece.known.narrow(Certified::at_first(FirstBounds::new(&problem).of_terminals()));
        }
        if job.options.exact && !piece.known.bounds.is_exact() {
            piece.solve_exactly(job)?;
        }
        if piece.known.bounds.is_exact() {
            factor = factor.and(&piece.known);
        } else {
            open.push(piece);
        }
    }
    Ok((factor, open))
}

impl Piece {
    fn edges(&self) -> usize {
        self.sweep.problem.graph.edge_count()
    }

    /// Solves it by the cheaper algorithm, if that is cheap or the caller insists.
    fn solve_exactly(&mut self, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let (instant, allowance) =
            (exact::instant(self.edges()), exact::allowance(self.edges(), job).min(job.effort));
        let Self { known, sweep, tree } = self;
        let by_sweep = sweep.if_ordered().filter(|own| !own.has_run()).map(|own| own.exact_cost());
        let by_sweep = by_sweep.filter(|&cost| cost <= allowance && !job.prefers_tree());
        // Unless the tree is quick, a caller who insists gets a proper order before the two are compared.
        let rival = |by_tree: Work, job: &mut Job<'_>| {
            if job.options.exact && by_tree > instant || by_sweep.is_some() {
                let cost = sweep.ordered(None, job)?.counted_cost(by_tree.min(allowance), job)?;
                Ok(Some(cost).filter(|&cost| cost <= allowance))
            } else {
                Ok(None)
            }
        };
        if job.may_use_tree()
            && by_sweep.is_none_or(|cost| cost > instant)
            && let Some(pass) = exact::by_tree(tree, rival, job)?
        {
            known.narrow(pass.into());
        } else if job.options.exact {
            known.narrow(sweep.ordered(None, job)?.insist(job)?);
        } else if by_sweep.is_some() {
            let rounds = sweep.ordered(None, job)?;
            if rounds.counted_cost(allowance, job)? <= allowance {
                known.narrow(rounds.try_exact(job)?);
            }
        }
        Ok(())
    }

    fn into_part(self, job: &Job<'_>) -> (Part<'static>, SharedSweep) {
        let (edges, sweep) = (self.edges() as f64, Rc::new(RefCell::new(self.sweep)));
        let mut race = Race::new().with_if(job.may_use_tree(), self.tree).with(Rc::clone(&sweep));
        race.is_in_turn = job.prefers_tree();
        (Part { known: self.known, refiner: Box::new(race), edges, work: 0.0 }, sweep)
    }
}
