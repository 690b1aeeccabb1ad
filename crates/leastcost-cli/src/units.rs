//! Reads the values of `--time-limit`, `--memory-limit`, `--threads` and `--column`.

use std::num::NonZero;
use std::time::Duration;

/// A year, which is as good as no limit and cannot overflow a clock.
const LONGEST: f64 = 365.0 * 86_400.0;

/// A time such as `10` or `5min`, or else how to write one.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let units = [("", 1.0), ("s", 1.0), ("ms", 1e-3), ("m", 60.0), ("min", 60.0), ("h", 3600.0)];
    let seconds = measured(text, &units).ok_or("use seconds, or a number and ms, s, min or h")?;
    Ok(Duration::from_secs_f64(seconds.min(LONGEST)))
}

/// A size such as `500MB`, or else how to write one.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let [kibi, mebi, gibi] = [10, 20, 30].map(|bits| f64::from(1 << bits));
    let decimal = [("", 1.0), ("b", 1.0), ("kb", 1e3), ("mb", 1e6), ("gb", 1e9)];
    let binary = [("k", kibi), ("kib", kibi), ("m", mebi), ("mib", mebi), ("g", gibi), ("gib", gibi)];
    let bytes =
        measured(text, &decimal).or_else(|| measured(text, &binary)).ok_or("use a size such as 500MB or 4GiB")?;
    Ok((bytes as usize).min(usize::MAX / 4))
}

fn measured(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let (_, size) = units.iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
    number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0).map(|number| number * size)
}

/// A number of threads, or else how to write one.
pub fn threads(text: &str) -> Result<NonZero<usize>, &'static str> {
    text.parse().map_err(|_| "use a whole number, 1 or more")
}

pub(crate) fn mapping(text: &str) -> Result<(String, String), &'static str> {
    let (column, header) =
        text.split_once('=').ok_or("write the column, = and your header, as in quantity=\"Qty sold\"")?;
    Ok((column.trim().to_owned(), header.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_take_their_usual_units() {
        assert_eq!(["90", "1.5min", "90000 ms"].map(duration), [Ok(Duration::from_secs(90)); 3]);
        assert_eq!(["2GiB", "500MB", "64m"].map(bytes), [2 << 30, 500_000_000, 64 << 20].map(Ok));
        assert!(["-1", "NaN", "soon", "", "5 days"].iter().all(|text| duration(text).is_err()));
    }
}
