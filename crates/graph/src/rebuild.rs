//! A network as the lines of Rust that rebuild it.

use std::fmt::{self, Debug, Formatter};

use crate::{Component, End, Network, Position, parts::Attributes, record::Amount};

/// A block whose value is the network, for a function that returns a `Result`.
impl Debug for Network {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("{\n")?;
        let mut lines = Lines(f);
        lines.structure(self)?;
        for (id, edge) in self.edges() {
            let asset = edge.attributes.asset();
            lines.set("set_edge_name", &id, edge.name())?;
            lines.set("set_length_km", &id, asset.size)?;
            lines.attributes(&id, &edge.attributes)?;
            for end in End::BOTH {
                let place = format_args!("{id:?}, End::{end:?}");
                let device = edge.device(end).map(|own| Code(format!("Device::{own:?}")));
                lines.set("set_device", &place, device)?;
                lines.set("set_switching_hours", &place, edge.switching_hours(end))?;
            }
        }
        for (id, vertex) in self.vertices() {
            let method =
                if vertex.is_geographic() { "set_geographic_position" } else { "set_position" };
            let position =
                |at: Position| Code(format!("Position::new({:?}, {:?})?", at.x(), at.y()));
            lines.set(method, &id, vertex.position().map(position))?;
            lines.set("set_source", &id, vertex.is_source().then_some(true))?;
            lines.set("set_demand", &id, vertex.demand())?;
            lines.set("set_customers", &id, vertex.customers())?;
            lines.attributes(&id, &vertex.attributes)?;
        }
        lines.risks(self)?;
        if let Some(unit) = self.demand_unit() {
            writeln!(f, "    network.set_demand_unit({unit:?});")?;
        }
        f.write_str("    network\n}")
    }
}

/// Text that is shown without quotes.
struct Code(String);

impl Debug for Code {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

struct Lines<'a, 'b>(&'a mut Formatter<'b>);

impl Lines<'_, '_> {
    fn call(&mut self, method: &str, arguments: fmt::Arguments<'_>) -> fmt::Result {
        writeln!(self.0, "    network.{method}({arguments})?;")
    }

    fn set(&mut self, method: &str, id: &dyn Debug, value: Option<impl Debug>) -> fmt::Result {
        value.map_or(Ok(()), |value| self.call(method, format_args!("{id:?}, {value:?}")))
    }

    /// The vertices and the edges. As many as can go in the first line do.
    fn structure(&mut self, network: &Network) -> fmt::Result {
        let is_numbered = network.vertices().all(|(id, own)| own.name() == id.to_string());
        let listed = network.edges().take_while(|(_, edge)| is_numbered && !edge.is_directed());
        let listed: Vec<_> =
            listed.map(|(_, edge)| (edge.source().index(), edge.target().index())).collect();
        if is_numbered {
            let count = network.vertex_count();
            writeln!(self.0, "    let mut network = Network::from_indices({count}, {listed:?})?;")?;
        } else {
            writeln!(self.0, "    let mut network = Network::new();")?;
            for (_, vertex) in network.vertices() {
                self.call("add_vertex", format_args!("{:?}", vertex.name()))?;
            }
        }
        network.edges().skip(listed.len()).try_for_each(|(_, edge)| {
            let method = if edge.is_directed() { "add_directed_edge" } else { "add_edge" };
            self.set(method, &edge.source(), Some(edge.target()))
        })
    }

    fn attributes(&mut self, id: &dyn Debug, attributes: &Attributes) -> fmt::Result {
        let asset = attributes.asset();
        self.set("set_label", id, attributes.label.as_deref())?;
        self.set("set_kind", id, asset.kind.as_deref())?;
        self.set("set_lifetime", id, attributes.lifetime)?;
        let follows_from_rates =
            asset.failures_per_km_year.is_none() && attributes.probability == asset.availability();
        match asset.fixed_failures_per_year.zip(asset.repair_hours) {
            Some((rate, hours)) if follows_from_rates => {
                self.rates(id, [rate, hours].map(Amount::get))
            }
            _ => {
                self.set("set_failures_per_year", id, asset.fixed_failures_per_year)?;
                self.set("set_failures_per_km_year", id, asset.failures_per_km_year)?;
                self.set("set_repair_hours", id, asset.repair_hours)?;
                self.set("set_probability", id, attributes.probability)
            }
        }
    }

    fn rates(&mut self, id: &dyn Debug, [rate, hours]: [f64; 2]) -> fmt::Result {
        self.call("set_rates", format_args!("{id:?}, {rate:?}, {hours:?}"))
    }

    fn risks(&mut self, network: &Network) -> fmt::Result {
        for (id, risk) in network.risks() {
            self.call("ensure_risk", format_args!("{:?}", risk.name()))?;
            match risk.rates {
                Some(rates) => self.rates(&id, rates)?,
                None => self.set("set_probability", &id, risk.probability())?,
            }
            risk.members().try_for_each(|member| match member {
                Component::Edge(edge) => self.set("add_to_risk", &id, Some(edge)),
                Component::Vertex(vertex) => self.set("add_to_risk", &id, Some(vertex)),
            })?;
        }
        Ok(())
    }
}
