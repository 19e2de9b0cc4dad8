//! The exceptions of `python/netrel/_errors.py`.

use netrel_commands::Failure;
use pyo3::{PyErr, import_exception};

import_exception!(netrel._errors, InputError);
import_exception!(netrel._errors, UnknownVertexError);
import_exception!(netrel._errors, FileError);
import_exception!(netrel._errors, LimitError);
import_exception!(netrel._errors, InternalError);

pub(crate) fn raised(failure: Failure, reword: impl FnOnce(String) -> String) -> PyErr {
    match failure {
        Failure::Input(message) => InputError::new_err(reword(message)),
        Failure::UnknownVertex(message) => UnknownVertexError::new_err(reword(message)),
        Failure::File(message) => FileError::new_err(message),
        Failure::Limit(message) => LimitError::new_err(reword(message)),
        Failure::ClosedPipe => FileError::new_err("the file's reader has closed it"),
    }
}
