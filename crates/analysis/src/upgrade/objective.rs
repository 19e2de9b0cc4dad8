//! The unreliability or the expected loss, once some candidates are taken.

use std::{borrow::Cow, collections::HashMap, time::Instant};

use netrel_bdd::{Budget, LimitError};
use netrel_graph::Network;

use super::{
    candidates::{Candidate, Key},
    query::Aim,
    value::Value,
};
use crate::{
    AnalysisError, Approach, Ended, Figure, Interval, Method, Options,
    engine::{
        customers::{SUPPLY_TOLERANCE, demands, rates},
        plan::{self, BATCH, SEARCH_EFFORT, SETUP_COST, Work},
        problem::{Problem, probabilities},
        rewriting::Rewriting,
    },
    supply,
};

const CONNECTION_TOLERANCE: f64 = 1e-6;
/// A network whose bounds do not close with this many states is offered to sampling.
const TRIAL_STATES: usize = 1 << 8;
/// More states would narrow those bounds by about this factor.
const SAMPLING_LEAD: f64 = 30.0;
/// The sample that shows how many scenarios the precision takes.
const TRIAL_SCENARIOS: u64 = 16 * BATCH;
/// Gains are a small part of the loss, so they get at least this many where that is cheap.
const AMPLE_SCENARIOS: u64 = 256 * BATCH;
/// A search has to afford this many samples, and the precision this many in any case.
const SAMPLES_A_SEARCH: [f64; 2] = [100.0, 8.0];

/// A network with some candidates taken, and the question about it.
pub(super) struct State<'a> {
    pub(super) network: Cow<'a, Network>,
    pub(super) aim: Aim,
}

impl State<'_> {
    pub(super) fn rewriting(&self) -> Result<Rewriting<'_>, AnalysisError> {
        match &self.aim {
            Aim::Connection(connection) => Rewriting::of_connection(&self.network, connection),
            Aim::Supply(sources) => Rewriting::fed_by(&self.network, sources),
        }
    }

    /// With every vertex that has a demand as a customer, if it is about supply.
    pub(super) fn problem(&self, rewriting: &Rewriting<'_>) -> Result<Problem, AnalysisError> {
        let mut problem = rewriting.problem()?.without_idle_risks();
        if let Aim::Supply(_) = self.aim {
            let all = self
                .network
                .vertices()
                .zip(demands(&self.network)?)
                .filter(|&(_, demand)| demand > 0.0);
            problem.customers =
                all.map(|((id, _), demand)| rewriting.customer(id, demand)).collect();
        }
        Ok(problem)
    }
}

struct Solved {
    figure: Figure,
    switching: f64,
    approach: Approach,
    ended: Ended,
}

pub(super) struct Objective<'a> {
    pub(super) network: &'a Network,
    pub(super) aim: &'a Aim,
    /// Their method says whether choices are sampled, and then they have the number of scenarios.
    pub(super) options: Options,
    start: Instant,
    pub(super) budget: &'a Budget,
    values: HashMap<Vec<Key>, Value>,
    /// The most that can be lost: the whole demand, or 1.
    pub(super) total: f64,
    /// All the work so far, and that of the last value.
    pub(super) work: Work,
    pub(super) value_work: Work,
    pub(super) evaluations: u64,
    /// How the hardest choice was solved.
    pub(super) approach: Approach,
    /// Whether every value has met the tolerance.
    pub(super) is_sharp: bool,
}

