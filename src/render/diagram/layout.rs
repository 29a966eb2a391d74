//! A diagram as shapes. Text stands only inside boxes and under them, and arrows run only in the gutters
//! beside them, so no arrow can cross a label.

use super::cards::{
    CHARACTER, Card, CardKey, LINE, PADDING, Widths, closure_cards, frame_cards, wrapped,
};
use super::placement::{GAP, MARGIN, Placement};
use super::{Diagram, FrameRef};
use crate::render::messages::debugging as words;

/// From the top of a line to where its letters stand.
const BASELINE: usize = 16;
/// An arrow that comes to a row ends this far below one that leaves it.
const ARRIVAL_OFFSET: usize = 7;

#[derive(Default)]
pub struct Picture {
    pub width: usize,
    pub height: usize,
    /// Each is drawn over the ones before it.
    pub shapes: Vec<Shape>,
}

/// From the top left corner.
#[derive(Clone, Copy)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}

pub enum Shape {
    Rectangle {
        corner: Point,
        width: usize,
        height: usize,
        fill: Fill,
    },
    /// `start` is on the baseline.
    Text {
        start: Point,
        text: String,
        tone: Tone,
    },
    /// A cubic Bézier curve, with its head at the last point.
    Arrow {
        points: [Point; 4],
        kind: ArrowKind,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Fill {
    Frame,
    Closure,
    Current,
    /// Nothing but a border.
    Outline,
    CurrentOutline,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Tone {
    Title,
    Plain,
    Faint,
}

#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum ArrowKind {
    Extends,
    Holds,
    MadeIn,
}

/// The left and right edges of a column.
#[derive(Clone, Copy)]
struct Column {
    left: usize,
    right: usize,
}

impl Column {
    fn new(left: usize, characters: usize) -> Column {
        Column { left, right: left + characters * CHARACTER + 2 * PADDING }
    }
}

struct Canvas<'a> {
    current: Option<FrameRef>,
    frames: &'a [Card],
    placement: &'a Placement,
    frame_column: Column,
    closure_column: Column,
    shapes: Vec<Shape>,
}

pub fn lay_out(diagram: &Diagram, widths: Widths, placement: &mut Placement) -> Picture {
    let frames = frame_cards(diagram, widths.frame_text);
    let mut closures = closure_cards(diagram, widths.closure_text);
    placement.place(&frames, |placement, card| match card.environment {
        Some(FrameRef::Frame(parent)) => placement.top(CardKey::Frame(parent)),
        _ => MARGIN,
    });
    closures.sort_by_key(|card| top_of_first_holder(card.key, &frames, placement));
    placement.place(&closures, |placement, card| top_of_first_holder(card.key, &frames, placement));
    placement.finish_picture(frames.iter().chain(&closures).map(|card| card.key));

    let frame_column = Column::new(widths.parent_gutter, widths.frame_text);
    let closure_column =
        Column::new(frame_column.right + widths.closure_gutter, widths.closure_text);
    let mut canvas = Canvas {
        current: diagram.current,
        frames: &frames,
        placement,
        frame_column,
        closure_column,
        shapes: Vec::new(),
    };
    for card in &frames {
        canvas.draw_card(card, frame_column);
        canvas.draw_arrows_of_frame(card);
    }
    for card in &closures {
        canvas.draw_card(card, closure_column);
        canvas.draw_arrow_of_closure(card);
    }

    let bottoms =
        frames.iter().chain(&closures).map(|card| placement.top(card.key) + card.height());
    let mut bottom = bottoms.max().unwrap_or(0) + MARGIN;
    let mut notes = diagram.notes.clone();
    if diagram.definitions.is_empty() && diagram.frames.is_empty() {
        notes.insert(0, words::NO_FRAMES.into());
    }
    let note_columns = (closure_column.right - frame_column.left) / CHARACTER;
    for note in &notes {
        let lines = wrapped(note, note_columns);
        canvas.draw_lines(&lines, frame_column.left, bottom, Tone::Faint);
        bottom += lines.len() * LINE;
    }
    Picture { width: closure_column.right + MARGIN, height: bottom, shapes: canvas.shapes }
}

/// A closure stands beside the first row that holds it, so that this arrow is short.
fn top_of_first_holder(closure: CardKey, frames: &[Card], placement: &Placement) -> usize {
    for card in frames {
        for (index, row) in card.rows.iter().enumerate() {
            if row.closures.iter().any(|&number| closure == CardKey::Closure(number)) {
                return placement.top(card.key) + card.row_offset(index);
            }
        }
    }
    MARGIN
}

impl Canvas<'_> {
    fn draw_card(&mut self, card: &Card, column: Column) {
        let top = self.placement.top(card.key);
        let is_current = match card.key {
            CardKey::Frame(number) => self.current == Some(FrameRef::Frame(number)),
            CardKey::Definitions | CardKey::Closure(_) | CardKey::Result => false,
        };
        let heading = match card.key {
            CardKey::Closure(_) => Fill::Closure,
            _ if is_current => Fill::Current,
            _ => Fill::Frame,
        };
        let left = column.left + PADDING;
        self.draw_rectangle(column, top, card.row_offset(0), heading);
        self.draw_lines(&card.title, left, top, Tone::Title);
        self.draw_lines(&card.subtitle, left, top + card.title.len() * LINE, Tone::Faint);
        for (index, row) in card.rows.iter().enumerate() {
            let row_top = top + card.row_offset(index);
            if card.key == CardKey::Definitions
                && self.current == Some(FrameRef::Definitions(index + 1))
            {
                self.draw_rectangle(column, row_top, row.lines.len() * LINE, Fill::Current);
            }
            self.draw_lines(
                &row.lines,
                left,
                row_top,
                if row.is_hidden { Tone::Faint } else { Tone::Plain },
            );
        }
        let outline = if is_current { Fill::CurrentOutline } else { Fill::Outline };
        self.draw_rectangle(column, top, card.height(), outline);
    }

