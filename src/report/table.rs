//! Columns that line up in a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::style::{PLAIN, STRONG, Style, paint, printable};

const GAP: usize = 2;

pub struct Cell {
    text: String,
    style: Style,
}

impl Cell {
    /// Control characters in the text become spaces.
    pub fn styled(style: Style, text: impl AsRef<str>) -> Self {
        Self { text: printable(text.as_ref()).into_owned(), style }
    }
}

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::styled(PLAIN, text)
    }
}

#[derive(Default)]
pub struct Table {
    rows: Vec<Vec<Cell>>,
    right_aligned: Vec<usize>,
}

impl Table {
    /// A table with a row of headings. The default one has none.
    pub fn new(headings: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut table = Self::default();
        table.row(headings.into_iter().map(|heading| Cell::styled(STRONG, heading)));
        table
    }

    /// Aligns these columns, counted from 0, to the right.
    #[must_use]
    pub fn right_aligned(self, columns: &[usize]) -> Self {
        Self { right_aligned: columns.to_vec(), ..self }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<Cell>>) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }

    /// No line ends in spaces.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut widths = vec![0; self.rows.iter().map(Vec::len).max().unwrap_or(0)];
        for row in &self.rows {
            widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.text.width().max(*width));
        }
        for row in &self.rows {
            let mut owed = 0;
            for (column, cell) in row.iter().enumerate() {
                let slack = widths[column] - cell.text.width();
                let before = if self.right_aligned.contains(&column) { slack } else { 0 };
                owed += before;
                if !cell.text.is_empty() {
                    write!(out, "{}{}", " ".repeat(std::mem::take(&mut owed)), paint(cell.style, &cell.text))?;
                }
                owed += slack - before + GAP;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