impl<'a> Objective<'a> {
    /// Solves the network as it is, which shows whether its choices have to be sampled.
    pub(super) fn new(
        network: &'a Network,
        aim: &'a Aim,
        asked: &Options,
        budget: &'a Budget,
    ) -> Result<Self, AnalysisError> {
        let (tolerance, total) = match aim {
            Aim::Supply(_) => (SUPPLY_TOLERANCE, demands(network)?.iter().sum()),
            Aim::Connection(_) => (CONNECTION_TOLERANCE, 1.0),
        };
        let mut this = Self {
            network,
            aim,
            budget,
            // Today's terminals are perfect already, and a new source is not.
            options: plan::for_comparing(asked, tolerance).perfect_terminals(false),
            start: Instant::now(),
            values: HashMap::new(),
            total,
            work: 0.0,
            value_work: 0.0,
            evaluations: 1,
            approach: Approach::REDUCTION,
            is_sharp: true,
        };
        let (state, insists) = (this.state(&[])?, asked.method == Method::Sample);
        let may_sample = total > 0.0 && (insists || !(asked.exact || asked.has_tolerance));
        let first = match this.options.clone() {
            options if insists => options.method(Method::Sample).samples(BATCH),
            options if may_sample => options.max_states(TRIAL_STATES.min(asked.max_states)),
            options => options,
        };
        let found = this.solve(&state, &first)?;
        let width = found.figure.bounds().relative_width();
        // These bounds stand if a limit stops all further work.
        this.values.insert(Vec::new(), Value::certified(found.figure));
        if may_sample && (insists || width > first.tolerance) {
            let outcome = this
                .consider_sampling(&state, (!insists).then_some(width))
                .and_then(|()| this.evaluate(&[]));
            match outcome {
                Ok(value) => _ = this.values.insert(Vec::new(), value),
                Err(AnalysisError::Limit(_)) => this.note(&found),
                Err(error) => return Err(error),
            }
        } else {
            this.note(&found);
        }
        Ok(this)
    }

    /// Turns to sampling if, at a cost that a search can bear, that is far closer than bounds of this
    /// `width`. With no width the caller insists on it.
    fn consider_sampling(
        &mut self,
        state: &State<'_>,
        width: Option<f64>,
    ) -> Result<(), AnalysisError> {
        let before = self.work;
        let trial = self.sample(state, TRIAL_SCENARIOS)?;
        let affordable = SAMPLES_A_SEARCH
            .map(|count| TRIAL_SCENARIOS as f64 * SEARCH_EFFORT / count / (self.work - before));
        let imprecision =
            Value::sampled(Interval::new(0.0, 1.0), &trial, 1.0, 0.0).figure.imprecision();
        let needed = TRIAL_SCENARIOS as f64
            * (imprecision / self.options.precision.unwrap_or(Options::DEFAULT_PRECISION)).powi(2);
        let most = if self.options.precision.is_some() {
            SAMPLES_A_SEARCH[0] * affordable[1]
        } else {
            affordable[1]
        };
        let within_reach = imprecision * (TRIAL_SCENARIOS as f64 / most).sqrt();
        if width.is_none_or(|width| SAMPLING_LEAD * within_reach < width) {
            let scenarios = needed.min(most).max(affordable[0].min(AMPLE_SCENARIOS as f64)) as u64;
            let scenarios = self.options.samples.unwrap_or(scenarios.max(TRIAL_SCENARIOS));
            self.options = self
                .options
                .clone()
                .method(Method::Sample)
                .samples(scenarios.div_ceil(BATCH).clamp(4, 1 << 24) * BATCH);
        }
        Ok(())
    }

    /// The scenarios of each sample, if choices are sampled.
    pub(super) fn samples(&self) -> Option<u64> {
        self.options.samples.filter(|_| self.options.method == Method::Sample)
    }

    /// Turns to other scenarios. Those that a choice was picked on would flatter it.
    pub(super) fn redraw(&mut self) {
        self.options.seed = !self.options.seed;
    }

    pub(super) fn known(&self, choice: &[Candidate]) -> Option<&Value> {
        self.values.get(&keys(choice))
    }

    pub(super) fn value(&mut self, choice: &[Candidate]) -> Result<f64, AnalysisError> {
        if let Some(value) = self.known(choice) {
            return Ok(value.point());
        }
        let value = self.evaluate(choice)?;
        self.evaluations += 1;
        Ok(self.values.entry(keys(choice)).or_insert(value).point())
    }

