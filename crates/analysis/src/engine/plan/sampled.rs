//! Sampling beside a goal's certified bounds, and when that may end the work.
//!
//! While the bounds are on course to meet the tolerance, sampling has a small share of the work, so that
//! a limit leaves an estimate. Once they are not, it leads for as long as the precision is within its
//! reach. Bounds that may never close are then given up, unless the caller asked for their digits.

use super::{
    exact,
    job::{Job, Work, working_memory},
    race::Race,
    refine::{Goal, Refiner, Target, refine},
    tuning::{
        CLOSE_SHARE, EXPERIMENT_COST, FAST_GROWTH, FIRST_SCENARIOS, GROWTH, HORIZON,
        OPERATION_COST, OPTIMISM, SAMPLING_SHARE, SLACK, SMALL_SHARE,
    },
};
use crate::{
    AnalysisError, Method, Options,
    engine::{
        enclosure::{Figure, Guess},
        ended::Ended,
        sampling::{BATCH, Experiment, Sample},
    },
};

/// A goal whose figures can be estimated too.
pub(super) trait Sampled: Goal {
    type Experiment: Experiment;

    /// The edges that a scenario has.
    fn size(&self) -> usize;

    fn experiment(&self, job: &Job<'_>) -> Result<Self::Experiment, AnalysisError>;

    fn accuracy(&self, sample: Option<&Sample<Self::Experiment>>) -> Accuracy;
}

/// How well the worst of a goal's main figures is known.
#[derive(Clone, Copy, Default)]
pub(super) struct Accuracy {
    /// The distance between its bounds, relative to the lower one.
    pub(super) gap: f64,
    /// How far the truth may be from its value, as a share of that.
    pub(super) imprecision: f64,
    /// Whether an estimate says more than the bounds do, on any of the figures.
    pub(super) is_estimated: bool,
}

impl Accuracy {
    pub(super) fn of(figures: impl IntoIterator<Item = Figure>) -> Self {
        figures.into_iter().fold(Self::default(), |all, figure| {
            let (bounds, interval) = (figure.bounds(), figure.interval());
            let width = bounds.high() - bounds.low();
            let gap =
                if bounds.low() > 0.0 { width / bounds.low() } else { f64::from(width > 0.0) };
            Self {
                gap: all.gap.max(gap),
                imprecision: all.imprecision.max(figure.imprecision()),
                is_estimated: all.is_estimated || interval.high() - interval.low() < width / 2.0,
            }
        })
    }

    /// With a frequency too, which the bounds leave in this `doubt`. It may be several times less precise.
    pub(super) fn with_frequency(self, doubt: f64, guess: Option<Guess>) -> Self {
        let sampled = guess.map_or(doubt, Guess::imprecision);
        Self {
            gap: self.gap.max(doubt / SLACK),
            imprecision: self.imprecision.max(doubt.min(sampled) / SLACK),
            is_estimated: self.is_estimated || sampled < doubt / 2.0,
        }
    }
}

pub(super) struct Outcome<E> {
    pub(super) ended: Ended,
    /// What was sampled, if that adds to the bounds or the caller asked for it.
    pub(super) sample: Option<Sample<E>>,
    pub(super) has_sampled: bool,
}

impl<E> From<Ended> for Outcome<E> {
    fn from(ended: Ended) -> Self {
        Self { ended, sample: None, has_sampled: false }
    }
}

/// As [`refine`], with sampling where the bounds need it.
pub(super) fn refine_or_sample<G: Sampled>(
    goal: &mut G,
    refiner: &mut dyn Refiner<G::Found>,
    job: &mut Job<'_>,
) -> Result<Outcome<G::Experiment>, AnalysisError> {
    let mut both = Beside {
        goal,
        sample: None,
        work: 0.0,
        has_failed: false,
        course: Vec::new(),
        ended: None,
    };
    let mut none = Race::new();
    let ended = refine(&mut both, if job.only_samples() { &mut none } else { refiner }, job)?;
    let sample =
        both.sample.filter(|own| own.has_estimate() && !matches!(ended, Ended::Exact | Ended::Met));
    let (has_sampled, is_wanted) =
        (sample.is_some(), job.only_samples() || job.options.samples.is_some());
    let is_better = |own: &Sample<_>| {
        let [with, without] = [Some(own), None].map(|sample| goal.accuracy(sample));
        with.is_estimated || with.imprecision < without.imprecision
    };
    let ended = match (ended, &job.stop) {
        // More memory might have closed the bounds.
        (Ended::Precise | Ended::Drawn | Ended::Effort, Some(stop)) => Ended::Limit(stop.clone()),
        (Ended::NoAlgorithm, _) if job.only_samples() => Ended::Effort,
        (ended, _) => ended,
    };
    Ok(Outcome { ended, sample: sample.filter(|own| is_wanted || is_better(own)), has_sampled })
}

struct Beside<'g, G: Sampled> {
    goal: &'g mut G,
    sample: Option<Sample<G::Experiment>>,
    /// That of sampling, which the job's does not include.
    work: Work,
    has_failed: bool,
    /// The job's work and the goal's gap, after each round.
    course: Vec<(Work, f64)>,
    ended: Option<Ended>,
}

