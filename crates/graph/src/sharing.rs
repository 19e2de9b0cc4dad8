//! Which risks a network has, and which of its components share each.

use std::{collections::BTreeSet, ops::Index};

use crate::{
    Component, Network, NetworkError, Probability, Risk, RiskId,
    network::{CAPACITY, fill},
};

impl Network {
    /// The risk of this name, which is added if there is none.
    ///
    /// # Errors
    /// If the network is full.
    pub fn ensure_risk(&mut self, name: &str) -> Result<RiskId, NetworkError> {
        if let Some(id) = self.risk_named(name) {
            return Ok(id);
        }
        if self.risks.all.len() == CAPACITY {
            return Err(NetworkError::TooLarge);
        }
        let id = RiskId::new(self.risks.all.len());
        self.risks.all.push(Risk {
            name: name.into(),
            probability: None,
            rates: None,
            members: BTreeSet::new(),
        });
        self.risks.by_name.insert(name.into(), id);
        Ok(id)
    }

    /// Lets a risk take down an edge or a vertex.
    ///
    /// # Errors
    /// If the risk or the component is not of this network.
    pub fn add_to_risk(
        &mut self,
        risk: RiskId,
        member: impl Into<Component>,
    ) -> Result<(), NetworkError> {
        let member = member.into();
        self.check(member)?;
        self.risk_mut(risk)?.members.insert(member);
        Ok(())
    }

    /// Sets the chance that a risk has not struck, in place of any rate that it had.
    ///
    /// # Errors
    /// If the risk is not of this network.
    pub fn set_risk_probability(
        &mut self,
        risk: RiskId,
        probability: Probability,
    ) -> Result<(), NetworkError> {
        let risk = self.risk_mut(risk)?;
        (risk.probability, risk.rates) = (Some(probability), None);
        Ok(())
    }

    /// Sets how often a risk strikes and how long repair takes, and the probability that
    /// [follows](Probability::from_repair).
    ///
    /// # Errors
    /// If the risk is not of this network, or a number is negative or not finite.
    pub fn set_risk_rates(
        &mut self,
        risk: RiskId,
        failures_per_year: f64,
        repair_hours: f64,
    ) -> Result<(), NetworkError> {
        let probability = Probability::from_repair(failures_per_year, repair_hours)?;
        let risk = self.risk_mut(risk)?;
        (risk.probability, risk.rates) =
            (Some(probability), Some([failures_per_year, repair_hours]));
        Ok(())
    }

    /// Gives `probability` to every risk that has none, and returns how many those were.
    pub fn fill_risk_probabilities(&mut self, probability: Probability) -> usize {
        fill(self.risks.all.iter_mut().map(|risk| &mut risk.probability), probability)
    }

    /// The shared risks, in the order they were added.
    pub fn risks(&self) -> impl ExactSizeIterator<Item = (RiskId, &Risk)> + Clone {
        self.risks.all.iter().enumerate().map(|(index, risk)| (RiskId::new(index), risk))
    }

    /// The risk with this id.
    pub fn risk(&self, id: RiskId) -> Option<&Risk> {
        self.risks.all.get(id.index())
    }

    /// The risk with exactly this name.
    pub fn risk_named(&self, name: &str) -> Option<RiskId> {
        self.risks.by_name.get(name).copied()
    }

    fn risk_mut(&mut self, id: RiskId) -> Result<&mut Risk, NetworkError> {
        self.risks.all.get_mut(id.index()).ok_or(NetworkError::UnknownRisk(id))
    }
}

impl Index<RiskId> for Network {
    type Output = Risk;

    fn index(&self, id: RiskId) -> &Risk {
        &self.risks.all[id.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{EdgeId, VertexId};

    #[test]
    fn a_copy_of_a_part_keeps_the_members_that_it_has() -> Result<(), NetworkError> {
        let mut network = Network::from_edges([("a", "b"), ("b", "c")])?;
        let duct = network.ensure_risk("duct")?;
        for member in
            [EdgeId::new(0).into(), EdgeId::new(1).into(), Component::from(VertexId::new(2))]
        {
            network.add_to_risk(duct, member)?;
        }
        network.set_risk_rates(duct, 1.0, 8760.0)?;
        assert_eq!(network.filtered(|_| true).0, network);
        let (part, _) = network.filtered(|component| component != VertexId::new(0).into());
        assert!(
            part[duct].members().eq([EdgeId::new(0).into(), Component::from(VertexId::new(1))])
        );
        assert_eq!(part[duct].probability().map(Probability::q), Some(0.5));
        assert!(network.add_to_risk(RiskId::new(1), EdgeId::new(0)).is_err());
        Ok(())
    }
}
