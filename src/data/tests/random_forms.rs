//! One known table, written in random combinations of the forms, must give the same points every time.

use fastrand::Rng;

use super::books::{MERGED, TestSheet, ods_parts, xlsx_parts, zipped};
use super::*;

const TABLES: u64 = 3000;
/// How many years, or days, each count lies after the first.
const STEPS: [u32; 5] = [0, 1, 2, 5, 13];
const SITES: [&str; 2] = ["North", "South"];
/// By site, species and time. The gaps are in the first and in the last row, where they hide the most.
const COUNTS: [[[Option<f64>; 5]; 2]; 2] = [
    [[Some(30.0), Some(47.25), None, Some(1247.5), None], [None, Some(6.5), Some(9.0), Some(35.0), Some(2.0)]],
    [[Some(31.0), Some(8.0), Some(5.5), None, Some(3.0)], [Some(1.0), Some(1.0), Some(0.0), Some(2.0), None]],
];
const DEVIATIONS: [f64; 5] = [0.5, 3.0, 1.0, 2.0, 1.5];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Wide,
    Long,
    Across,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Times {
    Days,
    DaysWithUnit,
    Years,
    ChineseYears,
    Winters(char),
    YearAndMonth,
    Dates,
    CompactDates,
    ChineseDates,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Deviations {
    None,
    InTheCells,
    Before,
    After,
    UnderTwoHeaderRows,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum FileKind {
    Text(&'static str),
    Xlsx,
    Ods,
}

#[derive(Debug)]
struct Form {
    layout: Layout,
    times: Times,
    deviations: Deviations,
    file: FileKind,
    is_chinese: bool,
    site_count: usize,
    has_units_in_names: bool,
    has_row_of_units: bool,
    has_row_numbers: bool,
    has_merged_labels: bool,
    has_total: bool,
    has_title: bool,
    has_notes: bool,
    has_decimal_comma: bool,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

type Row = Vec<String>;

impl Form {
    fn random(random: &mut Rng) -> Self {
        use {Deviations as D, FileKind as F, Times as T};
        let layout = pick(random, &[Layout::Wide, Layout::Long, Layout::Across]);
        let in_one_cell = [
            T::Days,
            T::DaysWithUnit,
            T::Years,
            T::ChineseYears,
            T::Winters('/'),
            T::Winters('-'),
            T::Dates,
            T::CompactDates,
            T::ChineseDates,
        ];
        let is_down = layout != Layout::Across;
        let deviations = match layout {
            Layout::Wide => pick(random, &[D::None, D::InTheCells, D::Before, D::After, D::UnderTwoHeaderRows]),
            Layout::Long => pick(random, &[D::None, D::InTheCells, D::Before, D::After]),
            Layout::Across => pick(random, &[D::None, D::InTheCells]),
        };
        let file =
            pick(random, &[F::Text(","), F::Text(", "), F::Text(";"), F::Text("\t"), F::Text("，"), F::Xlsx, F::Ods]);
        Self {
            layout,
            times: if is_down && random.u8(..8) == 0 { T::YearAndMonth } else { pick(random, &in_one_cell) },
            deviations,
            file,
            is_chinese: random.bool(),
            site_count: random.usize(1..=2),
            has_units_in_names: random.bool(),
            has_row_of_units: is_down && random.u8(..4) == 0,
            has_row_numbers: random.u8(..3) == 0,
            has_merged_labels: random.u8(..3) == 0,
            has_total: random.bool(),
            has_title: random.bool(),
            has_notes: random.bool(),
            has_decimal_comma: matches!(file, F::Text(";" | "\t")) && random.bool(),
        }
    }

    fn word(&self, english: &str, chinese: &str) -> String {
        if self.is_chinese { chinese } else { english }.to_owned()
    }

    fn variables(&self) -> [String; 2] {
        [self.word("prey", "兔"), self.word("predator", "狐")]
    }

    fn with_unit(&self, name: &str) -> String {
        if self.has_units_in_names { format!("{name}{}", self.word(" (per ha)", "（只）")) } else { name.to_owned() }
    }

    fn time_names(&self) -> Row {
        match self.times {
            Times::Days | Times::DaysWithUnit => vec![self.word("Day", "天数")],
            Times::Years | Times::ChineseYears => vec![self.word("year", "年")],
            Times::Winters(_) => vec![self.word("season", "冬季")],
            Times::YearAndMonth => vec![self.word("Year", "年份"), self.word("Month", "月份")],
            Times::Dates | Times::CompactDates | Times::ChineseDates => vec![self.word("date", "日期")],
        }
    }

    fn time_cells(&self, step: u32) -> Row {
        let year = 1998 + step;
        // The dates pass the end of a February in a leap year.
        let (month, day) = if step < 3 { (2, 27 + step) } else { (3, step - 2) };
        match self.times {
            Times::Days => vec![step.to_string()],
            Times::DaysWithUnit => vec![self.word(&format!("Day {step}"), &format!("第{step}天"))],
            Times::Years => vec![year.to_string()],
            Times::ChineseYears => vec![format!("{year}年")],
            Times::Winters(mark) => vec![format!("{year}{mark}{:02}", (year + 1) % 100)],
            Times::YearAndMonth => vec![(1998 + step / 4).to_string(), (1 + 3 * (step % 4)).to_string()],
            Times::Dates => vec![format!("2024-{month:02}-{day:02}")],
            Times::CompactDates => vec![format!("2024{month:02}{day:02}")],
            Times::ChineseDates => vec![format!("2024年{month}月{day}日")],
        }
    }

    fn number(&self, value: f64) -> String {
        if self.has_decimal_comma { value.to_string().replace('.', ",") } else { value.to_string() }
    }

    /// The one or two cells of a count.
    fn count_cells(&self, random: &mut Rng, [site, species, time]: [usize; 3]) -> Row {
        let gaps = ["", "", "NA", "-", "n.d.", "<5", "#DIV/0!", "#N/A", "缺测", "/", "missing"];
        let count = COUNTS[site][species][time].map(|count| self.number(count));
        let deviation = if count.is_some() { self.number(DEVIATIONS[time]) } else { String::new() };
        let cell = count.clone().unwrap_or_else(|| pick(random, &gaps).to_owned());
        match self.deviations {
            Deviations::InTheCells if count.is_some() => {
                vec![format!("{cell}{}{deviation}", pick(random, &["±", " ± "]))]
            }
            Deviations::None | Deviations::InTheCells => vec![cell],
            Deviations::Before => vec![deviation, cell],
            Deviations::After | Deviations::UnderTwoHeaderRows => vec![cell, deviation],
        }
    }

    fn count_names(&self, name: &str) -> Row {
        let deviation = format!("{name}{}", self.word("_sd", "标准差"));
        match self.deviations {
            Deviations::None | Deviations::InTheCells => vec![self.with_unit(name)],
            Deviations::Before => vec![deviation, self.with_unit(name)],
            Deviations::After => vec![self.with_unit(name), deviation],
            Deviations::UnderTwoHeaderRows => vec![self.word("mean", "均值"), self.word("SE", "标准误")],
        }
    }

    /// The header, and then the rows of counts. Labels come before counts in each.
    fn plain_rows(&self, random: &mut Rng) -> Vec<Row> {
        let variables = self.variables();
        let species_name = vec![self.word("species", "物种")];
        let mut header = if self.site_count > 1 { vec![self.word("site", "样地")] } else { Vec::new() };
        header.extend(match self.layout {
            Layout::Wide => {
                [self.time_names(), self.count_names(&variables[0]), self.count_names(&variables[1])].concat()
            }
            Layout::Long => [self.time_names(), species_name, self.count_names(&self.word("count", "数量"))].concat(),
            Layout::Across => [species_name, STEPS.iter().flat_map(|step| self.time_cells(*step)).collect()].concat(),
        });
        let mut rows = vec![header];
        for (site, site_name) in SITES.iter().enumerate().take(self.site_count) {
            let mut add = |cells: &[Row]| {
                let site_cell = if self.site_count > 1 { vec![site_name.to_string()] } else { Vec::new() };
                rows.push([site_cell, cells.concat()].concat());
            };
            let mut counts = |species: usize, time: usize| self.count_cells(random, [site, species, time]);
            if self.layout == Layout::Across {
                for (species, name) in variables.iter().enumerate() {
                    add(&[
                        vec![self.with_unit(name)],
                        (0..STEPS.len()).flat_map(|time| counts(species, time)).collect(),
                    ]);
                }
                continue;
            }
            for (time, step) in STEPS.into_iter().enumerate() {
                if self.layout == Layout::Wide {
                    add(&[self.time_cells(step), counts(0, time), counts(1, time)]);
                    continue;
                }
                for (species, name) in variables.iter().enumerate() {
                    add(&[self.time_cells(step), vec![name.clone()], counts(species, time)]);
                }
            }
        }
        rows
    }

    fn label_count(&self) -> usize {
        let own = match self.layout {
            Layout::Wide => self.time_names().len(),
            Layout::Long => self.time_names().len() + 1,
            Layout::Across => 1,
        };
        own + usize::from(self.site_count > 1)
    }

    /// The plain rows, with all that people put around them.
    fn rows(&self, random: &mut Rng) -> Vec<Row> {
        let mut body = self.plain_rows(random);
        let mut head = vec![body.remove(0)];
        let label_count = self.label_count();
        let count_columns = head[0].len() - label_count;
        let after_labels = |cells: Row| [vec![String::new(); label_count], cells].concat();
        if self.has_merged_labels {
            let mark = if matches!(self.file, FileKind::Text(_)) { "" } else { MERGED };
            for row in (1..body.len()).rev() {
                let same =
                    (0..label_count - 1).take_while(|column| body[row][*column] == body[row - 1][*column]).count();
                body[row][..same].fill(mark.to_owned());
            }
        }
        if self.deviations == Deviations::UnderTwoHeaderRows {
            head.insert(
                0,
                after_labels(self.variables().iter().flat_map(|name| [self.with_unit(name), String::new()]).collect()),
            );
        }
        if self.has_row_of_units {
            head.push(after_labels(vec![self.word("ind/ha", "只"); count_columns]));
        }
        if self.has_total {
            let mut total = after_labels(vec!["99".to_owned(); count_columns]);
            total[0] = self.word("Total", "合计");
            body.push(total);
        }
        let names_row = usize::from(self.deviations == Deviations::UnderTwoHeaderRows);
        if self.has_notes {
            head[names_row].push(self.word("weather", "备注"));
            for row in &mut body {
                row.push(pick(random, &["", "", "3", "wet", "2 traps lost", "大雪"]).to_owned());
            }
        }
        if self.has_row_numbers {
            for row in &mut head {
                row.insert(0, String::new());
            }
            head[names_row][0] = pick(random, &["", "No.", "序号"]).to_owned();
            for (index, row) in body.iter_mut().enumerate() {
                row.insert(0, (index + 1).to_string());
            }
        }
        let title = if self.has_title {
            vec![vec![self.word("Survey 2 of the dunes", "表1 调查结果")], Vec::new()]
        } else {
            Vec::new()
        };
        [title, head, body].concat()
    }

    fn file(&self, random: &mut Rng, rows: Vec<Row>) -> Vec<u8> {
        let sheets = |rows| {
            [TestSheet::new("cover", "Author,someone\nVersion,2"), TestSheet { rows, ..TestSheet::new("counts", "") }]
        };
        let separator = match self.file {
            FileKind::Xlsx => return zipped(&xlsx_parts(&sheets(rows))),
            FileKind::Ods => return zipped(&ods_parts(&sheets(rows))),
            FileKind::Text(separator) => separator,
        };
        let ending = format!("{}{}", pick(random, &["", "", separator]), pick(random, &["\n", "\r\n"]));
        let text: String = rows.iter().map(|row| row.join(separator) + &ending).collect();
        match random.u8(..4) {
            0 if self.is_chinese => encoding_rs::GBK.encode(&text).0.into_owned(),
            1 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.into_bytes(),
        }
    }

    /// The time, the count and the deviation of each point of a species.
    fn wanted(&self, site: usize, species: usize) -> Vec<(f64, f64, Option<f64>)> {
        let unit = if self.times == Times::YearAndMonth { 0.25 } else { 1.0 };
        let point = |time: usize| {
            let deviation = (self.deviations != Deviations::None).then_some(DEVIATIONS[time]);
            Some((f64::from(STEPS[time]) * unit, COUNTS[site][species][time]?, deviation))
        };
        (0..STEPS.len()).filter_map(point).collect()
    }
}

/// Says what went wrong, if anything did.
fn round_trip(form: &Form, bytes: &[u8], models: &[Model; 2]) -> Result<(), String> {
    let model = &models[usize::from(form.is_chinese)];
    let Import { table, flaws, .. } =
        read(bytes, &ReadOptions::default()).map_err(|unread| unread.fault.to_string())?;
    let mut overlay = lay_over(table, model, None).map_err(|fault| fault.to_string())?;
    if let Some(flaw) = flaws.iter().find(|flaw| overlay.uses(flaw.column)) {
        return Err(flaw.fault.to_string());
    }
    for (site, name) in SITES.iter().enumerate().take(form.site_count) {
        if form.site_count > 1 {
            let column = overlay.roles.iter().position(|role| *role == Role::Groups).ok_or("no column of sites")?;
            overlay.pick_rows(column, Some(Label::Word(name.to_string())));
        }
        for (species, points) in points(&overlay, model).iter().enumerate() {
            let got: Vec<_> = points.iter().map(|point| (point.t, point.value, point.deviation)).collect();
            if got != form.wanted(site, species) {
                return Err(format!("{got:?} from {:?}", overlay.roles));
            }
        }
    }
    Ok(())
}

/// A table in a random form.
pub(super) fn random_rows(random: &mut Rng) -> Vec<Row> {
    Form::random(random).rows(random)
}

#[test]
fn one_table_in_any_combination_of_forms_gives_the_same_points() {
    let chinese = TWO.replace("prey", "兔").replace("predator", "狐");
    let models = [TWO, &chinese].map(|text| Model::clone(&of_text(text).model));
    let mut failures = Vec::new();
    for seed in 0..TABLES {
        let mut random = Rng::with_seed(seed);
        let form = Form::random(&mut random);
        let rows = form.rows(&mut random);
        if let Err(why) = round_trip(&form, &form.file(&mut random, rows.clone()), &models) {
            let lines: Vec<String> = rows.iter().map(|row| row.join("|")).collect();
            failures.push(format!("seed {seed}: {why}\n{:?}\n{}\n", form.file, lines.join("\n")));
        }
    }
    assert!(failures.is_empty(), "{} failed:\n{}", failures.len(), failures[..failures.len().min(12)].join("\n"));
}
