//! What every other folder needs: faults, numbers as text, rich text, decoding text, reading and writing files,
//! and cancelling.

mod cancel;
mod decoding;
mod fault;
mod fix;
pub(crate) mod numbers;
mod phrases;
mod reading;
mod rich;
mod source;
mod writing;

pub(crate) use cancel::KeepGoing;
pub(crate) use decoding::{decode, detect_encoding, encoding_named, is_code_page};
pub(crate) use fault::{Fault, closest};
pub(crate) use fix::Fix;
pub(crate) use phrases::{capitalised, listed};
pub(crate) use reading::{decoded, ending, read_bytes, read_source};
pub(crate) use rich::{Rich, Script, TextRun, greek_name, is_greek_name};
pub(crate) use source::{Source, Span};
pub(crate) use writing::{Interruption, defused, write_whole};
