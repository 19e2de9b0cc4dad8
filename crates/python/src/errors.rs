//! The exceptions of `python/netrel/_errors.py`.

use netrel::Limit;
use netrel_commands::{Failure, FailureKind, Words};
use pyo3::{import_exception, prelude::*};

use crate::inputs::Inputs;

import_exception!(netrel._errors, InputError);
import_exception!(netrel._errors, UnknownVertexError);
import_exception!(netrel._errors, FileError);
import_exception!(netrel._errors, LimitError);
import_exception!(netrel._errors, InternalError);

/// The exception for a failure, with what is known of it as attributes.
pub(crate) fn raised(py: Python<'_>, Failure { kind, message }: Failure, inputs: &Inputs) -> PyErr {
    let text = message.text(inputs);
    let error = match kind {
        FailureKind::Input => InputError::new_err(text),
        FailureKind::UnknownVertex(..) => UnknownVertexError::new_err(text),
        FailureKind::File | FailureKind::ClosedPipe => FileError::new_err(text),
        FailureKind::Limit(_) => LimitError::new_err(text),
    };
    let describe = |value: &Bound<'_, PyAny>| {
        let mut arguments = Vec::new();
        for own in message.flags().filter(|own| own.starts_with('-')).map(|own| inputs.flag(own)) {
            let name = own.split('=').next().unwrap_or_default().to_owned();
            arguments.extend((!arguments.contains(&name)).then_some(name));
        }
        value.setattr("arguments", pyo3::types::PyTuple::new(py, arguments)?)?;
        if let Some((file, line)) = message.place().filter(|(file, _)| !inputs.is_in_memory(file)) {
            value.setattr("file", file.as_os_str())?;
            value.setattr("line", line)?;
        }
        match &kind {
            FailureKind::UnknownVertex(name, nearest) => {
                value.setattr("name", name).and(value.setattr("nearest", nearest))
            }
            FailureKind::Limit(Some(Limit::Time(_))) => value.setattr("limit", "time"),
            FailureKind::Limit(Some(Limit::Memory(_)) | None) => value.setattr("limit", "memory"),
            _ => Ok(()),
        }
    };
    describe(error.value(py)).err().unwrap_or(error)
}

/// The same for one that is about no input.
pub(crate) fn plainly(failure: impl Into<Failure>) -> PyErr {
    Python::attach(|py| raised(py, failure.into(), &Inputs::default()))
}
