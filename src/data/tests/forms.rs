//! From a table to its points, for each form that a table can have.

use super::*;
use crate::testing::open;

const BOTH: &str = "0:30 1:47 | 0:4 1:6";
const WITH_BARS: &str = "0:30±3 1:47±5 | 0:4±1 1:6±2";

#[test]
#[rustfmt::skip]
fn the_structure_is_decided_from_the_whole_table() {
    check(TWO, &[
        ("year,prey,predator\n1900,30,4\n1901,47,6\n", BOTH, ""),
        ("year,prey,predator,\n1900,30,4,\n1901,47,6,\n", BOTH, ""),
        ("year,prey\n1900,30\n1901,47\n1902,\n", "0:30 1:47 | ", ""),
        ("year,prey\n1900,30\n1901,\n1902,\n1903\n", "0:30 | ", ""),
        ("year;prey\n1900;\n1901;47,5\n1902;\n", "1:47.5 | ", ""),
        ("Counts\nyear,prey\n1900,30\n1901,47\n1902,\n", "0:30 1:47 | ", "line 1: passed over as a title"),
        ("place,52.1,4.3\nyear,prey,predator\n1900,30,4\n1901,47,6\n", BOTH, "line 1: passed over"),
        ("Site,North\nyear,prey,predator\n1900,30,4\n1901,47,6\n", BOTH, "line 1: passed over"),
        ("year,prey,predator\n1900,30,4\n1901,47,6\nSource: Elton,1942\n", BOTH, "line 4: this is no row of values"),
        ("year,prey,predator\n1900,30,4\n#1900,9,9\n1901,47,6\n", BOTH, "line 3: passed over as a comment"),
        ("year,prey,predator\n1900,30,4\n1901,47,6,a wet year\n", BOTH, "not drawn: `column 4`"),
        ("year,prey,predator,rate\n1900,30,4,0.8\n1901,47,6,not yet\n", BOTH, "`not yet` in the column `rate`"),
        ("year,prey,predator\n1900,some,4\n1901,many,6\n", " | 0:4 1:6", "`prey` has more words than numbers, such as `some`"),
        ("year,prey,predator\n1900,30,4\n,9,9\n1901,47,6\n", BOTH, "2 counts have no time"),
        ("year,prey\n1900,30\n1901,47\nyear,predator\n1900,4\n1901,6\n", "0:30 1:47 | ", "line 4: another table"),
    ]);
}

#[test]
#[rustfmt::skip]
fn totals_are_passed_over_with_a_remark() {
    check(TWO, &[
        ("year,prey,predator\n1900,30,4\n1901,47,6\nGrand total,77,10\nMean,38.5,5\nSD,12,1\n", BOTH, "lines 4, 5 and 6: this sums up"),
        ("年份,prey,predator\n1900,30,4\n1901,47,6\n合计,77,10\n平均,38.5,5\n", BOTH, "lines 4 and 5: this sums up"),
        ("year,prey,predator\n1900,30,4\n小计,30,4\n1901,47,6\n", BOTH, "line 3: this sums up"),
        ("no,year,prey,predator\n1,1900,30,4\n2,1901,47,6\n3,Total,77,10\n", BOTH, "line 4: this sums up"),
        ("site,year,prey,predator\nA,1900,30,4\nA,1901,47,6\nTotal,,77,10\n", BOTH, "line 4: this sums up"),
        ("year,site,prey\n1900,A,10\n1900,B,20\n1900,Total,30\n", "0:10 0:20 | ", "line 4: this sums up"),
        ("year,species,n\n1900,prey,30\n1900,total,34\n1901,prey,47\n", "0:30 1:47 | ", "`species` is `total`"),
        ("season,year,prey,predator\nsummer,1900,30,4\nsummer,1901,47,6\n", BOTH, "not drawn: `season`"),
    ]);
}

