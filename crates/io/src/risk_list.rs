//! The names of a component's risks as one text: between bars, or in a list of JSON or Python.

use serde_json::Value;

use crate::{blank::is_blank, python};

const SEPARATOR: &str = "|";
/// What NetworkX puts before the only item of a list in GML.
const LIST_START: &str = "_networkx_list_start";

/// The names in a text. Those in a list stand as they are, and so may hold a bar.
pub(crate) fn read(text: &str) -> Vec<String> {
    let text = text.trim();
    if let Some(mut names) = json_list(text).or_else(|| python::items(text)) {
        names.retain(|name| !name.trim().is_empty());
        return names;
    }
    let names = text.split(SEPARATOR).map(str::trim);
    names
        .filter(|&name| !is_blank(name) && name != "-" && name != LIST_START)
        .map(Into::into)
        .collect()
}

/// A text that [reads](read) as these names, unless one is blank.
pub(crate) fn write(names: &[&str]) -> String {
    let plain = names.join(SEPARATOR);
    if read(&plain) == names { plain } else { Value::from(names).to_string() }
}

fn json_list(text: &str) -> Option<Vec<String>> {
    let items: Vec<Value> = text.starts_with('[').then(|| serde_json::from_str(text).ok())??;
    let names = items.into_iter().filter_map(|item| match item {
        Value::Null => None,
        Value::String(name) => Some(name),
        other => Some(other.to_string()),
    });
    Some(names.collect())
}
