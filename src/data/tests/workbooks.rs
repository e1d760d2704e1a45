//! Workbooks: their kinds, the choice of a sheet, and their limits.

use super::books::{TestSheet, ods_parts, xlsx_parts, zipped};
use super::*;

/// One workbook, as LibreOffice saves it in each format. A cover and a hidden draft come before the counts.
pub(super) const SURVEYS: [&[u8]; 3] = [
    include_bytes!("../../../tests/data/survey.xlsx"),
    include_bytes!("../../../tests/data/survey.xls"),
    include_bytes!("../../../tests/data/survey.ods"),
];

fn refusal(bytes: &[u8], options: &ReadOptions) -> String {
    read(bytes, options).unwrap_err().fault.to_string()
}

#[test]
fn a_workbook_reads_like_its_text() {
    let workbook = include_bytes!("../../../tests/data/counts.xlsx");
    assert_eq!(understood(workbook), "date,hare,lynx\n2020-01-15,30,4\n2020-02-15,47.2,\n2020-03-15,70.2,9.8\n");
    assert!(refusal(&workbook[..900], &ReadOptions::default()).contains("workbook"));
}

#[test]
fn each_kind_of_workbook_gives_the_same_table_and_remarks() {
    for workbook in SURVEYS {
        let import = import(workbook);
        assert_eq!(
            written(&import),
            "date,样地,prey mean,prey sd,predator,cover\n\
             2024-03-05,A & B,30,3,4,0.12\n2024-03-05,C,31,2,,0.5\n2024-03-12,A & B,47,5,6,0.5\n2024-03-12,C,45,45,,0.25\n"
        );
        let all_sheets = ["About", "draft", "counts"].map(String::from).into();
        assert_eq!(import.container, Container::Workbook { sheet: "counts".into(), all_sheets });
        let remarks = import.table.remarks.join("\n");
        for words in
            ["row 1: passed over", "a merged cell was repeated", "row 5: `#DIV/0!` is an error", "row 8: this sums"]
        {
            assert!(remarks.contains(words), "{words} in {remarks}");
        }

        let sheet = |name: &str| ReadOptions { sheet: Some(name.into()), ..ReadOptions::default() };
        assert_eq!(written(&read(workbook, &sheet("draft")).unwrap()), "year,prey\n1900,1\n1901,2\n");
        assert!(refusal(workbook, &sheet("count")).contains("did you mean `counts`?"));
    }
}

#[test]
fn the_first_visible_sheet_with_times_and_counts_is_chosen() {
    let hidden = || TestSheet { is_hidden: true, ..TestSheet::new("old", "year,prey\n1900,1\n1901,2") };
    for parts_of in [xlsx_parts, ods_parts] {
        let sheets = [
            TestSheet::new("sites", "site,north,east\nA,52.1,4.3\nB,52.2,4.4\nC,52.3,4.5"),
            hidden(),
            TestSheet::new("counts", "year,prey\n1900,30\n1901,47"),
            TestSheet::new("weather", "year,rain\n1900,1\n1901,2\n1902,3"),
        ];
        assert_eq!(understood(zipped(&parts_of(&sheets))), "year,prey\n1900,30\n1901,47\n");
        let only_hidden = zipped(&parts_of(&[TestSheet::new("cover", "Our counts"), hidden()]));
        assert!(refusal(&only_hidden, &ReadOptions::default()).contains("`old` is hidden"));
    }
}

#[test]
fn a_small_workbook_that_unpacks_to_too_much_is_refused() {
    let sheets = [TestSheet::new("counts", "year,prey\n1900,30")];
    let mut parts = xlsx_parts(&sheets);
    parts.push(("xl/sharedStrings.xml".into(), " ".repeat(101 << 20)));
    let mut workbook = zipped(&parts);
    assert!(workbook.len() < 1 << 20 && refusal(&workbook, &ReadOptions::default()).contains("at most 100 MB"));

    let stated_size = (101u32 << 20).to_le_bytes();
    while let Some(place) = workbook.windows(4).position(|bytes| bytes == stated_size) {
        workbook[place..place + 4].copy_from_slice(&1000u32.to_le_bytes());
    }
    assert!(read(&workbook, &ReadOptions::default()).is_err());

    for (repeated, words) in [("columns", "at most 500 columns"), ("rows", "at most 200000 rows")] {
        let mut parts = ods_parts(&sheets);
        let element = if repeated == "rows" { "<table:table-row" } else { "<table:table-cell" };
        parts[0].1 =
            parts[0].1.replacen(element, &format!(r#"{element} table:number-{repeated}-repeated="999999999""#), 1);
        assert!(refusal(&zipped(&parts), &ReadOptions::default()).contains(words));
    }
}
