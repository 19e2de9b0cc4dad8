//! Each answer in one line, which knows no names.

use std::fmt::{Display, Formatter, Result};

use crate::{
    ExpansionResult, Figure, HopBounds, Hops, Importance, Life, Measure, MinimalSets, Pairs,
    Polynomial, Run, Selection, SetListing, Shortfall, Supply, Survival, Upgrade,
};

fn proof(is_proven: bool) -> &'static str {
    if is_proven { "proven best" } else { "not proven best" }
}

impl Display for Supply {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let total = Figure::certified(self.total_demand().into(), true);
        write!(f, "expected loss {} of {total}", self.expected_loss_figure())?;
        if let Some(indices) = self.by_customers().or_else(|| self.by_demand()) {
            write!(f, ", {} hours a year without supply", indices.saidi_figure())?;
        }
        f.write_str(if self.omits_switching() { ", with switching left out" } else { "" })
    }
}

impl Display for Shortfall {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.points().iter().enumerate().try_for_each(|(place, point)| {
            let gap = if place == 0 { "" } else { "; " };
            write!(
                f,
                "{gap}more than {} cut off with probability {}",
                point.loss(),
                point.probability()
            )
        })
    }
}

impl Display for Importance {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "unreliability {}", self.unreliability_figure())?;
        let first = self.ranking(Measure::Criticality).first().copied();
        let share = first.and_then(|place| self.of(place.item())?.criticality());
        match first.zip(share) {
            _ if !self.is_supported() => f.write_str(", and no ranking is supported"),
            Some((place, share)) => {
                let about = if self.is_exact() { "" } else { "about " };
                write!(f, ", greatest criticality {about}{share:.3} for {}", place.item())
            }
            None => Ok(()),
        }
    }
}

impl Display for Pairs {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let worst =
            self.all().iter().max_by(|a, b| a.unreliability().total_cmp(&b.unreliability()));
        match worst {
            Some(pair) => write!(
                f,
                "pairs {}, greatest unreliability {}",
                self.all().len(),
                pair.unreliability_figure()
            ),
            None => f.write_str("no pairs"),
        }
    }
}

impl Display for HopBounds {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "reliability {}", self.reliability_figure())?;
        self.mean_figure().map_or(Ok(()), |mean| write!(f, ", expected hops {mean}"))
    }
}

impl Display for Hops {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        HopBounds::from(self.clone()).fmt(f)
    }
}

impl Display for Life {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "mean time to failure {}", self.mttf())?;
        self.points()
            .iter()
            .try_for_each(|(time, [working, _])| write!(f, ", reliability {working} at {time}"))
    }
}

impl Display for Survival {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Life::from(self.clone()).fmt(f)
    }
}

impl Display for Selection {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let ids: Vec<_> = self.terminals().iter().map(|vertex| vertex.index()).collect();
        write!(
            f,
            "vertices {ids:?} with {}, {}",
            self.reliability(),
            proof(self.is_proven_optimal())
        )
    }
}

impl Display for Upgrade {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let what = if self.is_about_supply() { "expected loss" } else { "unreliability" };
        let (before, after, proof) =
            (self.before_figure(), self.after_figure(), proof(self.is_proven_optimal()));
        write!(f, "{what} {before} before and {after} after {} added, {proof}", self.plan().len())
    }
}

impl Display for MinimalSets {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "minimal sets {}", self.count())
    }
}

impl Display for SetListing {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "minimal {} ", if self.are_paths() { "paths" } else { "cuts" })?;
        match self.count() {
            Some(count) => write!(f, "{count}"),
            None => f.write_str("not counted"),
        }?;
        self.max_size().map_or(Ok(()), |size| write!(f, " of size {size} or less"))?;
        write!(f, ", {} listed", self.sets().len())
    }
}

impl Display for Polynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "working states {} of 2^{}", self.total(), self.counts().len() - 1)
    }
}

impl Display for ExpansionResult {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let (working, failing) = (self.value().p(), self.value().q());
        write!(f, "reliability {working}, unreliability {failing:e}, nodes {}", self.bdd_nodes())
    }
}

impl Display for Run {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(
            f,
            "{} in {} order: {}",
            self.subject_name(),
            self.order_name(),
            self.status().name()
        )?;
        self.bdd_nodes().map_or(Ok(()), |nodes| write!(f, ", nodes {nodes}"))
    }
}
