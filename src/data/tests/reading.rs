//! From bytes to a table: separators, encodings, numbers and dates.

use super::*;
use crate::base::encoding_named;
use crate::data::table::MAX_ROWS;

const CLEAN: &str = "year,hare,lynx\n1900,30,4\n1901,1247.25,\n1902,-70.2,9.8\n";

#[test]
fn a_table_as_people_save_it_reads_like_a_clean_one() {
    for text in [
        "year;hare;lynx\r\n1900;30;4\r\n1901;1.247,25;NA\r\n1902;-70,2;9,8\r\n;;\r\n",
        "sep=;\nyear;hare;lynx\n1900;30;4\n1901;1 247,25;-\n1902;−70,2;9,8",
        "\u{feff}year\thare\tlynx\n1900\t30\t4\n1901\t1247,25\t\n1902\t-70,2\t9,8\n",
        "# From 1900 on, in 1000s\nyear, hare, lynx\n1900, 30, 4\n\n1901, \"1,247.25\", #N/A\n1902, -70.2, 9.8 # a poor count\n",
        "Pelts 1900,,,\n,,,\n,year,hare,lynx\n,AD,thousands,thousands\n,1900,30,4\n,1901,1247.25\n,1902,-70.2,9.8\n",
        "#  year    hare  lynx\n   1900      30     4\n   1901 1247.25   NaN\n   1902  -7.02e1  9.8\n",
        "\"year\"|\"hare\"|\"lynx\"\n\"1900\"|\"３０\"|\"4\"\n\"1901\"|\"1247.25\"|\"\"\n\"1902\"|\"-70.2\"|\"9.8\"\n",
        "year,hare,lynx\n1900,30,4\nyear,hare,lynx\n1901,1247.25,\n1902,-70.2,9.8\nTotal,1207.05,13.8\nSource: ours\n",
    ] {
        assert_eq!(understood(text), CLEAN, "{text}");
    }
    let wide: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(understood(wide), CLEAN);
    for (encoding, names) in [
        (encoding_rs::GBK, "时间,捕食者的数量"),
        (encoding_rs::WINDOWS_1251, "время,численность"),
        (encoding_rs::WINDOWS_1252, "année,lièvre"),
    ] {
        let text = format!("{names}\n1,2\n");
        assert_eq!(understood(encoding.encode(&text).0), text);
    }
}

#[test]
fn dates_are_read_in_their_usual_forms() {
    for pair in [
        "2020-03-04;2020-03-25",
        "4.3.2020;25.3.2020",
        "04/03/20;25/03/20",
        "3/4/2020;3/25/2020",
        "4-Mar-2020;25 March 2020",
        "Mar 4, 2020;2020/3/25 0:00",
        "20200304;20200325",
        "2020年3月4日;2020年03月25号",
    ] {
        let text = format!("day;n\n{};2\n", pair.replace(';', ";1\n"));
        assert_eq!(understood(text), "day,n\n2020-03-04,1\n2020-03-25,2\n", "{pair}");
    }
}

#[test]
fn what_is_ambiguous_is_asked_and_what_is_wrong_is_named() {
    for (text, readings) in
        [("t\tn\n1\t1,234\n", ["1,1234", "1,1.234"]), ("d,n\n01/02/2024,5\n", ["2024-01-02,5", "2024-02-01,5"])]
    {
        let unread = read(text, &ReadOptions::default()).unwrap_err();
        assert!(unread.fault.message.contains("line 2"));
        assert_eq!(
            unread
                .readings
                .iter()
                .map(|(_, said)| written(&read(text, said).unwrap()).lines().nth(1).unwrap().to_owned())
                .collect::<Vec<_>>(),
            readings
        );
    }
    for (text, words) in [
        ("t,n\n1,about 5\n2,6\n3,7\n".to_owned(), "line 2: `about 5` in the column `n`"),
        ("t,n\n1,5\n2,6,5\n".into(), "line 3: it has 3 cells"),
        ("t,n,\n1,5,\n2,6,5,\n".into(), "line 3: it has 3 cells"),
        ("t;n\n1;5,5\n2;6.5\n3;7,5\n".into(), "line 3: `6.5`"),
        ("t,n\n1,5\n2,6\n3,12±5%\n".into(), "line 4: `12±5%`"),
        ("winter,n\n1990/91,5\n1991/92,6\n1992/94,7\n".into(), "`1992/94` in the column `winter` is not a winter"),
        ("date,n\n20240131,5\n20240201,6\n20240231,7\n".into(), "`20240231` in the column `date` is not a date"),
        ("t,n\n1,5%\n2,0\n3,7\n".into(), "line 4: `7` in the column `n` is not a percentage"),
        ("t,n\n1,5\n2,6\n3,7%\n".into(), "line 4: `7%`"),
        ("year,n\n1900,5\n1901,6\n1900-1901,11\n".into(), "line 4: `1900-1901`"),
        ("t,n\n1 d,5\n2 d,6\n3 wk,7\n".into(), "line 4: `3 wk`"),
        ("t,n\n".into(), "no row of numbers"),
        ("t x y\n0 1 2\n1   3\n".into(), "line 3: it has 2 of 3 cells"),
        ("t snowshoe hare\n0 1\n".into(), "2 of 3 cells"),
        ("1,2\n".repeat(MAX_ROWS + 1), "at most 200000 rows"),
        ("1,".repeat(100_000), "at most 500 columns"),
    ] {
        let fault = match read(&text, &ReadOptions::default()) {
            Ok(import) => import.flaws.into_iter().next().unwrap_or_else(|| panic!("{text}")).fault,
            Err(unread) => *unread.fault,
        };
        assert!(fault.message.contains(words), "{fault}");
    }
}