impl<G: Sampled> Goal for Beside<'_, G> {
    type Found = G::Found;

    fn absorb(&mut self, found: G::Found, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        self.goal.absorb(found, job)
    }

    fn target(&self, job: &Job<'_>) -> Target {
        let target = self.goal.target(job)?;
        self.ended.clone().map_or(Target::Continue(target), Target::Break)
    }

    fn take_turn(&mut self, cost: Option<Work>, job: &mut Job<'_>) -> Result<bool, AnalysisError> {
        let options = job.options;
        let may_sample = options.wants_estimate
            && !options.exact
            && matches!(options.method, Method::Auto | Method::Sample);
        if !may_sample || job.is_halted() || self.goal.target(job).is_break() {
            return Ok(false);
        }
        let accuracy = self.goal.accuracy(self.sample.as_ref().filter(|own| own.has_estimate()));
        if self.course.last().is_none_or(|&(work, _)| work < job.work) {
            self.course.push((job.work, accuracy.gap));
        }
        // About how many times more scenarios it takes: that many at least, and its square at most.
        let shortfall = options
            .samples
            .map_or(accuracy.imprecision / precision(job), |all| all as f64 / self.drawn());
        let (upcoming, cheap) = (cost.map(|cost| job.work + cost), exact::cheap(self.goal.size()));
        // With an estimate in hand, nobody wants to wait long for bounds.
        let patience = if shortfall <= 1.0 && accuracy.is_estimated {
            FAST_GROWTH * cheap
        } else {
            horizon(job)
        };
        let is_off_course =
            upcoming.is_none_or(|work| work > cheap && !self.reaches(options.tolerance, patience));
        let may_end = is_off_course
            && (job.only_samples() || !options.has_tolerance && options.order.is_auto());
        let reach = reach(upcoming.is_some(), job);
        job.is_sampling_enough = !(options.has_tolerance || self.has_failed)
            && self.work * shortfall * shortfall <= reach;
        let share = match upcoming {
            _ if may_end && shortfall <= 1.0 => CLOSE_SHARE * job.work.min(cheap),
            None => job.work.max(cheap).min(reach),
            Some(work) if is_off_course => CLOSE_SHARE * work,
            Some(_) => SMALL_SHARE * job.work,
        };
        let (scenarios, own_cost) = self.next_round(shortfall, options);
        let is_due = self.work + own_cost <= share;
        let takes_turn = if shortfall > 1.0 {
            is_due || is_off_course && (self.drawn() == 0.0 || self.work * shortfall <= reach)
        } else {
            // The main figure is known, but the rest of its share still sharpens the rows.
            is_due && may_end && accuracy.is_estimated && options.samples.is_none()
        };
        if takes_turn && !self.has_failed {
            let outcome = self.draw(scenarios, job);
            self.has_failed = job.survive(outcome)?.is_none();
            return Ok(true);
        }
        self.ended = self.reason_to_end(shortfall <= 1.0, accuracy, job).filter(|_| may_end);
        Ok(false)
    }
}

