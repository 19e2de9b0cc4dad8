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
        let code = crs.and_then(|name| name.rsplit([':', '/']).next()?.parse::<u32>().ok());
        match code {
            // EPSG's geographic systems, and the newer ones of the US, Japan and Australia.
            None | Some(84 | 4000..5000 | 6318 | 6668 | 7844) if positions.all(is_on_globe) => {
                Self::Degrees
            }
            Some(3857 | 102_100 | 900_913) => Self::WebMercator,
            // The zones of UTM on WGS 84, ETRS89 and NAD83.
            Some(32601..=32660 | 32701..=32760 | 25828..=25838 | 26901..=26923) => Self::Metres,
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
        // Adding 0 makes one spot of 0 and -0.
        [at.x(), at.y()].map(|value| ((value / self.step() * 1e4).round() + 0.0).to_bits())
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
            Self::Metres | Self::Plane => (a.x() - b.x()).hypot(a.y() - b.y()),
        };
        part.array_windows().map(distance).sum()
    }
}

fn unprojected(at: Position) -> Position {
    let [x, y] = [at.x(), at.y()].map(|metres| metres / MERCATOR_RADIUS_METRES);
    Position::new(x.to_degrees(), y.sinh().atan().to_degrees()).unwrap_or(at)
}
