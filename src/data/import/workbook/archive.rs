//! Refuses a zipped workbook that would unpack to too much, before any of it is kept in memory.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::sheet::damaged;
use crate::base::Fault;

const MAX_UNPACKED_MEGABYTES: u64 = 100;
const MAX_UNPACKED_BYTES: u64 = MAX_UNPACKED_MEGABYTES << 20;
/// Pictures are never unpacked, so they do not count.
const PICTURE_FOLDERS: [&str; 2] = ["xl/media/", "Pictures/"];

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn open_archive<'a>(bytes: &'a [u8], origin: &str) -> Result<Archive<'a>, Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(origin, error))?;
    let too_large = || {
        Fault::new(format!("{origin} is too large: a workbook may unpack to at most {MAX_UNPACKED_MEGABYTES} MB"))
            .hint("save the one sheet as .csv, or in a workbook of its own")
    };
    let mut room = MAX_UNPACKED_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|error| damaged(origin, error))?;
        if part.name().is_ok_and(|name| PICTURE_FOLDERS.iter().any(|folder| name.starts_with(folder))) {
            continue;
        }
        if part.size() > room {
            return Err(too_large());
        }
        // The size that an archive states may be false.
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(|error| damaged(origin, error))?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(archive)
}
