//! The one table of the headings that are known, and how a heading is found in it.

use std::sync::LazyLock;

use super::{Owner, Role, Standing};
use crate::{
    text::folded,
    unit::{LengthUnit, Unit, is_demand_unit},
};

/// What may follow the words of a heading.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Nothing,
    Percent,
    /// A unit, which may be missing or unknown.
    Time,
    Rate,
    Length,
    /// A known unit, without which the words mean something else: `repair`, `faults`.
    NeedsTime,
    NeedsHours,
    NeedsRate,
    Brackets,
    /// A usual unit of demand, or else any word in brackets.
    Demand,
    UsualDemand,
    /// The currency of a whole link: `(EUR)`, but not `(EUR/km)`.
    Currency,
    /// As in `srlgs`, `srlg id` and `srlg 2`.
    List,
}

/// A role, its folded words, and where they count.
struct Heading(Role, &'static str, Tail, Standing, &'static [Owner]);

/// The first that fits is taken.
#[rustfmt::skip]
#[allow(clippy::enum_glob_use, reason = "it keeps a row to a line")]
const HEADINGS: &[Heading] = {
    use {Role as R, Standing::{Asset, Fallback, OnTrial, Sure}, Tail::*};
    const ALL: &[Owner] = &[Owner::Edges, Owner::Vertices, Owner::Risks, Owner::Devices];
    const PARTS: &[Owner] = &[Owner::Edges, Owner::Vertices, Owner::Devices];
    const SWITCHED: &[Owner] = &[Owner::Edges, Owner::Devices];
    const EDGES: &[Owner] = &[Owner::Edges];
    const VERTICES: &[Owner] = &[Owner::Vertices];
    const DEVICES: &[Owner] = &[Owner::Devices];
    &[
        Heading(R::Working, "p prob probability reliability availability avail pup successprobability \
            workingprobability survivalprobability", Percent, Sure, ALL),
        Heading(R::Failing, "q unreliability unavailability failureprobability failureprob failprob \
            failprobability probabilityoffailure pfail pfailure probfail pdown outageprobability", Percent, Sure, ALL),
        Heading(R::Mtbf, "mtbf meantimebetweenfailures", Time, Sure, ALL),
        Heading(R::Mttf, "mttf meantimetofailure", Time, Sure, ALL),
        Heading(R::Repair, "mttr meantimetorepair", Time, Sure, ALL),
        Heading(R::Repair, "repairtime repairduration timetorepair", Time, Asset, ALL),
        Heading(R::Repair, "repair", NeedsHours, Asset, ALL),
        Heading(R::Repair, "outageduration outagetime restorationtime timetorestore", NeedsTime, Fallback, ALL),
        Heading(R::Rate, "failurerate failrate hazardrate", Rate, Sure, ALL),
        Heading(R::Rate, "rate lambda λ", Nothing, OnTrial, ALL),
        Heading(R::Rate, "failures faults breaks outages faultrate breakrate burstrate outagerate \
            failurefrequency lambda λ", NeedsRate, Asset, ALL),
        Heading(R::Scale, "weibullscale", Nothing, Sure, ALL),
        Heading(R::Scale, "weibullscale", NeedsTime, Sure, ALL),
        Heading(R::Scale, "scale", Nothing, OnTrial, ALL),
        Heading(R::Scale, "scale", NeedsTime, OnTrial, ALL),
        Heading(R::Shape, "weibullshape", Nothing, Sure, ALL),
        Heading(R::Shape, "shape", Nothing, OnTrial, ALL),
        Heading(R::Label, "label", Nothing, Sure, ALL),
        Heading(R::Name, "name", Nothing, Sure, ALL),
        Heading(R::X, "x", Brackets, Sure, ALL),
        Heading(R::Y, "y", Brackets, Sure, ALL),
        Heading(R::Longitude, "longitude lon lng long", Brackets, Sure, ALL),
        Heading(R::Latitude, "latitude lat", Brackets, Sure, ALL),
        Heading(R::Point, "pos", Nothing, Sure, ALL),
        Heading(R::Directed, "directed isdirected", Nothing, Sure, ALL),
        Heading(R::Type, "type typ tipo tipus típus tür тип 类型 類型 タイプ", Nothing, Sure, ALL),
        Heading(R::Kind, "kind type", Nothing, Asset, PARTS),
        Heading(R::Id, "id uid fid edge link line pipe branch cable asset", Nothing, Asset, EDGES),
        Heading(R::Key, "key", Nothing, Asset, EDGES),
        Heading(R::Length, "length", Length, Asset, EDGES),
        Heading(R::Length, "distance dist", Length, Fallback, EDGES),
        Heading(R::Cost, "cost price", Currency, Asset, EDGES),
        Heading(R::OneWay, "oneway direction", Nothing, Asset, EDGES),
        Heading(R::InService, "status inservice active enabled", Nothing, Asset, PARTS),
        Heading(R::OutOfService, "outofservice", Nothing, Asset, &[Owner::Edges, Owner::Vertices]),
        Heading(R::Closed, "closed", Nothing, Asset, SWITCHED),
        // A bare `risk` is as often a score or a probability.
        Heading(R::Risks, "srlg srg sharedrisk sharedriskgroup sharedrisklinkgroup riskgroup", List, Asset, PARTS),
        Heading(R::DemandUnit, "demandunit", Nothing, Asset, VERTICES),
        Heading(R::Demand, "demand basedemand", Demand, Asset, VERTICES),
        Heading(R::Load, "load", UsualDemand, Asset, VERTICES),
        Heading(R::Customers, "customers consumers customercount consumercount customerscount \
            consumerscount customersserved consumersserved", Nothing, Asset, VERTICES),
        Heading(R::IsSource, "issource", Nothing, Asset, VERTICES),
        Heading(R::FromDevice, "fromdevice", Nothing, Asset, EDGES),
        Heading(R::ToDevice, "todevice", Nothing, Asset, EDGES),
        Heading(R::Device, "device devicekind devicetype switchtype", Nothing, Asset, DEVICES),
        Heading(R::Node, "node nodeid nodename vertex vertexid bus busid junction junctionid", Nothing, Asset, DEVICES),
        Heading(R::SwitchingTime, "switchingtime switchtime", Time, Asset, SWITCHED),
        Heading(R::SwitchingTime, "switching", NeedsTime, Asset, SWITCHED),
        Heading(R::FromSwitchingTime, "fromswitchingtime", Time, Asset, EDGES),
        Heading(R::FromSwitchingTime, "fromswitching", NeedsTime, Asset, EDGES),
        Heading(R::ToSwitchingTime, "toswitchingtime", Time, Asset, EDGES),
        Heading(R::ToSwitchingTime, "toswitching", NeedsTime, Asset, EDGES),
    ]
};

