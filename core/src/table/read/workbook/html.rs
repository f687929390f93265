//! A web page's tables, each as a sheet. Many systems export one as `.xls`, since Excel opens it.

use super::{
    book::{Book, Tab},
    cells::{At, Cells},
};
use crate::table::{FileKind, MAX_COLUMNS, ReadError};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

pub(super) struct Page<'a> {
    text: &'a str,
    tabs: Vec<Tab>,
}

fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(text, emitter).flatten()
}

impl<'a> Page<'a> {
    pub fn open(text: &'a str) -> Result<Self, ReadError> {
        let mut tabs: Vec<Tab> = Vec::new();
        let mut open = Vec::new();
        for token in tokens(text) {
            match token {
                Token::StartTag(tag) if *tag.name == b"table" => {
                    open.push(tabs.len());
                    tabs.push(Tab {
                        name: format!("Table {}", tabs.len() + 1),
                        is_visible: true,
                        has_cells: false,
                    });
                }
                Token::EndTag(tag) if *tag.name == b"table" => _ = open.pop(),
                Token::String(text) if !text.trim_ascii().is_empty() => {
                    if let Some(innermost) = open.last() {
                        tabs[*innermost].has_cells = true;
                    }
                }
                _ => {}
            }
        }
        if !tabs.iter().any(|tab| tab.has_cells) {
            return Err(ReadError::NotATable(FileKind::WebPage));
        }
        Ok(Self { text, tabs })
    }
}

impl Book for Page<'_> {
    fn tabs(&self) -> &[Tab] {
        &self.tabs
    }

    fn read(&mut self, index: usize, cells: &mut Cells, _: &mut dyn FnMut(f64)) -> Result<(), ReadError> {
        let is_table = |token: &Token| matches!(token, Token::StartTag(tag) if *tag.name == b"table");
        let mut tokens = tokens(self.text);
        tokens.by_ref().filter(is_table).nth(index);
        let mut grid =
            Grid { cells, next: At::default(), has_row: false, open: None, taken_to: vec![0; MAX_COLUMNS] };
        // A table in a cell is a sheet of its own.
        let mut inner_tables = 0;
        let mut is_in_code = false;
        for token in tokens {
            match token {
                Token::StartTag(tag) if *tag.name == b"table" => inner_tables += 1,
                Token::EndTag(tag) if *tag.name == b"table" && inner_tables == 0 => break,
                Token::EndTag(tag) if *tag.name == b"table" => inner_tables -= 1,
                _ if inner_tables > 0 => {}
                Token::StartTag(tag) => match &tag.name[..] {
                    b"tr" => grid.begin_row()?,
                    b"td" | b"th" => grid.begin_cell(&tag)?,
                    b"br" | b"p" | b"div" | b"li" => grid.write("\n"),
                    name => is_in_code = name == b"script" || name == b"style",
                },
                Token::EndTag(tag) if matches!(&tag.name[..], b"td" | b"th" | b"tr") => grid.end_cell()?,
                Token::EndTag(_) => is_in_code = false,
                Token::String(text) if !is_in_code => {
                    grid.write(&String::from_utf8_lossy(&text).replace('\n', " "));
                }
                _ => {}
            }
        }
        grid.end_cell()
    }
}

struct Grid<'a> {
    cells: &'a mut Cells,
    next: At,
    has_row: bool,
    /// The current cell, and its text so far.
    open: Option<(At, String)>,
    /// For each column, the first row that no cell from above reaches.
    taken_to: Vec<u32>,
}

impl Grid<'_> {
    fn begin_row(&mut self) -> Result<(), ReadError> {
        self.end_cell()?;
        self.next = At { row: self.next.row + u32::from(self.has_row), column: 0 };
        self.has_row = true;
        Ok(())
    }

    fn begin_cell(&mut self, tag: &StartTag<()>) -> Result<(), ReadError> {
        self.end_cell()?;
        self.has_row = true;
        while self.taken_to.get(self.next.column as usize).is_some_and(|free| *free > self.next.row) {
            self.next.column += 1;
        }
        let span = |name: &str| {
            let value = tag.attributes.get(name.as_bytes()).and_then(|value| str::from_utf8(value).ok());
            value.and_then(|value| value.trim().parse::<u16>().ok()).map_or(1, u32::from).max(1)
        };
        let rows = span("rowspan");
        let columns = span("colspan");
        self.cells.span(self.next, rows - 1, columns - 1);
        for free in self.taken_to.iter_mut().skip(self.next.column as usize).take(columns as usize) {
            *free = self.next.row + rows;
        }
        self.open = Some((self.next, String::new()));
        self.next = self.next.moved(0, columns);
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some((_, own)) = &mut self.open {
            own.push_str(text);
        }
    }

    /// Spaces collapse, as on the page.
    fn end_cell(&mut self) -> Result<(), ReadError> {
        let Some((at, text)) = self.open.take() else { return Ok(()) };
        let collapsed = |line: &str| line.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let lines: Vec<String> = text.lines().map(collapsed).filter(|line| !line.trim().is_empty()).collect();
        self.cells.set(at, lines.join("\n").trim())
    }
}
