//! What all answers share: one trait, a line of text, and a serde form.

mod display;
#[cfg(feature = "serde")]
mod form;

use std::fmt::Display;

use netrel_bdd::LimitError;

#[cfg(feature = "serde")]
pub use form::Named;

use crate::{
    Approach, Basis, Ended, HopBounds, Hops, Importance, Life, MinimalSets, Pairs, Polynomial,
    Reliability, Selection, SetListing, Shortfall, Supply, Survival, Upgrade,
};

mod private {
    /// Keeps other crates from implementing `Answer`, so that it can gain methods.
    pub trait Sealed {}
}

/// What every answer says of itself. It is displayed as one line, with only the digits that are known.
///
/// ```
/// use netrel_analysis::{Answer, Basis, Options, reliability, supply};
///
/// fn log(answer: &dyn Answer) -> String {
///     format!("{answer} [{}, since {}]", answer.basis(), answer.ended())
/// }
///
/// let mut ring = netrel_graph::generate::ring(3)?;
/// ring.fill_edge_probabilities("0.5".parse()?);
/// let (all, options) = (ring.all_vertices(), Options::new());
/// let line = log(&reliability(&ring, &all, &options)?);
/// assert_eq!(line, "reliability 0.5, unreliability 0.5 [exact, since the answer is exact]");
/// assert!(log(&supply(&ring, &all[..1], &options)?).starts_with("expected loss 0.75 of 3"));
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
pub trait Answer: Display + private::Sealed {
    /// What it rests on.
    fn basis(&self) -> Basis;

    /// How it was reached.
    fn approach(&self) -> &Approach;

    /// Why the work ended.
    fn ended(&self) -> &Ended;

    /// The scenarios behind an estimate.
    fn samples(&self) -> Option<u64>;

    /// Whether a probability in it is above 0 but below 1e-300, so that its digits are lost.
    fn underflowed(&self) -> bool;

    /// The limit that stopped the work, if one did.
    fn stopped(&self) -> Option<&LimitError> {
        self.ended().limit()
    }
}

/// Each type with its basis, approach, ending, samples and underflow.
macro_rules! answers {
    ($own:ident; $($name:ty: $basis:expr, $approach:expr, $ended:expr, $samples:expr, $underflow:expr;)*) => {$(
        impl private::Sealed for $name {}

        #[allow(unused_variables, reason = "some say the same of every answer")]
        impl Answer for $name {
            fn basis(&self) -> Basis {
                let $own = self;
                $basis
            }

            fn approach(&self) -> &Approach {
                let $own = self;
                $approach
            }

            fn ended(&self) -> &Ended {
                let $own = self;
                $ended
            }

            fn samples(&self) -> Option<u64> {
                let $own = self;
                $samples
            }

            fn underflowed(&self) -> bool {
                let $own = self;
                $underflow
            }
        }
    )*};
}

answers! {
    a;
    Supply: a.basis(), a.approach(), a.ended(), a.samples(), a.underflowed();
    Shortfall: a.basis(), a.approach(), a.ended(), a.samples(), a.underflowed();
    Importance: a.basis(), a.approach(), a.ended(), a.samples(), a.underflowed();
    Pairs: a.basis(), a.approach(), a.ended(), a.samples(), a.underflowed();
    Life: a.basis(), a.approach(), a.ended(), a.samples(), a.underflowed();
    HopBounds: a.basis(), a.approach(), a.ended(), a.samples(), a.exact().is_some_and(Hops::underflowed);
    Reliability: a.basis(), a.approach(), a.ended(), a.estimate().map(crate::Estimate::samples), a.underflowed();
    Selection: a.reliability().basis(), a.approach(), a.ended(), a.reliability().samples(), a.reliability().underflowed();
    Upgrade: a.basis(), a.approach(), a.ended(), a.samples(), false;
    SetListing: Basis::Exact, &a.approach, &a.ended, None, false;
    MinimalSets: Basis::Exact, a.approach(), &Ended::Exact, None, false;
    Polynomial: Basis::Exact, a.approach(), &Ended::Exact, None, false;
    Survival: Basis::Exact, a.approach(), &Ended::Exact, None, a.underflowed();
    Hops: Basis::Exact, &a.approach, &Ended::Exact, None, a.underflowed();
}