#[test]
fn no_name_becomes_a_formula_in_a_spreadsheet() {
    assert_eq!(understood("t,=1+1,@x,-n\n1,2,=A1,-3\n"), "t,'=1+1,'@x,'-n\n1,2,'=A1,-3\n");
}

#[test]
fn spaces_commas_and_stray_quotes_are_told_apart() {
    for (text, clean) in [
        ("t,note\n1,5\" net\n2,ok\n3,6\" net\n", "t,note\n1,\"5\"\" net\"\n2,ok\n3,\"6\"\" net\"\n"),
        ("Time (days)  Hares\n0  30\n1  47\n", "Time (days),Hares\n0,30\n1,47\n"),
        ("t x\n0,5 1,2\n1,0 2,4\n", "t,x\n0.5,1.2\n1,2.4\n"),
        ("x\n0,5\n2,25\n", "x\n0.5\n2.25\n"),
        ("d,x\n25/03/68,1\n25/03/70,3\n", "d,x\n1968-03-25,1\n1970-03-25,3\n"),
    ] {
        assert_eq!(understood(text), clean);
    }
}

#[test]
fn months_are_read_as_their_first_days() {
    for pair in
        ["2024-3;2024-9", "2024/03;2024/09", "Mar-24;Sept-24", "3/2024;09/2024", "2024年3月;2024年9月", "202403;202409"]
    {
        let import = import(format!("month;n\n{};2\n", pair.replace(';', ";1\n")));
        assert_eq!(written(&import), "month,n\n2024-03-01,1\n2024-09-01,2\n", "{pair}");
        assert!(import.table.remarks[0].contains("was read as the date 2024-03-01"), "{pair}");
    }
}

#[test]
fn a_winter_is_told_from_a_month_by_the_whole_column() {
    assert_eq!(understood("t,n\n2001-02,1\n2002-03,2\n"), "t,n\n2001,1\n2002,2\n");
    assert_eq!(understood("t,n\n2001-02,1\n2001-03,2\n"), "t,n\n2001-02-01,1\n2001-03-01,2\n");
    assert_eq!(understood("t,n\n1999/00,1\n2000–2001,2\n2001/2,3\n"), "t,n\n1999,1\n2000,2\n2001,3\n");
}

#[test]
fn full_width_commas_separate_unless_they_are_in_a_note() {
    assert_eq!(understood("年，兔，狐\n2019，30，4\n2020,47，6\n"), "年,兔,狐\n2019,30,4\n2020,47,6\n");
    assert_eq!(understood("年；兔\n2019；30,5\n2020；47\n"), "年,兔\n2019,30.5\n2020,47\n");
    let with_note = "年,兔,备注\n2019,30,晴，无风\n2020,47,雨\n";
    assert_eq!(understood(with_note), with_note);
}

#[test]
fn a_few_words_are_enough_to_tell_gbk_and_the_guess_can_be_overruled() {
    use encoding_rs::{BIG5, EUC_KR, GBK, WINDOWS_1251, WINDOWS_1252};
    for (encoding, names) in [
        (GBK, "年,兔,狐"),
        (GBK, "t,兔"),
        (GBK, "天,蚜虫,瓢虫"),
        (GBK, "年份,雪兔,猞猁"),
        (GBK, "day,草履虫"),
        (GBK, "t,狼,鹿"),
        (GBK, "time,食饵(x),捕食者(y)"),
        (GBK, "day,大草履虫,双环栉毛虫"),
        (EUC_KR, "연도,토끼 개체수,여우 개체수"),
        (WINDOWS_1252, "Jahr,Größe"),
        (WINDOWS_1252, "ano,população"),
        (WINDOWS_1251, "день,лиса,волк"),
    ] {
        let text = format!("{names}\n{}\n", vec!["1"; names.split(',').count()].join(","));
        let import = import(encoding.encode(&text).0);
        assert_eq!((written(&import), import.container), (text, Container::Text { encoding, is_guessed: true }));
    }
    let text = "年,鹿\n2019,3\n";
    let import =
        read(BIG5.encode(text).0, &ReadOptions { encoding: encoding_named("cp950"), ..Default::default() }).unwrap();
    assert_eq!(
        (written(&import), import.container),
        (text.into(), Container::Text { encoding: BIG5, is_guessed: false })
    );
}

#[test]
fn the_header_and_the_direction_can_be_given() {
    let two_tables = "year,prey\n1900,30\n1901,47\n\nyear,predator\n1900,4\n1901,6\n";
    let second = read(two_tables, &ReadOptions { header_line: Some(5), ..Default::default() }).unwrap();
    assert_eq!(written(&second), "year,predator\n1900,4\n1901,6\n");
    let with = |text, direction| {
        written(&read(text, &ReadOptions { direction: Some(direction), ..Default::default() }).unwrap())
    };
    assert_eq!(with("what,0,5\nprey,30,47\n", TimeDirection::Across), "time,prey\n0,30\n5,47\n");
    assert_eq!(with("hare,1900,2100\nlynx,1900,40\n", TimeDirection::Down).lines().count(), 3);
}
