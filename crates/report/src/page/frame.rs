//! What surrounds the sections of either kind of page.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{context::Context, plan};
use crate::{
    map::{Drawing, Map},
    words::count,
};

/// The browser itself then refuses any outside request.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const STYLES: [&str; 2] =
    [include_str!("../../assets/page.css"), include_str!("../../assets/map.css")];
/// Each module comes after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("../../assets/dom.js"),
    include_str!("../../assets/tables.js"),
    include_str!("../../assets/parts.js"),
    include_str!("../../assets/view.js"),
    include_str!("../../assets/gestures.js"),
    include_str!("../../assets/labels.js"),
    include_str!("../../assets/search.js"),
    include_str!("../../assets/card.js"),
    include_str!("../../assets/paper.js"),
    include_str!("../../assets/map.js"),
];

/// `kind` names the question, and is the class that chooses the map's colours.
pub(super) fn frame(
    title: &str,
    kind: &str,
    context: &Context<'_>,
    answer: &Markup,
    map: &Map<'_>,
    sections: &Markup,
) -> Markup {
    let warnings = context.inputs.warnings.len();
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) ": reliability of " (kind) }
                style { (PreEscaped(STYLES.concat())) }
            }
            body class=(kind) {
                header { p.kicker { "Reliability of " (kind) } h1 { (title) } }
                main {
                    section #answer {
                        @if let Some(own) = &context.common.plan { (plan::lead(context, own)) }
                        (answer)
                        @if warnings > 0 {
                            p.notice { "Read the " a href="#remarks" { (count(warnings, "warning", "warnings")) } " below before you rely on this." }
                        }
                    }
                    section #map {
                        h2 { (map.heading) }
                        @if let Ok(layout) = &context.common.layout { (Drawing { map, layout }) }
                        (context.map_notice())
                    }
                    @if let Some(own) = &context.common.plan { (plan::section(context, own)) }
                    (sections)
                }
                script type="module" { (PreEscaped(script())) }
            }
        }
    }
}

/// The modules as one, since a page that requests nothing cannot import.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.split_inclusive('\n'));
    lines.filter(|line| !line.starts_with("import ")).collect()
}
