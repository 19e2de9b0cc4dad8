//! The loop and the race, with made-up refiners whose spread is a power of their work.

use std::cell::Cell;

use netrel_bdd::{Cancel, Limit, Limits};

use super::{super::race::Race, *};
use crate::Options;

struct Closer {
    spread: f64,
    tolerance: f64,
    /// Why it says that it ends, at the tolerance.
    ends_as: Ended,
}

impl Goal for Closer {
    type Found = f64;

    fn absorb(&mut self, spread: f64, _: &mut Job<'_>) -> Result<(), AnalysisError> {
        self.spread = self.spread.min(spread);
        Ok(())
    }

    fn target(&self, _: &Job<'_>) -> Target {
        if self.spread <= self.tolerance {
            Target::Break(self.ends_as.clone())
        } else {
            Target::Continue(self.tolerance)
        }
    }
}

/// Each round costs twice the last.
#[derive(Default)]
struct MadeUp {
    power: i32,
    rounds: i32,
    last_round: Option<i32>,
    /// What happens in place of a round after the last.
    runs_out_of_memory: bool,
    cancels: Option<Cancel>,
    is_outsider: bool,
    /// The spread that it gives only when it is told to finish.
    put_off: Option<f64>,
    work: Rc<Cell<Work>>,
}

impl Refiner<f64> for MadeUp {
    fn next_cost(&self, _: &Job<'_>) -> Option<Work> {
        (self.runs_out_of_memory || self.last_round != Some(self.rounds))
            .then(|| 2f64.powi(self.rounds))
    }

    fn round(&mut self, _: f64, job: &mut Job<'_>) -> Result<Round<f64>, AnalysisError> {
        if self.last_round == Some(self.rounds) {
            return Err(job.budget.out_of_memory().into());
        }
        let cost = 2f64.powi(self.rounds);
        (job.work, self.rounds) = (job.work + cost, self.rounds + 1);
        self.work.set(self.work.get() + cost);
        self.cancels.iter().filter(|_| self.rounds == 3).for_each(Cancel::cancel);
        Ok(Round { found: Some(cost.powi(-self.power)), spread: cost.powi(-self.power) })
    }

    fn finish(&mut self, _: &mut Job<'_>) -> Result<Option<f64>, AnalysisError> {
        Ok(self.put_off)
    }

    fn is_outsider(&self) -> bool {
        self.is_outsider
    }
}

fn closing(power: i32) -> MadeUp {
    MadeUp { power, ..MadeUp::default() }
}

/// Why a race towards 1e-12 ends, the spread that it reaches, and each entrant's share of the work.
fn run<const N: usize>(
    entrants: [MadeUp; N],
    options: &Options,
    effort: Work,
) -> (Ended, f64, [f64; N]) {
    let (budget, works) = (options.start(), entrants.each_ref().map(|own| Rc::clone(&own.work)));
    let mut job = Job { effort, ..Job::new(options, &budget) };
    let mut race = entrants.into_iter().fold(Race::new(), Race::with);
    let mut goal = Closer { spread: 1.0, tolerance: 1e-12, ends_as: Ended::Met };
    let ended = refine(&mut goal, &mut race, &mut job).unwrap();
    (ended, goal.spread, works.map(|work| work.get() / job.work))
}

#[test]
fn the_fastest_goes_on_and_the_others_keep_a_small_share() {
    for fastest in 0..3 {
        let entrants =
            std::array::from_fn::<_, 3, _>(|place| closing(if place == fastest { 3 } else { 1 }));
        let (ended, _, shares) = run(entrants, &Options::new(), Work::INFINITY);
        assert_eq!(ended, Ended::Met);
        assert!(shares[fastest] > 0.85 && shares.iter().all(|&share| share > 0.01), "{shares:?}");
    }
}

#[test]
fn an_outsider_leads_only_once_it_is_far_ahead() {
    let outsider = |power| MadeUp { is_outsider: true, ..closing(power) };
    assert!(run([outsider(2), closing(2)], &Options::new(), Work::INFINITY).2[0] < 0.1);
    assert!(run([outsider(3), closing(1)], &Options::new(), Work::INFINITY).2[0] > 0.8);
}

#[test]
fn another_takes_over_from_one_that_can_go_no_further() {
    for runs_out_of_memory in [false, true] {
        let brief = MadeUp { last_round: Some(4), runs_out_of_memory, ..closing(4) };
        assert_eq!(run([brief, closing(2)], &Options::new(), Work::INFINITY).0, Ended::Met);
    }
}

#[test]
fn every_end_keeps_the_best_and_names_its_cause() {
    let (options, cancel) = (Options::new(), Cancel::new());
    let brief =
        |runs_out_of_memory| MadeUp { last_round: Some(3), runs_out_of_memory, ..closing(1) };
    let cancelling = MadeUp { cancels: Some(cancel.clone()), ..closing(1) };
    let outcomes = [
        run([brief(false)], &options, Work::INFINITY),
        run([brief(false)], &options.clone().max_states(9), Work::INFINITY),
        run([closing(1)], &options, 10.0),
        run([brief(true)], &options, Work::INFINITY),
        run([cancelling], &options.clone().limits(Limits::new().cancel(cancel)), Work::INFINITY),
    ];
    assert!(outcomes.iter().all(|&(_, spread, _)| spread == 0.25));
    let [stuck, capped, spent, full, cancelled] = outcomes.map(|(ended, ..)| ended);
    assert_eq!([stuck, capped, spent], [Ended::NoAlgorithm, Ended::Effort, Ended::Effort]);
    let limits = [full, cancelled].map(|ended| ended.limit().map(netrel_bdd::LimitError::limit));
    assert!(matches!(limits, [Some(Limit::Memory(_)), Some(Limit::Cancelled)]));
    assert_eq!(run([closing(1)], &options, 0.0).2, [1.0], "the first round is free");
}

#[test]
fn what_was_put_off_is_done_unless_the_tolerance_is_met() {
    for (ends_as, spread) in [(Ended::Met, 0.25), (Ended::Precise, 1e-9)] {
        let options = Options::new();
        let (budget, mut goal) = (options.start(), Closer { spread: 1.0, tolerance: 0.3, ends_as });
        let mut refiner = MadeUp { put_off: Some(1e-9), ..closing(1) };
        let ended = refine(&mut goal, &mut refiner, &mut Job::new(&options, &budget)).unwrap();
        assert_eq!((ended, goal.spread), (goal.ends_as, spread));
    }
}
