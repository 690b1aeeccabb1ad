//! XER's `clndr_data`: a tree of `(0||name(key|value|…)(children))`. Sections hold days, and days hold shifts.

use jiff::civil::date;

use super::records::CalendarRecord;
use crate::moment::{DAY, LAST, date_of, day_number};
use crate::read::field::{Field, shifts, weekday_from_sunday};

/// The depth of a day, in brackets. The root is at 0 and a section at 2.
const DAY_DEPTH: i64 = 4;

struct Node<'a> {
    depth: i64,
    name: &'a str,
    attributes: &'a str,
}

impl<'a> Node<'a> {
    fn attribute(&self, key: &str, name: &'static str) -> Field<'a> {
        let mut parts = self.attributes.split('|');
        let mut pairs = std::iter::from_fn(|| parts.next().zip(parts.next()));
        Field { name, text: pairs.find(|pair| pair.0 == key).map_or("", |pair| pair.1) }
    }

    fn shift(&self) -> Result<[i64; 2], String> {
        let [start, finish] = ["s", "f"].map(|key| self.attribute(key, "a shift's time").minute_of_day());
        Ok([start?, finish?])
    }
}

fn nodes(data: &str) -> Result<Vec<Node<'_>>, String> {
    let mut depth = 0;
    let mut nodes = Vec::new();
    for text in data.split("(0||").skip(1) {
        let (name, rest) = text.split_once('(').ok_or_else(|| Field { name: "clndr_data", text }.unreadable())?;
        nodes.push(Node { depth, name: name.trim(), attributes: rest.split(')').next().unwrap_or_default() });
        depth += 1 + text.matches('(').count() as i64 - text.matches(')').count() as i64;
    }
    Ok(nodes)
}

pub(super) fn read(data: &str) -> Result<CalendarRecord<'static>, String> {
    let mut record = CalendarRecord::default();
    let mut section = "";
    for family in nodes(data)?.chunk_by(|_, next| next.depth > DAY_DEPTH) {
        let node = &family[0];
        let times = || shifts(family[1..].iter().map(Node::shift));
        match section {
            _ if node.depth < DAY_DEPTH => section = node.name,
            "DaysOfWeek" => {
                let day = weekday_from_sunday(Field { name: "a day of the week", text: node.name })?;
                record.week.get_or_insert_default()[day] = times()?;
            }
            "Exceptions" => {
                // Days are numbered as in a spreadsheet.
                let serial = node.attribute("d", "a date in clndr_data");
                let day = day_number(date(1899, 12, 30)) + serial.code()?;
                if serial.is_empty() || !(0..=LAST / DAY).contains(&day) {
                    return Err(serial.unreadable());
                }
                record.exceptions.push((date_of(day), times()?));
            }
            _ => {}
        }
    }
    Ok(record)
}
