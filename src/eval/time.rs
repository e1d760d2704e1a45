//! Rounding in time.

/// How far apart two times near `t` can be by rounding alone.
///
/// At a breakpoint the rates are taken this far to the wanted side. Every look-up and switch in
/// them then falls on that side too, with no need to tell each one.
pub(crate) fn slack(t: f64) -> f64 {
    32.0 * f64::EPSILON * t.abs().max(1.0)
}
