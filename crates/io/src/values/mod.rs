//! From the texts of one edge or vertex to its probability, lifetime, label, place and the rest.

mod asset;
mod devices;
mod lifetime;
mod risks;
mod state;

use std::collections::BTreeSet;

pub(crate) use asset::Findings;
pub(crate) use lifetime::lifetime_fault;
use netrel_graph::{Lifetime, Position, Probability};
pub(crate) use risks::Chance;

use crate::{
    Quantity, ReadError, ReadErrorKind, ReadOptions,
    asset::Asset,
    blank::is_blank,
    columns::{Column, ColumnId, Columns, Field, Owner, Role, Standing},
    number::{self, Mark, NumberError},
    text::shown,
    unit::Unit,
};

/// How far apart two statements of one probability may be: the rounding of a spreadsheet's
/// ten digits, and far less than any difference that was meant.
const AGREEMENT: f64 = 1e-9;

/// What edges and vertices both carry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Values {
    pub(crate) label: Option<Box<str>>,
    pub(crate) probability: Option<Probability>,
    pub(crate) lifetime: Option<Lifetime>,
    /// The lifetime stands only if the whole file bears out its column.
    pub(crate) tentative: bool,
}

/// Where a vertex is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) position: Position,
    /// Whether its columns are those of a longitude and a latitude.
    pub(crate) in_degrees: bool,
}

/// Reads the fields of all edges, or all vertices, and remembers which columns it used.
pub(crate) struct Interpreter<'o> {
    pub(crate) columns: Columns<'o>,
    pub(crate) mark: Mark,
    pub(crate) findings: Findings,
    options: &'o ReadOptions,
    probability_columns: BTreeSet<ColumnId>,
    lifetime_columns: BTreeSet<ColumnId>,
    tentative_columns: BTreeSet<ColumnId>,
    /// A value showed that a tentative column is about something else.
    refuted: bool,
    /// The first fault in a lifetime, which need not stop those who want only probabilities.
    lifetime_fault: Option<(String, Option<usize>)>,
}

impl<'o> Interpreter<'o> {
    pub(crate) fn new(owner: Owner, options: &'o ReadOptions) -> Self {
        Self {
            columns: Columns::new(owner, options),
            mark: options.decimal.map_or_else(Mark::default, Mark::Known),
            findings: Findings::default(),
            options,
            probability_columns: BTreeSet::new(),
            lifetime_columns: BTreeSet::new(),
            tentative_columns: BTreeSet::new(),
            refuted: false,
            lifetime_fault: None,
        }
    }

    pub(crate) fn values(&mut self, fields: &[Field<'_>]) -> Result<(Values, Asset), ReadError> {
        let fields = &*self.columns.with_own_units(fields);
        let record = Record { columns: &self.columns, mark: self.mark, fields };
        let mut values = Values {
            label: record.label().map(Box::from),
            probability: record.probability(&mut self.probability_columns)?,
            ..Values::default()
        };
        match record.lifetime(false, &mut self.lifetime_columns) {
            Ok(lifetime) => values.lifetime = lifetime,
            Err(fault) if self.columns.has_chosen(Quantity::FailureRate) => return Err(fault),
            Err(fault) => _ = self.lifetime_fault.get_or_insert_with(|| fault.cause()),
        }
        if values.lifetime.is_none() && !self.refuted {
            let guess = record.lifetime(true, &mut self.tentative_columns);
            self.refuted = guess.is_err();
            values.lifetime = guess.unwrap_or(None);
            values.tentative = values.lifetime.is_some();
        }
        let asset = self.findings.asset(&record, values.probability.is_some(), self.options)?;
        Ok((values, asset))
    }

    pub(crate) fn record<'r>(&'r self, fields: &'r [Field<'r>]) -> Record<'r> {
        Record { columns: &self.columns, mark: self.mark, fields }
    }

    /// Lets no lifetime stand.
    pub(crate) fn drop_lifetimes(&mut self) {
        self.lifetime_columns.clear();
        self.refuted = true;
    }

    /// The lifetime among `values`, once the whole file has been read.
    pub(crate) fn confirmed_lifetime(&self, values: &Values) -> Option<Lifetime> {
        let stands =
            if values.tentative { !self.refuted } else { !self.lifetime_columns.is_empty() };
        values.lifetime.filter(|_| stands)
    }

    /// Counts the columns of rates and repair times among those that gave probabilities.
    pub(crate) fn credit_rates(&mut self, with_lengths: bool) {
        self.probability_columns.extend(&self.findings.rate_columns);
        self.probability_columns
            .extend(self.findings.length_columns.iter().filter(|_| with_lengths));
    }

    pub(crate) fn probability_columns(&self) -> Vec<String> {
        self.names(&self.probability_columns)
    }

    /// The column of reliabilities in percent, if no other gave a probability.
    pub(crate) fn percent_column(&self) -> Option<&Column> {
        let mut columns = self.probability_columns.iter().map(|&id| self.columns.get(id));
        let only = columns.next().filter(|_| columns.next().is_none());
        only.filter(|column| column.role == Role::Working && column.unit == Unit::Percent)
    }

    pub(crate) fn lifetime_columns(&self) -> Vec<String> {
        [self.names(&self.lifetime_columns), self.guessed_columns()].concat()
    }

    pub(crate) fn guessed_columns(&self) -> Vec<String> {
        if self.refuted { Vec::new() } else { self.names(&self.tentative_columns) }
    }

    fn names(&self, ids: &BTreeSet<ColumnId>) -> Vec<String> {
        // The cells of one column may come in several units.
        let mut met = BTreeSet::new();
        let names = ids.iter().map(|&id| &self.columns.get(id).name);
        names.filter(|&name| met.insert(name)).cloned().collect()
    }
}

