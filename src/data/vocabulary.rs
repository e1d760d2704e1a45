//! The words by which people say what a column holds. All are in lower case, and a plural counts as its singular.

pub(super) type Words = &'static [&'static str];

pub(super) const YEAR: Words = &["year", "yr", "jahr", "année", "año", "年", "年份", "年度"];
pub(super) const MONTH: Words = &["month", "monat", "mois", "mes", "月", "月份"];
pub(super) const DAY: Words = &["day", "tag", "jour", "día", "日", "天", "天数"];
pub(super) const DAY_OF_YEAR: Words = &["doy", "yday", "jday"];
pub(super) const DATE: Words = &["date", "datetime", "timestamp", "datum", "fecha", "日期", "年月"];
/// These say "time", and nothing of its unit.
pub(super) const PLAIN_TIME: Words = &["t", "time", "zeit", "temps", "tiempo", "时间"];
pub(super) const OTHER_TIME: Words =
    &["week", "hour", "minute", "generation", "winter", "season", "周", "小时", "世代", "冬季"];
pub(super) const TIME: [Words; 7] = [YEAR, MONTH, DAY, DAY_OF_YEAR, DATE, PLAIN_TIME, OTHER_TIME];

/// Where, or in which run of an experiment, a row was counted.
#[rustfmt::skip]
pub(super) const GROUP: Words = &[
    "site", "plot", "station", "location", "locality", "region", "transect", "quadrat", "block", "replicate", "rep",
    "repeat", "trial", "run", "set", "experiment", "treatment", "cage", "tank", "jar", "flask", "bottle", "lake",
    "pond", "island", "地点", "样地", "样方", "样点", "站点", "站位", "地区", "重复", "处理", "组", "组别",
];

/// What a row of a table in long form counts.
#[rustfmt::skip]
pub(super) const SPECIES: Words = &[
    "species", "sp", "spp", "taxon", "taxa", "organism", "animal", "variable", "series", "stage", "compartment",
    "物种", "种类", "种名", "变量", "虫态",
];

pub(super) const ROW_NUMBER: Words = &["row", "no", "nr", "id", "index", "unnamed", "rownames", "序号", "编号"];

/// These say that a column counts, and not what.
#[rustfmt::skip]
pub(super) const COUNT: Words = &[
    "count", "n", "number", "num", "value", "abundance", "density", "population", "total", "mean", "average", "avg",
    "observed", "obs", "数量", "密度", "个体数", "种群", "数值", "均值", "平均", "平均值",
];

#[rustfmt::skip]
pub(super) const DEVIATION: Words = &[
    "sd", "se", "sem", "std", "stdev", "stddev", "stderr", "deviation", "error", "err", "uncertainty", "sigma", "σ",
    "标准差", "标准误", "标准误差", "标准偏差", "误差",
];

/// Numbers that are worked out from the counts, and are neither counts nor half the length of an error bar.
#[rustfmt::skip]
pub(super) const STATISTIC: Words = &[
    "var", "variance", "cv", "ci", "lower", "upper", "lcl", "ucl", "min", "max", "ratio", "方差", "上限", "下限",
];

/// Words that belong to a neighbour, as in "standard error of the mean".
pub(super) const FILLER: Words = &["standard", "dev", "of", "the"];

/// A row under the names that has these gives units.
#[rustfmt::skip]
pub(super) const UNIT: Words = &[
    "ad", "d", "h", "cell", "ind", "individual", "hundred", "thousand", "million", "g", "kg", "mg", "ml", "percent",
    "只", "个", "头", "尾", "株",
];

pub(super) const TOTAL: Words =
    &["total", "subtotal", "sum", "overall", "合计", "总计", "小计", "总和", "总数", "共计"];

/// With `TOTAL` and `DEVIATION`, these begin a row that sums up the others.
#[rustfmt::skip]
pub(super) const SUMMARY: Words = &[
    "mean", "average", "avg", "median", "min", "max", "minimum", "maximum", "平均", "平均值", "均值", "最大值", "最小值",
];

/// Chinese has no spaces, so these words are cut from the ends of a longer one.
pub(super) const CUT_FROM_CHINESE: [Words; 10] =
    [YEAR, MONTH, DAY, DATE, PLAIN_TIME, GROUP, SPECIES, COUNT, DEVIATION, STATISTIC];
