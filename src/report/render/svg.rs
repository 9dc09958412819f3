//! The two pictures of the HTML page.

use itertools::Itertools;

use super::markup::escape;
use crate::report::phrases::{grouped, magnitude};
use crate::report::{Map, Stratum};

const BAR_LENGTH: f64 = 520.0;
const BAR_PITCH: usize = 26;
const MAP_SIDE: f64 = 480.0;
const MAP_MARGIN: f64 = 70.0;

/// The colour of a distance: from light for the least distance to dark for the greatest.
fn shade(rank: usize, ranks: usize) -> String {
    format!("hsl(217 62% {:.0}%)", 86.0 - 62.0 * rank as f64 / (ranks.max(2) - 1) as f64)
}

fn figure(class: &str, [width, height]: [f64; 2], body: &str, caption: &str) -> String {
    let size = format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\"");
    let picture = format!("<svg {size} role=\"img\" aria-label=\"{caption}\">\n{body}</svg>");
    format!("<figure class=\"{class}\">{picture}\n<figcaption>{caption}</figcaption></figure>\n")
}

pub fn chart(strata: &[Stratum]) -> String {
    let counts = strata.iter().map(|stratum| stratum.members.as_deref().unwrap_or("1")).collect_vec();
    let log = |(head, exponent): (f64, i32)| head.max(1.0).log10() + f64::from(exponent);
    let logs = counts.iter().map(|count| log(magnitude(count))).collect_vec();
    let (least, most) =
        logs.iter().fold((f64::INFINITY, 0f64), |(least, most), &log| (least.min(log), most.max(log)));
    let is_logarithmic = most - least > 2.0;
    let bar = |(at, stratum): (usize, &Stratum)| {
        let length = BAR_LENGTH * if is_logarithmic { logs[at] / most } else { 10f64.powf(logs[at] - most) };
        let (head, exponent) = magnitude(counts[at]);
        let label = if exponent == 0 {
            escape(&grouped(counts[at]))
        } else {
            format!("about {:.2}e{}", head / 1e14, exponent + 14)
        };
        let (top, length, fill) = (at * BAR_PITCH + 3, length.max(2.0), shade(at, strata.len()));
        let (y, x, distance) = (top + 15, length + 98.0, stratum.distance);
        format!("<text x=\"0\" y=\"{y}\">distance {distance}</text>")
            + &format!("<rect x=\"92\" y=\"{top}\" width=\"{length:.1}\" height=\"20\" fill=\"{fill}\"/>")
            + &format!("<text x=\"{x:.1}\" y=\"{y}\">{label}</text>\n")
    };
    let caption =
        if is_logarithmic { "Members by distance, on a logarithmic scale" } else { "Members by distance" };
    let size = [BAR_LENGTH + 250.0, (strata.len() * BAR_PITCH) as f64];
    figure("chart", size, &strata.iter().enumerate().map(bar).join(""), caption)
}

pub fn map([first, second]: &[String; 2], map: &Map) -> String {
    let side = map.values.len().max(1);
    let (cell, distances) =
        (MAP_SIDE / side as f64, map.distances.iter().flatten().flatten().sorted().dedup().collect_vec());
    let fill =
        |distance: &usize| shade(distances.partition_point(|&other| other < distance), distances.len());
    let mut body = format!(
        "<g transform=\"translate({MAP_MARGIN} 6) scale({cell:.4})\" shape-rendering=\"crispEdges\">\n"
    );
    for &distance in &distances {
        let mut path = String::new();
        for (x, column) in map.distances.iter().take(side).enumerate() {
            let mut below = 0;
            for run in column.chunk_by(|a, b| a == b) {
                below += run.len();
                if run[0] == Some(*distance) {
                    path += &format!("M{x} {}h1v{}h-1z", side.saturating_sub(below), run.len());
                }
            }
        }
        let fill = fill(distance);
        body += &format!("<path fill=\"{fill}\" d=\"{path}\"><title>distance {distance}</title></path>\n");
    }
    let frame = format!("x=\"{MAP_MARGIN}\" y=\"6\" width=\"{MAP_SIDE}\" height=\"{MAP_SIDE}\"");
    body += &format!("</g>\n<rect {frame} fill=\"none\" stroke=\"#566074\"/>\n");
    let labels = if map.values.iter().all(|value| value.len() <= 5) { 10 } else { 4 };
    for (at, value) in map.values.iter().enumerate().step_by(side.div_ceil(labels)) {
        let (along, value) = ((at as f64 + 0.5) * cell, escape(&value.replace(' ', "")));
        let (x, y) = (MAP_MARGIN + along, MAP_SIDE + 22.0);
        body += &format!("<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"middle\">{value}</text>");
        let (x, y) = (MAP_MARGIN - 5.0, MAP_SIDE + 10.0 - along);
        body += &format!("<text x=\"{x}\" y=\"{y:.1}\" text-anchor=\"end\">{value}</text>\n");
    }
    for (at, &distance) in distances.iter().rev().enumerate() {
        let (x, y) = (MAP_MARGIN + MAP_SIDE + 18.0, 6 + at * BAR_PITCH);
        body +=
            &format!("<rect x=\"{x}\" y=\"{y}\" width=\"18\" height=\"18\" fill=\"{}\"/>", fill(distance));
        body += &format!("<text x=\"{}\" y=\"{}\">distance {distance}</text>\n", x + 24.0, y + 14);
    }
    let has_gaps = map.distances.iter().flatten().any(Option::is_none);
    let (gaps, across, up) =
        (if has_gaps { " White points are not members." } else { "" }, escape(first), escape(second));
    let caption = format!("The distance for {side} values each of {across} (across) and {up} (up).{gaps}");
    figure("map", [MAP_MARGIN + MAP_SIDE + 140.0, MAP_SIDE + 30.0], &body, &caption)
}
