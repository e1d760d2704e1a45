use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::analysis::{Effort, Fates, Questions, Simulation};
use crate::testing::open;

fn next(worker: &Worker) -> (Ticket, Arc<Simulation>) {
    loop {
        if let WorkerMessage::Run(ticket, simulation) = worker.news.recv_timeout(Duration::from_secs(60)).unwrap() {
            return (ticket, simulation.unwrap());
        }
    }
}

#[test]
fn a_long_run_streams_until_a_newer_request_cancels_it() {
    let worker = Worker::new(Arc::new(|| ()));
    let endless = worker.run(&open("lu2018", "until=1e7"));
    let ((ticket, first), (_, second)) = (next(&worker), next(&worker));
    assert!(ticket == endless && second.ending.is_none() && first.recording.reached < second.recording.reached);

    let newest = (1..=20).map(|tau| worker.run(&open("lu2018", &format!("tau={tau}")))).max().unwrap();
    let finished = std::iter::repeat_with(|| next(&worker))
        .inspect(|(ticket, simulation)| assert!(*ticket != endless || simulation.ending.is_none()));
    let (_, simulation) =
        finished.into_iter().find(|(ticket, simulation)| *ticket == newest && simulation.ending.is_some()).unwrap();
    assert_eq!(simulation.setup.settings, open("lu2018", "tau=20").settings);
}

#[test]
fn a_panic_becomes_a_fault() {
    assert!(guarded::<()>(|| panic!("on purpose")).unwrap_err().message.contains("on purpose"));
}

#[test]
fn growth_when_rare_gives_way_and_is_made_up_later() {
    let scenario = open("lai-zhang", "");
    let turns = std::cell::Cell::new(0);
    let hurried =
        scenario.start().unwrap().finish().with_invasions(Effort::Glance, || turns.replace(turns.get() + 1) < 1);
    assert!(hurried.invasion(0).is_some() && hurried.invasion(1).is_none() && hurried.lacks_invasions());
    let worker = Worker::new(Arc::new(|| ()));
    let fates = Arc::new(Fates::settled(&hurried.setup).unwrap());
    worker.survey(&Arc::new(hurried), &fates, Questions::default());
    let refined = worker
        .news
        .iter()
        .find_map(|news| if let WorkerMessage::Refined(_, refined) = news { Some(refined) } else { None });
    assert!(!refined.unwrap().lacks_invasions());
}
