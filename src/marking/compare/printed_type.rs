//! Reading a type as the course's interpreters print it.

use std::ops::Range;

use crate::language::limits::Budget;
use crate::language::syntax::{Language, parse_type};
use crate::language::term::{SourceId, Span, Type, TypeIndex, TypeNode};
use crate::language::types::with_usual_names;
use crate::render::values::brief_type;

/// A type is looked for on this many lines.
const MAX_LINES: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct PrintedType {
    /// What our own grammar makes of it.
    pub ty: Type,
    /// For each pair of parentheses, the leaves between them, counted from the left.
    groups: Vec<Range<usize>>,
}

impl PrintedType {
    pub fn exactly(ty: Type) -> PrintedType {
        PrintedType { ty, groups: Vec::new() }
    }

    /// The type that takes up the most lines at the start of `text`. Only an indented line goes on.
    pub fn at_start(text: &str, budget: &Budget) -> Option<PrintedType> {
        let lines: Vec<&str> = text.trim_start().lines().take(MAX_LINES).collect();
        let wrapped = lines.iter().skip(1).take_while(|line| line.starts_with(' ')).count();
        let read = |count: usize| {
            let words = in_our_syntax(&lines[..count].join(" "));
            let text = words.join(" ");
            let written =
                parse_type(&text, Span::new(SourceId(0), 0..text.len()), Language::Plus, budget)
                    .ok()?;
            Some(PrintedType {
                ty: with_usual_names(&written.ty, |_| false, budget).ok()?,
                groups: groups(&words),
            })
        };
        (1..=lines.len().min(wrapped + 1)).rev().chain(wrapped + 2..=lines.len()).find_map(read)
    }

    /// Printers differ on where `+` and `*` need parentheses, so a type with one of those may mean
    /// any type that has the same symbols and keeps its parentheses.
    pub fn may_mean(&self, wanted: &Type) -> bool {
        let symbols = |ty: &Type| {
            brief_type(ty, Language::Plus, 10_000).replace("()", "1").replace(['(', ')'], "")
        };
        let (own, mut parts) = (symbols(&self.ty), Vec::new());
        add_parts(wanted, wanted.root(), 0, &mut parts);
        self.ty == *wanted
            || (own.contains(['+', '*'])
                && own == symbols(wanted)
                && self.groups.iter().all(|group| parts.contains(group)))
    }
}

/// Adds the leaves of each part of the type at `index`, and gives the end of them. A generated
/// program's type is shallow.
fn add_parts(ty: &Type, index: TypeIndex, start: usize, parts: &mut Vec<Range<usize>>) -> usize {
    let node: &TypeNode = &ty.nodes()[index];
    let end = node.children().fold(start, |start, child| add_parts(ty, child, start, parts));
    parts.push(start..end.max(start + 1));
    end.max(start + 1)
}

fn groups(words: &[String]) -> Vec<Range<usize>> {
    let (mut leaves, mut open, mut groups) = (0, Vec::new(), Vec::new());
    for word in words {
        match word.as_str() {
            "(" => open.push(leaves),
            ")" | "] )" => groups.extend(open.pop().map(|start| start..leaves)),
            "List" | "[" | "List [" | "]" | "->" | "+" | "*" => {}
            _ => leaves += 1,
        }
    }
    groups
}

/// The words of `text`, with OCaml's constructors as our operators, and quotes on variables.
/// Editions write those as `'a`, `X1` or `'0`.
fn in_our_syntax(text: &str) -> Vec<String> {
    let spaced = ["(", ")", "[", "]", ",", "->", "+", "*"]
        .iter()
        .fold(text.replace("()", " Unit "), |text, symbol| {
            text.replace(symbol, &format!(" {symbol} "))
        });
    // For each open parenthesis, what its comma means and how it ends.
    let (mut open, mut operator) = (Vec::<[&str; 2]>::new(), ",");
    let mut words = Vec::new();
    for word in spaced.split_whitespace() {
        let name = word.rsplit('.').next().unwrap_or(word).trim_matches('"');
        let ours = match name {
            "TInt" => "Int",
            "TBool" => "Bool",
            "TUnit" | "Unit" => "()",
            "TVoid" => "!",
            "TVar" => continue,
            "TFun" | "TProd" | "TSum" => {
                operator = if name == "TFun" {
                    "->"
                } else if name == "TProd" {
                    "*"
                } else {
                    "+"
                };
                continue;
            }
            "TList" if let Some([_, end]) = open.last_mut() => {
                *end = "] )";
                "List ["
            }
            "(" => {
                open.push([std::mem::replace(&mut operator, ","), ")"]);
                "("
            }
            "," => open.last().map_or(",", |[comma, _]| comma),
            ")" => open.pop().map_or(")", |[_, end]| end),
            other => other,
        };
        let is_variable = word.starts_with(['\'', '"'])
            || (ours.starts_with(char::is_alphabetic)
                && (ours.len() == 1 || ours.ends_with(|c: char| c.is_ascii_digit())));
        words.push(if is_variable {
            format!("'v{}", ours.trim_start_matches('\''))
        } else {
            ours.into()
        });
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn may_mean(printed: &str, wanted: &str) -> bool {
        let read = |text| PrintedType::at_start(text, &Budget::default()).unwrap();
        read(printed).may_mean(&read(wanted).ty)
    }

    #[test]
    fn constructors_variables_and_wrapped_lines_are_read() {
        let printed = "Ast.TInt -> (Ast.TFun (\n  (Ast.TList (Ast.TSum (Ast.TUnit, Ast.TVoid))),\n  (Ast.TVar \"ab\")))\n1";
        assert!(may_mean(printed, "Int -> List[() + !] -> 'a"));
        assert!(may_mean("(X7 -> '2) ->\n  List[X7]\nlambda x. x", "('a -> 'b) -> List['a]"));
        assert!(!may_mean("X7 -> X7", "'a -> 'b"));
    }

    #[test]
    fn any_reading_of_a_sum_counts_if_it_keeps_the_parentheses() {
        assert!(may_mean("Int + Bool * Int", "(Int + Bool) * Int"));
        assert!(may_mean("List[Int + Int + ()]", "List[Int + (Int + ())]"));
        assert!(!may_mean("Int + (Bool * Int)", "(Int + Bool) * Int"));
        assert!(!may_mean("Int -> Int -> Int", "(Int -> Int) -> Int"));
    }
}
