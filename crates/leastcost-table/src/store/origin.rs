//! Where a table's rows stand in the file. Nothing is kept for each cell; a place is worked out when an error needs it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::diagnostics::{Fault, Message, Term, name};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Origin {
    /// What the table is called in the run.
    #[serde(deserialize_with = "name::unpack")]
    pub table: name::Name,
    pub file: String,
    pub sheet: Option<String>,
    /// The number that users know record 0 by: 1 in a sheet, and 0 where it is a header that the file does not show.
    pub first_row: usize,
    /// The record that is the header.
    pub header: usize,
    pub records: Records,
    /// If the rows were put in another order, the place that each had.
    pub order: Option<Vec<u32>>,
    /// In a batch, the number that each record after the header has in the whole table.
    pub numbers: Option<Arc<[usize]>>,
    /// If the records are not the file's own.
    pub unfolding: Option<Arc<Unfolding>>,
}

/// How the records of a long table were made from a file that has names across: one for each block and name.
#[derive(Serialize, Deserialize)]
pub struct Unfolding {
    /// The file's record that is the header.
    pub header: usize,
    /// What stands over the rows' labels, which as a rule says what the names are.
    pub title: String,
    pub names: Vec<String>,
    pub blocks: Vec<Block>,
}

/// The file's records that describe one group.
#[derive(Serialize, Deserialize)]
pub struct Block {
    pub first: usize,
    /// The header that each has in the long table, with its record.
    pub fields: Vec<(String, usize)>,
}

impl Unfolding {
    /// The file's record and header for a cell of the long table.
    fn place<'a>(&'a self, record: usize, header: Option<&'a str>) -> (usize, Option<&'a str>) {
        let Some(index) = record.checked_sub(1) else { return (self.header, header) };
        let (block, name) = (&self.blocks[index / self.names.len()], &self.names[index % self.names.len()]);
        let field = block.fields.iter().find(|(title, _)| Some(&**title) == header);
        field.map_or((block.first, header), |&(_, record)| (record, Some(name)))
    }
}

/// Which record of the file, counting blank ones and the header, each row was.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Records {
    /// A row and its record, wherever a row does not follow straight on the one before.
    jumps: Vec<(usize, usize)>,
}

impl Records {
    /// Rows must come in order, but those that follow straight on may be left out.
    #[inline]
    pub fn note(&mut self, row: usize, record: usize) {
        if self.jumps.last().is_none_or(|&(from, to)| record - to != row - from) {
            self.jumps.push((row, record));
        }
    }

    /// Adds those of a later part, which starts at this row and record.
    pub fn append(&mut self, part: &Self, rows: usize, records: usize) {
        part.jumps.iter().for_each(|&(row, record)| self.note(rows + row, records + record));
    }

    /// The first record from `start` on that is passed over before one of the first `rows` rows.
    pub fn first_gap(&self, start: usize, rows: usize) -> Option<usize> {
        self.jumps.iter().find(|&&(row, record)| row < rows && record > start + row).map(|&(row, _)| start + row)
    }

    pub fn of(&self, row: usize) -> usize {
        let (from, to) = self.jumps[self.jumps.partition_point(|&(from, _)| from <= row) - 1];
        to + (row - from)
    }
}

impl Origin {
    /// The place of a row among the file's rows of data, from 0.
    #[inline]
    pub fn place(&self, row: usize) -> usize {
        self.order.as_ref().map_or(row, |order| order[row] as usize)
    }

    /// The number that names a row without a name.
    #[inline]
    pub fn ordinal(&self, row: usize) -> usize {
        if self.numbers.is_some() { self.row_number(row) } else { self.place(row) + 1 }
    }

    pub fn record(&self, row: usize) -> usize {
        self.records.of(self.place(row))
    }

    /// The number that the user knows a record by.
    pub fn number_of(&self, record: usize) -> usize {
        if let Some(unfolding) = &self.unfolding {
            return unfolding.place(record, None).0 + self.first_row;
        }
        let in_whole = self.numbers.as_ref().and_then(|numbers| numbers.get(record.checked_sub(1)?));
        in_whole.copied().unwrap_or(record + self.first_row)
    }

    /// The number that the user knows a row by.
    pub fn row_number(&self, row: usize) -> usize {
        self.number_of(self.record(row))
    }

    pub fn fault(&self, record: Option<usize>, header: Option<&str>, message: impl Into<Message>) -> Fault {
        let (row, header) = match (&self.unfolding, record) {
            (Some(unfolding), Some(record)) => {
                let (record, header) = unfolding.place(record, header);
                (Some(record + self.first_row), header)
            }
            _ => (record.map(|record| self.number_of(record)), header),
        };
        Fault {
            file: Some(self.file.clone()),
            sheet: self.sheet.clone(),
            row: row.filter(|&row| row > 0),
            column: header.filter(|header| !header.is_empty()).map(str::to_owned),
            message: message.into(),
            doubt: None,
        }
    }

    /// A warning about the whole table.
    pub fn warning(&self, message: impl Into<Message>) -> Fault {
        self.fault(None, None, message)
    }

    /// The file, for a message.
    pub fn term(&self) -> Term {
        Term::File(self.file.clone())
    }
}
