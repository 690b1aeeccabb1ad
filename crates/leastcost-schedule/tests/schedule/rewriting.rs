//! A rewritten file differs only in its durations.

use leastcost_schedule::Format;

use crate::common::*;
use crate::primavera::primavera_xml;

fn rewritten(text: &str, cuts: &[(usize, i64)]) -> String {
    String::from_utf8(Format::of(text).unwrap().rewrite(text.as_bytes(), None, cuts).unwrap()).unwrap()
}

#[test]
fn the_planned_duration_shrinks_only_before_work_starts() {
    let with = |first, second| xer(&[first, second, "C 8,0 task_name=Façade"], &[], "");
    let file = with("A 16,0 target_drtn_hr_cnt=16,0", "B 16 target_drtn_hr_cnt=40 status_code=TK_Active");
    let expected = with("A 7,5 target_drtn_hr_cnt=7,5", "B 10 target_drtn_hr_cnt=40 status_code=TK_Active");
    assert_eq!(rewritten(&file, &[(1, 360), (0, 510)]), expected);
    assert_eq!(rewritten(&expected, &[(1, -360), (0, -510)]), file.replace("16,0", "16"));

    let expected = primavera_xml().replace("Duration>16<", "Duration>15.983333<").replace("Duration>8<", "Duration>0<");
    assert_eq!(rewritten(&primavera_xml(), &[(0, 1), (1, 480)]), expected);
    assert_eq!(read(&expected).tasks[0].remaining, 959);
}

#[test]
fn each_encoding_is_kept() {
    let with = |hours, rest| project("", &[task(1, 8, "Name=Façade", &[]), task(2, hours, rest, &[])], "");
    let file = with(24, "RemainingDuration=PT16H0M0S ActualDuration=PT8H0M0S");
    let expected = with(20, "RemainingDuration=PT12H0M0S ActualDuration=PT8H0M0S");
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| format!("\u{feff}{text}🏗").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        assert_eq!(Format::ProjectXml.rewrite(&encode(&file), None, &[(1, 240)]), Ok(encode(&expected)));
    }
}

#[test]
fn a_project_is_found_by_its_name_in_any_code_page() {
    let more = table("PROJECT", "", &["proj_id=2 proj_short_name=Мост clndr_id=5 last_recalc_date=8@8"]);
    let with = |activity| encoding_rs::WINDOWS_1251.encode(&xer(&["A 8", activity], &[], &more)).0.into_owned();
    assert_eq!(Format::Xer.rewrite(&with("B 8 proj_id=2"), Some("Мост"), &[(0, 60)]), Ok(with("B 7 proj_id=2")));
}

#[test]
fn cuts_that_do_not_fit_the_file_are_refused() {
    let file = xer(&["A 8"], &[], "");
    for (cuts, fault) in
        [(&[(0, 481)][..], "480 minutes left"), (&[(0, 400), (0, 81)], "80 minutes"), (&[(1, 1)], "fewer tasks")]
    {
        assert_has(&Format::Xer.rewrite(file.as_bytes(), None, cuts).unwrap_err().to_string(), fault);
    }
}