#[test]
#[rustfmt::skip]
fn names_are_found_in_one_row_or_two_with_or_without_units() {
    check(TWO, &[
        ("Time (d),Prey [ind/ml],predators per ml\n0,30,4\n1,47,6\n", BOTH, ""),
        ("day,prey (per day),mean predator density\n0,30,4\n1,47,6\n", BOTH, ""),
        ("时间/d,prey数量,predator（只）\n0,30,4\n1,47,6\n", BOTH, ""),
        ("day,prey,predator\ndays,cells,individuals\n0,30,4\n1,47,6\n", BOTH, "line 2: passed over"),
        ("day,prey,predator\n,(per ml),(per l)\n0,30,4\n1,47,6\n", BOTH, "line 2: passed over"),
        (",Abundance,\nyear,prey,predator\n1900,30,4\n1901,47,6\n", BOTH, "line 1: passed over"),
        ("year,Abundance,\n,prey,predator\n1900,30,4\n1901,47,6\n", BOTH, "together name the columns"),
        (",prey,,predator,\nyear,mean,sd,mean,sd\n1900,30,3,4,1\n1901,47,5,6,2\n", WITH_BARS, "lines 1 and 2: these"),
        ("year,prey,,predator,\n,mean,se,mean,se\n1900,30,3,4,1\n1901,47,5,6,2\n", WITH_BARS, "`prey se` and `predator se`"),
        ("year,prey,prey,predator,predator\n,n,sd,n,sd\n1900,30,3,4,1\n1901,47,5,6,2\n", WITH_BARS, "lines 1 and 2"),
        (",prey,predator\nyear,count,count\n1900,30,4\n1901,47,6\n", BOTH, "lines 1 and 2"),
        ("day,prey eaten,predator:prey ratio,prey,predator\n0,1,1,30,4\n1,2,2,47,6\n", BOTH, "not drawn: `prey eaten` and"),
        ("t,prey,t,predator\n0,30,0.5,4\n1,47,1.5,6\n", "0:30 1:47 | 0.5:4 1.5:6", ""),
    ]);
    let labelled = open("lotka-volterra", "").model;
    let overlay = overlay_of(import("Predator,Year,prey (thousands)\n4,1900,30\n6,1902,47\n").table, &labelled);
    assert_eq!(overlay.roles, [Role::Counts("y".into()), Role::Unused, Role::Counts("x".into())]);
}

#[test]
#[rustfmt::skip]
fn deviations_become_error_bars_and_never_counts() {
    check(TWO, &[
        ("day,prey_sd,prey,predatorSE,predator\n0,3,30,1,4\n1,5,47,2,6\n", WITH_BARS, "error bars"),
        ("day,prey,SD,predator,SD\n0,30,3,4,1\n1,47,5,6,2\n", WITH_BARS, "error bars"),
        ("day,prey,predator,s.e. of prey,predator标准差\n0,30,4,3,1\n1,47,6,5,2\n", WITH_BARS, "error bars"),
        ("day,prey (mean ± sd),predator\n0,30±3,4 +/- 1\n1,47 ± 5ab,6±2\n", WITH_BARS, "error bars"),
        ("day,prey,mice,sd\n0,30,8,1\n1,47,9,2\n", "0:30 1:47 | ", "not drawn: `mice` and `sd`"),
        ("day,prey_sd,prey_max\n0,3,40\n1,5,50\n", " | ", "not drawn: `prey_sd` and `prey_max`"),
        ("day,species,mean,se\n0,prey,30,3\n0,predator,4,1\n1,prey,47,5\n1,predator,6,2\n", WITH_BARS, "`se`"),
    ]);
    check(ONE, &[
        ("day,sd,hares\n0,3,30\n1,5,47\n", "0:30±3 1:47±5", "error bars"),
        ("day,var,hares\n0,9,30\n1,25,47\n", "0:30 1:47", "not drawn: `var`"),
        ("day,n,mean,sd\n0,5,30,3\n1,6,47,5\n", "0:30±3 1:47±5", "not drawn: `n`"),
    ]);
}

