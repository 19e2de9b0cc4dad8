//! Python's values as the text that a file would have.

use netrel::io::{Loaded, ReadOptions, Records, read_records};
use pyo3::{
    intern,
    prelude::*,
    types::{PyBytes, PyDict, PyFloat, PyInt, PyString, PyTuple},
};

/// Types whose one value says that a value is missing.
const MISSING_TYPES: [&str; 2] = ["NAType", "NaTType"];

/// A multigraph's key names its edge, unless it only counts parallel ones.
pub(crate) fn id(key: &Bound<'_, PyAny>, numbers_are_ids: bool) -> PyResult<Option<String>> {
    if key.is_instance_of::<PyInt>() && !numbers_are_ids {
        return Ok(None);
    }
    let Ok(parts) = key.cast::<PyTuple>() else { return shown(key).map(Some) };
    Ok(Some(parts.iter().map(|part| shown(&part)).collect::<PyResult<Vec<_>>>()?.join(" ")))
}

fn shown(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(value.str()?.to_string_lossy().into_owned())
}

/// A value as a file would give it. A collection is a list, as for a place or for shared risks.
pub(crate) fn text(value: &Bound<'_, PyAny>) -> PyResult<String> {
    if let Some(text) = scalar(value)? {
        return Ok(text);
    }
    let is_list = value.hasattr(intern!(value.py(), "__len__"))?
        && !value.is_instance_of::<PyDict>()
        && !value.is_instance_of::<PyBytes>();
    let Some(items) = is_list.then(|| value.try_iter().ok()).flatten() else {
        return placeholder(value);
    };
    let mut texts = Vec::new();
    for item in items {
        let item = item?;
        texts.push(match scalar(&item)? {
            Some(text) if !item.is_instance_of::<PyString>() => match text.parse::<f64>() {
                Ok(number) if number.is_nan() => serde_json::Value::from("").to_string(),
                Ok(_) => text,
                Err(_) => serde_json::Value::from(text).to_string(),
            },
            Some(text) => serde_json::Value::from(text).to_string(),
            None => serde_json::Value::from(shown(&item)?).to_string(),
        });
    }
    Ok(format!("[{}]", texts.join(", ")))
}

fn scalar(value: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
    if let Ok(number) = value.cast::<PyFloat>() {
        return Ok(Some(format!("{:?}", number.value())));
    }
    let py = value.py();
    // NumPy's numbers and `Decimal` are neither floats nor integers, and its arrays have lengths.
    let is_plain = value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyInt>()
        || value.hasattr(intern!(py, "__float__"))? && !value.hasattr(intern!(py, "__len__"))?;
    if is_plain {
        return shown(value).map(Some);
    }
    if value.is_none() || MISSING_TYPES.contains(&value.get_type().name()?.to_str()?) {
        return Ok(Some(String::new()));
    }
    let seconds = value.getattr_opt(intern!(py, "total_seconds"))?;
    seconds.map(|seconds| Ok(format!("{} s", seconds.call0()?))).transpose()
}

/// Stands for an object, such as a geometry, that is not worth printing. The reader refuses it
/// if its attribute has a meaning.
fn placeholder(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(format!("<{}>", value.get_type().name()?))
}

/// Whether the reader makes anything of an edge's attribute of this name.
#[pyfunction]
pub(crate) fn has_meaning(name: &str) -> bool {
    let read = |value: &str| {
        let mut records = Records::new();
        records.add_edge("a", "b", [(name, value)]);
        read_records(&records, &ReadOptions::new()).map(Loaded::into_network).ok()
    };
    read("0.25").is_none_or(|network| Some(network) != read(""))
}
