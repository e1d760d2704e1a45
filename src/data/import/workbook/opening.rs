//! Tells the kinds of workbook apart by their first bytes, as a file's ending is often wrong.

use super::archive::open_archive;
use super::excel::{open_xls, open_xlsx};
use super::open_document::{CONTENT, OpenDocument};
use super::sheet::Workbook;
use crate::base::Fault;

/// `.xlsx` and `.ods` files are zip archives.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// An `.xls` file is an OLE compound file.
const OLE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// `None` if `bytes` are no workbook.
pub(in crate::data::import) fn open_workbook<'a>(
    bytes: &'a [u8],
    origin: &str,
) -> Result<Option<Box<dyn Workbook + 'a>>, Fault> {
    if bytes.starts_with(OLE_SIGNATURE) {
        return Ok(Some(Box::new(open_xls(bytes, origin)?)));
    }
    if !bytes.starts_with(ZIP_SIGNATURE) {
        return Ok(None);
    }
    let archive = open_archive(bytes, origin)?;
    if archive.index_for_name(CONTENT).is_some() {
        Ok(Some(Box::new(OpenDocument::open(archive, origin)?)))
    } else {
        Ok(Some(Box::new(open_xlsx(bytes, origin)?)))
    }
}
