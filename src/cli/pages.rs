//! Chooses the size of memory pages.
//!
//! On Linux the allocator asks for 2 MB pages. They make a large run faster, but a small one spends its time clearing
//! them and takes up to three times the memory. So they are off until the run proves to be large.

use std::time::Duration;

const LARGE_RUN_BYTES: usize = 48 << 20;
const POLL: Duration = Duration::from_millis(10);

pub fn start_small() {
    allow_huge(false);
}

pub fn grow_when_large() {
    // If the thread cannot be started, the pages just stay small.
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(POLL);
        while memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem < LARGE_RUN_BYTES) {
            std::thread::sleep(POLL);
        }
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
