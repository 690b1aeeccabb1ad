//! Links HiGHS's C++ library statically on Linux with glibc, if the compiler has it that way.
//!
//! The wheel then fits older systems, and does not mind a Python that brings its own libstdc++, as conda's does.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const LIBRARY: &str = "libstdc++.a";

fn main() {
    println!("cargo::rerun-if-env-changed=CXX");
    println!("cargo::rerun-if-changed=arc4random.c");
    let is_native = cfg!(all(target_os = "linux", target_env = "gnu")) && env::var_os("HOST") == env::var_os("TARGET");
    if let Some(library) = (cfg!(feature = "highs") && is_native).then(static_library).flatten() {
        // The linker prefers a shared library only within one folder, so this one gets a folder to itself.
        let folder = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
        let bytes = fs::read(library).expect("the compiler's library can be read");
        fs::write(folder.join(LIBRARY), bytes).expect("OUT_DIR can be written to");
        println!("cargo::rustc-link-search=native={}", folder.display());
        let package = env::var("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR");
        for argument in [&format!("{package}/arc4random.c"), "-fPIC", "-Wl,--wrap=arc4random"] {
            println!("cargo::rustc-link-arg={argument}");
        }
    }
}

fn static_library() -> Option<String> {
    let compiler = env::var_os("CXX").unwrap_or_else(|| "c++".into());
    let printed = Command::new(compiler).arg(format!("-print-file-name={LIBRARY}")).output().ok()?.stdout;
    Some(str::from_utf8(&printed).ok()?.trim().to_owned()).filter(|path| Path::new(path).is_file())
}
