//! Python's values as the text that a file would have.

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
            Some(text) if text.parse::<f64>().is_ok() && !item.is_instance_of::<PyString>() => text,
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
    if value.is_none() {
        return Ok(Some(String::new()));
    }
    let py = value.py();
    // NumPy's numbers and `Decimal` are neither floats nor integers, and its arrays have lengths.
    let is_plain = value.is_instance_of::<PyString>()
        || value.is_instance_of::<PyInt>()
        || value.hasattr(intern!(py, "__float__"))? && !value.hasattr(intern!(py, "__len__"))?;
    is_plain.then(|| shown(value)).transpose()
}

/// Stands for an object, such as a geometry, that is not worth printing. The reader refuses it
/// if its attribute has a meaning.
fn placeholder(value: &Bound<'_, PyAny>) -> PyResult<String> {
    let kind = value.get_type().name()?;
    Ok(if MISSING_TYPES.contains(&kind.to_str()?) { String::new() } else { format!("<{kind}>") })
}
