//! Devices and their switching times, in the columns of an edge or in a table of their own.

use netrel_graph::Device;

use super::{Interpreter, Record};
use crate::{
    ReadError,
    blank::is_blank,
    columns::{Field, Role},
    fitting::{Fitting, is_solid},
};

impl Interpreter<'_> {
    /// What is at an edge's ends, in the file's order. The edge may be a device `itself`.
    pub(crate) fn fittings(
        &mut self,
        fields: &[Field<'_>],
        itself: Option<Device>,
    ) -> Result<[Fitting; 2], ReadError> {
        let mut fittings = [Fitting::default(); 2];
        if itself.is_none() && self.columns.with_role(&Role::OF_DEVICES).is_none() {
            return Ok(fittings);
        }
        let fields = &*self.columns.with_own_units(fields);
        let record = Record { columns: &self.columns, mark: self.mark, fields };
        let ends =
            [(Role::FromDevice, Role::FromSwitchingTime), (Role::ToDevice, Role::ToSwitchingTime)];
        for (fitting, (device, time)) in fittings.iter_mut().zip(ends) {
            let named = record.device(device).unwrap_or_else(|fault| {
                self.findings.unknown_device.get_or_insert(fault);
                None
            });
            self.findings.names_devices |= named.is_some();
            fitting.device = named.or(itself);
            let hours = record.switching_hours(time).transpose();
            let hours = hours
                .or_else(|| record.switching_hours(Role::SwitchingTime).transpose())
                .transpose();
            let needed = fitting.device.is_some_and(Device::is_switched);
            fitting.hours = self.findings.tolerate("faulty switching times", hours, needed)?;
        }
        Ok(fittings)
    }

    /// The node and the device in a row of a table of devices.
    pub(crate) fn listed_device(
        &mut self,
        fields: &[Field<'_>],
    ) -> Result<(String, Fitting), ReadError> {
        let fields = &*self.columns.with_own_units(fields);
        let record = Record { columns: &self.columns, mark: self.mark, fields };
        let mut roles = [Role::Device, Role::Kind, Role::Type].into_iter();
        // Other words for no value leave the default, as an empty cell does.
        let is_stated = |text: &str| !is_blank(text) || text.trim().eq_ignore_ascii_case("none");
        let device = match roles.find(|&role| record.text(role).is_some_and(is_stated)) {
            Some(role) => record.device(role)?,
            None => Some(Device::Valve),
        };
        let device = device.map(|device| record.as_it_stands(device)).transpose()?;
        let node = record.text(Role::Node).unwrap_or_default().to_owned();
        Ok((node, Fitting { device, hours: record.switching_hours(Role::SwitchingTime)? }))
    }
}

impl Record<'_> {
    fn device(&self, role: Role) -> Result<Option<Device>, ReadError> {
        let expected = "a breaker, fuse, valve, disconnector, open or none";
        let fields = self.having([role]).filter(|field| !is_solid(&field.text));
        self.agreed(fields, "give different devices", |field| {
            field.text.parse().map_err(|_| self.invalid(field, expected))
        })
    }

    fn switching_hours(&self, role: Role) -> Result<Option<f64>, ReadError> {
        let expected = "a time with a unit, as in `30 min` or under `switching time (h)`";
        let fields = self.having([role]).filter(|field| !is_solid(&field.text));
        self.agreed(fields, "give different times", |field| {
            let unit = self.column(field).unit.hours();
            let hours = unit.ok_or_else(|| self.invalid(field, expected))?;
            self.amount(field, |time| time * hours)
        })
    }
}
