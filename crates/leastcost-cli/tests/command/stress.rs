//! Replacing files, signals, a full disk and limits that run out.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use crate::common::{Folder, PROGRAM, Run, assert_has, run};

const SAVE: &str = "depots t.csv --direction both --build-cost 9 -o";

fn with_sites(count: usize) -> Folder {
    Folder::new()
        .with("t.csv", (0..count).fold("position,quantity\n".to_owned(), |table, at| table + &format!("{at},1\n")))
}

fn drafts(folder: &Folder) -> usize {
    let names = fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    names.filter(|name| name.to_string_lossy().starts_with(".leastcost-")).count()
}

#[test]
fn a_replaced_file_stays_its_owners() {
    let folder = with_sites(2).with("p.csv", "old");
    if chown(folder.path("p.csv"), Some(5001), Some(5002)).is_err() {
        return eprintln!("skipped: only root can be other users");
    }
    let state = || {
        fs::metadata(folder.path("p.csv"))
            .map(|file| (file.uid(), file.gid(), file.mode() & 0o777, file.len() > 3))
            .unwrap()
    };
    let allow = |name: &str, mode| fs::set_permissions(folder.path(name), fs::Permissions::from_mode(mode)).unwrap();
    fs::copy(PROGRAM, folder.path("leastcost")).unwrap();
    let as_user = |group| {
        let mut shell = Command::new("sh");
        // Another test's child may still hold the copy open for writing.
        let line = format!("until ./leastcost --version >/dev/null 2>&1; do sleep 0.1; done; ./leastcost {SAVE} p.csv");
        Run::of(shell.args(["-c", &line]).current_dir(folder.path("")).uid(5003).gid(group))
    };
    allow("", 0o777);
    allow("p.csv", 0o664);
    assert_has(&as_user(5004).err, &["read-only"]);
    assert_eq!(state(), (5001, 5002, 0o664, false));
    assert_eq!((as_user(5002).code, state(), drafts(&folder)), (0, (5001, 5002, 0o664, true), 0));
    assert_eq!((folder.run(&format!("{SAVE} p.csv")).code, state()), (0, (5001, 5002, 0o664, true)));
}

#[test]
fn a_dangling_link_is_written_through() {
    let folder = with_sites(2);
    symlink("target.csv", folder.path("p.csv")).unwrap();
    symlink("loop.csv", folder.path("loop.csv")).unwrap();
    assert_eq!(folder.run(&format!("{SAVE} p.csv")).code, 0);
    assert!(folder.path("p.csv").is_symlink() && folder.read("target.csv").starts_with("site,"));
    assert_has(&folder.run(&format!("{SAVE} loop.csv")).err, &["circle"]);
}

#[test]
fn a_lack_of_room_is_named_and_leaves_the_old_file() {
    let folder = with_sites(70_000).with("p.csv", "old").with("p.xlsx", "old");
    for name in ["p.csv", "p.xlsx"] {
        let line = format!("trap '' XFSZ; ulimit -f 20; exec {PROGRAM} {SAVE} {name}");
        let full = Run::of(Command::new("sh").args(["-c", &line]).current_dir(folder.path("")));
        assert!(full.code == 2 && full.err.contains("no room") && !full.err.contains("panick"), "{full:?}");
        assert_eq!((folder.read(name), drafts(&folder)), ("old".into(), 0));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_lack_of_memory_is_named() {
    let folder = Folder::new();
    fs::File::create(folder.path("t.csv")).unwrap().set_len(4 << 30).unwrap();
    let line = format!("ulimit -v 2000000; exec {PROGRAM} lots t.csv");
    let short = Run::of(Command::new("sh").args(["-c", &line]).current_dir(folder.path("")));
    assert!(short.code == 2 && short.err.contains("not enough memory"), "{short:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_that_the_system_refuses_memory_ends_with_a_plan() {
    let row = |site: u64| format!("{},{},1\n", site * site % 9973, site * 7919 % 9967);
    let folder = Folder::new().with("t.csv", String::from("x,y,quantity\n") + &String::from_iter((0..6000).map(row)));
    let flags = "--build-cost 1 --max-depots 2 --threads 1 --gap 60% --format json";
    let line = format!("ulimit -v 500000; exec {PROGRAM} depots t.csv {flags}");
    let short = Run::of(Command::new("sh").args(["-c", &line]).current_dir(folder.path("")));
    assert!(short.json()["total_cost"].is_number(), "{short:?}");
}

#[test]
fn a_signal_while_writing_leaves_no_file() {
    for (signals, name, code) in [("TERM", "p.xlsx", 143), ("INT INT", "p.xlsx", 130), ("INT", "p.lp", 130)] {
        let folder = with_sites(if name == "p.lp" { 3_000 } else { 200_000 });
        let more = if name == "p.lp" { " --max-depots 2" } else { "" };
        let mut child = folder.command(&format!("{SAVE} {name}{more}")).stdout(Stdio::null()).spawn().unwrap();
        while drafts(&folder) == 0 {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it wrote");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        let line = format!("for signal in {signals}; do kill -$signal {}; done", child.id());
        Command::new("sh").args(["-c", &line]).status().unwrap();
        assert_eq!(
            (child.wait().unwrap().code(), drafts(&folder), folder.path(name).exists()),
            (Some(code), 0, false),
            "{signals}"
        );
    }
}

#[test]
fn a_sweep_begins_no_more_points_once_its_time_is_up() {
    let swept =
        run("depots --direction both --sweep build_cost=1:9 --time-limit 0 --format json", "position,quantity\n0,1\n");
    let statuses: Vec<_> =
        swept.json()["sweep"].as_array().unwrap().iter().map(|point| point["status"] == "stopped").collect();
    assert_eq!(statuses, [vec![false], vec![true; 8]].concat());
    assert_has(&swept.err, &["a limit stopped 8 points"]);
    assert_eq!(swept.code, 3);
}

#[test]
fn a_usage_error_spells_out_control_characters() {
    for args in ["depots t.csv --\u{1b}[2J", "depots t.csv --format \u{9b}x\u{7}", "\u{202e}x"] {
        let said = Folder::new().run(args).err;
        assert!(said.starts_with("error") && !said.contains(['\u{1b}', '\u{9b}', '\u{7}', '\u{202e}']), "{said:?}");
    }
}