/// Each word with its row, split once, since every cell of a table's first rows is looked up.
static WORDS: LazyLock<Vec<(&str, &Heading)>> = LazyLock::new(|| {
    HEADINGS.iter().flat_map(|own| own.1.split(' ').map(move |word| (word, own))).collect()
});

/// What may come before the words, as in `link_p`, `Pipe ID` and `Number of customers`.
const LEADS: &str = " edge link node vertex line pipe branch cable asset bus mean average avg \
    annual yearly numberof noof num nr n total";

impl Heading {
    fn takes(&self, lead: &str) -> bool {
        let Self(role, _, _, standing, _) = *self;
        let is_of_repair =
            matches!(role, Role::Rate | Role::Repair) && standing != Standing::OnTrial;
        match lead {
            "" | "edge" | "link" | "node" | "vertex" => true,
            "mean" | "average" | "avg" => is_of_repair,
            "annual" | "yearly" => is_of_repair && role == Role::Rate,
            "numberof" | "noof" | "num" | "nr" | "n" | "total" => role == Role::Customers,
            // `line_p` and `bus_q` are powers.
            _ => is_of_repair || standing >= Standing::Asset,
        }
    }
}

/// What a heading means to an `owner`, if anything.
pub(super) fn meaning(name: &str, owner: Owner) -> Option<(Role, Unit, Standing)> {
    let whole = folded(name);
    let mut leads = LEADS.split(' ').filter_map(|lead| Some((lead, whole.strip_prefix(lead)?)));
    leads.find_map(|(lead, bare)| {
        let words = WORDS.iter().filter(|(word, _)| word.bytes().next() == bare.bytes().next());
        let mut words = words.filter(|(_, own)| own.4.contains(&owner) && own.takes(lead));
        words.find_map(|&(word, &Heading(role, _, tail, standing, _))| {
            let letters = bare.strip_prefix(word)?.chars().count();
            // A column that is only called `Pipe` says which pipe, and one called `Pipe line` does not.
            if role == Role::Id && !lead.is_empty() && !word.ends_with("id") {
                return None;
            }
            let rest = last_letters(name, letters);
            let yearly = matches!(lead, "annual" | "yearly").then(|| format!("{rest} per year"));
            let yearly = yearly.map(|unit| Unit::of_rate(&unit)).filter(|unit| unit.is_rate());
            Some((role, yearly.or_else(|| tail.unit(rest))?, standing))
        })
    })
}

