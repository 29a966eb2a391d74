//! A picture in TikZ, for a handout. It is made smaller if it would not fit a page.

use super::cards::CHARACTER;
use super::layout::{ArrowKind, Fill, Picture, Point, Shape, Tone};
use crate::render::latex::{code, with_macros};

/// With longer lines, a picture would have to be made too small to read.
pub const COLUMNS: usize = 30;
/// The width of a letter in LaTeX's 10-point typewriter font.
const CHARACTER_POINTS: f64 = 5.25;
/// The text area of the class `article`, less a little for a caption.
const PAGE_WIDTH_POINTS: f64 = 325.0;
const PAGE_HEIGHT_POINTS: f64 = 520.0;

pub fn render(picture: &Picture) -> String {
    let unit = CHARACTER_POINTS / CHARACTER as f64;
    let to_fit_width = PAGE_WIDTH_POINTS / (picture.width as f64 * unit);
    let to_fit_height = PAGE_HEIGHT_POINTS / (picture.height as f64 * unit);
    let scale = to_fit_width.min(to_fit_height).min(1.0);
    let mut text = format!(
        "% Needs \\usepackage{{tikz}}\n\
         \\begin{{tikzpicture}}[x={unit:.4}pt, y=-{unit:.4}pt, scale={scale:.3}, >=latex, \
         every node/.style={{anchor=base west, inner sep=0pt, scale={scale:.3}, \
         font=\\fontsize{{10}}{{12}}\\selectfont\\frenchspacing}}]\n"
    );
    for shape in &picture.shapes {
        text += &format!("  {};\n", command(shape));
    }
    with_macros(text + "\\end{tikzpicture}\n")
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Rectangle { corner, width, height, fill } => {
            let paint = match fill {
                Fill::Frame => "fill=blue!10",
                Fill::Closure => "fill=violet!12",
                Fill::Current => "fill=yellow!45",
                Fill::Outline => "draw=black!60",
                Fill::CurrentOutline => "draw=black, very thick",
            };
            format!("\\path[{paint}] {} rectangle ++({width},{height})", coordinate(*corner))
        }
        Shape::Text { start, text, tone } => {
            let colour = if *tone == Tone::Faint { "black!65" } else { "black" };
            format!("\\node[text={colour}] at {} {{{}}}", coordinate(*start), code(text))
        }
        Shape::Arrow { points, kind } => {
            let colour = match kind {
                ArrowKind::Extends => "blue!70!black",
                ArrowKind::Holds => "black",
                ArrowKind::MadeIn => "violet",
            };
            let [from, first, second, to] = points.map(coordinate);
            format!("\\draw[->, {colour}] {from} .. controls {first} and {second} .. {to}")
        }
    }
}

fn coordinate(Point { x, y }: Point) -> String {
    format!("({x},{y})")
}
