//! XML as elements and their text.

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use crate::{
    ReadError, ReadErrorKind,
    error::MAX_DEPTH,
    text::{Lines, entity, unescape_entities},
};

pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    pub(super) line: usize,
}

impl Tag<'_> {
    pub(super) fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub(super) fn get(&self, name: &str) -> Result<Option<String>, ReadError> {
        let attribute = self.start.try_get_attribute(name);
        let attribute = attribute.map_err(|error| malformed(self.line, &error))?;
        Ok(attribute.map(|attribute| unescape_entities(&attribute.value).into_owned()))
    }

    pub(super) fn require(&self, name: &str) -> Result<String, ReadError> {
        let lacks = || format!("this `<{}>` has no `{name}`: add it", self.name());
        self.get(name)?.ok_or_else(|| ReadError::syntax(self.line, lacks()))
    }
}

fn malformed(line: usize, error: &dyn std::error::Error) -> ReadError {
    let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
    ReadError::syntax(line, format!("the XML is malformed: {cause}"))
}

/// The name of the outermost element, if the text is XML.
pub(crate) fn root(text: &str) -> Option<String> {
    let first = text.trim_start().starts_with('<').then(|| Xml::new(text).child().ok())???;
    // An edge list may begin with a name in angle brackets, but closes no element.
    (text.contains("</") || text.contains("/>")).then(|| first.name().to_owned())
}

/// A walk through the elements, to a bounded depth.
pub(super) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    lines: Lines<'a>,
    pub(super) depth: usize,
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, lines: Lines::new(text), depth: 0 }
    }

    fn line(&mut self) -> usize {
        self.lines.at(self.reader.buffer_position() as usize)
    }

    pub(super) fn error(&mut self, problem: impl Into<String>) -> ReadError {
        ReadError::syntax(self.line(), problem)
    }

    /// Steps into the next child, or out of the current element. Text on the way is handed over.
    fn step(&mut self, mut take: impl FnMut(&str)) -> Result<Option<Tag<'a>>, ReadError> {
        loop {
            let event = self.reader.read_event().map_err(|error| {
                malformed(self.lines.at(self.reader.error_position() as usize), &error)
            })?;
            match event {
                Event::Start(_) if self.depth == MAX_DEPTH => {
                    return Err(ReadErrorKind::TooDeep.at(self.line()));
                }
                Event::Start(start) => {
                    self.depth += 1;
                    return Ok(Some(Tag { start, line: self.line() }));
                }
                Event::Eof if self.depth > 0 => {
                    return Err(self.error("the file ends inside an element: is it cut short?"));
                }
                Event::End(_) | Event::Eof => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                Event::Text(text) => take(&text),
                Event::CData(text) => take(&text),
                Event::GeneralRef(name) => match entity(&name) {
                    Some(character) => take(character.encode_utf8(&mut [0; 4])),
                    None => take(&format!("&{};", &*name)),
                },
                Event::DocType(text) if text.contains("<!ENTITY") => {
                    return Err(self.error("the file defines entities: write them out in full"));
                }
                _ => {}
            }
        }
    }

    pub(super) fn child(&mut self) -> Result<Option<Tag<'a>>, ReadError> {
        self.step(|_| {})
    }

    /// The element's own text, to its end.
    pub(super) fn text(&mut self) -> Result<String, ReadError> {
        let mut text = String::new();
        while self.step(|part| text.push_str(part))?.is_some() {
            self.skip()?;
        }
        Ok(text)
    }

    pub(super) fn skip(&mut self) -> Result<(), ReadError> {
        let depth = self.depth;
        while self.depth >= depth {
            self.child()?;
        }
        Ok(())
    }
}
