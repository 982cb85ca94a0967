//! Downloads an import into the cache. Nothing else in the crate touches the network.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;
use std::{env, fs, thread};

use ureq::tls::TlsConfig;

use super::Found;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result};

const MAX_BYTES: u64 = 2 << 30;
const MAX_REDIRECTS: u32 = 10;
const RESPONSE_TIME: Duration = Duration::from_secs(30);
const TOTAL_TIME: Duration = Duration::from_secs(600);
const POLL: Duration = Duration::from_millis(20);
const ACCEPT: &str = "application/rdf+xml, application/owl+xml;q=0.9, text/turtle;q=0.9, text/owl-functional;q=0.8, \
                      application/n-triples;q=0.7, application/ld+json;q=0.5, */*;q=0.1";

/// A piece of the body, an empty one at its end, or why there is no more.
type Piece = std::result::Result<Vec<u8>, String>;

pub(super) fn fetch(url: &str, limits: &Limits) -> Result<Found> {
    let folder = cache_folder()?;
    let path = folder.join(cache_name(url));
    if path.is_file() {
        return Ok(Found::Fetched(path));
    }
    tracing::info!(url, "fetching an import");
    // On a thread of its own, a server that stalls can't keep a limit from stopping the load.
    let (sender, pieces) = sync_channel(16);
    let address = url.to_owned();
    thread::Builder::new().spawn(move || {
        if let Err(reason) = download(&address, &sender) {
            let _ = sender.send(Err(reason));
        }
    })?;
    let in_cache = |error: std::io::Error| Fault::from(error).in_file(&folder.display().to_string());
    let mut partial = fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(&folder)).map_err(in_cache)?;
    loop {
        limits.check()?;
        match pieces.recv_timeout(POLL) {
            Ok(Ok(piece)) if piece.is_empty() => break,
            Ok(Ok(piece)) => partial.write_all(&piece).map_err(in_cache)?,
            Ok(Err(reason)) => return Ok(Found::Nothing(format!("fetching it failed ({reason})"))),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(Found::Nothing("fetching it failed".to_owned())),
        }
    }
    store(partial, &folder, &path).map_err(in_cache)?;
    Ok(Found::Fetched(path))
}

/// The download has no name until it is whole, so that an interrupted one leaves nothing behind.
fn store(mut download: fs::File, folder: &Path, path: &Path) -> std::io::Result<()> {
    let mut named = tempfile::NamedTempFile::new_in(folder)?;
    std::io::Seek::rewind(&mut download)?;
    std::io::copy(&mut download, named.as_file_mut())?;
    named.persist(path)?;
    Ok(())
}

#[allow(deprecated, reason = "ring has no post-quantum key exchange, but the other provider needs CMake to build")]
fn download(url: &str, pieces: &SyncSender<Piece>) -> std::result::Result<(), String> {
    let tls =
        TlsConfig::builder().unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let agent = ureq::Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("surnia/", env!("CARGO_PKG_VERSION")))
        .max_redirects(MAX_REDIRECTS)
        .timeout_connect(Some(RESPONSE_TIME))
        .timeout_recv_response(Some(RESPONSE_TIME))
        .timeout_global(Some(TOTAL_TIME))
        .build()
        .new_agent();
    let url = url.split('#').next().unwrap_or(url);
    let body = agent.get(url).header("Accept", ACCEPT).call().map_err(|error| error.to_string())?.into_body();
    let too_large = || format!("it is larger than the limit of {} GiB", MAX_BYTES >> 30);
    if body.content_length().is_some_and(|length| length > MAX_BYTES) {
        return Err(too_large());
    }
    let (mut body, mut total) = (body.into_reader(), 0);
    loop {
        let mut piece = Vec::new();
        let length = (&mut body).take(64 << 10).read_to_end(&mut piece).map_err(|error| error.to_string())?;
        total += length as u64;
        if total > MAX_BYTES {
            return Err(too_large());
        } else if pieces.send(Ok(piece)).is_err() || length == 0 {
            return Ok(());
        }
    }
}

fn cache_folder() -> Result<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let caches = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    let caches = caches.or_else(|| Some(variable("HOME")?.join(".cache"))).ok_or_else(|| {
        Fault::new("there is no folder to cache imports in").advise("set XDG_CACHE_HOME").in_file("--fetch-imports")
    })?;
    Ok(caches.join("surnia").join("imports"))
}

/// The end of the URL, for people, and its 128-bit FNV-1a hash, which is the same in every build.
fn cache_name(url: &str) -> String {
    const OFFSET: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    let hash = url.bytes().fold(OFFSET, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME));
    let end = url.trim_end_matches(['/', '#']).rsplit('/').next().unwrap_or_default();
    let end: String = end.chars().filter(|it| it.is_ascii_alphanumeric() || ".-_".contains(*it)).take(60).collect();
    format!("{hash:032x}-{end}")
}
