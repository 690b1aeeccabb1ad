//! mimalloc's settings. They belong to the command, so a call from Python has none of them.
//!
//! mimalloc asks for huge pages. With the system's allocator, a million rows take a quarter longer.
#![allow(unsafe_code)]

use std::ffi::{OsString, c_int, c_void};
use std::io::Write;

use leastcost::internal::allocation_may_fail;
use mimalloc::{option_set, sys};

/// For a process that runs the command with these arguments, and nothing else.
pub fn configure(args: &[OsString]) {
    if args.first().is_some_and(|command| command == "judge") {
        // Its buffers are mostly unused, and clearing a huge page for each makes a lone run over twice as long. The
        // first arena has such pages before `main` starts, so blocks of more than 64 KiB stay out of it.
        option_set(sys::mi_option_allow_thp, 0);
        option_set(sys::mi_option_arena_max_object_size, 64);
    } else {
        // Freed blocks of over 4 MiB go back at once. Otherwise a million rows take a third more memory.
        option_set(sys::mi_option_arena_purge_immediate_size, 4096);
    }
    // SAFETY: The handler may run on any thread, allocates nothing, and does not read its argument.
    unsafe { sys::mi_register_error(Some(exit_if_out_of_memory), std::ptr::null_mut()) };
}

/// Ends with a message and the exit code for bad input, where Rust would abort. A search that is refused
/// memory stops by itself.
extern "C" fn exit_if_out_of_memory(error: c_int, _: *mut c_void) {
    if error == libc::ENOMEM && !allocation_may_fail() {
        let message = b"error: there is not enough memory; split the table by group, or lower --memory-limit\n";
        _ = std::io::stderr().write_all(message);
        // SAFETY: It only ends the process. Unlike `exit`, it runs nothing that could allocate again.
        unsafe { libc::_exit(2) }
    }
}
