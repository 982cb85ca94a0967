//! `--fetch-imports`, against a server that each test starts on the loopback interface.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::{Command, Output};
use std::sync::{Arc, Mutex};

use tempfile::TempDir;

struct Site {
    address: String,
    requests: Arc<Mutex<Vec<String>>>,
    folder: TempDir,
}

/// None for a server that never answers.
fn response(path: &str, local_file: &str) -> Option<String> {
    let page = |body: &str| format!("200 OK\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    Some(match path {
        "/moved" => "302 Found\r\nLocation: /birds\r\nContent-Length: 0\r\n\r\n".to_owned(),
        "/circle" => "302 Found\r\nLocation: /circle\r\nContent-Length: 0\r\n\r\n".to_owned(),
        "/birds" => page("<> owl:imports <animals> . <urn:x:Owl> rdfs:subClassOf <urn:x:Bird> ."),
        "/animals" => page("Ontology(SubClassOf(<urn:x:Bird> <urn:x:Animal>))"),
        "/local" => page(&format!("Ontology(Import(<{local_file}>))")),
        "/page" => page("<!DOCTYPE html><html>Sign in</html>"),
        "/huge" => "200 OK\r\nContent-Length: 9000000000\r\n\r\n".to_owned(),
        "/cut" => "200 OK\r\nContent-Length: 900\r\n\r\n<urn:x:Owl> a owl:Class .".to_owned(),
        "/stall" => return None,
        _ => "404 Not Found\r\nContent-Length: 0\r\n\r\n".to_owned(),
    })
}

impl Site {
    fn start() -> Self {
        let (listener, folder) = (TcpListener::bind("127.0.0.1:0").unwrap(), TempDir::new().unwrap());
        std::fs::create_dir(folder.path().join("other")).unwrap();
        let local_file = folder.path().join("other").join("part.ofn");
        std::fs::write(&local_file, "Ontology()").unwrap();
        let local_file = format!("file://{}", local_file.display());
        let site =
            Self { address: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default(), folder };
        let requests = Arc::clone(&site.requests);
        std::thread::spawn(move || {
            let mut stalled = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let head: Vec<_> =
                    BufReader::new(&stream).lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
                let path = head[0].split(' ').nth(1).unwrap();
                requests.lock().unwrap().push(path.to_owned());
                match response(path, &local_file) {
                    Some(text) => {
                        drop(write!(stream, "HTTP/1.1 {}", text.replacen("\r\n", "\r\nConnection: close\r\n", 1)))
                    }
                    None => stalled.push(stream),
                }
            }
        });
        site
    }

    /// Asks a question that only the imports of `/birds` answer, of an ontology that imports `path`.
    fn ask(&self, path: &str, flags: &[&str]) -> (Option<i32>, String) {
        let file = self.folder.path().join("main.ofn");
        std::fs::write(&file, format!("Ontology(Import(<{}{path}>))", self.address)).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_surnia"));
        for proxy in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        command.env("XDG_CACHE_HOME", self.folder.path()).arg("entails").arg(file).args(flags);
        let Output { status, stderr, .. } =
            command.args(["--axiom", "<urn:x:Owl> SubClassOf <urn:x:Animal>"]).output().unwrap();
        (status.code(), String::from_utf8(stderr).unwrap())
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }

    fn cached_files(&self) -> usize {
        std::fs::read_dir(self.folder.path().join("surnia").join("imports")).unwrap().count()
    }
}

#[test]
fn nothing_is_fetched_unless_asked() {
    let site = Site::start();
    let (status, message) = site.ask("/birds", &[]);
    assert_eq!(status, Some(2));
    assert!(message.contains("--fetch-imports"), "{message}");
    assert_eq!(site.ask("/birds", &["--lenient"]).0, Some(1));
    assert_eq!(site.requests(), [""; 0]);
}

#[test]
fn imports_are_fetched_through_redirects_and_only_once() {
    let site = Site::start();
    for _ in 0..2 {
        let (status, message) = site.ask("/moved", &["--fetch-imports"]);
        assert_eq!(status, Some(0), "{message}");
        assert_eq!(site.requests(), ["/moved", "/birds", "/animals"]);
    }
}

#[test]
fn a_failure_is_explained_and_not_cached() {
    let site = Site::start();
    for (path, expected) in [
        ("/absent", "404"),
        ("/circle", "redirects"),
        ("/page", "web page"),
        ("/huge", "limit"),
        ("/cut", "fetching it failed"),
    ] {
        let (status, message) = site.ask(path, &["--fetch-imports"]);
        assert_eq!(status, Some(2), "{message}");
        assert!(message.contains(path) && message.contains(expected), "{message}");
        assert_eq!(site.cached_files(), 0);
    }
}

#[test]
fn a_fetched_document_cannot_import_a_local_file() {
    let (status, message) = Site::start().ask("/local", &["--fetch-imports"]);
    assert_eq!(status, Some(2));
    assert!(message.contains("part.ofn> is missing"), "{message}");
}

#[test]
fn the_time_limit_holds_while_a_server_stalls() {
    assert_eq!(Site::start().ask("/stall", &["--fetch-imports", "--timeout", "0.3"]).0, Some(3));
}
