//! The environment diagram: frames that name their parents, and closures that name their frames.
//!
//! `text.rs` draws it for a terminal. `layout.rs` turns it into shapes, which `svg.rs` and `tikz.rs`
//! write out, so a page and a handout show the same picture.

mod cards;
mod layout;
mod placement;
mod svg;
mod text;
mod tikz;

pub use cards::Widths;
pub use placement::Placement;

use super::{Format, Screen};
use crate::language::syntax::Language;

/// The width to which a value in a frame is cut.
pub const VALUE_COLUMNS: usize = 40;

pub struct Diagram {
    pub language: Language,
    /// Oldest first. Each row is an environment: it sees the rows above it.
    pub definitions: Vec<BindingRow>,
    /// Each comes after its parent.
    pub frames: Vec<FrameBox>,
    pub closures: Vec<ClosureNode>,
    /// The environment of the marked expression.
    pub current: Option<FrameRef>,
    /// The value of the run, once it is over.
    pub result: Option<BindingRow>,
    /// What is left out.
    pub notes: Vec<String>,
}

pub struct BindingRow {
    pub name: String,
    /// It is empty for a function, which its closure shows.
    pub value: String,
    /// The numbers of the closures in the value.
    pub closures: Vec<usize>,
    /// Whether a later row of the same box has its name.
    pub is_hidden: bool,
}

pub struct FrameBox {
    pub number: usize,
    pub title: String,
    pub parent: Option<FrameRef>,
    pub rows: Vec<BindingRow>,
}

pub struct ClosureNode {
    pub number: usize,
    pub term: String,
    pub frame: Option<FrameRef>,
}

/// An environment, as the end of an arrow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrameRef {
    /// So many rows of the table of definitions.
    Definitions(usize),
    /// The box with this number.
    Frame(usize),
    /// A frame for which there was no room.
    LeftOut,
}

fn name_of(environment: Option<FrameRef>) -> String {
    match environment {
        None | Some(FrameRef::Definitions(0)) => "the top level".into(),
        Some(FrameRef::Definitions(rows)) => format!("D{rows}"),
        Some(FrameRef::Frame(number)) => format!("E{number}"),
        Some(FrameRef::LeftOut) => "a frame not shown".into(),
    }
}

impl BindingRow {
    /// `C1, C2`
    fn closure_names(&self) -> String {
        let names: Vec<String> = self.closures.iter().map(|number| format!("C{number}")).collect();
        names.join(", ")
    }
}

impl Diagram {
    pub fn render(&self, format: Format, screen: Screen) -> String {
        let columns = if format == Format::Latex { tikz::COLUMNS } else { cards::WIDEST_COLUMN };
        let picture =
            || layout::lay_out(self, Widths::fitting(self, columns), &mut Placement::default());
        match format {
            Format::Svg => svg::render(&picture()),
            Format::Html => {
                include_str!("page.html").replace("<!-- diagram -->", &svg::render(&picture()))
            }
            Format::Latex => tikz::render(&picture()),
            Format::Picture => {
                serde_json::json!({ "kind": "frames", "svg": svg::render(&picture()) }).to_string()
            }
            _ => text::render(self, screen),
        }
    }

    /// One of a series of pictures, in which each box stays where `placement` has had it.
    pub fn svg_in_series(&self, widths: Widths, placement: &mut Placement) -> String {
        svg::render(&layout::lay_out(self, widths, placement))
    }
}
