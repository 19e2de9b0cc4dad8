//! Every constant that steers the planner. None of them bears on whether an answer is right.
//!
//! A figure after "Halved" or "doubled" is the worst growth in the states of five runs of `reliability`
//! when just that constant is changed. The runs are on power grids of 4,020 and 4,661 buses, a world
//! backbone, a European one with ducts, and a 20x20 grid. "Flat" means that none moved by more than a
//! tenth. A constant with no figure was set by reasoning, or bears on none of those runs.

/// Effort, in units of the time that an exact sweep takes for one state: about 10 ns. Every choice
/// goes by this and never by the clock, so that it is the same on every run.
pub(crate) type Work = f64;

// What things cost, as work.

/// A pair of rows that a tree joins.
pub(super) const PAIR_COST: Work = 3.0; // Halved: 1.1x, doubled: 1.5x.
/// Finding a tree, for each edge.
pub(super) const ELIMINATION_COST: Work = 100.0; // Flat.
/// Ordering the edges for a sweep, for each edge.
pub(super) const ORDERING_COST: Work = 500.0; // Halved: 1.5x, doubled: 1.0x.
/// A state of a sweep that has to choose which to keep.
pub(super) const THINNING_COST: Work = 2.0; // Halved: 1.5x, doubled: 1.1x.
/// The part of a state's cost that is the same at any size, as a number of bytes.
pub(super) const STATE_OVERHEAD: usize = 32;
/// A cell of a dense sweep, and a look at a half while its cells are counted.
pub(super) const CELL_COST: Work = 0.07;
pub(super) const HALF_COST: Work = 5.0;
/// A state that is compiled into a diagram and measured.
pub(super) const DIAGRAM_STATE_COST: Work = 6.0;
/// An edge that contraction looks at.
pub(super) const LOOK_COST: Work = 0.5;
/// Reducing, for each component.
pub(super) const REDUCTION_COST: Work = 10.0;
/// Setting up one of many questions, for each component.
pub(crate) const SETUP_COST: Work = 100.0;
/// A state of a hop count's sweep.
pub(super) const HOP_STATE_COST: Work = 40.0;
/// A state of a sweep for the size of an outage.
pub(super) const LOSS_STATE_COST: Work = 8.0;
/// A vertex that factoring searches.
pub(super) const FACTORING_COST: Work = 4.0;

// Exact answers.

/// A sweep of this much work is made at once.
pub(super) const TRIVIAL: Work = 4e4;
/// A sweep of this much work is over before other bounds, or a tree, would be of any use.
pub(super) const INSTANT: Work = 1e6;
/// An exact answer is worth this much work: about half a second.
pub(super) const CHEAP: Work = 4e7; // Flat.
/// On a long network, both of those grow to this much for each edge.
pub(super) const LINEAR_COST: Work = 1536.0;
/// The shares of an exact sweep's time that go to bounds beforehand.
pub(super) const PREVIEW_SHARES: [f64; 2] = [1.0 / 512.0, 1.0 / 32.0];
/// The tree's forecast is less sure than a sweep's, so it has to promise this many times less work.
pub(super) const TREE_HANDICAP: f64 = 4.0; // Flat.
/// Exact joins are quadratic, and beyond this width or this many pairs take hours.
pub(super) const NARROW_TREE: usize = 16;
pub(super) const MOST_PAIRS: f64 = 1e11;
/// With so few edges, any attempt is quick.
pub(super) const FEW_EDGES: usize = 64;
/// A forecast that is this many times the limit is beyond doubt.
pub(super) const HOPELESS: f64 = 1e2;
/// Fewer bytes than any state takes.
pub(super) const STATE_BYTES: f64 = 16.0;
/// An exact diagram that the caller did not insist on is given up at this size.
pub(super) const EXACT_DIAGRAM_BYTES: usize = 1 << 30;
/// A hop count whose greedy order is wider than this has no cheap sweep.
pub(super) const NARROW_HOPS: usize = 8;
/// From this tolerance on, a hop count's sweep has to be much cheaper.
pub(super) const LOOSE_HOPS: f64 = 1e-6;

// The dense sweep.

