//! Finds XML's tags. Most of a scheduler's file is of the form `<Name>text</Name>`, which has a quick way.

use memchr::{memchr, memchr_iter, memmem};

use crate::words::quoted;

const CUT_OFF: &str = "it ends before its last element does";
/// A word with 1 in each byte.
const ONES: u64 = u64::MAX / 0xff;

/// The place of the first byte that is less than `limit` after an exclusive or with `mask`, but for the last few.
///
/// It tests eight bytes at once. Over such short runs that is far quicker than a call to `memchr`.
#[inline(always)]
fn find(bytes: &[u8], mask: u8, limit: u8) -> Option<usize> {
    bytes.as_chunks().0.iter().enumerate().find_map(|(index, &word)| {
        let word = u64::from_le_bytes(word) ^ (ONES * u64::from(mask));
        let found = word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
        (found != 0).then(|| 8 * index + found.trailing_zeros() as usize / 8)
    })
}

pub(super) enum Tag<'a> {
    Start(&'a str),
    End(&'a str),
    Empty(&'a str),
    /// `<!DOCTYPE`, or what may stand in one.
    Declaration,
}

pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

impl<'a> Scanner<'a> {
    #[cold]
    pub(super) fn damaged(&self, cause: &str) -> String {
        let line = memchr_iter(b'\n', &self.text.as_bytes()[..self.at]).count() + 1;
        format!("the XML is cut off or damaged on line {line} ({cause}); export it again")
    }

    #[cold]
    fn cut_off(&mut self) -> String {
        self.at = self.text.len();
        self.damaged(CUT_OFF)
    }

    pub(super) fn stray(&self, name: &str) -> String {
        self.damaged(&format!("{} ends where it did not start", quoted(name)))
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_past(&mut self, mark: &str) -> Result<(), String> {
        self.at += memmem::find(self.rest(), mark.as_bytes()).ok_or_else(|| self.cut_off())? + mark.len();
        Ok(())
    }

    /// Passes over the next element if it has only text and a name of letters. Gives that name, and that text.
    #[inline(always)]
    pub(super) fn plain_element(&mut self) -> Option<[&'a str; 2]> {
        let bytes = self.text.as_bytes();
        let name_start = self.at + find(self.rest(), b'<', 1)? + 1;
        // Letters come after `>` in ASCII, and all else that a tag can have before it.
        let name_end = name_start + find(&bytes[name_start..], 0, b'>' + 1)?;
        let name_and_mark = &bytes[name_start..=name_end];
        let text_end = name_end + find(&bytes[name_end..], b'<', 1)?;
        let end = text_end + 2 + name_and_mark.len();
        let is_plain =
            bytes[name_end] == b'>' && bytes.get(text_end + 1..end)?.split_first()? == (&b'/', name_and_mark);
        if !is_plain || bytes[name_start] == b'?' {
            return None;
        }
        self.at = end;
        Some([&self.text[name_start..name_end], &self.text[name_end + 1..text_end]])
    }

    /// Passes over text, comments and processing instructions.
    pub(super) fn next_tag(&mut self) -> Result<Tag<'a>, String> {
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
    pub(super) fn skip_element(&mut self, name: &str) -> Result<(), String> {
        let mut depth = 0_usize;
        loop {
            while self.plain_element().is_some() {}
            match self.next_tag()? {
                Tag::Start(_) => depth += 1,
                Tag::End(_) if depth > 0 => depth -= 1,
                Tag::End(end) if end == name => return Ok(()),
                Tag::End(end) => return Err(self.stray(end)),
                Tag::Empty(_) | Tag::Declaration => {}
            }
        }
    }
}