/// The fields of one edge or vertex.
pub(crate) struct Record<'r> {
    columns: &'r Columns<'r>,
    mark: Mark,
    fields: &'r [Field<'r>],
}

impl<'r> Record<'r> {
    fn column(&self, field: &Field<'_>) -> &'r Column {
        self.columns.get(field.column)
    }

    fn filled(&self) -> impl Iterator<Item = &'r Field<'r>> {
        self.fields.iter().filter(|field| !is_blank(&field.text))
    }

    /// The filled fields of these roles. Few have one, so that is tested before their text.
    fn having<const N: usize>(&self, roles: [Role; N]) -> impl Iterator<Item = &'r Field<'r>> {
        let columns = self.columns;
        self.fields
            .iter()
            .filter(move |f| roles.contains(&columns.get(f.column).role) && !is_blank(&f.text))
    }

    fn get(&self, role: Role) -> Option<&'r Field<'r>> {
        self.having([role]).next()
    }

    fn fault(&self, field: &Field<'_>, kind: ReadErrorKind) -> ReadError {
        kind.at(field.line).in_file(self.column(field).annex.as_ref().map(|own| &*own.file))
    }

    fn invalid(&self, field: &Field<'_>, expected: &'static str) -> ReadError {
        let (column, value) = (self.column(field).quoted(), shown(field.text.trim()));
        self.fault(field, ReadErrorKind::InvalidValue { column, value, expected })
    }

    fn conflict(&self, a: &Field<'_>, b: &Field<'_>, problem: &'static str) -> ReadError {
        let (first, second) = (self.column(a).quoted(), self.column(b).quoted());
        self.fault(b, ReadErrorKind::ConflictingColumns { first, second, problem })
    }

    /// What some fields say, which must be the same in each.
    fn agreed<T: PartialEq>(
        &self,
        mut fields: impl Iterator<Item = &'r Field<'r>>,
        problem: &'static str,
        read: impl Fn(&Field<'_>) -> Result<T, ReadError>,
    ) -> Result<Option<T>, ReadError> {
        let Some(field) = fields.next() else { return Ok(None) };
        let value = read(field)?;
        for other in fields {
            if read(other)? != value {
                return Err(self.conflict(field, other, problem));
            }
        }
        Ok(Some(value))
    }

    /// A text as it stands, which may be all white space.
    fn text(&self, role: Role) -> Option<&'r str> {
        let fields = self.fields.iter().filter(|field| self.column(field).role == role);
        fields.map(|field| &*field.text).find(|text| !text.is_empty())
    }

    fn label(&self) -> Option<&'r str> {
        self.text(Role::Label).or_else(|| self.text(Role::Name))
    }

