//! Replacing a file in one step.

use std::{
    fs,
    io::{self, BufWriter, Write},
    path::Path,
};

use crate::WriteError;

/// Writes a file so that it is either complete or as it was before.
///
/// `fill` writes to a buffered temporary file in the same folder, which then takes the file's
/// place and its permissions. A symbolic link is followed. A device or a pipe cannot be replaced,
/// and is written directly.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("answer.txt");
/// netrel_io::write_atomically(&path, |out| writeln!(out, "0.99"))?;
/// assert_eq!(std::fs::read_to_string(&path)?, "0.99\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If `fill` fails, or the file or its folder cannot be written.
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    let path = path.as_ref();
    replace(path, fill).map_err(|error| WriteError::Io { path: Some(path.to_owned()), error })
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(data) if !data.is_file() => return buffered(fs::File::create(path)?, fill),
        Some(data) if data.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    // Opened like any new file, so that it gets the usual permissions rather than private ones.
    let temporary = tempfile::Builder::new()
        .prefix(".netrel-")
        .make_in(path.parent().unwrap_or(&path), |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    buffered(temporary.as_file(), fill)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

pub(crate) fn buffered(
    out: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    fill(&mut out)?;
    out.flush()
}
