//! Takes parts of a span. The offsets are in bytes, and count from the start of that span.

use std::ops::Range;

use crate::language::term::Span;

pub fn within(span: Span, offsets: Range<usize>) -> Span {
    let start = span.start as usize;
    Span::new(span.source, start + offsets.start..start + offsets.end)
}

pub fn up_to(span: Span, offset: usize) -> Span {
    within(span, 0..offset)
}

pub fn starting_at(span: Span, offset: usize) -> Span {
    Span { start: span.start + offset as u32, ..span }
}
