//! Finds presets by the words that a teacher would use.

use super::bundled::{LibraryPart, Preset, presets};

/// A shorter word must be found whole, or "II" would find "III".
const SHORTEST_PREFIX: usize = 4;

fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace("'s ", " ");
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Whether each of the `sought` words begins a word of `text`. A plural also finds its singular.
fn has_all(text: &str, sought: &[String], needs_whole_short_words: bool) -> bool {
    let own = words(text);
    sought.iter().all(|sought| {
        let must_be_whole = needs_whole_short_words && sought.len() < SHORTEST_PREFIX;
        let singular = sought.strip_suffix('s').unwrap_or(sought);
        own.iter().any(|word| word == singular || word == sought || (!must_be_whole && word.starts_with(sought)))
    })
}

/// How well a preset fits: lower is better. `None` if it lacks one of the words.
fn misfit(preset: &Preset, sought: &[String]) -> Option<usize> {
    let name = format!("{} {}", preset.id, preset.title);
    let subject = format!("{name} {} {}", preset.group, preset.keywords);
    let all = format!("{subject} {} {}", preset.notes, preset.description);
    [(&name, true), (&subject, true), (&name, false), (&all, true), (&all, false)]
        .into_iter()
        .position(|(text, needs_whole_short_words)| has_all(text, sought, needs_whole_short_words))
}

/// The presets that have all the words of `query`, the best first.
///
/// The first course has a head start of one grade, so that "SIR" finds the classic before a variant with that in its id.
pub(crate) fn search_presets(query: &str) -> Vec<&'static Preset> {
    let sought = words(query);
    let mut found: Vec<(usize, &Preset)> =
        presets().iter().filter_map(|preset| Some((misfit(preset, &sought)?, preset))).collect();
    found.sort_by_key(|(misfit, preset)| {
        let is_of_paper = preset.part == LibraryPart::Papers;
        (preset.id != query.trim(), misfit + usize::from(is_of_paper), is_of_paper)
    });
    found.into_iter().map(|(_, preset)| preset).collect()
}
