//! Chooses the size of memory pages.
//!
//! On Linux the allocator asks for 2 MB pages. They make a long run faster, but a short one spends its time clearing
//! them and takes up to three times the memory. So they are off until the run proves to be large or long.

use std::path::PathBuf;
use std::time::Duration;

const LARGE_INPUT_BYTES: u64 = 8 << 20;
const LONG_RUN: Duration = Duration::from_millis(300);

pub fn start_small() {
    allow_huge(false);
}

pub fn grow_with(files: &[PathBuf]) {
    if files.iter().filter_map(|file| file.metadata().ok()).map(|file| file.len()).sum::<u64>() >= LARGE_INPUT_BYTES {
        return allow_huge(true);
    }
    // If the thread cannot be started, the pages just stay small.
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(LONG_RUN);
        allow_huge(true);
    });
}

#[cfg(target_os = "linux")]
fn allow_huge(allow: bool) {
    const UNUSED: libc::c_ulong = 0;
    // SAFETY: this option takes integers only, and changes how memory is backed, not what it holds.
    unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, libc::c_ulong::from(!allow), UNUSED, UNUSED, UNUSED) };
}

#[cfg(not(target_os = "linux"))]
fn allow_huge(_: bool) {}
