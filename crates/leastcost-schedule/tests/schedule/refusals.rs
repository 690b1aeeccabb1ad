//! Damaged, foreign and oversized files.

use leastcost_schedule::Format;

use crate::common::*;
use crate::primavera::primavera_xml;

#[track_caller]
fn refusal(text: &str) -> String {
    Format::of(text).unwrap().read(text, None).err().unwrap().to_string()
}

#[test]
fn other_texts_have_no_format() {
    for text in ["", "job,duration", "<html><Project/></html>", "<", "ERMHDR"] {
        assert_eq!(Format::of(text), None);
    }
}

#[test]
fn a_file_is_refused_wherever_it_is_cut_off() {
    for file in [xer(&["A 8"], &[], ""), project("", &[task(1, 8, "Name=a&amp;b", &[])], ""), primavera_xml()] {
        for end in 40..file.trim_end().len() {
            assert_has(&refusal(&file[..end]), "cut off");
        }
    }
}

#[test]
fn faults_in_xml_are_named_and_placed() {
    let file = project("", &[task(1, 8, "Name=a", &[]), task(2, 3, "", &["1 FS 0 7"])], "");
    let forever = "<TimePeriod><FromDate>2027-01-01</FromDate><ToDate>9999-01-01</ToDate></TimePeriod>";
    let calendar =
        element("Calendar", "UID=1 Name=Site", &element("Exceptions", "", &element("Exception", "", forever)));
    let outline: Vec<_> = (0..101).map(|level| task(level, 8, &format!("OutlineLevel={level}"), &[])).collect();
    for (text, fault) in [
        (file.replace("\n<Project>", "<!DOCTYPE Project [<!ENTITY a \"b\">]><Project>"), "document type"),
        (file.replace(">a<", ">&a;<"), "damaged on line 2"),
        (file.replace("</Name>", "</Nome>"), "\"Nome\" ends where it did not start"),
        (file.replace(">a<", &format!(">{}<", "a".repeat(2 << 20))), "longer than 1 MiB"),
        (file.replace("PT3H", "PT1e99H"), "in task \"2\", Duration is"),
        (file.replace("PT3H", "PT17000000H"), "task \"2\" would end after the year 9999"),
        (file.replace("<UID>2", "<UID>1"), "two tasks have the UID \"1\""),
        (file.replace("2027-03", "2027-13"), "StartDate is \"2027-13-01T08:00:00\""),
        (
            project("", &[task(1, 8, "", &[])], &element("Calendars", "", &calendar)),
            "\"Site\", the schedule has more than 200,000",
        ),
        (project("", &outline, ""), "more than 100 levels"),
        (format!("<Project>{}", "<Task>".repeat(99)), "nested too deeply"),
        ("<Project><ItemGroup/></Project>".into(), "no tasks"),
        ("<APIBusinessObjects/>".into(), "no project"),
        (primavera_xml().replace("Start to Start", "Side by Side"), "in a link to the ObjectId \"2\", Type is"),
    ] {
        assert_has(&refusal(&text), fault);
    }
}

#[test]
fn faults_in_xer_are_named_and_placed() {
    let file = xer(&["A 8"], &[], "");
    for (text, fault) in [
        (xer(&[], &[], ""), "no activities"),
        (xer(&["A -8"], &[], ""), "in activity \"A\", remain_drtn_hr_cnt is \"-8\""),
        (xer(&["A 8 cstr_type=CS_SOON"], &[], ""), "cstr_type is \"CS_SOON\""),
        (xer(&["A 8", "A 8"], &[], ""), "two activities"),
        (xer(&["A 8", "B 8"], &["A XX B 0"], ""), "pred_type is \"PR_XX\""),
        (file.replace("8:00 AM", "8 o'clock"), "a shift's time"),
        (file.replace("(0||0(f|4:00 PM|s|8:00 AM)())", ""), "no working day"),
        (file.replace("%T\tCALENDAR", "%T\tOTHER"), "calendar is not in the file"),
    ] {
        assert_has(&refusal(&text), fault);
    }
}

#[test]
fn a_cycle_names_its_tasks() {
    let file = xer(&["Z 8", "A 8 task_name=Dig", "B 8", "C 8"], &["A FS Z 0", "A FS B 0", "B SS C 0", "C FF A 0"], "");
    assert_eq!(refusal(&file), "the links form a cycle through \"A\" (\"Dig\"), \"B\" and \"C\"; remove one of them");
    let tasks = [task(1, 0, "OutlineLevel=1", &[]), task(2, 8, "OutlineLevel=2", &["1 FS 0 7"])];
    assert_has(&refusal(&project("", &tasks, "")), "\"2\" and \"1\"");
}