    pub(super) fn evaluate(&mut self, choice: &[Candidate]) -> Result<Value, AnalysisError> {
        let (state, options, before) = (self.state(choice)?, self.time_left()?, self.work);
        let scenarios = self.samples();
        let found = self
            .solve(&state, &if scenarios.is_some() { options.samples(BATCH) } else { options })?;
        plan::uninterrupted(&found.ended)?;
        self.note(&found);
        let value = match scenarios {
            Some(scenarios) => Value::sampled(
                found.figure.bounds(),
                &self.sample(&state, scenarios)?,
                self.total,
                found.switching,
            ),
            None => Value::certified(found.figure),
        };
        self.value_work = self.work - before;
        Ok(value)
    }

    fn solve(&mut self, state: &State<'_>, options: &Options) -> Result<Solved, AnalysisError> {
        let (figure, switching, approach, ended, work) = match &state.aim {
            Aim::Connection(connection) => {
                let found = connection.reliability(&state.network, options)?;
                (
                    found.unreliability_bounds(),
                    0.0,
                    found.approach().clone(),
                    found.ended().clone(),
                    found.states() as Work,
                )
            }
            Aim::Supply(sources) => {
                let (found, work) =
                    supply::supply_with_work(&state.network, sources, None, options)?;
                // Leaving the switching out would pass for a gain.
                if found.omits_switching() && rates(self.network).is_some() {
                    return Err(AnalysisError::Unsupported {
                        what: "switching cannot be counted with a new or renewed link that has no failure rate",
                        instead: "list the candidates, each with a rate and a repair time",
                    });
                }
                (
                    found.expected_loss_bounds(),
                    found.switching_loss(),
                    found.approach().clone(),
                    found.ended().clone(),
                    work,
                )
            }
        };
        self.value_work = work + self.setup_work();
        self.work += self.value_work;
        Ok(Solved {
            figure: Figure::certified(figure, figure.low() == figure.high()),
            switching,
            approach,
            ended,
        })
    }

    fn note(&mut self, found: &Solved) {
        if found.approach.is_wider_than(&self.approach) || self.samples().is_some() {
            self.approach = found.approach.clone().without_edges();
        }
        self.is_sharp &= found.figure.bounds().relative_width() <= self.options.tolerance;
    }

    fn sample(&mut self, state: &State<'_>, scenarios: u64) -> Result<Vec<f64>, AnalysisError> {
        let (rewriting, today) = (state.rewriting()?, probabilities(self.network)?);
        let draws = [scenarios, self.options.seed];
        let (shares, work) = plan::sample_changed(
            &today,
            &rewriting,
            &state.problem(&rewriting)?,
            draws,
            self.budget,
        )?;
        self.work += work;
        Ok(shares)
    }

    pub(super) fn setup_work(&self) -> Work {
        SETUP_COST * (self.network.vertex_count() + self.network.edge_count()) as f64
    }

    pub(super) fn state(&self, choice: &[Candidate]) -> Result<State<'a>, AnalysisError> {
        let mut network = Cow::Borrowed(self.network);
        choice.iter().try_for_each(|own| own.action.apply(network.to_mut()))?;
        Ok(State {
            network,
            aim: self.aim.with_sources(choice.iter().filter_map(|own| own.action.source())),
        })
    }

    /// The options for one more step. Small ones do not read the clock themselves.
    pub(super) fn time_left(&self) -> Result<Options, LimitError> {
        self.budget.report("trying choices", self.values.len(), None, 0)?;
        let limits = self.options.get_limits().clone().less_spent(self.start.elapsed());
        Ok(self.options.clone().limits(limits))
    }
}

fn keys(choice: &[Candidate]) -> Vec<Key> {
    let mut keys: Vec<_> = choice.iter().map(|own| own.key).collect();
    keys.sort_unstable();
    keys
}
