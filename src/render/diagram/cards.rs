//! The boxes of a picture, with their text broken into lines. They have sizes, but no places yet.

use unicode_width::UnicodeWidthStr;

use super::{BindingRow, Diagram, FrameRef, name_of};
use crate::render::harmless;
use crate::render::messages::debugging as words;

/// Lengths are in pixels of an SVG whose font is 15 pixels high.
pub const CHARACTER: usize = 9;
pub const LINE: usize = 22;
/// Between a box's edge and its text.
pub const PADDING: usize = 10;
pub const WIDEST_COLUMN: usize = 46;
const NARROWEST_COLUMN: usize = 14;

/// The picture has a column of frames and a column of closures. Arrows run only in the gutters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Widths {
    /// In characters.
    pub frame_text: usize,
    pub closure_text: usize,
    /// In pixels: left of the frames, and between the two columns.
    pub parent_gutter: usize,
    pub closure_gutter: usize,
}

impl Widths {
    pub const WIDEST: Widths = Widths {
        frame_text: WIDEST_COLUMN,
        closure_text: WIDEST_COLUMN,
        parent_gutter: 64,
        closure_gutter: 110,
    };

    /// As wide as the text of `diagram` needs, with at most `columns` characters in a line.
    pub fn fitting(diagram: &Diagram, columns: usize) -> Widths {
        let widest = |cards: Vec<Card>| {
            let lines = cards.iter().flat_map(Card::lines);
            lines.map(|line| line.width()).max().unwrap_or(0).max(NARROWEST_COLUMN)
        };
        Widths {
            frame_text: widest(frame_cards(diagram, columns)),
            closure_text: widest(closure_cards(diagram, columns)),
            ..Widths::WIDEST
        }
    }

    /// About `pixels` wide, whatever the text is.
    pub fn within(pixels: usize) -> Widths {
        let parent_gutter = (pixels / 13).clamp(28, Widths::WIDEST.parent_gutter);
        let closure_gutter = (pixels / 8).clamp(44, Widths::WIDEST.closure_gutter);
        let characters =
            pixels.saturating_sub(parent_gutter + closure_gutter + 4 * PADDING) / CHARACTER;
        let text = (characters / 2).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
        Widths { frame_text: text, closure_text: text, parent_gutter, closure_gutter }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CardKey {
    Definitions,
    Frame(usize),
    Closure(usize),
    Result,
}

pub struct Card {
    pub key: CardKey,
    pub title: Vec<String>,
    /// The line under the title that names the parent, or a closure's frame.
    pub subtitle: Vec<String>,
    pub rows: Vec<CardRow>,
    /// Where its own arrow leads.
    pub environment: Option<FrameRef>,
}

pub struct CardRow {
    pub lines: Vec<String>,
    pub closures: Vec<usize>,
    pub is_hidden: bool,
}

impl Card {
    fn lines(&self) -> impl Iterator<Item = &String> {
        let rows = self.rows.iter().flat_map(|row| &row.lines);
        self.title.iter().chain(&self.subtitle).chain(rows)
    }

    pub fn height(&self) -> usize {
        self.lines().count() * LINE
    }

    /// How far below the card's top the row at `index` starts.
    pub fn row_offset(&self, index: usize) -> usize {
        let above: usize = self.rows[..index].iter().map(|row| row.lines.len()).sum();
        (self.title.len() + self.subtitle.len() + above) * LINE
    }
}

pub fn frame_cards(diagram: &Diagram, columns: usize) -> Vec<Card> {
    let mut cards = Vec::new();
    if !diagram.definitions.is_empty() {
        let rows = (1..).zip(&diagram.definitions);
        cards.push(Card {
            key: CardKey::Definitions,
            title: vec![words::DEFINITIONS.into()],
            subtitle: Vec::new(),
            rows: rows
                .map(|(number, row)| card_row(&format!("D{number}: "), row, columns))
                .collect(),
            environment: None,
        });
    }
    for frame in &diagram.frames {
        cards.push(Card {
            key: CardKey::Frame(frame.number),
            title: wrapped(&format!("E{}: {}", frame.number, frame.title), columns),
            subtitle: wrapped(&format!("extends {}", name_of(frame.parent)), columns),
            rows: frame.rows.iter().map(|row| card_row("", row, columns)).collect(),
            environment: frame.parent,
        });
    }
    if let Some(result) = &diagram.result {
        cards.push(Card {
            key: CardKey::Result,
            title: Vec::new(),
            subtitle: Vec::new(),
            rows: vec![card_row("", result, columns)],
            environment: None,
        });
    }
    cards
}

pub fn closure_cards(diagram: &Diagram, columns: usize) -> Vec<Card> {
    let mut cards = Vec::new();
    for closure in &diagram.closures {
        let term = CardRow {
            lines: wrapped(&closure.term, columns),
            closures: Vec::new(),
            is_hidden: false,
        };
        cards.push(Card {
            key: CardKey::Closure(closure.number),
            title: vec![format!("C{}: closure", closure.number)],
            subtitle: wrapped(&format!("made in {}", name_of(closure.frame)), columns),
            rows: vec![term],
            environment: closure.frame,
        });
    }
    cards
}

fn card_row(label: &str, row: &BindingRow, columns: usize) -> CardRow {
    let value = if row.value.is_empty() { row.closure_names() } else { row.value.clone() };
    let hidden = if row.is_hidden { words::HIDDEN } else { "" };
    CardRow {
        lines: wrapped(format!("{label}{} = {value} {hidden}", row.name).trim_end(), columns),
        closures: row.closures.clone(),
        is_hidden: row.is_hidden,
    }
}

/// Even a long word is broken, so that no text leaves its box.
pub fn wrapped(text: &str, columns: usize) -> Vec<String> {
    let options =
        textwrap::Options::new(columns).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&harmless(text), options).into_iter().map(String::from).collect()
}
