//! The XML form: `<nodes>` and `<links>` inside `<network><networkStructure>`.

use super::parts::{Node, add_link, add_nodes};
use crate::{
    ReadError,
    builder::Builder,
    formats::xml::{Tag, Xml},
};

pub(super) fn read(text: &str, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    let mut xml = Xml::new(text);
    if xml.child()?.is_none_or(|root| root.name() != "network") {
        return Err(xml.error("this is no SNDlib network: it must begin with `<network>`"));
    }
    for_each(&mut xml, "networkStructure", |xml, _| structure(xml, builder))?;
    match xml.child()? {
        Some(_) => Err(xml.error("more follows `</network>`: keep one network to a file")),
        None => Ok(()),
    }
}

fn structure(xml: &mut Xml<'_>, builder: &mut Builder<'_>) -> Result<(), ReadError> {
    while let Some(list) = xml.child()? {
        match list.name() {
            "nodes" => {
                let mut nodes = Vec::new();
                for_each(xml, "node", |xml, tag| {
                    nodes.push(node(xml, tag)?);
                    builder.check_count(nodes.len(), tag.line)
                })?;
                let kind = list.get("coordinatesType")?;
                add_nodes(&nodes, kind.is_some_and(|kind| kind == "geographical"), builder)?;
            }
            "links" => for_each(xml, "link", |xml, tag| {
                let [source, target] = pair(xml, tag, ["source", "target"])?;
                add_link(&tag.get("id")?.unwrap_or_default(), [&source, &target], tag.line, builder)
            })?,
            _ => xml.skip()?,
        }
    }
    Ok(())
}

fn node(xml: &mut Xml<'_>, tag: &Tag<'_>) -> Result<Node<'static>, ReadError> {
    let mut place = None;
    for_each(xml, "coordinates", |xml, tag| {
        place = Some(pair(xml, tag, ["x", "y"])?.map(Into::into));
        Ok(())
    })?;
    Ok(Node { id: tag.require("id")?.trim().to_owned().into(), place, line: tag.line })
}

/// Has `read` take each child of this name to its end, and skips the others.
fn for_each<'a>(
    xml: &mut Xml<'a>,
    name: &str,
    mut read: impl FnMut(&mut Xml<'a>, &Tag<'a>) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    while let Some(tag) = xml.child()? {
        if tag.name() == name { read(xml, &tag) } else { xml.skip() }?;
    }
    Ok(())
}

/// The texts of the two children with these names.
fn pair(xml: &mut Xml<'_>, parent: &Tag<'_>, names: [&str; 2]) -> Result<[String; 2], ReadError> {
    let mut texts = [Vec::new(), Vec::new()];
    while let Some(tag) = xml.child()? {
        let text = xml.text()?;
        if let Some(side) = names.iter().position(|name| *name == tag.name()) {
            texts[side].push(text.trim().to_owned());
        }
    }
    let [Ok([first]), Ok([second])] = texts.map(<[String; 1]>::try_from) else {
        let ([first, second], name) = (names, parent.name());
        let problem = format!("this `<{name}>` needs one `<{first}>` and one `<{second}>`");
        return Err(ReadError::syntax(parent.line, problem));
    };
    Ok([first, second])
}
