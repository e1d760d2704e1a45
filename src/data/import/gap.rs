//! The ways in which people and programs write that there is no value.

/// Nobody means a value by these.
const PLAIN_MARKS: [&str; 7] = ["na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null"];

#[rustfmt::skip]
const OTHER_MARKS: &[&str] = &[
    "none", "nil", "nd", "n.d.", "n/d", "n.a", "nr", "n.r.", "ns", "n.s.", "nc", "nm", "nat", "bdl", "missing", "miss",
    "unknown", "lost", "blank", "empty", "no data", "nodata", "no count", "no record", "no sample", "no survey",
    "no value", "not available", "not applicable", "not counted", "not detected", "not determined", "not measured",
    "not observed", "not recorded", "not sampled", "not surveyed", "\\n",
    "无", "缺", "空", "缺失", "缺测", "缺省", "缺值", "缺数据", "空缺", "空白", "漏测", "丢失", "暂无", "暂缺", "无数据", "没有数据",
    "无记录", "未测", "未测定", "未知", "不详", "未调查", "未记录", "未统计", "未观测", "未检出", "未检测", "未采样", "未取样",
];

/// Any run of these is a gap, such as `--` or `...`.
const STROKES: [char; 13] = ['-', '–', '—', '―', '_', '.', '…', '?', '？', '*', '/', '／', '\\'];
const LIMIT_SIGNS: [char; 6] = ['<', '>', '≤', '≥', '＜', '＞'];
const ERROR_NAMES: [&str; 11] =
    ["#DIV/0", "#VALUE", "#REF", "#NAME", "#NUM", "#NULL", "#SPILL", "#CALC", "#ERROR", "#DATA!", "Err:"];
const INFINITIES: [&str; 4] = ["inf", "-inf", "infinity", "-infinity"];
/// Numbers that stand for a gap, in a column that is otherwise never negative.
pub(super) const GAP_CODES: [f64; 7] = [-99.0, -999.0, -9999.0, -99999.0, -99.9, -99.99, -999.9];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    /// An empty cell, or `NA` and its like.
    Plain,
    /// A dash or a word, by which some people mean 0.
    Marked,
    /// `<5`
    Limit,
    /// `#DIV/0!`
    Error,
}

impl Gap {
    pub fn of(text: &str) -> Option<Self> {
        let is_among = |marks: &[&str]| marks.iter().any(|mark| mark.eq_ignore_ascii_case(text));
        if text.as_bytes().first().is_some_and(u8::is_ascii_digit) {
            None
        } else if text.is_empty() || is_among(&PLAIN_MARKS) {
            Some(Self::Plain)
        } else if text.chars().all(|c| STROKES.contains(&c)) || is_among(OTHER_MARKS) {
            Some(Self::Marked)
        } else if text.starts_with(LIMIT_SIGNS) {
            Some(Self::Limit)
        } else if begins_with_error(text) || is_among(&INFINITIES) {
            Some(Self::Error)
        } else {
            None
        }
    }
}

/// Whether `text` begins as a spreadsheet's error does, which is like a comment.
pub(super) fn begins_with_error(text: &str) -> bool {
    text.starts_with("#N/A") || ERROR_NAMES.iter().any(|name| text.starts_with(name))
}
