//! Draws a plan's map: sites by size, depots, and a line for each haul. It needs no tiles.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;
use leastcost::Number;
use leastcost::internal::SharedSort;
use leastcost_table::diagnostics::words::{agree, amount, count, shortened};
use unicode_width::UnicodeWidthStr;

use crate::planner::map::{Map, Place};

const WIDTH: f64 = 760.0;
const TALLEST: f64 = 560.0;
const MARGIN: f64 = 26.0;
/// More places than this are merged in squares of so many pixels.
const MOST_PLACES: usize = 1000;
const SQUARE: f64 = 16.0;
const MOST_LABELS: usize = 40;
/// Names keep their size as a map shrinks, so fewer fit. These are the widths in pixels for which they are set out,
/// each with the class that `style.css` shows from that width up.
const LABEL_WIDTHS: [(f64, &str); 3] = [(280.0, ""), (440.0, "lc-from-440"), (640.0, "lc-from-640")];
/// Beyond this many places, a target as wide as a finger would cover its neighbours.
const MOST_WIDE_TARGETS: usize = 100;

const SITE: &str = "lc-site lc-given";
const UNSERVED: &str = "lc-site lc-alert";
const DEPOT: &str = "lc-depot lc-limit";
const CANDIDATE: &str = "lc-point lc-given";

