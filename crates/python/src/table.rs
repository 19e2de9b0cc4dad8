//! Rows that Python holds, as a CSV table for the reader.

use std::sync::Arc;

use pyo3::{prelude::*, types::PyFloat};

use crate::attribute::text;

/// Whole numbers up to this are the same as floats and as integers.
const LARGEST_WHOLE: f64 = (1u64 << 53) as f64;

#[derive(Clone)]
#[pyclass(frozen, from_py_object, module = "netrel._native")]
pub(crate) struct Table {
    pub(crate) text: Arc<str>,
    /// The line that each row begins on, and its label.
    rows: Arc<[(usize, String)]>,
}

#[pymethods]
impl Table {
    /// Each of the `rows` begins with its label.
    #[new]
    fn new(header: &Bound<'_, PyAny>, rows: &Bound<'_, PyAny>) -> PyResult<Self> {
        let line_of = |cells: &mut dyn Iterator<Item = PyResult<Bound<'_, PyAny>>>| {
            let quoted = cells.map(|own| Ok(format!("\"{}\"", cell(&own?)?.replace('"', "\"\""))));
            quoted.collect::<PyResult<Vec<_>>>().map(|all| all.join(",") + "\n")
        };
        let mut text = line_of(&mut header.try_iter()?)?;
        let (mut labels, mut line) = (Vec::new(), 1 + text.lines().count());
        for row in rows.try_iter()? {
            let mut cells = row?.try_iter()?;
            let label = cells.next().map(|own| own?.repr()).transpose()?;
            labels.push((line, label.map(|own| own.to_string()).unwrap_or_default()));
            let own = line_of(&mut cells)?;
            line += own.lines().count();
            text += &own;
        }
        Ok(Self { text: text.into(), rows: labels.into() })
    }
}

impl Table {
    pub(crate) fn place(&self, line: usize) -> String {
        match self.rows.partition_point(|&(first, _)| first <= line) {
            0 => "in the header".to_owned(),
            after => format!("in row {}", self.rows[after - 1].1),
        }
    }
}

/// A value as a table has it. A column of whole numbers that has a blank is one of floats to
/// pandas, and its 7.0 is still the name 7.
#[pyfunction]
pub(crate) fn cell(value: &Bound<'_, PyAny>) -> PyResult<String> {
    match value.cast::<PyFloat>().map(PyFloatMethods::value) {
        Ok(number) if number.is_nan() => Ok(String::new()),
        Ok(number) if number.fract() == 0.0 && number.abs() <= LARGEST_WHOLE => {
            Ok(number.to_string())
        }
        _ => text(value),
    }
}
