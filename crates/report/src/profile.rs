//! The performance profiles of a study of edge orders.

use maud::{Markup, html};
use netrel_analysis::{Contender, Standings};

const LEFT: f64 = 64.0;
const TOP: f64 = 16.0;
const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 320.0;
const LINE: f64 = 20.0;
const MOST_TICKS: f64 = 10.0;
/// Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes do so in grey.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; 4] = ["none", "8 3", "2 3", "8 3 2 3"];

/// An SVG file with Dolan and Moré's performance profile of each contender: the share of the cases
/// that it solved with a diagram at most so many times as large as the smallest. Names stay text.
///
/// ```
/// use netrel_analysis::Score;
///
/// let standings = [Score::new("grid", "bfs", Some(10)), Score::new("grid", "<mine>", Some(25))];
/// let svg = netrel_report::performance_profile(&standings.into_iter().collect());
/// assert!(svg.starts_with("<svg") && svg.contains("&lt;mine&gt;"));
/// ```
pub fn performance_profile(standings: &Standings) -> String {
    let contenders = standings.contenders();
    let worst =
        contenders.iter().filter_map(|own| own.ratios().last().copied()).fold(1.0, f64::max);
    // The axis is in doublings, and reaches past the last step.
    let step = ((worst.log2() + 1.0).floor() / MOST_TICKS).ceil();
    let ticks = (worst.log2() / step).floor() + 1.0;
    let x = |ratio: f64| LEFT + WIDTH * ratio.log2() / (ticks * step);
    let y = |share: f64| TOP + HEIGHT * (1.0 - share);
    let curve = |own: &Contender| {
        let steps = (1..).zip(own.ratios()).map(|(solved, &ratio)| {
            format!("H{:.1}V{:.1}", x(ratio), y(f64::from(solved) / standings.cases() as f64))
        });
        format!("M{LEFT} {}{}H{}", y(0.0), steps.collect::<String>(), LEFT + WIDTH)
    };
    let longest = contenders.iter().map(|own| own.name().chars().count()).max().unwrap_or(0);
    let width = LEFT + WIDTH + 72.0 + 8.0 * longest as f64;
    let height = TOP + f64::max(HEIGHT + 48.0, LINE * contenders.len() as f64);
    let page = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height) viewBox={"0 0 " (width) " " (height)}
            font-family="sans-serif" font-size="13" {
            title { "Performance profiles over " (standings.cases()) " cases" }
            rect width="100%" height="100%" fill="white" {}
            @for percent in (0..=100).step_by(20) {
                @let at = y(f64::from(percent) / 100.0);
                path d={"M" (LEFT) " " (at) "h" (WIDTH)} stroke="#ddd" {}
                text x=(LEFT - 8.0) y=(at + 4.0) text-anchor="end" { (percent) "%" }
            }
            @for ratio in (0..=ticks as u32).map(|tick| (f64::from(tick) * step).exp2()) {
                path d={"M" (x(ratio)) " " (TOP) "v" (HEIGHT)} stroke="#ddd" {}
                text x=(x(ratio)) y=(y(0.0) + 18.0) text-anchor="middle" { (ratio) }
            }
            text x=(LEFT + WIDTH / 2.0) y=(y(0.0) + 40.0) text-anchor="middle" { "Size of the diagram over the smallest" }
            text transform={"translate(16 " (y(0.5)) ") rotate(-90)"} text-anchor="middle" { "Share of the cases" }
            @for (place, own) in contenders.iter().enumerate() {
                @let at = TOP + LINE * (place as f64 + 0.5);
                (line(place, &format!("{}M{} {at}h32", curve(own), LEFT + WIDTH + 16.0)))
                text x=(LEFT + WIDTH + 56.0) y=(at + 4.0) { (own.name().replace(char::is_control, "\u{fffd}")) }
            }
        }
    };
    page.into_string() + "\n"
}

fn line(place: usize, path: &str) -> Markup {
    html! {
        path d=(path) fill="none" stroke-width="2" stroke=(COLOURS[place % COLOURS.len()])
            stroke-dasharray=(DASHES[place % DASHES.len()]) {}
    }
}
