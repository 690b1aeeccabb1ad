//! A number as a string that loses nothing: a decimal if one of up to 18 places is exact, and otherwise a fraction.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use serde::de::{Error, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{MAX_DECIMALS, Number, big_power_of_ten};

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(whole) = self.to_i64() {
            return serializer.serialize_str(itoa::Buffer::new().format(whole));
        }
        let value = self.to_big();
        if !(big_power_of_ten(MAX_DECIMALS) % value.denominator()).is_zero() {
            return serializer.collect_str(&value);
        }
        let mut text = Vec::new();
        self.write(0, MAX_DECIMALS, &mut text);
        serializer.serialize_str(&String::from_utf8_lossy(&text))
    }
}

/// Takes only strings, since a format's own numbers may have passed through a float.
impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        exactly(&text).ok_or_else(|| Error::invalid_value(Unexpected::Str(&text), &"a number like 12, -0.5 or 1/3"))
    }
}

fn exactly(text: &str) -> Option<Number> {
    if let Some(whole) = text.parse::<i64>().ok().filter(|_| !text.starts_with('+')) {
        return Some(whole.into());
    }
    let whole = |digits: &str| digits.parse::<UBig>().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (numerator, denominator) = match (unsigned.split_once('/'), unsigned.split_once('.')) {
        (Some((above, below)), _) => (whole(above)?, whole(below).filter(|below| !below.is_zero())?),
        (_, Some((before, after))) => {
            let power = big_power_of_ten(after.len().try_into().ok()?);
            (whole(before)? * &power + whole(after)?, power)
        }
        _ => (whole(unsigned)?, UBig::ONE),
    };
    let numerator = if unsigned == text { IBig::from(numerator) } else { -numerator };
    Some(Number::from_big(RBig::from_parts(numerator, denominator)))
}
