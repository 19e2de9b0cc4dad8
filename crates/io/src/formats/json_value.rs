//! JSON values as slices of the file, so that numbers keep their digits and errors their lines.

use std::{borrow::Cow, fmt};

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::{ReadError, ReadErrorKind, error::MAX_DEPTH, text::Lines};

/// The text of one valid JSON value.
#[derive(Clone, Copy)]
pub(super) struct Json<'a>(pub(super) &'a str);

impl<'a> Json<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, ReadError> {
        serde_json::from_str(text).map_err(|error| malformed(&error))
    }

    /// The values of a text that has several, one after another.
    pub(super) fn sequence(text: &'a str) -> impl Iterator<Item = Result<Self, ReadError>> {
        let values = serde_json::Deserializer::from_str(text).into_iter();
        values.map(|value| value.map_err(|error| malformed(&error)))
    }

    /// The value as an object. Looking first is far cheaper than making an error.
    pub(super) fn object(self) -> Option<Object<'a>> {
        self.0.starts_with('{').then(|| serde_json::from_str(self.0).ok())?
    }

    pub(super) fn array(self) -> Option<Vec<Self>> {
        self.0.starts_with('[').then(|| serde_json::from_str(self.0).ok())?
    }

    pub(super) fn is_number(self) -> bool {
        self.0.starts_with(|c: char| c == '-' || c.is_ascii_digit())
    }

    /// A string's content, a blank for `null`, and anything else as it is written.
    pub(super) fn text(self) -> Cow<'a, str> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(content) if content.contains('\\') => {
                serde_json::from_str::<String>(self.0).map_or(content.into(), Cow::Owned)
            }
            Some(content) => content.into(),
            None if self.0 == "null" => "".into(),
            None => self.0.into(),
        }
    }

    /// The value as the name of a vertex: `1.0` is `1`, and Python's tuple is `[0,1]`.
    pub(super) fn name(self) -> Option<Cow<'a, str>> {
        match self.0.as_bytes() {
            b"null" | [b'{', ..] => None,
            [b'[', ..] => {
                let compact = serde_json::from_str::<serde_json::Value>(self.0).ok()?;
                Some(compact.to_string().into())
            }
            _ if self.is_number() => Some(self.0.strip_suffix(".0").unwrap_or(self.0).into()),
            _ => Some(self.text()),
        }
    }
}

fn malformed(error: &serde_json::Error) -> ReadError {
    ReadError::syntax(error.line(), format!("the JSON is malformed: {error}"))
}

/// Whether a text begins with a feature of a map, or a collection or list of them.
pub(crate) fn is_geojson(text: &str) -> bool {
    let text = text.trim_start().trim_start_matches('\x1E');
    let is_map = || {
        let text = prepare(text).ok()?;
        let root = Json::sequence(&text).next()?.ok()?;
        let first = root.array().map_or(Some(root), |list| list.first().copied())?.object()?;
        let has_edges = first.get("links").or(first.get("edges")).is_some();
        let kind = first.get("type")?.text();
        Some(
            !has_edges
                && matches!(kind.trim(), "FeatureCollection" | "Feature" | "GeometryCollection"),
        )
    };
    text.starts_with(['{', '['])
        && (text.contains("Feature") || text.contains("GeometryCollection"))
        && is_map() == Some(true)
}

impl<'a> Deserialize<'a> for Json<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(raw.get()))
    }
}

/// An object's entries in the file's order, repeated keys included.
#[derive(Default)]
pub(super) struct Object<'a>(pub(super) Vec<(Cow<'a, str>, Json<'a>)>);

impl<'a> Object<'a> {
    /// The values of `key`: as it is spelled or, failing that, in any letter case.
    pub(super) fn all(&self, key: &str) -> impl Iterator<Item = Json<'a>> {
        let is_spelled = self.has(key);
        let is_key = move |name: &str| {
            if is_spelled { name == key } else { name.trim().eq_ignore_ascii_case(key) }
        };
        self.0.iter().filter(move |(name, _)| is_key(name)).map(|entry| entry.1)
    }

    /// Whether a key is spelled just so.
    pub(super) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|(name, _)| name == key)
    }

    pub(super) fn get(&self, key: &str) -> Option<Json<'a>> {
        self.all(key).next()
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<Json<'a>, _>()? {
            self.0.push((key.text(), value));
        }
        Ok(self)
    }
}

/// Checks the depth, and puts quotes around the bare `NaN` and `Infinity` that Python writes.
pub(super) fn prepare(text: &str) -> Result<Cow<'_, str>, ReadError> {
    let (mut mended, mut copied) = (String::new(), 0);
    let (mut depth, mut quoted) = (0_usize, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => quoted = !quoted,
            b'\\' => _ = bytes.next(),
            _ if quoted || at < copied => {}
            b'[' | b'{' if depth == MAX_DEPTH => {
                return Err(ReadErrorKind::TooDeep.at(Lines::new(text).at(at)));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let words = ["NaN", "Infinity", "-Infinity"];
                if let Some(word) = words.into_iter().find(|word| text[at..].starts_with(word)) {
                    mended.extend([&text[copied..at], "\"", word, "\""]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (mended + &text[copied..]).into() })
}
