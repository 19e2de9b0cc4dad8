//! Cells that carry their own unit, such as `12 km`, or have it in a row below the header.
//!
//! Each is read as a bare number in a twin of its column that has the unit, so that one set of
//! rules serves units in headings and in cells.

use std::borrow::Cow;

use super::{Column, ColumnId, Columns, Field, MAX_COLUMNS, Role};
use crate::{
    number::split_measure,
    text::{folded, narrowed},
    unit::{LengthUnit, Unit, is_demand_unit},
};

impl Columns<'_> {
    /// The same fields, with those that end in a known unit moved to a column of that unit.
    pub(crate) fn with_own_units<'f>(&mut self, fields: &'f [Field<'f>]) -> Cow<'f, [Field<'f>]> {
        let mut moved = Cow::Borrowed(fields);
        for (index, field) in fields.iter().enumerate() {
            if is_measure(self.get(field.column))
                && let Some((number, unit)) = split_measure(&field.text)
                && let Some(column) = self.twin(field.column, unit)
            {
                moved.to_mut()[index] = Field { column, text: number.into(), line: field.line };
            }
        }
        moved
    }

    /// The column whose cells are all in `unit`, unless it needs a unit and that is none for it.
    pub(crate) fn under_unit(&mut self, original: ColumnId, unit: &str) -> Option<ColumnId> {
        let column = self.get(original);
        let has_unit = is_measure(column) || matches!(column.role, Role::Working | Role::Failing);
        if has_unit && Unit::parse(&narrowed(unit)) != Unit::None {
            self.twin(original, unit.trim_matches(['(', ')', '[', ']']))
        } else {
            Some(original)
        }
    }

    fn twin(&mut self, original: ColumnId, unit: &str) -> Option<ColumnId> {
        let key = (original, narrowed(unit).into_owned());
        if let Some(&twin) = self.twins.get(&key) {
            return Some(twin);
        }
        let twin =
            in_unit(self.get(original), &key.1).filter(|_| self.twins.len() < MAX_COLUMNS)?;
        self.twins.insert(key, self.list.len());
        self.list.push(twin);
        Some(self.list.len() - 1)
    }
}

fn is_measure(column: &Column) -> bool {
    use Role::{Demand, Length, Load, Mtbf, Mttf, Rate, Repair, Scale};
    let roles = [Length, Mtbf, Mttf, Repair, Scale, Rate, Demand, Load];
    (roles.contains(&column.role) || column.role.is_switching_time()) && !column.is_on_trial()
}

/// The column in another unit, if that suits what it measures.
fn in_unit(column: &Column, written: &str) -> Option<Column> {
    let name = folded(written);
    let is_rate = written.contains('/') || name.contains("per") || name.ends_with('1');
    let unit = match (column.role, Unit::of_rate(written)) {
        (Role::Demand | Role::Load, _) => {
            let twin = || Column { demand_unit: Some(written.to_owned()), ..column.clone() };
            return is_demand_unit(written).then(twin);
        }
        (Role::Rate, unit @ (Unit::Fit | Unit::PerLength { .. })) => unit,
        (Role::Rate, unit @ Unit::Hours(_)) if is_rate => unit,
        (Role::Working | Role::Failing, Unit::Percent) => Unit::Percent,
        (Role::Working | Role::Failing | Role::Rate, _) => return None,
        _ if is_rate => return None,
        (Role::Length, _) => Unit::Length(LengthUnit::named(&name)?),
        _ => Unit::Hours(Unit::parse(written).hours()?),
    };
    Some(Column { unit, ..column.clone() })
}
