//! The mean demand of each junction: its base demands, each times the mean of its pattern, times
//! the demand multiplier.

use std::collections::{HashMap, HashSet};

use super::rows::{Section, is_keyword};
use crate::{ReadError, text::shown};

/// The pattern of demands that name none, unless `[OPTIONS]` names another.
const DEFAULT_PATTERN: &str = "1";

/// A base demand as it is written.
struct Category<'a> {
    junction: &'a str,
    base: &'a str,
    pattern: Option<&'a str>,
    line: usize,
}

/// The rows that bear on demands.
#[derive(Default)]
pub(super) struct Demands<'a> {
    junctions: HashSet<&'a str>,
    stores: HashSet<&'a str>,
    /// The demands in `[JUNCTIONS]`.
    own: Vec<Category<'a>>,
    /// Those in `[DEMANDS]`, which replace a junction's own.
    listed: Vec<Category<'a>>,
    /// The sum of each pattern's factors, and their number.
    patterns: HashMap<&'a str, (f64, usize)>,
    default_pattern: Option<&'a str>,
    multiplier: Option<(&'a str, usize)>,
    fault: Option<ReadError>,
}

impl<'a> Demands<'a> {
    pub(super) fn add_row(&mut self, section: Section, words: &[&'a str], line: usize) {
        let category = |junction, values: &[&'a str]| {
            let pattern = values.get(1).copied();
            values.first().map(|&base| Category { junction, base, pattern, line })
        };
        match (section, words) {
            (Section::Junctions, &[id, ref values @ ..]) => {
                self.junctions.insert(id);
                self.own.extend(category(id, values.get(1..).unwrap_or_default()));
            }
            (Section::Reservoirs | Section::Tanks, &[id, ..]) => _ = self.stores.insert(id),
            // Old files give the multiplier here.
            (Section::Demands, &[key, factor]) if key.eq_ignore_ascii_case("multiply") => {
                self.multiplier = Some((factor, line));
            }
            (Section::Demands, &[id, ref values @ ..]) => self.listed.extend(category(id, values)),
            (Section::Patterns, &[id, ref factors @ ..]) => {
                let (sum, count) = self.patterns.entry(id).or_default();
                *count += factors.len();
                match factors.iter().map(|factor| number(factor, line)).sum::<Result<f64, _>>() {
                    Ok(more) => *sum += more,
                    Err(fault) => _ = self.fault.get_or_insert(fault),
                }
            }
            (Section::Options, &[key, id, ..]) if is_keyword(key, "patt") => {
                self.default_pattern = Some(id);
            }
            (Section::Options, &[key, second, factor, ..])
                if is_keyword(key, "dema") && is_keyword(second, "mult") =>
            {
                self.multiplier = Some((factor, line));
            }
            _ => {}
        }
    }

    /// The mean demand of every junction that has one.
    pub(super) fn means(mut self) -> Result<HashMap<&'a str, f64>, ReadError> {
        self.fault.take().map_or(Ok(()), Err)?;
        let multiplier = self.multiplier.map_or(Ok(1.0), |(text, line)| number(text, line))?;
        let replaced: HashSet<_> = self.listed.iter().map(|category| category.junction).collect();
        let own = self.own.iter().filter(|category| !replaced.contains(category.junction));
        let mut means = HashMap::new();
        for category @ &Category { junction, base, line, .. } in own.chain(&self.listed) {
            if self.junctions.contains(junction) {
                *means.entry(junction).or_default() +=
                    number(base, line)? * self.mean_factor(category)? * multiplier;
            } else if !self.stores.contains(junction) {
                let problem = format!("`{}` is not a junction: correct the id", shown(junction));
                return Err(ReadError::syntax(line, problem));
            }
        }
        Ok(means)
    }

    fn mean_factor(&self, category: &Category<'_>) -> Result<f64, ReadError> {
        let id = category.pattern.or(self.default_pattern).unwrap_or(DEFAULT_PATTERN);
        match self.patterns.get(id) {
            Some(&(sum, count @ 1..)) => Ok(sum / count as f64),
            None if category.pattern.is_some() => {
                let problem = format!("there is no pattern `{}`: add it to [PATTERNS]", shown(id));
                Err(ReadError::syntax(category.line, problem))
            }
            // With an empty pattern, or a default one that does not exist, the demand is constant.
            _ => Ok(1.0),
        }
    }
}

fn number(text: &str, line: usize) -> Result<f64, ReadError> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
        ReadError::syntax(line, format!("`{}` is not a number: correct it", shown(text)))
    })
}
