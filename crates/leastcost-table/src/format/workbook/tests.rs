//! What is read beside calamine, in workbooks of each kind.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{FilterCondition, Table, Worksheet};

use crate::format::grid::{Dialect, Grid};
use crate::format::sparse::Sparse;

fn grid(bytes: &[u8], sheet: usize) -> Sparse<'static> {
    super::open(bytes).unwrap().cells(sheet, usize::MAX).unwrap().into_grid(Dialect::default())
}

/// Each record's number and cells.
fn shown(grid: &dyn Grid) -> Vec<String> {
    let (mut all, mut before) = (Vec::new(), 0);
    for part in 0..grid.part_count() {
        let scanned = grid.scan(part, &mut |record, cells| {
            all.push(format!(
                "{}: {}",
                before + record,
                Vec::from_iter(cells.iter().map(|cell| cell.shown())).join("|")
            ));
            true
        });
        before += scanned.unwrap();
    }
    all
}

#[test]
fn hidden_rows_of_xlsx_count_only_on_a_sheet_with_a_filter() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let filters: [fn(&mut Worksheet); 3] = [
        |_| {},
        |sheet| {
            let others = FilterCondition::new().add_list_filter("a").add_list_filter("c");
            sheet.autofilter(0, 0, 3, 0).unwrap().filter_column(0, &others).unwrap();
        },
        |sheet| _ = sheet.add_table(0, 0, 3, 0, &Table::new()).unwrap(),
    ];
    for filter in filters {
        let sheet = book.add_worksheet().write_column(0, 0, ["name", "a", "b", "c"]).unwrap();
        filter(sheet.set_row_hidden(2).unwrap().set_row_hidden(9).unwrap());
    }
    let bytes = book.save_to_buffer().unwrap();
    assert_eq!([0, 1, 2].map(|sheet| grid(&bytes, sheet).filtered().to_vec()), [vec![], vec![2], vec![2]]);
    let rest = grid(&bytes, 1).without_filtered();
    assert_eq!(shown(&rest), ["0: name", "1: a", "3: c"]);
    assert!(rest.filtered().is_empty());
}

fn ods(rows: &str) -> Vec<u8> {
    let content = format!("<table:table table:name='Data'>{rows}</table:table>");
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [("mimetype", kind), ("META-INF/manifest.xml", ""), ("content.xml", &content)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn ods_row(attributes: &str) -> String {
    let cell = "<table:table-cell office:value-type='percentage' office:value='0.5'/>";
    format!("<table:table-row {attributes}>{cell}</table:table-row>")
}

#[test]
fn rows_keep_their_numbers_in_every_part_without_the_filtered_ones() {
    let rows = ["table:visibility='collapse'", "table:visibility='filter' table:number-rows-repeated='70000'"];
    let sheet = grid(&ods(&(rows.map(ods_row).concat() + &ods_row("table:number-rows-repeated='70000'"))), 0);
    assert_eq!(sheet.filtered(), Vec::from_iter(1..=70_000));
    let left = std::iter::once(0).chain(70_001..=140_000).map(|record| format!("{record}: 50%"));
    assert_eq!(shown(&sheet.without_filtered()), Vec::from_iter(left));
}

#[test]
fn ods_with_a_cell_far_away_says_what_to_do() {
    let gap = "<table:table-row table:number-rows-repeated='1000000'/>";
    let far = ods_row("").replace("<table:table-cell", "<table:table-cell table:number-columns-repeated='1000'");
    let fault = super::open(&ods(&(ods_row("") + gap + &far))).err().unwrap();
    assert!(fault.contains("delete any stray cell"), "{fault}");
}

/// A record of xls whose data are words of 16 bits.
fn record(kind: u16, words: &[u16]) -> Vec<u8> {
    [kind, 2 * words.len() as u16].iter().chain(words).flat_map(|word| word.to_le_bytes()).collect()
}

/// One sheet with these records. Its styles are plain, the built-in percentage, and `0 "wks"`.
fn xls(sheet: &[Vec<u8>]) -> Vec<u8> {
    let begin = |kind| record(0x0809, &[0x0600, kind, 0, 0, 0, 0, 0, 0]);
    let weeks = [&b"\x1e\x04\x0c\0\xa4\0\x07\0\0"[..], b"0 \"wks\""].concat();
    let styles = [0, 9, 0xa4].map(|format| record(0x00e0, &[0, format, 0, 0, 0, 0, 0, 0, 0, 0])).concat();
    let globals = |start| {
        let named = record(0x0085, &[start, 0, 0, 0x0101, b'S'.into()]);
        [begin(5), weeks.clone(), styles.clone(), named, record(0x000a, &[])].concat()
    };
    let stream = [globals(globals(0).len() as u16), begin(0x10), sheet.concat(), record(0x000a, &[])].concat();
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn xls_has_formats_and_filters() {
    // The whole number 2, in the short form of RK.
    let two = 2 << 2 | 2;
    let mut records = vec![
        record(0x0208, &[1, 0, 0, 0, 0, 0, 0x20, 0]),
        record(0x00bd, &[0, 0, 0, two, 0, 1, two, 0, 2, two, 0, 2]),
        record(0x027e, &[1, 0, 2, two, 0]),
        record(0x0203, &[2, 0, 1, 0, 0, 0, (0.5f64.to_bits() >> 48) as u16]),
    ];
    let sheet = grid(&xls(&records), 0);
    assert_eq!(shown(&sheet), ["0: 2|200%|2 weeks", "1: 2 weeks", "2: 50%"]);
    assert!(sheet.filtered().is_empty());
    records.push(record(0x009d, &[3]));
    assert_eq!(grid(&xls(&records), 0).filtered(), [1]);
}
