//! The plan as GeoJSON (RFC 7946): a point for each of its rows, and a line for each haul.

use std::io;

use super::Out;
use crate::results::Results;
use crate::value::{Value, append_json, append_json_text};

pub(super) fn write(results: &Results, out: &mut Out<'_>) -> io::Result<()> {
    let (mut bytes, mut count) = (Vec::from(*b"{\"type\":\"FeatureCollection\",\"features\":["), 0);
    for (group, plan) in results.answers.iter().enumerate().filter_map(|(at, one)| Some((at, one.plan.as_ref()?))) {
        // The format means WGS 84, so a GIS would put the points of a plane in the sea.
        let lacking =
            "GeoJSON holds depots whose sites have a latitude and a longitude; add those, or choose another format";
        let map = plan.map().filter(|map| map.is_globe).ok_or_else(|| io::Error::other(lacking))?;
        let mut places = map.places.iter();
        results.for_each_row(results.rows_of(group), |values| {
            let point = places.next().and_then(|place| place.point);
            let geometry = point.map_or("null".into(), |point| geometry("Point", &format!("{point:?}")));
            let properties = results.headings.iter().map(|heading| &*heading.name).zip(values);
            append_feature(&geometry, properties, &mut count, &mut bytes);
        });
        for link in &map.links {
            if let [Some(from), Some(to)] = link.ends.map(|end| map.places[end].point) {
                let properties = link.facts.iter().map(|(key, value)| (*key, value));
                append_feature(&line(from, to), properties, &mut count, &mut bytes);
            }
        }
        results.step()?;
        out.write_all(&std::mem::take(&mut bytes))?;
    }
    bytes.push(b']');
    if let Some(settings) = results.settings_json() {
        bytes.extend(b",\n\"settings\":".iter().chain(settings.as_bytes()));
    }
    bytes.extend_from_slice(b"}\n");
    out.write_all(&bytes)
}

fn geometry(kind: &str, coordinates: &str) -> String {
    format!("{{\"type\":\"{kind}\",\"coordinates\":{coordinates}}}")
}

/// A line that crosses the 180th meridian is cut there, or it would be drawn round the globe.
fn line(from: [f64; 2], to: [f64; 2]) -> String {
    if (from[0] - to[0]).abs() <= 180.0 {
        return geometry("LineString", &format!("{:?}", [from, to]));
    }
    let (edge, [before, after]) = (180f64.copysign(from[0]), [from, to].map(|end| 180.0 - end[0].abs()));
    let latitude = from[1] + (to[1] - from[1]) * before / (before + after).max(f64::MIN_POSITIVE);
    geometry("MultiLineString", &format!("{:?}", [[from, [edge, latitude]], [[-edge, latitude], to]]))
}

fn append_feature<'a, 'v: 'a>(
    geometry: &str,
    properties: impl Iterator<Item = (&'a str, &'a Value<'v>)>,
    count: &mut usize,
    bytes: &mut Vec<u8>,
) {
    let comma = if *count == 0 { "" } else { "," };
    bytes.extend(format!("{comma}\n{{\"type\":\"Feature\",\"geometry\":{geometry},\"properties\":{{").bytes());
    for (index, (key, value)) in properties.enumerate() {
        bytes.extend((index > 0).then_some(b','));
        append_json_text(key, bytes);
        bytes.push(b':');
        append_json(value, bytes);
    }
    bytes.extend_from_slice(b"}}");
    *count += 1;
}