#[test]
#[rustfmt::skip]
fn long_form_gives_each_species_to_its_variable() {
    check(TWO, &[
        ("year,species,count\n1900,prey,30\n1900,predator,4\n1901,prey,47\n1901,predator,6\n", BOTH, ""),
        ("who,how many,year\nPrey,30,1900\nprey,47,1901\nPredators,4,1900\nPredators,6,1901\n", BOTH, ""),
        ("year,taxon,temp,n\n1900,prey,8,30\n1900,predator,8,4\n1901,prey,9,47\n1901,predator,9,6\n", BOTH, "not drawn: `temp`"),
        ("year,species,count\n1900,prey,30\n1900,owl,4\n1901,prey,47\n", "0:30 1:47 | ", "`species` is `owl`"),
        ("year,species,count\n1900,prey,30\n,predator,4\n1901,prey,47\n,predator,6\n", BOTH, "lines 3 and 5: `year` is empty"),
        ("species,year,count\nprey,1900,30\n,1901,47\npredator,1900,4\n,1901,6\n", BOTH, "`species` is empty"),
        ("year,site,species,n\n1900,A,prey,30\n1900,B,prey,31\n", "0:30 0:31 | ", "every `site` is drawn: `A` and `B`"),
        ("year,prey,predator,note\n1900,30,4,prey\n1901,47,6,\n", BOTH, "not drawn: `note`"),
    ]);
    check(ONE, &[
        ("year,species,count\n1900,hare,30\n1900,lynx,4\n1901,hare,47\n1901,lynx,6\n", "", "`hare` and `lynx`"),
        ("year,kind,count\n1900,hare,30\n1900,lynx,4\n1901,hare,47\n1901,lynx,6\n", "", "`hare` and `lynx`"),
        ("year,species,count\n1900,1,30\n1900,2,4\n1901,1,47\n1901,2,6\n", "", "`species` is `1` and `2`"),
        ("year,species,count\n1900,hare,30\n1901,hare,47\n", "0:30 1:47", "not drawn: `species`"),
        ("day,cage,hares\n0,1,5\n1,1,6\n0,2,7\n1,2,8\n", "0:5 0:7 1:6 1:8", "every `cage` is drawn"),
        ("day,lake,pond\n0,5,1\n1,6,2\n", "0:5 1:6", "not drawn: `pond`"),
        ("day,batch,hares\n0,1,5\n1,1,6\n0,2,7\n1,2,8\n", "0:5 0:7 1:6 1:8", "every `batch` is drawn"),
        ("day,hares\n0,1\n0,2\n1,1\n1,2\n", "0:1 0:2 1:1 1:2", "some rows have the same time"),
    ]);
}

#[test]
fn in_long_form_the_phase_plane_pairs_counts_of_one_time_and_site() {
    let model = of_text(TWO).model;
    let table =
        "site,year,species,n\nA,1900,prey,30\nB,1900,prey,31\nA,1901,prey,47\nB,1900,predator,5\nA,1901,predator,6\n";
    let mut overlay = overlay_of(import(table).table, &model);
    let pairs = |overlay: &Overlay| {
        let [prey, predator] = ["prey", "predator"].map(|name| overlay.counts_of(name).remove(0));
        paired_points(overlay, [&prey, &predator]).iter().map(|pair| pair.map(|point| point.value)).collect::<Vec<_>>()
    };
    assert_eq!(pairs(&overlay), [[31.0, 5.0], [47.0, 6.0]]);
    overlay.pick_rows(0, Some(Label::Word("A".into())));
    assert_eq!(pairs(&overlay), [[47.0, 6.0]]);
    let wide = overlay_of(import("t,prey,predator\n0,30,\n1,,5\n2,47,6\n").table, &model);
    assert_eq!(pairs(&wide), [[47.0, 6.0]]);
}

