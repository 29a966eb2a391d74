//! A picture as SVG. Each shape has its colours, and a class by which the page gives it others.

use html_escape::encode_text;

use super::layout::{ArrowKind, Fill, Picture, Point, Shape, Tone};

const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
const HEAD_LENGTH: usize = 8;
const HEAD_HALF_WIDTH: usize = 4;

pub fn render(Picture { width, height, shapes }: &Picture) -> String {
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"15\">\n\
         <title>Environment diagram</title>\n\
         <rect class=\"paper\" width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n"
    );
    for shape in shapes {
        svg += &match shape {
            Shape::Rectangle { corner, width, height, fill } => {
                rectangle(*corner, *width, *height, *fill)
            }
            Shape::Text { start, text, tone } => line_of_text(*start, text, *tone),
            Shape::Arrow { points, kind } => arrow(points, *kind),
        };
        svg.push('\n');
    }
    svg + "</svg>\n"
}

fn rectangle(Point { x, y }: Point, width: usize, height: usize, fill: Fill) -> String {
    let class: &str = fill.into();
    let paint = match fill {
        Fill::Frame => r##"fill="#e4ecf9""##,
        Fill::Closure => r##"fill="#eee6fb""##,
        Fill::Current => r##"fill="#ffe9a3""##,
        Fill::Outline => r##"fill="none" stroke="#77748a""##,
        Fill::CurrentOutline => r##"fill="none" stroke="#855a00" stroke-width="3""##,
    };
    format!(r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}" {paint}/>"#)
}

fn line_of_text(Point { x, y }: Point, text: &str, tone: Tone) -> String {
    let class: &str = tone.into();
    let paint = match tone {
        Tone::Title => r##"fill="#211f2b" font-weight="bold""##,
        Tone::Plain => r##"fill="#211f2b""##,
        Tone::Faint => r##"fill="#5d5a6e""##,
    };
    format!(r#"<text class="{class}" x="{x}" y="{y}" {paint}>{}</text>"#, encode_text(text))
}

fn arrow([from, first, second, to]: &[Point; 4], kind: ArrowKind) -> String {
    let class: &str = kind.into();
    let colour = match kind {
        ArrowKind::Extends => "#1d58b8",
        ArrowKind::Holds => "#211f2b",
        ArrowKind::MadeIn => "#8a3fd1",
    };
    // Every arrow arrives level. Its line ends where its head begins.
    let neck = if second.x < to.x { to.x - HEAD_LENGTH } else { to.x + HEAD_LENGTH };
    let curve = format!(
        "M{} {} C{} {} {} {} {neck} {}",
        from.x, from.y, first.x, first.y, second.x, second.y, to.y
    );
    let head = format!(
        "{},{} {neck},{} {neck},{}",
        to.x,
        to.y,
        to.y - HEAD_HALF_WIDTH,
        to.y + HEAD_HALF_WIDTH
    );
    format!(
        "<g class=\"{class}\" fill=\"{colour}\" stroke=\"{colour}\"><circle cx=\"{}\" cy=\"{}\" r=\"2.5\"/>\
         <path d=\"{curve}\" fill=\"none\" stroke-width=\"1.4\"/><polygon points=\"{head}\"/></g>",
        from.x, from.y
    )
}
