//! Loads reports in headless Chromium, where `fixtures/inspect.html` examines them.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use crate::common::{Folder, Run};

/// Every name starts with this, which would ask the test's own server for a file if it became markup.
const MARKUP: &str = "\"></title></svg><img src=/leak>";

fn chromium() -> Option<PathBuf> {
    let folders = std::env::split_paths(&std::env::var_os("PATH")?).collect::<Vec<_>>();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    names.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name))).find(|path| path.is_file())
}

/// Serves a folder's files on a free port, and reports the name of each that is asked for.
fn serve(folder: PathBuf) -> (u16, Receiver<String>) {
    let (listener, (report, requests)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let (folder, report) = (folder.clone(), report.clone());
            // A browser opens spare connections that stay silent.
            thread::spawn(move || {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let name = head.first()?.split(['/', ' ', '?']).nth(2)?;
                report.send(name.to_owned()).ok()?;
                let body = std::fs::read_to_string(folder.join(name)).unwrap_or_default();
                write!(stream, "HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n{body}").ok()
            });
        }
    });
    (port, requests)
}

/// Writes a report of each kind, with hostile and long names, and returns the files' names.
fn write_reports(folder: &Folder) -> Vec<String> {
    let tails = ["<script>alert(1)</script>", &"W".repeat(300), &"倉庫".repeat(40), "\u{202e}&amp; $x$ '"];
    let name = |row: usize| format!("\"{}{}{row}\"", MARKUP.replace('"', "\"\""), tails[row % tails.len()]);
    let cases = [
        ("deadlines --cost-per-unit 12345678 --start 2027-03-01", "job,duration,deadline"),
        ("depots --build-cost 9 --direction both", "site,quantity,position"),
        ("lots --order-cost 9 --holding-cost 1", "period,demand,unit_cost"),
        ("lots --order-cost 9 --holding-cost 1", "item,demand,period"),
        ("allocate --sweep quantity=0:90:10 --quantity 40", "source,unit_cost,capacity"),
    ];
    let write = |(index, (args, header)): (usize, &(&str, &str))| {
        let rows: String = (0..8).map(|row| format!("{},{},{}\n", name(row), 9 - row % 3, 2 * row + 1)).collect();
        std::fs::write(folder.path("t.csv"), format!("{header}\n{rows}")).unwrap();
        let file = format!("{index}.html");
        let run = folder.run(&format!("{args} t.csv -o {file}"));
        assert!(run.code < 2, "{}", run.err);
        // Without its policy, so that it is the escaping that is tested.
        std::fs::write(folder.path(&file), folder.read(&file).replace("Content-Security-Policy", "none")).unwrap();
        file
    };
    cases.iter().enumerate().map(write).collect()
}

#[test]
fn names_stay_text_nothing_is_requested_and_nothing_overflows() {
    let Some(program) = chromium() else {
        // The test harness would swallow a line that was printed the usual way.
        return writeln!(std::io::stderr(), "skipped: there is no chromium on PATH").unwrap();
    };
    let folder = Folder::new().with("inspect.html", include_str!("../fixtures/inspect.html"));
    let (reports, (port, requests)) = (write_reports(&folder), serve(folder.path("")));
    let name: String = MARKUP.bytes().map(|byte| format!("%{byte:02x}")).collect();
    let is_root = folder.path("inspect.html").metadata().unwrap().uid() == 0;
    let run = Run::of(
        Command::new(program)
            .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
            .args(["--disable-background-networking", "--disable-component-update", "--timeout=120000", "--dump-dom"])
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", folder.path("profile").display()))
            .arg(format!("http://127.0.0.1:{port}/inspect.html?name={name}&report={}", reports.join("&report="))),
    );
    let findings = run.out.split_once("<pre id=\"findings\">").and_then(|(_, rest)| rest.split_once("</pre>"));
    let findings = findings.unwrap_or_else(|| panic!("{run:?}")).0;
    assert_eq!(findings.matches(": fine").count(), 2 * reports.len(), "\n{findings}");
    let others: Vec<_> = requests.try_iter().filter(|name| name != "inspect.html" && !reports.contains(name)).collect();
    assert!(others.is_empty(), "{others:?} were requested");
}
