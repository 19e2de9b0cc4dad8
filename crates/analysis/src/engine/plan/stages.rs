//! How much error contraction may bring, stage by stage.
//!
//! A coarse contraction melts most of a network, and gives rough bounds at once. Each stage then
//! allows a fraction of the spread that is left, until the last one fits the goal.

/// That fraction, so long as no stage has been given up.
const RATIO: f64 = 1e-4;
/// A stage is skipped if the goal is within this power of the fraction.
const NEAR_GOAL: f64 = 1.75;
/// In the last stage contraction gets most of the goal, since the width falls steeply with it.
const CONTRACTION_SHARE: f64 = 0.75;
/// A stage is given up for a coarser one if it is still `FAR` times wider than it aims to be after
/// `PATIENCE` times the work of the last that finished, and at least `LEAST_PATIENCE`.
const FAR: f64 = 30.0;
const PATIENCE: f64 = 4.0;
const LEAST_PATIENCE: f64 = 2e7;
/// Stages closer together than this fraction are not worth their restarts.
const COARSEST_RATIO: f64 = 0.1;

pub(super) struct Stages {
    /// The largest allowance at which a stage was given up, or 0.
    too_fine: f64,
    /// The error that this stage's contraction may have.
    allowance: f64,
    /// The spread at the start of this stage.
    first_spread: f64,
    /// The work of the last stage that met its target, of all earlier stages, and of this one.
    finished_work: f64,
    earlier_work: f64,
    work: f64,
    is_patient: bool,
}

impl Stages {
    pub(super) fn new() -> Self {
        let (allowance, first_spread) = (f64::INFINITY, f64::INFINITY);
        Self {
            too_fine: 0.0,
            allowance,
            first_spread,
            finished_work: 0.0,
            earlier_work: 0.0,
            work: 0.0,
            is_patient: true,
        }
    }

    pub(super) fn add_work(&mut self, work: f64) {
        self.work += work;
    }

    pub(super) fn total_work(&self) -> f64 {
        self.earlier_work + self.work
    }

    /// The spread that the algorithms aim at in this stage, beside a contraction of this `error`.
    pub(super) fn target(&self, goal: f64, error: f64) -> f64 {
        let target = if self.allowance <= goal { goal - error } else { self.allowance };
        target.min(self.first_spread / 2.0)
    }

    /// Gives this stage up at the next chance, unless it is near its target or no coarser one is left.
    pub(super) fn lose_patience(&mut self) {
        self.is_patient = false;
    }

    /// The next stage's allowance, if it is time for one.
    ///
    /// `spread` is that of the best bounds, and `reached` what the algorithms leave in this stage.
    pub(super) fn advance(
        &mut self,
        spread: f64,
        reached: f64,
        goal: f64,
        error: f64,
    ) -> Option<f64> {
        let (target, spread) = (self.target(goal, error), spread.min(1.0));
        let leaves_room = |allowance: f64| allowance < COARSEST_RATIO.powi(2) * spread;
        let is_stuck = reached > FAR * target
            && (!self.is_patient || self.work > LEAST_PATIENCE.max(PATIENCE * self.finished_work))
            && leaves_room(self.allowance);
        self.allowance = if reached <= target {
            self.finished_work = self.work;
            let finer = if self.too_fine > 0.0 {
                spread * (self.too_fine / spread).sqrt().min(COARSEST_RATIO)
            } else if spread * RATIO.powf(NEAR_GOAL) < goal {
                0.0
            } else {
                spread * RATIO
            };
            finer.max(goal * CONTRACTION_SHARE).min(spread.min(self.allowance) / 4.0)
        } else if is_stuck {
            self.too_fine = self.allowance;
            spread * (self.too_fine / spread).sqrt().max(RATIO.sqrt())
        } else {
            return None;
        };
        (self.first_spread, self.earlier_work, self.work) = (spread, self.total_work(), 0.0);
        self.is_patient = true;
        Some(self.allowance)
    }
}
