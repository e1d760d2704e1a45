use super::*;

const COMPETITORS: &str = "index i, j = 1..2; param a[i, j] = [[1, 0.5], [0.25, 1]]; \
    N[i]' = N[i]*(1 - sum(a[i, j]*N[j], j)); N[i](0) = 0.1*i";

#[test]
fn members_run_as_if_they_were_written_out() {
    let written_out = "x' = x*(1 - (1*x + 0.5*y)); y' = y*(1 - (0.25*x + 1*y)); x(0) = 0.1; y(0) = 0.2";
    assert_near(run(COMPETITORS, "--at 3", "N[2]")[0], run(written_out, "--at 3", "y")[0], 1e-12);
}

#[test]
fn an_entry_is_set_by_its_name_and_is_saved() {
    let folder = with_model(COMPETITORS);
    folder.out("save m.model --set a[1,2]=0 --init N[2]=0.5 -o changed.model");
    folder.out("save m.model --set a[1,2]=0 --init N[2]=0.5 -o changed.ron");
    for file in ["changed.model", "changed.ron"] {
        let values = column(&folder.out(&format!("run {file} --at 0,200")), "N[2]");
        assert_eq!(values[0], 0.5);
        assert_near(values[1], 0.75, 1e-6);
    }
}

#[test]
fn a_name_with_a_comma_stays_one_column() {
    let folder = with_model(COMPETITORS);
    let swept = folder.out("sweep m.model --vary a[1,2]=0..0.5 --points 2");
    assert_eq!(column(&swept, "a[1,2]"), [0.0, 0.5]);
    let mapped = folder.out("map m.model --x a[1,2]=0..0.5 --y a[2,1]=0..0.5 --size 2x2");
    assert_eq!(column(&mapped, "a[2,1]"), [0.0, 0.0, 0.5, 0.5]);
    let grid = with_model("index i, j = 1..2; param r = 1; N[i, j]' = N[i, j]*(r - N[i, j]); N[i, j](0) = i/j");
    assert_eq!(column(&grid.out("run m.model --at 0"), "N[1,2]"), [0.5]);
    assert_eq!(column(&grid.out("sweep m.model --vary r=1..2 --points 2"), "N[2,2]_max").len(), 2);
    assert_eq!(column(&grid.out("basins m.model --x N[1,2]=1..2 --y N[2,1]=1..2 --size 2x2"), "N[2,1]").len(), 4);
}

#[test]
fn a_line_for_one_member_holds_wherever_it_stands() {
    for lines in ["N[1]' = 0; N[i]' = N[i - 1]", "N[i]' = N[i - 1]; N[1]' = 0"] {
        let chain = format!("index i = 1..4; {lines}; N[i](0) = 0; N[1](0) = 1");
        assert_near(run(&chain, "--at 2", "N[4]")[0], 8.0 / 6.0, 1e-7);
    }
}

#[test]
fn a_member_out_of_range_is_named() {
    assert_refused("index i = 1..3; N[i]' = N[i + 1]; N[i](0) = 1", "", &["N[4]"]);
}

#[test]
fn a_stiff_ring_of_a_thousand_patches_keeps_its_slowest_wave() {
    let ring = "index i = 1..1000 ring; N[i]' = 1e4*(N[i - 1] - 2*N[i] + N[i + 1]); N[i](0) = 1 + cos(2*pi*i/1000)";
    let decay = 2e4 * (1.0 - (std::f64::consts::TAU / 1000.0).cos());
    assert_near(run(ring, "--at 5", "N[1000]")[0], 1.0 + (-5.0 * decay).exp(), 1e-6);
}

#[test]
fn a_front_crosses_a_thousand_empty_patches() {
    let rate = "N[i]' = 25*(N[i - 1] - 2*N[i] + N[i + 1]) + N[i]*(1 - N[i])*(N[i] - 0.2)";
    let ring = format!("index i = 1..1000 ring; {rate}; N[i](0) = if(i <= 100, 1, 0)");
    // A patch is 0.2 wide, so the front passes 2.1 of them in each unit of time.
    let table = with_model(&ring).out("run m.model --at 100");
    assert!(column(&table, "N[280]")[0] > 0.95 && column(&table, "N[340]")[0] < 0.05);
}

#[test]
fn patches_that_exchange_are_one_population() {
    let patches = "index i = 1..100 ring; N[i]' = N[i]*(0.3 - N[i]) + N[i - 1] - 2*N[i] + N[i + 1]; N[i](0) = 0.1";
    let found = json(patches, "check");
    assert_eq!(found["populations"].as_array().unwrap().len(), 1);
    assert_eq!(found["populations"][0]["verdict"], "persists");
    assert_near(number(&found["populations"][0]["growth_when_rare"]), 0.3, 1e-5);
}

#[test]
fn of_many_on_one_resource_only_the_thriftiest_persists() {
    let found = json("index i, j = 1..10; N[i]' = N[i]*(1 - 0.05*i - sum(N[j], j)); N[i](0) = 0.1", "check");
    let verdicts: Vec<_> = found["populations"].as_array().unwrap().iter().map(|one| &one["verdict"]).collect();
    assert_eq!(verdicts.len(), 10);
    assert_eq!(verdicts[0], "persists");
    assert!(verdicts[1..].iter().all(|verdict| *verdict == "dies_out"), "{verdicts:?}");
}

#[test]
fn the_verdict_on_many_close_competitors_agrees_with_a_very_long_run() {
    let rate = "N[i]' = N[i]*(1 - sum(exp(-((i - j)/2)^2)*N[j], j) - 0.02*(i - 3)^2)";
    let folder = with_model(&format!("index i, j = 1..10; {rate}; N[i](0) = 0.1"));
    let end = folder.out("run m.model --at 1e6");
    let found = folder.json("check m.model --json");
    for member in 1..=10 {
        let is_left = column(&end, &format!("N[{member}]"))[0] > 1e-6;
        assert_eq!(found["populations"][member - 1]["verdict"], if is_left { "persists" } else { "dies_out" });
    }
}

#[test]
fn many_that_compete_weakly_all_persist() {
    let rate = "N[i]' = N[i]*(1 + 0.5/i - 0.7*N[i] - 0.3*sum(N[j], j))";
    let found = json(&format!("index i, j = 1..16; {rate}; N[i](0) = 0.1"), "check");
    assert!(found["populations"].as_array().unwrap().iter().all(|one| one["verdict"] == "persists"), "{found}");
}

#[test]
fn too_many_members_are_refused() {
    assert_refused("index i = 1..1000000000; N[i]' = -N[i]; N[i](0) = 1", "", &["members"]);
    assert_refused("index i = 1..6000; N[i]' = -N[i]; N[i](0) = 1", "", &["5000"]);
}
