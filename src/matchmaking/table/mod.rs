//! Tables as people save them, a row at a time.
//!
//! The `csv` crate would take a quote that is never closed to hold the rest of the file. Here it spoils one row.

mod lines;

use std::collections::VecDeque;
use std::io::{self, Read};

use lines::Lines;

const DELIMITERS: [u8; 4] = [b',', b'\t', b';', b'|'];
/// How far down the header is looked for.
const MOST_TITLE_LINES: usize = 100;
const MOST_LINES_IN_CELL: usize = 200;

pub struct Row {
    pub line: u64,
    pub id: String,
    pub description: String,
    /// One for each of [`Table::other_columns`].
    pub others: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadRow {
    pub line: u64,
    /// The position of the cell, from 0.
    pub column: usize,
    pub message: String,
}

pub struct Table<'a> {
    lines: Lines<'a>,
    /// Lines that were read ahead.
    ahead: VecDeque<(u64, String)>,
    delimiter: u8,
    pub header: Vec<String>,
    id: usize,
    pub description: usize,
    others: Vec<usize>,
}

impl<'a> Table<'a> {
    /// Reads as far as the header, which is the first line with the cells `id` and `description`.
    pub fn open(bytes: Box<dyn Read + Send + 'a>) -> io::Result<Self> {
        let (lines, ahead, header, others) = (Lines::new(bytes)?, VecDeque::new(), Vec::new(), Vec::new());
        let mut table = Self { lines, ahead, delimiter: b',', header, id: 0, description: 0, others };
        let mut first = None;
        for _ in 0..MOST_TITLE_LINES {
            let Some((number, line)) = table.next_line()? else { break };
            for delimiter in DELIMITERS {
                table.delimiter = delimiter;
                let mut borrowed = Vec::new();
                if let Ok(cells) = table.cells(line.clone(), &mut borrowed)?
                    && table.take_header(cells, number)?
                {
                    return Ok(table);
                }
                table.give_back(borrowed);
            }
            first = first.or_else(|| (!line.trim().is_empty()).then(|| line.chars().take(60).collect::<String>()));
        }
        Err(io::Error::other(match first {
            Some(line) => format!("it has no header with the columns `id` and `description`; it starts with `{line}`"),
            None => "it is empty, and needs a header with the columns `id` and `description`".to_owned(),
        }))
    }

    fn take_header(&mut self, cells: Vec<String>, line: u64) -> io::Result<bool> {
        let find = |name: &str| (0..cells.len()).filter(|&at| cells[at].eq_ignore_ascii_case(name)).collect::<Vec<_>>();
        match (&find("id")[..], &find("description")[..]) {
            ([], _) | (_, []) => return Ok(false),
            (&[id], &[description]) => (self.id, self.description) = (id, description),
            _ => return Err(io::Error::other(format!("the header on line {line} has `id` or `description` twice"))),
        }
        let is_other = |&at: &usize| at != self.id && at != self.description && !cells[at].is_empty();
        self.others = (0..cells.len()).filter(is_other).collect();
        self.header = cells;
        Ok(true)
    }

    /// The names of the columns besides `id` and `description`.
    pub fn other_columns(&self) -> Vec<String> {
        self.others.iter().map(|&at| self.header[at].clone()).collect()
    }

    /// The first line that was not UTF-8, and so was read as Windows-1252.
    pub fn guessed_at(&self) -> Option<u64> {
        self.lines.guessed_at
    }

    fn next_line(&mut self) -> io::Result<Option<(u64, String)>> {
        self.ahead.pop_front().map_or_else(|| self.lines.next(), |line| Ok(Some(line)))
    }

    fn give_back(&mut self, lines: Vec<(u64, String)>) {
        lines.into_iter().rev().for_each(|line| self.ahead.push_front(line));
    }

    /// The next row that is neither empty nor the header again.
    pub fn next_row(&mut self) -> io::Result<Option<Result<Row, BadRow>>> {
        while let Some((line, text)) = self.next_line()? {
            let bad = |column, message: &str| Ok(Some(Err(BadRow { line, column, message: message.to_owned() })));
            let mut borrowed = Vec::new();
            let mut cells = match self.cells(text, &mut borrowed)? {
                Ok(cells) => cells,
                Err(column) => {
                    self.give_back(borrowed);
                    return bad(
                        column,
                        "the quote that opens this cell does not close at its end; inside it, write \" as \"\"",
                    );
                }
            };
            if cells.iter().all(String::is_empty) || cells == self.header {
                continue;
            } else if let Some(extra) = (self.header.len()..cells.len()).find(|&at| !cells[at].is_empty()) {
                let delimiter = char::from(self.delimiter).escape_default();
                return bad(
                    extra,
                    &format!("the row has more cells than the header; quote a cell that holds `{delimiter}`"),
                );
            }
            cells.resize(self.header.len(), String::new());
            if let Some(empty) = [self.id, self.description].into_iter().find(|&at| cells[at].is_empty()) {
                return bad(empty, "the cell is empty");
            }
            let mut take = |at: usize| std::mem::take(&mut cells[at]);
            let (id, description) = (take(self.id), take(self.description));
            return Ok(Some(Ok(Row {
                line,
                id,
                description,
                others: self.others.iter().map(|&at| take(at)).collect(),
            })));
        }
        Ok(None)
    }

    /// The trimmed cells of the row that starts with `text`, or the position of a badly quoted one. A quoted cell may
    /// go on into further lines, which are put in `borrowed`.
    fn cells(&mut self, mut text: String, borrowed: &mut Vec<(u64, String)>) -> io::Result<Result<Vec<String>, usize>> {
        let (mut cells, mut start) = (Vec::with_capacity(self.header.len()), 0);
        while start <= text.len() {
            let end_from = |text: &str, from: usize| {
                memchr::memchr(self.delimiter, &text.as_bytes()[from..]).map_or(text.len(), |at| from + at)
            };
            let opening = text.len() - text[start..].trim_start_matches(' ').len();
            if !text[opening..].starts_with('"') {
                let end = end_from(&text, start);
                cells.push(trimmed(&text[start..end]).to_owned());
                start = end + 1;
                continue;
            }
            let mut from = opening + 1;
            let closing = loop {
                match memchr::memchr(b'"', &text.as_bytes()[from..]).map(|at| from + at) {
                    Some(quote) if text[quote + 1..].starts_with('"') => from = quote + 2,
                    Some(quote) => break quote,
                    None if borrowed.len() >= MOST_LINES_IN_CELL => return Ok(Err(cells.len())),
                    None => {
                        let Some(line) = self.next_line()? else { return Ok(Err(cells.len())) };
                        from = text.len();
                        text = text + "\n" + &line.1;
                        borrowed.push(line);
                    }
                }
            };
            let end = memchr::memchr(self.delimiter, &text.as_bytes()[closing..]).map_or(text.len(), |at| closing + at);
            if trimmed(&text[closing + 1..end]).is_empty() {
                cells.push(trimmed(&text[opening + 1..closing]).replace("\"\"", "\""));
            } else if self.delimiter == b'\t' && borrowed.is_empty() {
                // Most programs that write tabs do not quote, so this is a cell that starts with a quote.
                cells.push(trimmed(&text[start..end]).to_owned());
            } else {
                return Ok(Err(cells.len()));
            }
            start = end + 1;
        }
        Ok(Ok(cells))
    }
}

/// Without white space, the byte order mark of a joined file, a zero-width space, or the end mark of DOS.
fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\x1a')
    })
}
