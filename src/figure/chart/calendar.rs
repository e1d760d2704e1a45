//! The ticks of an axis of time that is read in a table's own years or dates.

use chrono::{DateTime, Datelike, Months, NaiveDate};

use crate::base::numbers::{brief, round_up};

const SECONDS_PER_DAY: f64 = 86_400.0;
const DAYS_PER_MONTH: f64 = 30.44;
/// The steps that suit a calendar, before whole years take over.
const DAY_STEPS: [f64; 4] = [1.0, 2.0, 7.0, 14.0];
const MONTH_STEPS: [f64; 4] = [1.0, 2.0, 3.0, 6.0];

/// How t stands to the time in a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Calendar {
    /// The table's time at t = 0.
    pub origin: f64,
    /// How much of the table's time makes one unit of t. It is above 0.
    pub unit: f64,
    /// The table's time is in days since 1970 began, and is written as dates.
    pub is_dated: bool,
}

fn date_of(days: f64) -> Option<NaiveDate> {
    Some(DateTime::from_timestamp((days * SECONDS_PER_DAY) as i64, 0)?.date_naive())
}

fn days_of(date: NaiveDate) -> f64 {
    date.signed_duration_since(DateTime::UNIX_EPOCH.date_naive()).num_days() as f64
}

impl Calendar {
    pub fn table_time(self, t: f64) -> f64 {
        self.origin + t * self.unit
    }

    pub fn model_time(self, table_time: f64) -> f64 {
        (table_time - self.origin) / self.unit
    }

    /// The table's time at `t`, as a date or a number.
    pub fn words(self, t: f64) -> String {
        let time = self.table_time(t);
        match date_of(time) {
            Some(date) if self.is_dated => date.format("%-d %b %Y").to_string(),
            _ => brief(time, 6),
        }
    }

    /// About `most` round dates or fewer within a span of t, each with its t. `None` where dates do not suit the span.
    pub(super) fn dates(self, span: [f64; 2], most: f64) -> Option<Vec<(f64, String)>> {
        let [from, to] = span.map(|t| self.table_time(t));
        date_of(to)?;
        let least_step = (to - from) / most;

        let mut dates = Vec::new();
        if let Some(step) = DAY_STEPS.into_iter().find(|step| *step >= least_step) {
            let mut day = (from / step).ceil() * step;
            while day <= to {
                dates.push((self.model_time(day), date_of(day)?.format("%-d %b").to_string()));
                day += step;
            }
        } else {
            let least_months = least_step / DAYS_PER_MONTH;
            let years = round_up((least_months / 12.0).max(1.0));
            let months = MONTH_STEPS.into_iter().find(|step| *step >= least_months).unwrap_or(12.0 * years);
            let format = if months < 12.0 { "%b %Y" } else { "%Y" };
            let first_year = (f64::from(date_of(from)?.year()) / years).floor() * years;
            let mut date = NaiveDate::from_ymd_opt(first_year as i32, 1, 1)?;
            while days_of(date) <= to {
                if days_of(date) >= from {
                    dates.push((self.model_time(days_of(date)), date.format(format).to_string()));
                }
                date = date.checked_add_months(Months::new(months as u32))?;
            }
        }
        (!dates.is_empty()).then_some(dates)
    }
}
