//! What the coordinates of a file mean: which are the same place, and how far apart they are.

use netrel_graph::Position;

use crate::{LengthUnit, unit::Unit};

/// The sphere that web maps are projected from.
const MERCATOR_RADIUS_METRES: f64 = 6_378_137.0;

/// A position without the last digits, in which the ends of lines that meet may differ.
pub(super) type Spot = [u64; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Degrees,
    /// The plane of web maps, whose metres are true only at the equator.
    WebMercator,
    /// A projection that is true to scale, and in metres.
    Metres,
    /// A plane whose unit is not known.
    Plane,
}

impl Space {
    /// Many files are projected and do not say so, which shows once a position is off the globe.
    pub(super) fn of(crs: Option<&str>, mut positions: impl Iterator<Item = Position>) -> Self {
        let is_on_globe = |at: Position| at.x().abs() <= 360.0 && at.y().abs() <= 90.0;
        // A compound system names the horizontal one first: `…crs:EPSG::25832,crs:EPSG::5783`.
        let mut systems = crs.into_iter().flat_map(|name| name.split([',', '+']));
        match systems.find_map(|name| name.rsplit([':', '/']).next()?.parse::<u32>().ok()) {
            Some(3857 | 102_100 | 900_913) => Self::WebMercator,
            // The zones of UTM on WGS 84, ETRS89 and NAD83.
            Some(32601..=32660 | 32701..=32760 | 25828..=25838 | 26901..=26923) => Self::Metres,
            // Only projections have such codes. Any other may be a country's own degrees.
            Some(2000..3800 | 20_100..104_000) => Self::Plane,
            _ if positions.all(is_on_globe) => Self::Degrees,
            _ => Self::Plane,
        }
    }

    /// The columns that a vertex's coordinates belong in.
    pub(super) fn axes(self) -> [&'static str; 2] {
        if self == Self::Degrees { ["longitude", "latitude"] } else { ["x", "y"] }
    }

    /// About a metre on the ground, in the unit of the coordinates.
    pub(super) fn step(self) -> f64 {
        if self == Self::Degrees { 1e-5 } else { 1.0 }
    }

    /// The position to a ten-thousandth of a [step](Self::step).
    pub(super) fn spot(self, at: Position) -> Spot {
        let x = if self == Self::Degrees && at.x() >= 180.0 { at.x() - 360.0 } else { at.x() };
        // Adding 0 makes one spot of 0 and -0.
        [x, at.y()].map(|value| ((value / self.step() * 1e4).round() + 0.0).to_bits())
    }

    /// In the unit of the coordinates, and in degrees by the shorter way round.
    pub(super) fn distance(self, a: Position, b: Position) -> f64 {
        let across = (a.x() - b.x()).abs();
        let across =
            if self == Self::Degrees { across.min((360.0 - across).abs()) } else { across };
        across.hypot(a.y() - b.y())
    }

    /// The unit of a [length](Self::length).
    pub(super) fn unit(self) -> Unit {
        match self {
            Self::Degrees | Self::WebMercator => Unit::Length(LengthUnit::Kilometre),
            Self::Metres => Unit::Length(LengthUnit::Metre),
            Self::Plane => Unit::None,
        }
    }

    pub(super) fn length(self, part: &[Position]) -> f64 {
        let distance = |&[a, b]: &[Position; 2]| match self {
            Self::Degrees => a.great_circle_km(b),
            Self::WebMercator => unprojected(a).great_circle_km(unprojected(b)),
            Self::Metres | Self::Plane => self.distance(a, b),
        };
        part.array_windows().map(distance).sum()
    }
}

fn unprojected(at: Position) -> Position {
    let [x, y] = [at.x(), at.y()].map(|metres| metres / MERCATOR_RADIUS_METRES);
    Position::new(x.to_degrees(), y.sinh().atan().to_degrees()).unwrap_or(at)
}
