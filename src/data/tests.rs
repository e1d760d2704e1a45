use super::import::{columns_of, grid_of_text};
use super::table::MAX_ROWS;
use super::*;
use crate::testing::{mangled, of_text, open};

const CLEAN: &str = "year,hare,lynx\n1900,30,4\n1901,1247.25,\n1902,-70.2,9.8\n";

fn read(bytes: impl AsRef<[u8]>, conventions: Conventions) -> Result<(Table, Vec<String>), Unread> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), bytes).unwrap();
    Table::read(&folder.path().join("t.csv"), conventions)
}

fn understood(bytes: impl AsRef<[u8]>, conventions: Conventions) -> String {
    let mut out = Vec::new();
    read(bytes, conventions).unwrap_or_else(|unread| panic!("{}", unread.fault)).0.write(&mut out).unwrap();
    String::from_utf8(out).unwrap()
}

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
        assert_eq!(understood(text, Conventions::default()), CLEAN, "{text}");
    }
    let wide: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(understood(wide, Conventions::default()), CLEAN);
    for (encoding, names) in [
        (encoding_rs::GBK, "时间,捕食者的数量"),
        (encoding_rs::WINDOWS_1251, "время,численность"),
        (encoding_rs::WINDOWS_1252, "année,lièvre"),
    ] {
        let text = format!("{names}\n1,2\n");
        assert_eq!(understood(encoding.encode(&text).0, Conventions::default()), text);
    }
}

#[test]
fn a_workbook_reads_like_its_text() {
    let workbook = include_bytes!("../../tests/data/counts.xlsx");
    assert_eq!(
        understood(workbook, Conventions::default()),
        "date,hare,lynx\n2020-01-15,30,4\n2020-02-15,47.2,\n2020-03-15,70.2,9.8\n"
    );
    assert!(read(&workbook[..900], Conventions::default()).unwrap_err().fault.message.contains("workbook"));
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
    ] {
        let text = format!("day;n\n{};2\n", pair.replace(';', ";1\n"));
        assert_eq!(understood(text, Conventions::default()), "day,n\n2020-03-04,1\n2020-03-25,2\n", "{pair}");
    }
}

#[test]
fn what_is_ambiguous_is_asked_and_what_is_wrong_is_named() {
    for (text, readings) in
        [("t\tn\n1\t1,234\n", ["1,1234", "1,1.234"]), ("d,n\n01/02/2024,5\n", ["2024-01-02,5", "2024-02-01,5"])]
    {
        let unread = read(text, Conventions::default()).unwrap_err();
        assert!(unread.fault.message.contains("line 2"));
        assert_eq!(
            unread
                .readings
                .iter()
                .map(|(_, said)| understood(text, *said).lines().nth(1).unwrap().to_owned())
                .collect::<Vec<_>>(),
            readings
        );
    }
    for (text, words) in [
        ("t,n\n1,about 5\n2,6\n3,7\n".to_owned(), "line 2: `about 5` in the column `n`"),
        ("t,n\n1,5\n2,6,5\n".into(), "line 3: it has 3 cells"),
        ("t;n\n1;5,5\n2;6.5\n3;7,5\n".into(), "line 3: `6.5`"),
        ("t,n\n".into(), "no row of numbers"),
        ("t x y\n0 1 2\n1   3\n".into(), "line 3: it has 2 of 3 cells"),
        ("t snowshoe hare\n0 1\n".into(), "2 of 3 cells"),
        ("1,2\n".repeat(MAX_ROWS + 1), "at most 200000 rows"),
        ("1,".repeat(100_000), "at most 500 columns"),
    ] {
        let fault = read(&text, Conventions::default()).unwrap_err().fault;
        assert!(fault.message.contains(words), "{fault}");
    }
}

#[test]
fn no_name_becomes_a_formula_in_a_spreadsheet() {
    assert_eq!(understood("t,=1+1,@x,-n\n1,2,=A1,-3\n", Conventions::default()), "t,'=1+1,'@x,'-n\n1,2,'=A1,-3\n");
}

#[test]
fn the_time_and_the_variables_are_guessed_from_the_names() {
    let overlay = |text: &str, model| Overlay::new(read(text, Conventions::default()).unwrap().0, model).unwrap();
    let scenario = open("lotka-volterra", "");
    let data = overlay("Predator,Year,prey (thousands)\n4,1900,30\n6,1902,47\n", &scenario.model);
    assert_eq!(data.variables, [Some("y".into()), None, Some("x".into())]);
    assert_eq!(data.points(2).flatten().collect::<Vec<_>>(), [[0.0, 30.0], [2.0, 47.0]]);
    let single = of_text("N' = -N\nN(0) = 1");
    let data = overlay("time,a,time,b\n0,1,0.5,2\n1,3,1.5,4\n", &single.model);
    assert_eq!((data.counts().collect::<Vec<_>>(), data.points(3).next()), (vec![1, 3], Some(Some([0.5, 2.0]))));
    assert_eq!(data.variables[1].as_deref(), Some("N"));
}

#[test]
fn a_mangled_table_is_read_or_refused_but_never_panics() {
    let (mut random, mut counts) = (fastrand::Rng::with_seed(11), [0; 2]);
    let sample =
        "Title\n# note\ndate;\"a;b\";c\n01.02.2020 10:30;1.234,5;NA\n2020-03-04;－２．５;7 #x\nMar 4, 2021;3e4;\"8\"\n";
    for _ in 0..4000 {
        let grid = grid_of_text(&mangled(sample, &mut random), "t");
        counts[usize::from(grid.is_ok_and(|grid| columns_of(&grid, Conventions::default()).is_ok()))] += 1;
    }
    assert!(counts.iter().all(|count| *count > 20), "{counts:?}");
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
        assert_eq!(understood(text, Conventions::default()), clean);
    }
    assert!(
        read("winter,x\n2001-02,1\n", Conventions::default()).unwrap().1[0].contains("was read as the date 2001-02-01")
    );
}

#[test]
fn a_column_that_numbers_experiments_picks_the_rows_of_one() {
    let table = read("day,count,cage\n0,5,1\n1,6,1\n0,7,2\n1,8,2\n", Conventions::default()).unwrap().0;
    let data = super::Overlay::new(table, &crate::model::builtin("hutchinson").unwrap()).unwrap();
    assert!(data.groups(1).is_empty() && data.groups(2) == [1.0, 2.0] && data.advice().unwrap().contains("cage"));
    let second = super::Overlay { only: Some((2, 2.0)), ..data };
    assert_eq!(second.points(1).flatten().collect::<Vec<_>>(), [[0.0, 7.0], [1.0, 8.0]]);
}
