//! Writes a file again with other durations, and every other byte as it was.

use encoding_rs::Encoding;

use crate::read::{DurationField, Reading};
use crate::words::quoted;
use crate::{Error, Format, Role};

/// The encodings that a project's name is looked for in, when the file's is not known.
const CODE_PAGES: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 \
    windows-1257 windows-1258 windows-874 gb18030 big5 shift_jis euc-jp euc-kr iso-8859-2 iso-8859-15 koi8-r";

/// How a file's bytes stand for characters, as far as it matters to finding and writing ASCII.
#[derive(Clone, Copy, PartialEq)]
enum Units {
    Utf8,
    /// Some code page. Each byte is taken as the character of its number, which keeps all that is ASCII in its place.
    Bytes,
    Utf16 {
        is_big_endian: bool,
    },
}

impl Units {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] | [_, 0, ..] => Self::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] | [0, ..] => Self::Utf16 { is_big_endian: true },
            _ if str::from_utf8(bytes).is_ok() => Self::Utf8,
            _ => Self::Bytes,
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Utf8 => String::from_utf8_lossy(bytes).into(),
            Self::Bytes => bytes.iter().copied().map(char::from).collect(),
            Self::Utf16 { is_big_endian } => {
                let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
                String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
            }
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Bytes => text.chars().map(|character| character as u8).collect(),
            Self::Utf16 { is_big_endian: true } => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf16 { is_big_endian: false } => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        }
    }
}

impl Format {
    /// The original file, with some open tasks of its schedule shorter by so many minutes, or longer.
    pub fn rewrite(self, original: &[u8], project: Option<&str>, cuts: &[(usize, i64)]) -> Result<Vec<u8>, Error> {
        let units = Units::of(original);
        let text = units.decode(original);
        let reading = match (self.reading(&text, project), project) {
            (Err(Error::NoSuchProject(names)), Some(wanted)) if units == Units::Bytes => {
                let name = names.iter().find(|name| could_spell(&units.encode(name), wanted));
                self.reading(&text, Some(name.map_or(wanted, String::as_str)))
            }
            (reading, _) => reading,
        }?;
        let cuts = cut_of_each(&reading, cuts)?;
        let mut fields: Vec<_> = reading.durations.iter().filter(|field| cuts[field.task] != 0).collect();
        fields.sort_by_key(|field| field.written.as_ptr());

        let mut written = Vec::with_capacity(original.len());
        let mut text_done = 0;
        let mut bytes_done = 0;
        for field in fields {
            let start = field.written.as_ptr().addr() - text.as_ptr().addr();
            let kept = units.encode(&text[text_done..start]).len();
            written.extend(&original[bytes_done..bytes_done + kept]);
            written.extend(units.encode(&self.spelt(field, cuts[field.task])));
            text_done = start + field.written.len();
            bytes_done += kept + units.encode(field.written).len();
        }
        written.extend(&original[bytes_done..]);
        Ok(written)
    }

    /// A duration after a cut, as the format writes it.
    fn spelt(self, field: &DurationField<'_>, cut: i64) -> String {
        let minutes = (field.minutes - cut).max(0);
        if self == Self::ProjectXml {
            return format!("PT{}H{}M0S", minutes / 60, minutes % 60);
        }
        let hours = format!("{:.6}", minutes as f64 / 60.0);
        let hours = hours.trim_end_matches('0').trim_end_matches('.');
        hours.replace('.', if field.has_decimal_comma { "," } else { "." })
    }
}

fn could_spell(bytes: &[u8], name: &str) -> bool {
    let mut encodings = CODE_PAGES.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()));
    encodings.any(|encoding| encoding.decode_without_bom_handling(bytes).0.to_lowercase() == name.to_lowercase())
}

fn cut_of_each(reading: &Reading<'_>, cuts: &[(usize, i64)]) -> Result<Vec<i64>, Error> {
    let tasks = &reading.schedule.tasks;
    let mut totals = vec![0; tasks.len()];
    for &(index, cut) in cuts {
        let task = tasks.get(index).ok_or("the file has fewer tasks than the plan; plan it again")?;
        let most = if task.role == Role::Open { task.remaining - totals[index] } else { 0 };
        if cut > most {
            let id = quoted(&task.id);
            return Err(format!("task {id} has {most} minutes left, and cannot lose {cut}; plan the file again").into());
        }
        totals[index] += cut;
    }
    Ok(totals)
}
