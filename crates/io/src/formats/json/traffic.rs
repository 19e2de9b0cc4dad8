//! The `demands` of a graph: by source and then by target as TopoHub has them, or as a list.

use super::element;
use crate::{
    Decimal, ReadError,
    demands::Traffic,
    formats::json_value::{Json, prepare},
    number::Mark,
    text::Lines,
};

pub(crate) fn read_traffic(text: &str) -> Result<Traffic, ReadError> {
    let text = prepare(text)?;
    let (root, mut lines, mut traffic) =
        (Json::parse(&text)?, Lines::new(&text), Traffic::default());
    let own = root
        .object()
        .and_then(|own| own.get("demands").or_else(|| own.get("graph")?.object()?.get("demands")));
    let (demands, mark) = (own.unwrap_or(root), Mark::Known(Decimal::Point));
    for row in demands.array().unwrap_or_default() {
        let (line, fields) = (lines.of(row.0), row.object().unwrap_or_default());
        let ends = element::ends(&fields).and_then(|[a, b]| a.name().zip(b.name()));
        let Some(((source, target), amount)) = ends.zip(fields.get("demand")) else {
            return Err(ReadError::syntax(
                line,
                "a demand needs a `source`, a `target` and a `demand`: add them",
            ));
        };
        traffic.add([&source, &target], &amount.text(), mark, line)?;
    }
    for (source, targets) in own.and_then(Json::object).unwrap_or_default().0 {
        let problem = "each source in `demands` needs an object of targets and their amounts";
        for (target, amount) in
            targets.object().ok_or_else(|| ReadError::syntax(lines.of(targets.0), problem))?.0
        {
            traffic.add([&source, &target], &amount.text(), mark, lines.of(amount.0))?;
        }
    }
    Ok(traffic)
}