fn precision(job: &Job<'_>) -> f64 {
    job.options.precision.unwrap_or(Options::DEFAULT_PRECISION)
}

/// Whether the caller has said how closely to sample.
pub(super) fn is_asked_for(job: &Job<'_>) -> bool {
    job.options.precision.is_some() || job.options.samples.is_some()
}

/// It goes by whole minutes, so that a limit which the clock has shortened changes no choice.
fn horizon(job: &Job<'_>) -> Work {
    HORIZON * (job.options.limits.get_time().as_secs() / 60).max(1) as f64
}

/// The most work that sampling may lead for. It matters whether the bounds `can_go_on`.
fn reach(can_go_on: bool, job: &Job<'_>) -> Work {
    match (is_asked_for(job), can_go_on) {
        (true, false) => Work::INFINITY,
        (true, true) => horizon(job),
        _ if job.is_capped() => job.work,
        _ => job.effort.min(SAMPLING_SHARE * horizon(job)),
    }
}

impl<G: Sampled> Beside<'_, G> {
    fn drawn(&self) -> f64 {
        self.sample.as_ref().map_or(0, Sample::scenarios) as f64
    }

    /// Why to give up bounds that are off course. Those of a fixed effort run to its end, unless an
    /// estimate has overtaken them.
    fn reason_to_end(&self, is_precise: bool, accuracy: Accuracy, job: &Job<'_>) -> Option<Ended> {
        let is_open_ended = job.effort.is_infinite() && !job.is_capped();
        if !is_precise {
            let is_hopeless = job.work > SAMPLING_SHARE * horizon(job)
                && !self.reaches(precision(job), horizon(job));
            return (is_open_ended && is_hopeless && !is_asked_for(job)).then_some(Ended::Effort);
        }
        match job.options.samples {
            Some(_) => Some(Ended::Drawn),
            None => (is_open_ended || accuracy.is_estimated || job.only_samples())
                .then_some(Ended::Precise),
        }
    }

    /// Whether the gap would come down to `target` by the `horizon`, at the pace of the last few rounds.
    fn reaches(&self, target: f64, horizon: Work) -> bool {
        let Some((&(work, gap), earlier)) = self.course.split_last() else { return true };
        let start = earlier.iter().rfind(|own| own.0 * GROWTH * GROWTH <= work).or(earlier.first());
        start.is_none_or(|&(early_work, early_gap)| {
            // Far-off bounds close quickly at first, which says nothing of how they go on.
            let fall = (early_gap.min(1.0) / gap).ln();
            let pace = OPTIMISM * fall / (work / early_work.max(work / GROWTH.powi(3))).ln();
            gap <= target || pace * (horizon / work).max(1.0).ln() >= (gap / target).ln()
        })
    }

    /// The scenarios that there should be after the next round, and what that round would cost.
    fn next_round(&self, shortfall: f64, options: &Options) -> (f64, Work) {
        let (drawn, size) = (self.drawn(), self.goal.size() as f64);
        let growth = if shortfall > 1.0 { shortfall.powf(1.5).clamp(1.125, GROWTH) } else { 2.0 };
        let scenarios =
            options.samples.map_or((growth * drawn).max(FIRST_SCENARIOS), |all| all as f64);
        let each = if drawn > 0.0 {
            self.work / drawn
        } else {
            EXPERIMENT_COST * size / BATCH as f64 / GROWTH
        };
        (scenarios, (scenarios - drawn) * each)
    }

    fn draw(&mut self, scenarios: f64, job: &mut Job<'_>) -> Result<(), AnalysisError> {
        let _memory = working_memory(self.goal.size(), job.budget)?;
        let sample =
            self.sample.take().map_or_else(|| self.goal.experiment(job).map(Sample::new), Ok)?;
        let sample = self.sample.insert(sample);
        let outcome = sample.grow_to(scenarios as u64, job.options.seed, job.budget);
        self.work =
            EXPERIMENT_COST * self.goal.size() as f64 + OPERATION_COST * sample.operations() as f64;
        Ok(outcome?)
    }
}
