//! XER's tables of tab-separated rows (`%R`), each after its name (`%T`) and its fields (`%F`).

use memchr::{memchr_iter, memmem};

use crate::read::field::Field;

/// Each table's name, and its lines.
pub(super) struct Tables<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Tables<'a> {
    pub(super) fn read(text: &'a str) -> Result<Self, String> {
        if !text.trim_end_matches(['\r', '\n', ' ', '\t', '\0', '\x1a']).ends_with("\n%E") {
            return Err("the XER file is cut off, since its last line is not %E; export it again".into());
        }
        let starts: Vec<_> = memmem::find_iter(text.as_bytes(), "\n%T\t").chain([text.len()]).collect();
        let tables = starts.array_windows().filter_map(|&[start, end]| text[start + 4..end].split_once('\n'));
        Ok(Self(tables.map(|(name, lines)| (name.trim_ascii(), lines)).collect()))
    }

    /// The given fields of each row of a table. One that the table lacks is empty.
    pub(super) fn rows<const N: usize>(
        &self,
        table: &'static str,
        names: [&'static str; N],
    ) -> impl Iterator<Item = [Field<'a>; N]> {
        // Which of the names each column has, up to the last that is wanted.
        let mut columns: Vec<Option<usize>> = Vec::new();
        let lines = self.0.iter().filter(move |(name, _)| *name == table).flat_map(|(_, lines)| lines.lines());
        lines.filter_map(move |line| {
            if let Some(header) = line.strip_prefix("%F\t") {
                columns = cells(header).map(|cell| names.iter().position(|&name| name == cell.trim_ascii())).collect();
                columns.truncate(columns.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
            }
            let mut row = names.map(|name| Field { name, text: "" });
            for (column, cell) in columns.iter().zip(cells(line.strip_prefix("%R\t")?)) {
                if let Some(column) = *column {
                    row[column].text = cell.trim_ascii();
                }
            }
            Some(row)
        })
    }
}

fn cells(line: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    memchr_iter(b'\t', line.as_bytes()).chain([line.len()]).map(move |end| {
        let cell = &line[start..end];
        start = end + 1;
        cell
    })
}
