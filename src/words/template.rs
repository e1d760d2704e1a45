//! `format!` for rich text.

use crate::base::Rich;

/// `template` with each `{name}` replaced by the slot of that name. A slot need not be used.
pub(super) fn fill(template: &str, slots: &[(&str, &Rich)]) -> Rich {
    let mut filled = Rich::default();
    let mut rest = template;
    while let Some((before, opened)) = rest.split_once('{')
        && let Some((name, after)) = opened.split_once('}')
    {
        filled = filled + before;
        let slot = slots.iter().find(|(slot_name, _)| *slot_name == name);
        debug_assert!(slot.is_some(), "nothing fills `{name}` in `{template}`");
        if let Some((_, value)) = slot {
            filled = filled + *value;
        }
        rest = after;
    }
    filled + rest
}

/// The statements one after another, with one that repeats said once.
pub(super) fn join_statements(statements: impl Iterator<Item = Rich>) -> Rich {
    let mut statements: Vec<Rich> = statements.collect();
    statements.dedup();
    Rich::join(statements, "; ")
}