/// With fewer states for each edge, the hashed sweep is over as soon.
pub(super) const LEAST_DENSE: f64 = 2500.0;
/// The most that the search for a layout keeps for each vertex, and the vertices for which that is not counted.
pub(super) const LAYOUT_BYTES: usize = 4096;
pub(super) const FREE_LAYOUT: usize = 1 << 10;
/// The search for an order may take this share of the hashed sweep's time.
pub(super) const DENSE_ORDERING_SHARE: f64 = 0.06;
/// A layout with more crossings than this has them from its graph, and no other order is tried.
pub(super) const CURABLE_CROSSINGS: u32 = 6;
/// Full matrices take about this many looks for the root of their cells times their edges. Counting is given up
/// at so many times that, or with crossings at this share of the work that it would save.
pub(super) const LOOKS_PER_ROOT: f64 = 2.5;
pub(super) const LOOK_MARGIN: f64 = 4.0;
pub(super) const COUNTING_SHARE: f64 = 1.0 / 12.0;
/// It takes over from bounds once their next round would cost this share of it.
pub(super) const TAKEOVER_SHARE: f64 = 1.0 / 32.0;

// Diagrams.

/// A part with no more slots than this has too few states to be worth a forecast or a cap.
pub(super) const SLIM_FRONTIER: usize = 4;
/// Cuts and paths of up to this size are found from a truncated diagram, in which a state with one
/// component too many has this mass. Larger sizes would bring that too near to underflow.
pub(super) const NEAR_SIZE: usize = 12;
pub(super) const EXCESS_MASS: f64 = 1e-280;

// Rounds.

/// How many times the effort of one round the next has, and the same while the goal is far off.
pub(super) const GROWTH: f64 = 4.0; // Halved: 1.6x, doubled: 3.3x.
pub(super) const FAST_GROWTH: f64 = 8.0; // Halved: 1.6x, doubled: 1.3x.
/// From this many states or pairs on, a round takes seconds, and effort grows more gently.
pub(super) const LARGE_TABLE: usize = 1 << 16; // Flat.
/// Bounds that are this many times their target are far from it.
pub(super) const FAR: f64 = 30.0; // Flat.
/// Figures with no certified bounds, such as frequencies, aim at this many times the tolerance.
pub(super) const SLACK: f64 = 10.0;
/// The states on a level of the first sweep, unless that would touch more than this many bytes.
pub(super) const FIRST_CAP: usize = 256; // Halved: 2.0x, doubled: 2.0x.
pub(super) const FIRST_SWEEP_BYTES: usize = 1 << 28;
/// The fewest states on a level of a diagram, or of a sweep that samples.
pub(super) const FIRST_DIAGRAM_CAP: usize = 64;
/// The pairs of rows that a join may form in the first round, and in any.
pub(super) const FIRST_PAIRS: usize = 1 << 10; // Halved: 1.5x, doubled: 1.9x.
pub(super) const MOST_JOIN_PAIRS: usize = 1 << 28;
/// About the pairs that it takes to make one distinct row.
pub(super) const PAIRS_PER_ROW: usize = 4;
/// The tree's first threshold, as a share of the spread aimed at for each pair. A pass drops about
/// the threshold times ten times the pairs of its largest join.
pub(super) const FIRST_THRESHOLD: f64 = 1.0 / 32.0; // Flat.
/// Passes down drop more than the pass up, so it aims this many times closer than it has to. They begin
/// once they could succeed: waiting for the aim made importance on a 4,661-bus grid 1.7 times as slow.
pub(super) const DOWN_MARGIN: f64 = 2.0;
/// A round aims at no less than this share of the last one's spread.
pub(super) const MOST_GAIN: f64 = 1e-3; // Flat.
/// Factoring's lowest threshold, which is still clear of underflow.
pub(super) const LEAST_THRESHOLD: f64 = 1e-290;
/// Bounds further apart than this, relative to their size, get an estimate from this cap on.
pub(super) const WIDE_BOUNDS: f64 = 1e-3;
pub(super) const FIRST_ESTIMATE_CAP: usize = 1 << 10;

// The race. Each share is of the leader's work.

/// That of one that has no bounds yet, unless the leader is on course to finish.
pub(super) const NEWCOMER_SHARE: f64 = 1.0 / 2.0; // Halved: 1.0x, doubled: 1.5x.
/// That of one whose bounds were within `CLOSE` times the leader's.
pub(super) const CLOSE_SHARE: f64 = 1.0 / 4.0; // Flat.
pub(super) const CLOSE: f64 = 8.0; // Flat.
/// That of any other, and of each order in a trial.
pub(super) const SMALL_SHARE: f64 = 1.0 / 16.0; // Halved: 1.0x, doubled: 1.2x.
/// An outsider has to be this many times closer to lead. On a 30x30 grid the tree starts ten times
/// closer than the sweep, and is overtaken within two seconds.
pub(super) const OUTSIDER_HANDICAP: f64 = 100.0; // Flat.
/// A part whose bounds are this many times closer than the widest part's can wait.
pub(super) const CAN_WAIT: f64 = 16.0; // Flat.

