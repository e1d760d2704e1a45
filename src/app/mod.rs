pub(crate) fn open_window(_: crate::scenario::Scenario, _: &std::path::Path) -> Result<(), crate::language::Fault> { Ok(()) }