/// The end of a text that has this many letters and digits, with the signs before them.
fn last_letters(text: &str, count: usize) -> &str {
    let before = text.char_indices().rev().filter(|(_, c)| c.is_alphanumeric()).nth(count);
    before.map_or(text, |(at, c)| &text[at + c.len_utf8()..])
}

impl Tail {
    /// The unit that `rest` names, if it may follow the words.
    fn unit(self, rest: &str) -> Option<Unit> {
        let (letters, is_apart) = (folded(rest), !rest.starts_with(char::is_alphanumeric));
        let rest = rest.trim_start_matches([' ', '_', '-', ',', ':']);
        let rest = rest.strip_prefix("in ").or(rest.strip_prefix("in_")).unwrap_or(rest).trim();
        let is_bracketed = rest.starts_with(['(', '[']);
        let inner = rest.trim_matches(['(', ')', '[', ']', ' ']);
        let unknown =
            (is_bracketed || letters.starts_with("per") || rest.starts_with('/')) && is_apart;
        let unknown = unknown.then_some(Unit::Other);
        let time = || Some(Unit::parse(rest)).filter(|unit| matches!(unit, Unit::Hours(_)));
        let rate = || Some(Unit::of_rate(rest)).filter(|unit| unit.is_rate());
        let fits = match self {
            Self::NeedsTime => return time(),
            Self::NeedsHours => return time().filter(|&unit| unit == Unit::Hours(1.0)),
            Self::NeedsRate => return rate(),
            _ if letters.is_empty() => return Some(Unit::parse(rest)),
            Self::Time => return time().or(unknown),
            Self::Rate if Unit::of_rate(rest) == Unit::Percent => return Some(Unit::Percent),
            Self::Rate => return rate().or(unknown),
            Self::Length => return LengthUnit::named(&letters).map(Unit::Length).or(unknown),
            // `P (MW)` is power, and `p_min` a bound.
            Self::Percent => {
                let unit = Unit::parse(if is_bracketed { rest } else { &letters });
                let unit = if letters == "in" { Unit::parse(rest) } else { unit };
                return Some(unit)
                    .filter(|_| is_apart && matches!(unit, Unit::None | Unit::Percent));
            }
            Self::Nothing => false,
            Self::Brackets => is_bracketed,
            Self::Demand if is_bracketed => inner.starts_with(char::is_alphabetic),
            Self::Demand | Self::UsualDemand => is_demand_unit(inner),
            Self::Currency => is_bracketed && !rest.contains('/') && !letters.contains("per"),
            Self::List => ["", "s", "id", "ids", "name", "names", "list"]
                .contains(&letters.trim_end_matches(|c: char| c.is_ascii_digit())),
        };
        fits.then_some(Unit::None)
    }
}

/// Whether a heading that is not known sounds as if it held probabilities.
pub(super) fn suggests_probability(name: &str) -> bool {
    has_part(name, "probab reliab availab uptime")
}

/// Whether it sounds as if it would change an answer.
pub(super) fn suggests_failures(name: &str) -> bool {
    has_part(name, "fail fault outage repair mttr mtbf parallel circuits")
}

fn has_part(name: &str, parts: &str) -> bool {
    let name = folded(name);
    parts.split(' ').any(|part| name.contains(part))
}
