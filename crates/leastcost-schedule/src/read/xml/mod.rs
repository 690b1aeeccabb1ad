//! XML as a tree of the elements that are wanted.

mod scanner;
mod text;

use std::borrow::Cow;

use foldhash::HashSet;

use self::scanner::{Scanner, Tag};
use self::text::unescaped;
use super::field::Field;
use crate::limits;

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
            while !open.is_empty()
                && let Some([name, written]) = scanner.plain_element()
            {
                if wanted.contains(name) {
                    nodes.push(Node::leaf(name, written, &scanner)?);
                    limits::check(nodes.len(), limits::XML_ELEMENTS, "fields")?;
                }
            }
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
                        let written = text[content..scanner.at].rsplit_once('<').map_or("", |(written, _)| written);
                        nodes[index] = Node::leaf(local(name), written, &scanner)?;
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

    /// An element with none in it that is wanted, which the scanner has just passed.
    fn leaf(name: &'a str, written: &'a str, scanner: &Scanner<'_>) -> Result<Self, String> {
        let text = match written.bytes().any(|byte| matches!(byte, b'&' | b'<')) {
            true => unescaped(written).map_err(|cause| scanner.damaged(&cause))?.into(),
            false => Cow::Borrowed(written),
        };
        limits::check_field(&text)?;
        Ok(Self { name, written, text, size: 1 })
    }
}

/// A name without its namespace's prefix.
fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}
