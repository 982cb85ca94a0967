//! The frame that every HTML report shares: one self-contained page, in which users' text stays text.

use std::fmt::{self, Display};
use std::io::{self, Write};

use serde::Serialize;

/// The page may load nothing from anywhere.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub struct Page<'p> {
    /// Plain text, for the window and the heading.
    pub title: &'p str,
    /// Plain text, for a line under the heading.
    pub subtitle: &'p str,
    /// CSS, added after `page.css`.
    pub style: &'p str,
    /// JavaScript, run after the body.
    pub script: &'p str,
}

impl Page<'_> {
    /// Writes the page, with what `body` writes inside its `<main>`.
    pub fn write<W: Write>(&self, out: &mut W, body: impl FnOnce(&mut W) -> io::Result<()>) -> io::Result<()> {
        let (title, subtitle) = (escape(self.title), escape(self.subtitle));
        writeln!(out, "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
        writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{}{}</style>\n</head>", include_str!("page.css"), self.style)?;
        writeln!(out, "<body>\n<header><h1>{title}</h1><p class=\"muted\">{subtitle}</p></header>\n<main>")?;
        body(out)?;
        writeln!(out, "</main>\n<footer class=\"muted\">Made by surnia {}</footer>", env!("CARGO_PKG_VERSION"))?;
        if !self.script.is_empty() {
            writeln!(out, "<script>\n{}</script>", self.script)?;
        }
        writeln!(out, "</body>\n</html>")
    }
}

/// Text that is safe between tags and inside a quoted attribute.
pub struct Escaped<'t>(&'t str);

pub fn escape(text: &str) -> Escaped<'_> {
    Escaped(text)
}

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some(at) = rest.find(['&', '<', '>', '"', '\'']) {
            write!(out, "{}&#{};", &rest[..at], rest.as_bytes()[at])?;
            rest = &rest[at + 1..];
        }
        out.write_str(rest)
    }
}

/// Embeds a value that the page's script reads with `JSON.parse(document.getElementById(id).textContent)`.
pub fn data(out: &mut impl Write, id: &str, value: &impl Serialize) -> io::Result<()> {
    let json = serde_json::to_string(value)?.replace('<', "\\u003c");
    writeln!(out, "<script type=\"application/json\" id=\"{id}\">{json}</script>")
}