    fn draw_rectangle(&mut self, column: Column, top: usize, height: usize, fill: Fill) {
        if height > 0 {
            let corner = Point { x: column.left, y: top };
            self.shapes.push(Shape::Rectangle {
                corner,
                width: column.right - column.left,
                height,
                fill,
            });
        }
    }

    fn draw_lines(&mut self, lines: &[String], left: usize, top: usize, tone: Tone) {
        for (index, line) in lines.iter().enumerate() {
            let start = Point { x: left, y: top + index * LINE + BASELINE };
            self.shapes.push(Shape::Text { start, text: line.clone(), tone });
        }
    }

    /// The height at which an arrow to `environment` ends, if that is drawn.
    fn arrival_at(&self, environment: FrameRef) -> Option<usize> {
        match environment {
            FrameRef::Frame(number) => Some(self.placement.top(CardKey::Frame(number)) + LINE / 2),
            FrameRef::Definitions(0) => Some(self.placement.top(CardKey::Definitions) + LINE / 2),
            FrameRef::Definitions(rows) => {
                let row_top =
                    self.placement.top(CardKey::Definitions) + self.frames[0].row_offset(rows - 1);
                Some(row_top + LINE / 2)
            }
            FrameRef::LeftOut => None,
        }
    }

    /// The height of the line that names a card's environment. Its arrow starts there.
    fn departure_from(&self, card: &Card) -> usize {
        self.placement.top(card.key) + card.title.len() * LINE + LINE / 2
    }

    fn draw_arrows_of_frame(&mut self, card: &Card) {
        if let Some(to) = card.environment.and_then(|parent| self.arrival_at(parent)) {
            // A longer arrow swings further out, and so passes around the shorter ones.
            let from = self.departure_from(card);
            let edge = self.frame_column.left;
            let swing = edge.saturating_sub(GAP + from.abs_diff(to) / 8);
            let points =
                [[edge, from], [swing, from], [swing, to], [edge, to]].map(|[x, y]| Point { x, y });
            self.shapes.push(Shape::Arrow { points, kind: ArrowKind::Extends });
        }
        for (index, row) in card.rows.iter().enumerate() {
            let y = self.placement.top(card.key) + card.row_offset(index) + LINE / 2;
            for &number in &row.closures {
                let from = Point { x: self.frame_column.right, y };
                let y = self.placement.top(CardKey::Closure(number)) + LINE / 2;
                self.draw_across(from, Point { x: self.closure_column.left, y }, ArrowKind::Holds);
            }
        }
    }

    fn draw_arrow_of_closure(&mut self, card: &Card) {
        let Some(environment) = card.environment else { return };
        let Some(mut y) = self.arrival_at(environment) else { return };
        if matches!(environment, FrameRef::Definitions(1..)) {
            y += ARRIVAL_OFFSET;
        }
        let from = Point { x: self.closure_column.left, y: self.departure_from(card) };
        self.draw_across(from, Point { x: self.frame_column.right, y }, ArrowKind::MadeIn);
    }

    fn draw_across(&mut self, from: Point, to: Point, kind: ArrowKind) {
        let x = from.x.midpoint(to.x);
        self.shapes.push(Shape::Arrow {
            points: [from, Point { x, ..from }, Point { x, ..to }, to],
            kind,
        });
    }
}