#[test]
#[rustfmt::skip]
fn times_may_run_across() {
    check(TWO, &[
        ("species,1900,1901\nprey,30,47\npredator,4,6\n", BOTH, "line 1: the times were read across"),
        (",1900,1901\nprey,30,47\npredator,4,6\n", BOTH, "across"),
        ("Pelts\nday,0,1\nprey,30,47\npredator,4,6\n", BOTH, "line 2: the times"),
        ("物种,2019年,2020年,合计\nprey,30,47,77\npredator,4,6,10\n", BOTH, "left out: `合计`"),
        ("winter\t1990/91\t1991/92\nprey\t30\t47\npredator\t4\t6\n", BOTH, "the year 1990"),
        (",2024-01-31,2024-02-01\nprey,30,47\npredator,4,6\n", BOTH, "across"),
        (",Day 0,Day 1\nprey,30,47\nprey sd,3,5\npredator,4,6\npredator sd,1,2\n", WITH_BARS, "across"),
        ("site,species,1900,1901\nA,prey,30,47\n,predator,4,6\n", BOTH, "across"),
        ("\"\",\"species\",\"X1900\",\"X1901\"\n\"1\",prey,30,47\n\"2\",predator,4,6\n", BOTH, "numbers the rows"),
        ("Counts,of,dunes\nspecies,1900,1901\nprey,30,47\npredator,4,6\n", BOTH, "line 2: the times"),
        ("species,early,late\nprey,30,47\npredator,4,6\n", " | ", "not drawn: `species` and `late`"),
        ("day,1,2\n0,30,31\n1,47,48\n", " | ", "not drawn: `1` and `2`"),
    ]);
    check(ONE, &[
        ("site,1900,1901\nA,30,47\nB,31,48\n", "0:30 0:31 1:47 1:48", "every `site` is drawn"),
        ("year,Jan,Jul\n1900,30,47\n1901,31,48\n", "0:30 0.5:47 1:31 1.5:48", "together are the time, in years"),
        ("month,1900,1901\nJan,30,31\nJul,47,48\n", "0:30 0.5:47 1:31 1.5:48", "together are the time"),
        ("hare,1900,2000\nhare,1901,2100\nhare,1902,1700\n", "0:2000 1:2100 2:1700", "not drawn: `column 1`"),
    ]);
}

#[test]
#[rustfmt::skip]
fn row_numbers_are_not_counts() {
    const POINTS: &str = "0:5 2:12 7:9";
    check(ONE, &[
        ("\"\",\"day\",\"size\"\n\"1\",0,5\n\"2\",2,12\n\"3\",7,9\n", POINTS, "`column 1` numbers the rows"),
        ("\"day\",\"size\"\n\"4\",0,5\n\"8\",2,12\n\"9\",7,9\n", POINTS, "R's row names"),
        ("day size\n1 0 5\n2 2 12\n3 7 9\n", POINTS, "R's row names"),
        (",age,size\n0,0,5\n1,2,12\n2,7,9\n", POINTS, "`age` is taken as the time"),
        ("X,day,size\n1,0,5\n2,2,12\n3,7,9\n", POINTS, "`X` numbers the rows"),
        ("序号,天数,虫口\n1,0,5\n2,2,12\n3,7,9\n", POINTS, "`序号` numbers the rows"),
        ("No.,day,size\n1,0,5\n2,2,12\n3,7,9\n", POINTS, "`No.` numbers the rows"),
        (",size\n1900,5\n1902,12\n1907,9\n", POINTS, ""),
        ("day,No.\n0,5\n2,12\n7,9\n", POINTS, ""),
        ("day,no. of flies\n0,5\n2,12\n7,9\n", POINTS, ""),
    ]);
}

