//! Links the release binary statically on Linux with glibc, so that it starts without loading or relocating.
//!
//! Rust's own `crt-static` cannot be asked for by a package, and would reach the library targets as well. So the
//! binary alone gets a folder of linker scripts, named like the shared libraries, that lead to the static ones. If a
//! trial program does not link and run that way, or `LEASTCOST_DYNAMIC` is set, the linking is left as it is.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

const SHARED_LIBRARIES: [&str; 7] = ["gcc_s", "util", "rt", "pthread", "m", "dl", "c"];
const STATIC_LIBRARIES: &str = "GROUP(-l:libm.a -l:libpthread.a -l:libdl.a -l:libc.a -l:libgcc_eh.a -l:libgcc.a)\n";

/// Threads and unwinding are what a wrong static link would break.
const TRIAL: &str = "fn main() { assert!(std::thread::spawn(|| panic!()).join().is_err()) }\n";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=LEASTCOST_DYNAMIC");
    let wanted = setting("PROFILE") == "release"
        && setting("TARGET").ends_with("-linux-gnu")
        && setting("TARGET") == setting("HOST")
        && !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
        && env::var_os("LEASTCOST_DYNAMIC").is_none();
    let folder = PathBuf::from(setting("OUT_DIR"));
    let args = [format!("-L{}", folder.display()), "-static".into(), "-no-pie".into()];
    if wanted && works(&folder, &args).unwrap_or(false) {
        args.iter().for_each(|arg| println!("cargo::rustc-link-arg-bins={arg}"));
    }
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Writes the linker scripts, and tries them with the compiler, linker and flags of this build.
fn works(folder: &Path, args: &[String]) -> io::Result<bool> {
    for library in SHARED_LIBRARIES {
        fs::write(folder.join(format!("lib{library}.so")), STATIC_LIBRARIES)?;
    }
    let (source, program) = (folder.join("trial.rs"), folder.join("trial"));
    fs::write(&source, TRIAL)?;
    let mut compile = Command::new(setting("RUSTC"));
    compile.arg(&source).arg("-o").arg(&program);
    compile.args(setting("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    compile.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    compile.args(args.iter().map(|arg| format!("-Clink-arg={arg}")));
    Ok(compile.output()?.status.success() && Command::new(program).output()?.status.success())
}
