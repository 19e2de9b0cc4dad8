//! Where a network's devices sit, and how long each takes to switch.

use crate::{Device, Edge, EdgeId, End, Network, NetworkError, VertexId, record::Amount};

impl Edge {
    /// The vertex at one end.
    pub fn vertex(&self, end: End) -> VertexId {
        self.ends.both()[end as usize]
    }

    /// The end that is at `vertex`, if one is. For a self-loop that is the source end.
    pub fn end_at(&self, vertex: VertexId) -> Option<End> {
        End::BOTH.into_iter().find(|&end| self.vertex(end) == vertex)
    }

    /// The device at one end.
    pub fn device(&self, end: End) -> Option<Device> {
        self.attributes.asset().devices[end as usize]
    }

    /// How long switching takes at one end. It counts only where the device
    /// [is switched](Device::is_switched).
    pub fn switching_hours(&self, end: End) -> Option<f64> {
        self.attributes.asset().switching_hours[end as usize].map(Amount::get)
    }
}

impl Network {
    /// Puts a device at one end of an edge, in place of any that was there.
    ///
    /// # Errors
    /// If the edge is not of this network.
    pub fn set_device(
        &mut self,
        edge: EdgeId,
        end: End,
        device: Device,
    ) -> Result<(), NetworkError> {
        self.update_asset(edge.into(), |asset| asset.devices[end as usize] = Some(device))
    }

    /// Sets how long it takes, after a fault, to open or close the device at one end of an edge.
    ///
    /// # Errors
    /// If the edge is not of this network, or the time is negative or not finite.
    pub fn set_switching_hours(
        &mut self,
        edge: EdgeId,
        end: End,
        hours: f64,
    ) -> Result<(), NetworkError> {
        let hours = Amount::new("switching time", hours)?;
        self.update_asset(edge.into(), |asset| asset.switching_hours[end as usize] = Some(hours))
    }

    /// Gives `hours` to every switched device that has no time, and returns how many those were.
    ///
    /// # Errors
    /// If the time is negative or not finite.
    pub fn fill_switching_hours(&mut self, hours: f64) -> Result<usize, NetworkError> {
        Amount::new("switching time", hours)?;
        let untimed: Vec<_> = self.untimed_devices().collect();
        untimed.iter().try_for_each(|&(edge, end)| self.set_switching_hours(edge, end, hours))?;
        Ok(untimed.len())
    }

    /// Takes away every device, so that each edge and vertex is isolated by itself again.
    pub fn remove_devices(&mut self) {
        for edge in (0..self.edge_count()).map(EdgeId::new) {
            // The id is this network's own.
            let _ = self.update_asset(edge.into(), |asset| asset.devices = [None; 2]);
        }
    }

    /// Every device with its place, by edge and then by end.
    pub fn devices(&self) -> impl Iterator<Item = (EdgeId, End, Device)> + Clone {
        self.edges().flat_map(|(id, edge)| {
            End::BOTH.into_iter().filter_map(move |end| Some((id, end, edge.device(end)?)))
        })
    }

    /// The places of the devices that are switched but have no switching time.
    pub fn untimed_devices(&self) -> impl Iterator<Item = (EdgeId, End)> {
        let switched = self.devices().filter(|&(.., device)| device.is_switched());
        switched
            .map(|(edge, end, _)| (edge, end))
            .filter(|&(edge, end)| self[edge].switching_hours(end).is_none())
    }

    /// Whether any edge has a device.
    pub fn has_devices(&self) -> bool {
        self.devices().next().is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_switched_devices_without_a_time_take_the_default() -> Result<(), NetworkError> {
        let bare = Network::from_edges([("a", "b"), ("b", "c")])?;
        let (mut network, [first, second]) = (bare.clone(), [0, 1].map(EdgeId::new));
        network.set_device(first, End::Source, Device::Breaker)?;
        network.remove_devices();
        assert_eq!(network, bare);

        network.set_device(first, End::Source, Device::Breaker)?;
        network.set_device(second, End::Source, Device::Disconnector)?;
        network.set_device(second, End::Target, Device::Tie)?;
        network.set_switching_hours(second, End::Source, 0.5)?;
        assert_eq!(network.fill_switching_hours(2.0)?, 1);
        let times = network.devices().map(|(edge, end, _)| network[edge].switching_hours(end));
        assert!(times.eq([None, Some(0.5), Some(2.0)]));
        assert!(network.fill_switching_hours(-1.0).is_err());
        Ok(())
    }
}
