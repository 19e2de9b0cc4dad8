//! Where the kinds of JSON keep the id, the ends and the attributes of a node or an edge.

use crate::{
    columns::ends::{Ends, without_devices},
    direction::Arrows,
    formats::json_value::{Json, Object},
    values::truth,
};

/// Objects inside a node or an edge whose entries count as its own.
const ATTRIBUTE_KEYS: [&str; 5] = ["data", "attributes", "metadata", "properties", "position"];

/// Where Cytoscape keeps all that describes a node or an edge.
pub(super) fn data(element: Json<'_>) -> Option<Object<'_>> {
    element.object()?.get("data")?.object()
}

/// The entries of a node or an edge, with those of its objects of attributes.
pub(super) fn entries(element: Json<'_>) -> Object<'_> {
    let mut entries = element.object().unwrap_or_default();
    for key in ATTRIBUTE_KEYS {
        let nested = entries.get(key).and_then(Json::object);
        entries.0.extend(nested.unwrap_or_default().0);
    }
    entries
}

/// The id of a node. Its own `Id` or `key` comes before an `id` among its attributes.
pub(super) fn id<'a>(node: Json<'a>, entries: &Object<'a>) -> Option<Json<'a>> {
    let find = |object: &Object<'a>| object.get("id").or_else(|| object.get("key"));
    let is_nested = ATTRIBUTE_KEYS.iter().any(|key| entries.get(key).is_some());
    let own = is_nested.then(|| find(&node.object()?)).flatten();
    own.or_else(|| find(entries)).or_else(|| entries.get("name"))
}

/// The two ends of an edge.
pub(super) fn ends<'a>(entries: &Object<'a>) -> Option<[Json<'a>; 2]> {
    // Nearly every file has these, and the search for others costs more than the parsing.
    if entries.has("source") && entries.has("target") {
        return Some([entries.get("source")?, entries.get("target")?]);
    }
    Some(best_ends(entries)?.positions.map(|at| entries.0[at].1))
}

fn best_ends(entries: &Object<'_>) -> Option<Ends> {
    let keys: Vec<_> = entries.0.iter().map(|(key, _)| key).collect();
    without_devices(&keys, |at| [entries.0[at].1.text()]).into_iter().min_by_key(Ends::rank_as_keys)
}

/// Whether an element of Cytoscape's flat list is a node, which may have a `source` of its own.
pub(super) fn is_node(element: Json<'_>) -> bool {
    let entries = entries(element);
    match element.object().and_then(|own| own.get("group")).map(Json::text).as_deref() {
        Some("nodes") => true,
        Some("edges") => false,
        _ => {
            let has_ends = best_ends(&entries).is_some_and(|ends| !ends.is_doubtful());
            let is_edge = has_ends || entries.has("source") || entries.has("target");
            !is_edge && data(element).is_some_and(|data| data.get("id").is_some())
        }
    }
}

/// What an edge says by Graphology's `undirected`, or by the `arrows` that vis.js draws.
pub(super) fn arrows(entries: &Object<'_>) -> Option<Arrows> {
    if let Some(undirected) = entries.get("undirected").and_then(|flag| truth(&flag.text())) {
        return Some(Arrows::stated(!undirected));
    }
    let arrows = entries.get("arrows")?;
    let has_head = |end: &str| match arrows.object() {
        Some(heads) => heads.get(end).is_some_and(|head| {
            head.object().and_then(|head| head.get("enabled")).unwrap_or(head).0 != "false"
        }),
        None => arrows.text().split([',', ';', ' ']).any(|word| word == end),
    };
    Some(["from", "to"].map(has_head)).filter(|heads| heads.contains(&true)).map(Arrows::drawn)
}
