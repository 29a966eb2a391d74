//! Values and types as they are shown: whole, on one line, on one screen, or as closures.

use super::{Palette, Size, Style, fit};
use crate::engines::map::{Closure, Value, read_back};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::{Fold, Language, Printed, Printer, print_type};
use crate::language::term::{Kind, Name, Term, Type};

/// The most bindings shown inside one closure.
const BINDINGS_SHOWN: usize = 16;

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

/// Shows the values of `map`, with closures as `closure(ρ, x, e)`.
pub struct Closures<'a> {
    /// Prints a term at the length that the view wants.
    pub print: &'a dyn Fn(&Term) -> Result<String, Stop>,
    pub max_parts: usize,
    pub budget: &'a Budget,
}

impl Closures<'_> {
    /// Closures inside `depth` others are only named, since a recursive one contains itself.
    pub fn show(&self, value: &Value, depth: usize) -> Result<String, Stop> {
        let value = value.as_looked_up();
        let Some(Closure { env, term, name, .. }) = value.closure().map(|closure| &**closure)
        else {
            return (self.print)(&read_back(&value, self.max_parts, self.budget)?);
        };
        let Some(depth) = depth.checked_sub(1) else {
            return Ok(name
                .as_ref()
                .map_or("closure(…)".into(), |name| format!("closure({name})")));
        };
        let free = term.free_variables();
        let mut names: Vec<&Name> = free.iter().take(BINDINGS_SHOWN).collect();
        names.sort_by_key(|name| name.as_str());
        let mut bindings = Vec::new();
        for name in names {
            if let Some(value) = env.get(name) {
                bindings.push(format!("{name} ↦ {}", self.show(value, depth)?));
            }
        }
        if free.len() > BINDINGS_SHOWN {
            bindings.push("…".into());
        }
        let environment =
            if bindings.is_empty() { "∅".into() } else { format!("{{{}}}", bindings.join(", ")) };
        Ok(match term.kind() {
            Kind::Lambda(parameter, body) => {
                format!("closure({environment}, {}, {})", parameter.name(), (self.print)(body)?)
            }
            _ => format!("closure({environment}, {})", (self.print)(term)?),
        })
    }
}
