//! Replacing a file in one step.

use std::{
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use crate::WriteError;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes a file so that it is either complete or as it was before.
///
/// `fill` writes to a buffered temporary file in the same folder, which then takes the file's
/// place and its permissions. A symbolic link is followed, even to a file that is not there yet. A
/// device, a pipe or an open stream such as `/dev/stdout` cannot be replaced, and is added to.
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
    let path = &followed(path)?;
    match path.file_name().filter(|_| is_open_stream(path)) {
        Some(name) if name == "1" => return buffered(io::stdout().lock(), fill),
        Some(name) if name == "2" => return buffered(io::stderr().lock(), fill),
        Some(_) => return buffered(fs::File::options().append(true).open(path)?, fill),
        None => {}
    }
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(data) if !data.is_file() => return buffered(fs::File::create(path)?, fill),
        Some(data) if data.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // Opened like any new file, so that it gets the usual permissions rather than private ones.
    let temporary = tempfile::Builder::new()
        .prefix(".netrel-")
        .make_in(path.parent().unwrap_or(path), |name| fs::File::create_new(name))?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    buffered(temporary.as_file(), fill)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

/// Where a chain of symbolic links ends, or the open stream that it leads to.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_open_stream(&path) => path.set_file_name(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Whether a path names one of this process's file descriptors.
fn is_open_stream(path: &Path) -> bool {
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.is_some() && folder == Path::new("/dev/fd").canonicalize().ok()
}

pub(crate) fn buffered(
    out: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    fill(&mut out)?;
    out.flush()
}
