//! Workbooks: sheets, formulas, dates, and the limit on unpacking.

use std::io::{Cursor, Write};

use crate::common::{assert_has, refusal, solve};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use serde_json::json;

const DEPOTS: &str = "depots --direction forward";

/// A sheet for each name, with one site whose build cost `fill` writes at C2.
fn workbook(names: &[&str], fill: impl Fn(&mut Worksheet, usize)) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (index, &name) in names.iter().enumerate() {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row(0, 0, ["position", "quantity", "build_cost"]).unwrap().write_row(1, 0, [1, 1]).unwrap();
        fill(sheet, index);
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn a_sheet_is_chosen_by_name_or_number() {
    let book = workbook(&["North", "South"], |sheet, index| _ = sheet.write(1, 2, 10 + index as u32).unwrap());
    assert_has(&refusal(DEPOTS, &book), &["fit alike", "'t.csv#North'", "'t.csv#South'"]);
    for sheet in ["south", "2"] {
        assert_eq!(solve(&format!("{DEPOTS} --sheet {sheet}"), &book)["total_cost"], json!(11));
    }
    assert_has(&refusal(&format!("{DEPOTS} --sheet East"), &book), &["no sheet \"East\"", "\"North\" and \"South\""]);
}

#[test]
fn a_formula_gives_its_saved_result() {
    let with = |formula: Formula| workbook(&["Data"], |sheet, _| _ = sheet.write(1, 2, &formula).unwrap());
    assert_eq!(
        solve(DEPOTS, with(Formula::new("=0.1+0.2").set_result("0.30000000000000004")))["total_cost"],
        json!(0.3)
    );
    let place = "t.csv, sheet \"Data\", row 2, column \"build_cost\"";
    assert_has(&refusal(DEPOTS, with(Formula::new("=1/0").set_result("#DIV/0!"))), &[place, "#DIV/0!"]);
    assert_has(&refusal(DEPOTS, with(Formula::new("=6*7"))), &[place, "no saved result"]);
}

#[test]
fn a_date_is_not_taken_for_its_serial_number() {
    let (date, format) = (ExcelDateTime::from_ymd(2027, 5, 1).unwrap(), Format::new().set_num_format("d-mmm"));
    let book = workbook(&["Data"], |sheet, _| _ = sheet.write_with_format(1, 2, &date, &format).unwrap());
    assert_has(&refusal(DEPOTS, book), &["\"2027-05-01\" is a date"]);
}

#[test]
fn an_old_workbook_is_read() {
    assert_eq!(solve(DEPOTS, include_bytes!("../fixtures/sites.xls"))["total_cost"], json!(430.5));
}

#[test]
fn a_workbook_that_unpacks_too_far_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&[b' '; 5000]).unwrap();
    let honest = archive.finish().unwrap().into_inner();
    let stating = |size: u32| {
        let mut bytes = honest.clone();
        let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
        bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        refusal(DEPOTS, bytes)
    };
    assert_has(&stating(3 << 30), &["unpacks to more than is read"]);
    assert_has(&stating(10), &["cannot be read"]);
}

#[test]
fn each_sheet_is_offered_for_the_table_that_it_suits() {
    let mut book = Workbook::new();
    let sheets = [
        ("Forecast", vec!["item", "week", "demand"]),
        ("Open", vec!["item", "week", "quantity"]),
        ("Master", vec!["item", "on hand", "lead time", "moq", "unit cost"]),
    ];
    for (name, headers) in sheets {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write_row(1, 0, vec![1; headers.len()]).unwrap().write_row(0, 0, headers).unwrap();
    }
    let book = book.save_to_buffer().unwrap();
    for flags in ["--holding-cost 1 --order-cost 1", "--holding-cost 1"] {
        let asked = refusal(&format!("lots {flags}"), &book);
        assert_has(&asked, &["sheet \"Forecast\"", "--open-orders 't.csv#Open' --groups 't.csv#Master'"]);
    }
}