#[test]
#[rustfmt::skip]
fn times_are_read_in_their_forms_and_only_years_and_dates_are_shifted() {
    check(ONE, &[
        ("season,N\n1990/91,5\n1992/93,7\n", "0:5 2:7", "`1990/91` was read as the year 1990"),
        ("年份,N\n2019年,5\n2021年,7\n", "0:5 2:7", ""),
        ("时间,N\n第3天,5\n第10天,7\n", "3:5 10:7", ""),
        ("日期,N\n2024年2月28日,5\n2024年3月5日,7\n", "0:5 6:7", ""),
        ("N,date\n5,20240131\n7,20240202\n", "0:5 2:7", "the date 2024-01-31"),
        ("day,N\n0,20240131\n1,20240202\n", "0:20240131 1:20240202", ""),
        ("Year,Month,N\n2000,10,5\n2001,1,7\n", "0:5 0.25:7", "`Year` and `Month` together"),
        ("month,yr,N\nOct,2000,5\nJanuary,2001,7\n", "0:5 0.25:7", "`Oct` was read as month 10"),
        ("年,月,N\n2000年,10月,5\n,12月,6\n2001年,1月,7\n", "0:5 0.166667:6 0.25:7", "repeated from above"),
        ("year,month,day,N\n2024,2,28,5\n2024,3,1,7\n", "0:5 2:7", "the time, in days"),
        ("year,doy,N\n2023,365,5\n2024,2,7\n", "0:5 2:7", "the time, in days"),
        ("Date,Time,N\n2024-03-05,06:00,5\n2024-03-06,18:00,7\n", "0:5 1.5:7", "`Date` and `Time` together"),
        ("date,year,month,N\n2024-03-05,2024,3,5\n2024-04-06,2024,4,7\n", "0:5 32:7", "not drawn: `year` and `month`"),
        ("month,N\nDec,5\nJan,7\n", "1:7 12:5", "`month` begins again"),
        ("year,day,N\n2020,3,5\n2020,9,7\n", "3:5 9:7", "not drawn: `year`"),
        ("day,N\n150,5\n160,7\n", "150:5 160:7", ""),
        ("census,N\n1850,5\n1860,7\n", "0:5 10:7", ""),
        ("year,N\n1,5\n2,7\n", "0:5 1:7", "t = 0 is where `year` is 1"),
        ("season,N,other\nspring,5,1\nautumn,7,2\n", "", "`spring` in the column `season` cannot be read as a time"),
    ]);
}

#[test]
fn what_is_no_count_is_a_gap_and_most_such_cells_get_a_remark() {
    for (cell, words) in [
        ("NA", ""),
        ("#N/A", ""),
        ("<5", "`<5` is only a limit"),
        ("≥ 100", "is only a limit"),
        ("#DIV/0!", "`#DIV/0!` is an error"),
        ("Err:502", "is an error"),
        ("Inf", "is an error"),
        ("--", "`--` was read as a gap"),
        ("—", "a gap"),
        ("/", "a gap"),
        ("n.d.", "a gap"),
        ("No Data", "a gap"),
        ("缺测", "line 3: `缺测` was read as a gap"),
        ("未调查", "a gap"),
        ("-999", "`-999` was read as a gap"),
    ] {
        check(ONE, &[(&format!("t,N\n0,5\n1,{cell}\n2,7\n"), "0:5 2:7", words)]);
        check(ONE, &[(&format!("N,t\n5,0\n{cell},1\n7,2\n"), "0:5 2:7", words)]);
    }
}

#[test]
#[rustfmt::skip]
fn values_are_read_as_they_are_meant() {
    check(ONE, &[
        ("t,N\n0,12.3%\n1,7 ％\n", "0:0.123 1:0.07", "`12.3%` was read as a share of 1 (2 such cells)"),
        ("t;N\n0;12,5%±1,5%\n1;(7±1)%\n", "0:0.125±0.015 1:0.07±0.01", "share of 1"),
        ("t,N\n0,1.2×10^3\n1,3.5 x 10⁴\n", "0:1200 1:35000", ""),
        ("t,N\n0,-99\n1,-3\n", "0:-99 1:-3", ""),
    ]);
}
