//! The grids of a workbook's sheets. In import order:
//!
//! - `sheet`: what every kind of workbook offers
//! - `archive`: the limit on what a zipped workbook unpacks to
//! - `quiet_panic`: a refusal in place of a panic in the library
//! - `excel` and `open_document`: `.xlsx` and `.xls`, and `.ods`
//! - `opening`: tells these apart

mod archive;
mod excel;
mod open_document;
mod opening;
mod quiet_panic;
mod sheet;

pub(super) use opening::open_workbook;
pub(super) use sheet::Workbook;
