//! Reads the values of `time_limit`, `memory_limit`, `gap` and `threads`.

use std::num::NonZero;
use std::time::Duration;

use bytesize::ByteSize;
use jiff::SignedDuration;

/// A year, which is as good as no limit and cannot overflow a clock.
const LONGEST: f64 = 365.0 * 86_400.0;

/// A time such as `10` or `5min`, or else how to write one.
pub fn duration(text: &str) -> Result<Duration, &'static str> {
    let seconds = measured(text, |unit| match unit {
        "" => Some(1.0),
        _ => Some(format!("1{unit}").parse::<SignedDuration>().ok()?.as_secs_f64()),
    });
    Ok(Duration::from_secs_f64(seconds.ok_or("use seconds, or a number and ms, s, min or h")?.min(LONGEST)))
}

/// A size such as `500MB`, or else how to write one. A bare `k`, `m` or `g` is a power of 1024.
pub fn bytes(text: &str) -> Result<usize, &'static str> {
    let bytes = measured(text, |unit| {
        let binary = if matches!(unit, "k" | "m" | "g" | "t") { "ib" } else { "" };
        Some(format!("1{unit}{binary}").parse::<ByteSize>().ok()?.as_u64() as f64)
    });
    Ok((bytes.ok_or("use a size such as 500MB or 4GiB")? as usize).min(usize::MAX / 4))
}

/// A share below 1, such as `0.5%` or `0.005`, or else how to write one.
pub fn share(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let share = number.trim().parse::<f64>().ok().map(|number| number / whole);
    share.filter(|share| (0.0..1.0).contains(share)).ok_or("use a share below 100%, such as 0.5% or 0.005")
}

/// The number times the `size` of its unit. The number is read here, since neither library takes `1e-05` or `+5`.
fn measured(text: &str, size: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    Some(number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0)? * size(&unit.to_ascii_lowercase())?)
}

/// A number of threads, or else how to write one.
pub fn threads(text: &str) -> Result<NonZero<usize>, &'static str> {
    text.parse().map_err(|_| "use a whole number, 1 or more")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_their_usual_units() {
        for text in ["90", "90s", "1.5min", "1.5m", "90000 ms", ".025h", " +9e1 S", "1.5MIN", "90."] {
            assert_eq!(duration(text), Ok(Duration::from_secs(90)), "{text}");
        }
        assert_eq!(["0", "1e-05"].map(duration), [Duration::ZERO, Duration::from_micros(10)].map(Ok));
        assert_eq!(["1e400", "inf s"].map(duration), [Ok(Duration::from_secs_f64(LONGEST)); 2]);
        assert!(["-1", "NaN", "soon", "", "5 days", "5mb"].iter().all(|text| duration(text).is_err()));
    }

    #[test]
    fn shares_are_percentages_or_fractions() {
        assert_eq!(["0.5%", " .5 % ", "0.005", "5e-3"].map(share), [Ok(0.005); 4]);
        assert!(["1", "5", "100%", "-1%", "NaN", "%", "", "0,5%"].iter().all(|text| share(text).is_err()));
    }

    #[test]
    fn sizes_take_their_usual_units() {
        let decimal = ["2000000000", "2e9", "2e9b", "2000000kb", "2000 MB", "2gb", "+2.0GB"];
        assert_eq!(decimal.map(bytes), [Ok(2_000_000_000); 7]);
        let binary = ["65536k", "65536KiB", "64m", "64M", "64 mib", ".0625g", "0.0625GiB"];
        assert_eq!(binary.map(bytes), [Ok(64 << 20); 7]);
        assert_eq!(bytes("1e30"), Ok(usize::MAX / 4));
        assert!(["-1", "lots", "", "5min"].iter().all(|text| bytes(text).is_err()));
    }
}
