//! Numbers as people write them: `1.247,25`, `1.2×10^3`, `12%` and `12.3±1.2`.

const PLUS_OR_MINUS: [&str; 3] = ["±", "+/-", "+-"];
const SUPERSCRIPTS: [(char, char); 11] = [
    ('⁰', '0'),
    ('¹', '1'),
    ('²', '2'),
    ('³', '3'),
    ('⁴', '4'),
    ('⁵', '5'),
    ('⁶', '6'),
    ('⁷', '7'),
    ('⁸', '8'),
    ('⁹', '9'),
    ('⁻', '-'),
];
/// In "12.3±1.2ab", the letters say which means differ.
const SIGNIFICANCE_MARKS: &str = "abcdefABCDEF* ";

#[derive(Clone, Copy)]
pub(super) struct Measurement {
    pub value: f64,
    pub deviation: Option<f64>,
}

impl Measurement {
    pub fn plain(value: f64) -> Self {
        Self { value, deviation: None }
    }

    /// A percentage becomes a share of 1, which is how a spreadsheet keeps it.
    pub fn parse(text: &str, decimal_comma: bool) -> Option<Self> {
        // Nearly every cell is a plain number or a date, and is spared the search for marks.
        if text.bytes().all(|byte| byte.is_ascii_digit() || b".,-/".contains(&byte)) {
            return parse_decimal(text, decimal_comma).map(Self::plain);
        }
        if text.starts_with(char::is_alphabetic) {
            return None;
        }
        let is_percentage = text.contains('%');
        let number = |part: &str| {
            let number = parse_number(part.trim().trim_end_matches(['%', ' ']), decimal_comma)?;
            if is_percentage { times_power_of_ten(number, -2) } else { Some(number) }
        };
        let Some((value, deviation)) = PLUS_OR_MINUS.iter().find_map(|sign| text.split_once(sign)) else {
            return Some(Self { value: number(text)?, deviation: None });
        };
        // "12.3±5%" may mean 5% of 12.3, and "1.2±0.1×10^3" may scale both parts.
        let is_unclear = (is_percentage && !value.contains('%') && !text.starts_with('(')) || deviation.contains('×');
        if is_unclear {
            return None;
        }
        let deviation = deviation.trim_end_matches(|c| SIGNIFICANCE_MARKS.contains(c)).replace(')', "");
        Some(Self { value: number(value.trim_start_matches('('))?, deviation: Some(number(&deviation)?) })
    }
}

fn parse_number(text: &str, decimal_comma: bool) -> Option<f64> {
    let Some((digits, power)) = text.split_once(['×', 'x', '*']) else {
        return parse_decimal(text, decimal_comma);
    };
    let exponent = parse_exponent(power.trim().strip_prefix("10")?)?;
    times_power_of_ten(parse_decimal(digits.trim(), decimal_comma)?, exponent)
}

/// `^-3` or `⁻³`.
fn parse_exponent(text: &str) -> Option<i16> {
    if let Some(plain) = text.strip_prefix('^') {
        return plain.parse().ok();
    }
    let lowered = |c: char| SUPERSCRIPTS.iter().find(|(raised, _)| *raised == c).map(|(_, plain)| *plain);
    text.chars().map(lowered).collect::<Option<String>>()?.parse().ok()
}

/// Moves the point in the text, since 12.3 / 100 is not quite 0.123.
fn times_power_of_ten(number: f64, exponent: i16) -> Option<f64> {
    format!("{number}e{exponent}").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Digits may be grouped in threes by the other mark, a space or an apostrophe.
fn parse_decimal(text: &str, decimal_comma: bool) -> Option<f64> {
    let (decimal_mark, group_mark) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let text = text.trim_start_matches('\'');
    let has_inner_dash = text.bytes().skip(1).any(|byte| byte == b'-') && !text.contains(['e', 'E']);
    if text.ends_with(',') || has_inner_dash {
        return None;
    }
    if text.bytes().all(|byte| byte.is_ascii_digit() || char::from(byte) == '.' && !decimal_comma) {
        return text.parse().ok().filter(|value: &f64| value.is_finite());
    }
    let (whole, fraction) = match text.split_once(decimal_mark) {
        Some((whole, fraction)) => (whole, Some(fraction)),
        None => (text, None),
    };
    let groups: Vec<&str> = whole.split([group_mark, ' ', '\'', '’']).collect();
    if groups.len() > 1 && (!are_thousands(&groups) || whole.contains(['e', 'E'])) {
        return None;
    }
    let mut digits = groups.concat();
    if let Some(fraction) = fraction {
        digits.push('.');
        digits.push_str(fraction);
    }
    digits.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether the groups have the lengths of those in 12,345,678.
fn are_thousands(groups: &[&str]) -> bool {
    let first = groups[0].trim_start_matches(['-', '+']);
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups[1..].iter().all(|group| group.len() == 3)
}