    fn probability(&self, used: &mut BTreeSet<ColumnId>) -> Result<Option<Probability>, ReadError> {
        let mut found: Option<(Probability, &Field<'_>)> = None;
        for field in self.filled() {
            let column = self.column(field);
            if !matches!(column.role, Role::Working | Role::Failing) {
                continue;
            }
            let stated = number::probability(field.text.trim(), column.unit == Unit::Percent)
                .ok_or_else(|| self.invalid(field, probability_range(&field.text, column)))?;
            let stated = if column.role == Role::Failing { stated.complement() } else { stated };
            used.insert(field.column);
            found = Some(match found {
                None => (stated, field),
                Some((earlier, other)) if !agree(earlier, stated) => {
                    return Err(self.conflict(other, field, "give different probabilities"));
                }
                Some((earlier, other)) => match (self.column(other).role, column.role) {
                    (Role::Working, Role::Failing) => (reconcile(earlier, stated), field),
                    (Role::Failing, Role::Working) => (reconcile(stated, earlier), field),
                    _ if earlier == stated => (earlier, other),
                    _ => return Err(self.conflict(other, field, "give different probabilities")),
                },
            });
        }
        found.map_or_else(|| self.availability(used), |(probability, _)| Ok(Some(probability)))
    }

    /// The share of time that a repairable component works.
    fn availability(
        &self,
        used: &mut BTreeSet<ColumnId>,
    ) -> Result<Option<Probability>, ReadError> {
        let mut times = self.having([Role::Repair]);
        let Some(down) = times.find(|field| self.column(field).standing == Standing::Sure) else {
            return Ok(None);
        };
        let Some(up) = self.mean_life()? else { return Ok(None) };
        let ratio = match (self.column(up).unit, self.column(down).unit) {
            (Unit::None, Unit::None) => 1.0,
            (Unit::Hours(up), Unit::Hours(down)) => down / up,
            _ => return Err(self.conflict(up, down, "do not both name a known unit of time")),
        };
        used.extend([up.column, down.column]);
        let (working, failing) = (self.magnitude(up)?, self.magnitude(down)? * ratio);
        if working.is_infinite() && failing.is_finite() {
            return Ok(Some(Probability::ONE));
        }
        let availability = Probability::from_ratio(working, failing);
        availability.map(Some).map_err(|_| self.invalid(down, "a time to repair"))
    }

    fn magnitude(&self, field: &Field<'_>) -> Result<f64, ReadError> {
        self.number(field, |value| value >= 0.0, "a number, 0 or more")
    }

    fn number(
        &self,
        field: &Field<'_>,
        valid: fn(f64) -> bool,
        expected: &'static str,
    ) -> Result<f64, ReadError> {
        let text = field.text.trim();
        let in_percent = self.column(field).unit == Unit::Percent && !text.ends_with('%');
        let mark = self.column(field).annex.as_ref().map_or(self.mark, |own| own.mark);
        match number::magnitude(text, mark) {
            Ok(value) if valid(value) => Ok(if in_percent { value / 100.0 } else { value }),
            Err(NumberError::Ambiguous) if number::is_numeric(text) => {
                Err(self.fault(field, ReadErrorKind::AmbiguousNumber { value: shown(text) }))
            }
            _ => Err(self.invalid(field, expected)),
        }
    }

    /// The place, or the line of coordinates that are not numbers.
    pub(crate) fn place(&self) -> Result<Option<Place>, usize> {
        let pair = |x, y| self.get(x).zip(self.get(y));
        let degrees = pair(Role::Longitude, Role::Latitude);
        let (x, y, line) = if let Some((x, y)) = degrees.or_else(|| pair(Role::X, Role::Y)) {
            (&*x.text, &*y.text, x.line)
        } else if let Some(point) = self.get(Role::Point) {
            let mut parts = point.text.trim_matches(['[', ']', '(', ')', '!', ' ']).split(',');
            (parts.next().unwrap_or(""), parts.next().unwrap_or(""), point.line)
        } else {
            return Ok(None);
        };
        let point = number::coordinate(x).zip(number::coordinate(y));
        let position = point.and_then(|(x, y)| Position::new(x, y).ok()).ok_or(line)?;
        Ok(Some(Place { position, in_degrees: degrees.is_some() }))
    }
}

/// True or false, also as a spreadsheet in another language saves them, and as the `1.0` and `0.0`
/// that pandas makes of a column with blanks.
pub(crate) fn truth(text: &str) -> Option<bool> {
    match &*text.trim().to_lowercase() {
        "1" | "1.0" | "true" | "yes" | "y" | "wahr" | "vrai" | "verdadero" | "verdadeiro"
        | "vero" | "waar" | "prawda" | "истина" => Some(true),
        "0" | "0.0" | "false" | "no" | "n" | "falsch" | "faux" | "falso" | "onwaar" | "fałsz"
        | "ложь" => Some(false),
        _ => None,
    }
}

fn probability_range(text: &str, column: &Column) -> &'static str {
    match number::coordinate(text) {
        Some(value) if (0.0..1e-300).contains(&value) => "0 or at least 1e-307",
        Some(value) if value > 1.0 && value <= 100.0 => {
            "a probability from 0 to 1 (a percentage needs a `%`)"
        }
        None if column.is_numbered() && text.starts_with(char::is_alphabetic) => {
            "a probability from 0 to 1 (a name with spaces needs double quotes)"
        }
        _ => "a probability from 0 to 1",
    }
}

pub(crate) fn agree(a: Probability, b: Probability) -> bool {
    (a.p() - b.p()).abs() <= AGREEMENT
}

/// One probability from a stated chance of working and a stated chance of failing that agree:
/// one that keeps both to the last bit, or else the smaller, which has more to say.
pub(crate) fn reconcile(working: Probability, failing: Probability) -> Probability {
    let (p, q) = (working.p(), failing.q());
    [Ok(working), Ok(failing), Probability::from_p(p), Probability::from_q(q)]
        .into_iter()
        .flatten()
        .find(|both| both.p() == p && both.q() == q)
        .unwrap_or(if p <= q { working } else { failing })
}
