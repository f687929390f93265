//! XML as a run of tags and texts. Names have no prefix.

use super::book::damaged;
use crate::table::ReadError;
use quick_xml::{
    Reader,
    escape::{resolve_xml_entity, unescape},
    events::{BytesEnd, BytesStart, Event},
};
use std::{borrow::Cow, io::BufRead, str::FromStr};

pub(super) struct Xml<'a> {
    reader: Reader<Box<dyn BufRead + 'a>>,
    buffer: Vec<u8>,
    depth: usize,
}

pub(super) struct Tag<'a>(BytesStart<'a>);

pub(super) enum Node<'a> {
    Open(Tag<'a>),
    Close(BytesEnd<'a>),
    Text(Cow<'a, str>),
    Other,
}

impl Node<'_> {
    pub fn closes(&self, name: &str) -> bool {
        matches!(self, Self::Close(end) if end.local_name().as_ref() == name)
    }
}

impl<'a> Xml<'a> {
    pub fn new(source: impl BufRead + 'a) -> Self {
        let mut reader = Reader::from_reader(Box::new(source) as Box<dyn BufRead>);
        reader.config_mut().expand_empty_elements = true;
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    /// The number of bytes that it has read.
    pub fn position(&self) -> u64 {
        self.reader.buffer_position()
    }

    pub fn next(&mut self) -> Result<Option<Node<'_>>, ReadError> {
        self.buffer.clear();
        let node = match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Start(tag) => {
                self.depth += 1;
                Node::Open(Tag(tag))
            }
            Event::End(end) => {
                self.depth = self.depth.saturating_sub(1);
                Node::Close(end)
            }
            Event::Text(text) => Node::Text(text.xml10_content()),
            Event::CData(text) => Node::Text(text.xml10_content()),
            Event::GeneralRef(name) => Node::Text(match name.resolve_char_ref() {
                Ok(Some(sign)) => sign.to_string().into(),
                _ => resolve_xml_entity(&name).map_or_else(|| format!("&{};", &*name).into(), Cow::from),
            }),
            Event::Eof if self.depth > 0 => return Err(damaged("it ends too early")),
            Event::Eof => return Ok(None),
            _ => Node::Other,
        };
        Ok(Some(node))
    }

    /// All text up to the end of the element that was just opened.
    pub fn text(&mut self) -> Result<String, ReadError> {
        let depth = self.depth;
        let mut text = String::new();
        while self.depth >= depth {
            match self.next()? {
                Some(Node::Text(part)) => text.push_str(&part),
                Some(_) => {}
                None => break,
            }
        }
        Ok(text)
    }
}

impl Tag<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let found = attributes
            .with_checks(false)
            .map_while(Result::ok)
            .find(|it| it.key.local_name().as_ref() == name)?;
        if !found.value.contains('&') {
            return Some(found.value);
        }
        Some(unescape(&found.value).map_or_else(|_| found.value.to_string(), Cow::into_owned).into())
    }

    /// Empty if it is missing.
    pub fn string(&self, name: &str) -> String {
        self.get(name).unwrap_or_default().into_owned()
    }

    pub fn number<N: FromStr>(&self, name: &str) -> Option<N> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn is(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}
