//! Values and types as they are shown: whole, on one line, or on one screen.

use super::{Palette, Size, Style, fit};
use crate::language::limits::{MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::{Fold, Language, Printed, Printer, print_type};
use crate::language::term::{Term, Type};

pub fn whole_type(ty: &Type, language: Language) -> Result<String, Stop> {
    // Repeated parts are stored once, so measure before printing.
    let mut sizes: Vec<usize> = Vec::with_capacity(ty.nodes().len());
    for node in ty.nodes() {
        sizes.push(node.children().fold(2, |size, child| sizes[child].saturating_add(size)));
    }
    let mut text = String::new();
    if sizes[ty.root()] / 2 <= MAX_PRINTED_BYTES {
        print_type(ty, language, MAX_PRINTED_BYTES, &mut text);
    }
    if text.is_empty() || text.len() > MAX_PRINTED_BYTES {
        Err(Stop::PrintedSize)
    } else {
        Ok(text)
    }
}

pub fn brief_type(ty: &Type, language: Language, columns: usize) -> String {
    let mut text = String::new();
    print_type(ty, language, 4 * columns, &mut text);
    fit(&text, columns).into()
}

/// A value in at most `columns`, with the functions inside it by their names.
pub fn one_line(value: &Term, language: Language, columns: usize) -> String {
    fit(&Printer { fold: Fold::Inside, ..Printer::new(language) }.brief(value, columns), columns)
        .into()
}

/// A text wrapped and painted for a terminal. If that takes more than a screen, or if it was
/// cut already, it ends by saying so and how to `see_all`.
pub fn screenful(
    Printed { text, is_cut, .. }: &Printed,
    size: Size,
    language: Language,
    palette: Palette,
    see_all: &str,
) -> String {
    let (lines, is_whole) = size.screenful(size.wrap(text, "  "));
    let mut shown = palette.code(&lines.join("\n"), language) + "\n";
    if *is_cut || !is_whole {
        shown += &palette.paint(Style::Faint, &format!("… cut to fit the screen; {see_all}"));
        shown.push('\n');
    }
    shown
}
