//! The text of an element. No entity is expanded but the five that XML itself has.

use crate::words::quoted;

/// It is empty if there are elements in it.
pub(super) fn unescaped(mut rest: &str) -> Result<String, String> {
    let mut text = String::new();
    while let Some(mark) = rest.find(['&', '<']) {
        text += &rest[..mark];
        rest = &rest[mark..];
        if let Some((data, after)) = rest.strip_prefix("<![CDATA[").and_then(|rest| rest.split_once("]]>")) {
            text += data;
            rest = after;
        } else if let Some((_, after)) = rest.strip_prefix("<!--").and_then(|rest| rest.split_once("-->")) {
            rest = after;
        } else if let Some(reference) = rest.strip_prefix('&') {
            let (name, after) = reference.split_once(';').ok_or("an & stands alone")?;
            text.push(character(name).ok_or_else(|| format!("the entity {} is unknown", quoted(name)))?);
            rest = after;
        } else {
            return Ok(String::new());
        }
    }
    Ok(text + rest)
}

fn character(entity: &str) -> Option<char> {
    match entity {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = entity.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
    }
}
