use super::*;
use crate::testing::open;

fn next(worker: &Worker) -> (Ticket, Arc<Outcome>) {
    match worker.news.recv_timeout(Duration::from_secs(60)).unwrap() {
        News::Run(ticket, outcome) => (ticket, outcome.unwrap()),
        _ => panic!("only runs were asked for"),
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
        .inspect(|(ticket, outcome)| assert!(*ticket != endless || outcome.ending.is_none()));
    let (_, outcome) =
        finished.into_iter().find(|(ticket, outcome)| *ticket == newest && outcome.ending.is_some()).unwrap();
    assert_eq!(outcome.setup.settings, open("lu2018", "tau=20").settings);
}

#[test]
fn a_panic_becomes_a_fault() {
    assert!(guarded::<()>(|| panic!("on purpose")).unwrap_err().message.contains("on purpose"));
}