#[derive(Template)]
#[template(path = "map.html")]
pub(super) struct Drawing {
    height: f64,
    legend: Vec<(&'static str, &'static str, String)>,
    hauls: String,
    /// Each with its class and its path, from back to front.
    marks: Vec<(&'static str, String)>,
    labels: Vec<Label>,
    /// What a pointer, a finger or the arrow keys bring up, in the order of the table.
    tips: Vec<Tip>,
    notes: Vec<String>,
}

/// A depot's name, which is always shown.
struct Label {
    name: String,
    /// In percent of the map's width and height.
    at: [f64; 2],
    /// In pixels: half its width, and how far its middle is below the depot.
    half: f64,
    drop: f64,
    class: &'static str,
}

struct Tip {
    text: String,
    /// In percent of the map's width and height.
    at: [f64; 2],
}

/// One place, or those in a square.
#[derive(Default)]
struct Spot {
    members: Vec<usize>,
    point: [f64; 2],
    goods: f64,
}

impl Drawing {
    /// `None` if no place has a point.
    pub(super) fn of(map: &Map<'_>) -> Option<Self> {
        let (points, height) = projected(map)?;
        let (places, is_merged) = (&map.places, map.places.len() > MOST_PLACES);
        let placed = || points.iter().enumerate().filter_map(|(index, point)| Some((index, (*point)?)));
        let key = |index: usize, point: [f64; 2]| {
            if is_merged { point.map(|value| (value / SQUARE) as usize) } else { [index, 0] }
        };
        let mut spots: BTreeMap<_, Spot> = BTreeMap::new();
        for (index, point) in placed() {
            let spot = spots.entry(key(index, point)).or_default();
            spot.members.push(index);
            spot.goods += places[index].goods;
            spot.point = [0, 1].map(|at| spot.point[at] + (point[at] - spot.point[at]) / spot.members.len() as f64);
        }
        let haul = |[from, to]: [usize; 2]| {
            let ([x, y], [u, v]) = (spots[&key(from, points[from]?)].point, points[to]?);
            Some(format!("M{x:.1} {y:.1}L{u:.1} {v:.1}"))
        };
        let hauls: BTreeSet<_> = map.links.iter().filter_map(|link| haul(link.ends)).collect();

        let mut spots: Vec<_> = spots.into_values().collect();
        spots.order_by(|one, other| other.goods.total_cmp(&one.goods));
        let widest = (150.0 / (spots.len() as f64).sqrt()).clamp(5.0, 15.0);
        let mut marks = Vec::new();
        let mut tips = BTreeMap::new();
        let tip = |text, point| Tip { text, at: in_percent(point, height) };
        for Spot { members, point, goods } in &spots {
            let name = name_of(places, members);
            if *goods > 0.0 {
                let class = if members.iter().any(|&index| places[index].is_unserved) { UNSERVED } else { SITE };
                let radius = (widest * (goods / spots[0].goods).sqrt()).max(1.5);
                marks.push((class, circle(*point, radius)));
                tips.insert([members[0], members.len()], tip(format!("{name}: {}", rounded(*goods)), *point));
            } else if members.iter().all(|&index| places[index].load.is_none()) {
                marks.push((CANDIDATE, cross(*point)));
                tips.insert([members[0], members.len()], tip(name, *point));
            }
        }
        let depot = |(index, point): (usize, _)| Some((index, places[index].load?, point));
        let mut depots: Vec<_> = placed().filter_map(depot).collect();
        depots.order_by(|one, other| other.1.total_cmp(&one.1));
        let mut notes = vec!["A circle's area shows the goods there. Hauls are drawn as straight lines.".to_owned()];
        notes.extend(is_merged.then(|| "Sites that lie close together are drawn as one.".into()));
        notes.extend(
            (depots.len() > MOST_PLACES).then(|| format!("The largest {} are drawn.", count(MOST_PLACES, "depot"))),
        );
        depots.truncate(MOST_PLACES);
        let size = if depots.len() > MOST_LABELS { 0.6 } else { 1.0 };
        for &(index, load, point) in &depots {
            marks.push((DEPOT, triangle(point, size)));
            let Place { name, goods, .. } = &places[index];
            let own = if *goods > 0.0 { format!("; its own goods are {}", rounded(*goods)) } else { String::new() };
            tips.insert([index, 1], tip(format!("{name} receives {}{own}", rounded(load)), point));
        }
        let lost = places.len() - placed().count();
        let have = agree(lost, "has no coordinates and is", "have no coordinates and are");
        notes.extend((lost > 0).then(|| format!("{} {have} not drawn.", count(lost, "site"))));

        let mut legend = vec![
            ("Goods", SITE, circle([0.0; 2], 4.0)),
            ("Not all served", UNSERVED, circle([0.0; 2], 4.0)),
            ("No goods or depot", CANDIDATE, cross([0.0; 2])),
            ("Depot", DEPOT, triangle([0.0; 2], 0.8)),
        ];
        legend.retain(|entry| marks.iter().any(|mark| mark.0 == entry.1));
        legend.extend((!hauls.is_empty()).then(|| ("Haul", "lc-haul lc-plan", "M-10 0H10".into())));
        let labels = if depots.len() > MOST_LABELS { Vec::new() } else { labels(places, &depots, height) };
        let tips = tips.into_values().collect();
        Some(Self { height, legend, hauls: hauls.into_iter().collect(), marks, labels, tips, notes })
    }
}

/// Each place in pixels, at one scale across and down, and the height of the whole.
fn projected(map: &Map<'_>) -> Option<(Vec<Option<[f64; 2]>>, f64)> {
    let mut points: Vec<_> = map.places.iter().map(|place| place.point).collect();
    let ends = |points: &[Option<[f64; 2]>], value: &dyn Fn(&[f64; 2]) -> f64| {
        points.iter().flatten().map(value).fold([f64::MAX, f64::MIN], |[low, high], at| [low.min(at), high.max(at)])
    };
    if map.is_globe {
        let [[west, east], [from, to]] =
            [0.0, 360.0].map(|turn| ends(&points, &|at| at[0] + turn * f64::from(at[0] < 0.0)));
        let (turn, [south, north]) = (if to - from < east - west { 360.0 } else { 0.0 }, ends(&points, &|at| at[1]));
        let narrowing = ((south + north) / 2.0).to_radians().cos().max(0.1);
        points.iter_mut().flatten().for_each(|at| at[0] = (at[0] + turn * f64::from(at[0] < 0.0)) * narrowing);
    }
    let [[left, right], [bottom, top]] = [0, 1].map(|axis| ends(&points, &|at| at[axis]));
    let scale = ((WIDTH - 2.0 * MARGIN) / (right - left)).min((TALLEST - 2.0 * MARGIN) / (top - bottom)).min(1e200);
    let height = ((top - bottom) * scale + 2.0 * MARGIN).round();
    for [x, y] in points.iter_mut().flatten() {
        (*x, *y) = (WIDTH / 2.0 + (*x - (left + right) / 2.0) * scale, MARGIN + (top - *y) * scale);
    }
    (left <= right && scale > 0.0).then_some((points, height))
}

fn in_percent([x, y]: [f64; 2], height: f64) -> [f64; 2] {
    [100.0 * x / WIDTH, 100.0 * y / height]
}

fn name_of(places: &[Place], members: &[usize]) -> String {
    let first = &places[members[0]].name;
    if members.len() == 1 { first.clone() } else { format!("{first} and {}", count(members.len() - 1, "other site")) }
}

/// The names of the depots, each from the width up at which it does not run into that of a larger one.
fn labels(places: &[Place], depots: &[(usize, f64, [f64; 2])], height: f64) -> Vec<Label> {
    let mut labels: Vec<Label> = Vec::new();
    let mut waiting = depots.to_vec();
    for (width, class) in LABEL_WIDTHS {
        waiting.retain(|&(index, _, point)| {
            let name = shortened(&places[index].name, 24).into_owned();
            let half = 3.8 * name.width() as f64;
            let label = |drop| Label { name: name.clone(), at: in_percent(point, height), half, drop, class };
            let size = [width, width * height / WIDTH];
            let is_free = |own: &Label| labels.iter().all(|other| !own.touches(other, size));
            let free = [-15.0, 15.0].map(label).into_iter().find(is_free);
            let is_waiting = free.is_none();
            labels.extend(free);
            is_waiting
        });
    }
    labels
}

impl Label {
    /// Whether they overlap on a map of this size in pixels, or would on a larger one.
    fn touches(&self, other: &Self, [width, height]: [f64; 2]) -> bool {
        let touches_at = |zoom: f64| {
            let x = |label: &Self| (label.at[0] * zoom * width / 100.0).clamp(label.half, zoom * width - label.half);
            let y = |label: &Self| label.at[1] * zoom * height / 100.0 + label.drop;
            (x(self) - x(other)).abs() < self.half + other.half && (y(self) - y(other)).abs() < 15.0
        };
        (0..=20).map(|step| 1.0 + f64::from(step) / 20.0 * (WIDTH / width - 1.0)).any(touches_at)
    }
}

fn rounded(value: f64) -> String {
    amount(&format!("{value:.11e}").parse::<Number>().unwrap_or_default())
}

fn circle([x, y]: [f64; 2], radius: f64) -> String {
    format!("M{:.1} {y:.1}a{radius:.1} {radius:.1} 0 1 0 0-.01z", x - radius)
}

fn cross([x, y]: [f64; 2]) -> String {
    format!("M{x:.1} {y:.1}m-3-3l6 6m-6 0l6-6")
}

fn triangle([x, y]: [f64; 2], size: f64) -> String {
    format!("M{x:.1} {:.1}l{:.1} {:.1}h{:.1}z", y - 7.0 * size, 7.0 * size, 12.0 * size, -14.0 * size)
}