// Contraction.

/// The share of the spread that is left which the next stage's contraction may have as its error.
pub(super) const STAGE_RATIO: f64 = 1e-4; // Flat.
/// A stage is skipped if its allowance is within this many times the goal.
pub(super) const SKIP: f64 = 1e3; // Flat.
/// The last stage's contraction gets most of the goal, since the width falls steeply with it.
pub(super) const CONTRACTION_SHARE: f64 = 0.75; // Halved: 1.2x, a quarter more: 1.1x.
/// No stage is given up before this much work.
pub(super) const LEAST_PATIENCE: Work = 2e7; // Flat.
/// A contraction that absorbs no more than this share of the edges is not worth starting afresh for.
pub(super) const LEAST_ABSORBED: f64 = 0.01; // Halved: 1.8x, doubled: 1.0x.
/// For one of many sources, a tree of up to this width is not contracted.
pub(super) const UNCONTRACTED_WIDTH: usize = 12;

// Orders.

/// The search for an order may take this share of the sweep's time.
pub(super) const ORDERING_SHARE: f64 = 0.25; // Flat.
/// The first search assumes this many states on a level, and from there on other orders are tried.
pub(super) const TRIAL_CAP: usize = 1 << 12; // Halved: 1.0x, doubled: 1.0x.
/// A wider frontier gets a trial before its second round too: working outwards may be far better.
pub(super) const WIDE_FRONTIER: usize = 32; // Flat.
/// Up to this many edges, a whole search is too quick to be worth avoiding.
pub(super) const QUICK_SEARCH_EDGES: usize = 512;
/// No search brings a greedy order of more states than this within reach of an exact sweep.
/// The largest gain seen, on a water network, was a factor of 1e9.
pub(super) const WIDE_STATES: f64 = 1e20;
/// The states that each of a hop count's orders may make in the first round of its trial, and in the
/// last; and the most orders that join at once.
pub(super) const HOP_TRIAL_STATES: [f64; 2] = [2048.0, 524_288.0];
pub(super) const HOP_ENTRANTS: usize = 6;

// Questions with a fixed effort.

/// Approximate importance: a few seconds.
pub(super) const IMPORTANCE_EFFORT: Work = 1.5e8;
/// What each source of `pairs` may take at first.
pub(super) const FIRST_SOURCE_EFFORT: Work = 3e6;
/// After this much work, a search for investments settles for what it has.
pub(crate) const SEARCH_EFFORT: Work = 4e8;
/// Gains only rule links out, so they need few digits.
pub(super) const GAINS_TOLERANCE: f64 = 1e-5;
/// The states and the tolerance for each set of terminals that is compared, and the states for the answer.
pub(super) const CHOICE_STATES: usize = 1 << 19;
pub(super) const CHOICE_TOLERANCE: f64 = 1e-4;
pub(super) const ANSWER_STATES: usize = 1 << 24;

// Sampling.

/// A step on one batch of scenarios, and setting an experiment up, for each edge.
pub(super) const OPERATION_COST: Work = 0.15;
pub(super) const EXPERIMENT_COST: Work = 100.0;
/// The scenarios of the first round.
pub(super) const FIRST_SCENARIOS: f64 = 4096.0;
/// Bounds are on course if they would close within this much work for each minute of the time limit.
pub(super) const HORIZON: Work = 6e9;
/// Bounds close ever faster, so their pace so far is taken this many times over.
pub(super) const OPTIMISM: f64 = 1.5;
/// The share of the horizon that sampling may take for a precision that the caller did not ask for.
pub(super) const SAMPLING_SHARE: f64 = 1.0 / 8.0;

// Memory.

/// About what contraction, a tree, a hop count or a selection keeps for each component, and how many
/// components fit into what the program may take outside the budget.
pub(super) const COMPONENT_BYTES: usize = 256;
pub(super) const FREE_COMPONENTS: usize = 1 << 14;
/// About what a block of a diagram takes besides its edges.
pub(super) const BLOCK_BYTES: usize = 800;

/// A plan that is kept meets a tolerance so many times tighter, to leave room for higher rates.
pub(super) const HEADROOM: f64 = 30.0;
