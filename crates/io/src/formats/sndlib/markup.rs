//! The XML form: `<nodes>` and `<links>` inside `<network><networkStructure>`.

use super::parts::{Node, add_link, add_nodes};
use crate::{
    Decimal, ReadError,
    builder::Builder,
    demands::Traffic,
    formats::xml::{Tag, Xml},
    number::Mark,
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

pub(super) fn read_traffic(text: &str) -> Result<Traffic, ReadError> {
    let (mut xml, mut traffic) = (Xml::new(text), Traffic::default());
    xml.child()?;
    for_each(&mut xml, "demands", |xml, _| {
        for_each(xml, "demand", |xml, tag| {
            let [source, target, amount] = texts(xml, tag, ["source", "target", "demandValue"])?;
            traffic.add([&source, &target], &amount, Mark::Known(Decimal::Point), tag.line)
        })
    })?;
    Ok(traffic)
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
                let [source, target] = texts(xml, tag, ["source", "target"])?;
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
        place = Some(texts(xml, tag, ["x", "y"])?.map(Into::into));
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

/// The texts of the children with these names.
fn texts<const N: usize>(
    xml: &mut Xml<'_>,
    parent: &Tag<'_>,
    names: [&str; N],
) -> Result<[String; N], ReadError> {
    let mut texts = names.map(|_| Vec::new());
    while let Some(tag) = xml.child()? {
        let text = xml.text()?;
        if let Some(place) = names.iter().position(|name| *name == tag.name()) {
            texts[place].push(text.trim().to_owned());
        }
    }
    if texts.iter().any(|own| own.len() != 1) {
        let needs = names.map(|name| format!("one `<{name}>`")).join(" and ");
        return Err(ReadError::syntax(
            parent.line,
            format!("this `<{}>` needs {needs}", parent.name()),
        ));
    }
    Ok(texts.map(|own| own.concat()))
}
