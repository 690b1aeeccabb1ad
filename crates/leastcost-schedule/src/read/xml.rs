//! XML as a tree of the elements that are wanted. No entity is expanded but the five that XML itself has.
//!
//! Most of a scheduler's file is short elements that nobody reads, so this is built to pass over those quickly.

use std::borrow::Cow;

use foldhash::HashSet;
use memchr::{memchr, memchr_iter, memchr2, memmem};

use super::field::Field;
use crate::limits;
use crate::words::quoted;

const CUT_OFF: &str = "it ends before its last element does";

/// The elements in the order of the file, so that those within one follow it.
pub(super) struct Document<'a>(Vec<Node<'a>>);

struct Node<'a> {
    name: &'a str,
    /// What stands between its tags, if no element does.
    written: &'a str,
    text: Cow<'a, str>,
    /// How many nodes it is, with those within it.
    size: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Element<'d, 'a>(&'d [Node<'a>]);

impl<'d, 'a> Element<'d, 'a> {
    pub(super) fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            loop {
                let child;
                (child, rest) = rest.split_at(rest.first()?.size);
                if child[0].name == name {
                    return Some(Self(child));
                }
            }
        })
    }

    /// The items of a list, such as each `Task` in `Tasks`.
    pub(super) fn items(self, list: &'static str, item: &'static str) -> impl Iterator<Item = Self> {
        self.all(list).flat_map(move |list| list.all(item))
    }

    pub(super) fn field(self, name: &'static str) -> Field<'d> {
        Field { name, text: self.text(name) }
    }

    /// The text of the first child of this name; empty if there is none.
    pub(super) fn text(self, name: &'static str) -> &'d str {
        self.all(name).next().map_or("", |child| child.0[0].text.trim_ascii())
    }

    /// The same as the file spells it.
    pub(super) fn written(self, name: &'static str) -> &'a str {
        self.all(name).next().map_or("", |child| child.0[0].written.trim_ascii())
    }
}

/// The name of the first element, if the text starts as XML does.
pub(crate) fn root_name(text: &str) -> Option<&str> {
    let mut scanner = Scanner { text: Some(text.trim_start()).filter(|text| text.starts_with('<'))?, at: 0 };
    loop {
        match scanner.next_tag().ok()? {
            Tag::Start(name) | Tag::Empty(name) => return Some(local(name)),
            Tag::End(_) => return None,
            Tag::Declaration => {}
        }
    }
}

impl<'a> Document<'a> {
    /// Keeps the root, and the elements with one of the `wanted` names, which have spaces between them.
    pub(super) fn read(text: &'a str, wanted: &str) -> Result<Self, String> {
        let wanted: HashSet<_> = wanted.split(' ').collect();
        let mut scanner = Scanner { text, at: 0 };
        let mut nodes = Vec::new();
        // Each open element's node, its name with any prefix, and where its content begins.
        let mut open: Vec<(usize, &str, usize)> = Vec::new();
        loop {
            match scanner.next_tag()? {
                Tag::Start(name) if open.is_empty() || wanted.contains(local(name)) => {
                    if open.len() == limits::XML_DEPTH {
                        return Err(scanner.damaged("its elements are nested too deeply"));
                    }
                    open.push((nodes.len(), name, scanner.at));
                    nodes.push(Node::new(name));
                    limits::check(nodes.len(), limits::XML_ELEMENTS, "fields")?;
                }
                Tag::Start(name) => scanner.skip_element(name)?,
                Tag::Empty(name) if open.is_empty() => return Ok(Self(vec![Node::new(name)])),
                Tag::Empty(_) => {}
                Tag::End(name) => {
                    let (index, _, content) =
                        open.pop().filter(|open| open.1 == name).ok_or_else(|| scanner.stray(name))?;
                    nodes[index].size = nodes.len() - index;
                    if nodes[index].size == 1 {
                        scanner.fill(&mut nodes[index], content)?;
                    }
                    if open.is_empty() {
                        return Ok(Self(nodes));
                    }
                }
                Tag::Declaration => {
                    return Err("the XML declares a document type, as no scheduler's does; export it again".into());
                }
            }
        }
    }

    pub(super) fn root(&self) -> Element<'_, 'a> {
        Element(&self.0)
    }
}

impl<'a> Node<'a> {
    fn new(name: &'a str) -> Self {
        Self { name: local(name), written: "", text: Cow::Borrowed(""), size: 1 }
    }
}

/// A name without its namespace's prefix.
fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

enum Tag<'a> {
    Start(&'a str),
    End(&'a str),
    Empty(&'a str),
    /// `<!DOCTYPE`, or what may stand in one.
    Declaration,
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    #[cold]
    fn damaged(&self, cause: &str) -> String {
        let line = memchr_iter(b'\n', &self.text.as_bytes()[..self.at]).count() + 1;
        format!("the XML is cut off or damaged on line {line} ({cause}); export it again")
    }

    #[cold]
    fn cut_off(&mut self) -> String {
        self.at = self.text.len();
        self.damaged(CUT_OFF)
    }

    fn stray(&self, name: &str) -> String {
        self.damaged(&format!("{} ends where it did not start", quoted(name)))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_past(&mut self, mark: &str) -> Result<(), String> {
        self.at += memmem::find(self.rest(), mark.as_bytes()).ok_or_else(|| self.cut_off())? + mark.len();
        Ok(())
    }

    /// Passes over text, comments and processing instructions.
    fn next_tag(&mut self) -> Result<Tag<'a>, String> {
        loop {
            self.at += memchr(b'<', self.rest()).ok_or_else(|| self.cut_off())? + 1;
            match self.rest() {
                [b'/', ..] => {
                    self.at += 1;
                    return Ok(Tag::End(self.name_and_attributes()?.0));
                }
                [b'?', ..] => self.skip_past("?>")?,
                [b'!', b'-', b'-', ..] => self.skip_past("-->")?,
                [b'!', b'[', ..] => self.skip_past("]]>")?,
                [b'!', b'A'..=b'Z' | b'a'..=b'z', ..] => return Ok(Tag::Declaration),
                _ => {
                    let (name, is_empty) = self.name_and_attributes()?;
                    return Ok(if is_empty { Tag::Empty(name) } else { Tag::Start(name) });
                }
            }
        }
    }

    /// Reads to the end of a tag. Gives its name, and whether it closes itself.
    fn name_and_attributes(&mut self) -> Result<(&'a str, bool), String> {
        let length = self.rest().iter().position(|&byte| matches!(byte, b'>' | b'/' | ..=b' '));
        let name = &self.text[self.at..][..length.ok_or_else(|| self.cut_off())?];
        self.at += name.len();
        loop {
            let byte = *self.rest().first().ok_or_else(|| self.cut_off())?;
            self.at += 1;
            match byte {
                b'>' => return Ok((name, self.text.as_bytes()[self.at - 2] == b'/')),
                b'"' => self.skip_past("\"")?,
                b'\'' => self.skip_past("'")?,
                _ => {}
            }
        }
    }

    /// Goes from an element's start tag to just after its end tag.
    fn skip_element(&mut self, name: &str) -> Result<(), String> {
        let mut depth = 0_usize;
        loop {
            match self.next_tag()? {
                Tag::Start(_) => depth += 1,
                Tag::End(_) if depth > 0 => depth -= 1,
                Tag::End(end) if end == name => return Ok(()),
                Tag::End(end) => return Err(self.stray(end)),
                Tag::Empty(_) | Tag::Declaration => {}
            }
        }
    }

    /// Gives the element that has just ended the text from `content` on.
    fn fill(&self, node: &mut Node<'a>, content: usize) -> Result<(), String> {
        let with_end_tag = &self.text[content..self.at];
        let written = &with_end_tag[..with_end_tag.rfind('<').unwrap_or(0)];
        match memchr2(b'&', b'<', written.as_bytes()) {
            None => node.text = written.into(),
            Some(_) => node.text = unescaped(written).map_err(|cause| self.damaged(&cause))?.into(),
        }
        node.written = written;
        limits::check_field(&node.text)
    }
}

/// The text of an element. It has none if there are elements in it.
fn unescaped(mut rest: &str) -> Result<String, String> {
    let mut text = String::new();
    while let Some(mark) = rest.find(['&', '<']) {
        text += &rest[..mark];
        rest = &rest[mark..];
        if let Some((data, after)) = rest.strip_prefix("<![CDATA[").and_then(|rest| rest.split_once("]]>")) {
            text += data;
            rest = after;
        } else if let Some((_, after)) = rest.strip_prefix("<!--").and_then(|rest| rest.split_once("-->")) {
            rest = after;
        } else if let Some(reference) = rest.strip_prefix('&') {
            let (name, after) = reference.split_once(';').ok_or("an & stands alone")?;
            text.push(character(name).ok_or_else(|| format!("the entity {} is unknown", quoted(name)))?);
            rest = after;
        } else {
            return Ok(String::new());
        }
    }
    Ok(text + rest)
}

fn character(entity: &str) -> Option<char> {
    match entity {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => {
            let number = entity.strip_prefix('#')?;
            let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        }
    }
}
