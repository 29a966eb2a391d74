//! Reads a type as the course's interpreters print it.
//!
//! One edition prints `List[X1] -> Int`, and another `Ast.TFun ((Ast.TList (Ast.TVar "a")), Ast.TInt)`.
//! Both are translated word by word into the syntax of λ+, and then parsed.

use std::ops::Range;

use crate::language::limits::Budget;
use crate::language::syntax::{Language, parse_type};
use crate::language::term::{SourceId, Span, Type, TypeIndex};
use crate::language::types::with_usual_names;
use crate::render::values::brief_type;

/// A type is looked for on this many lines.
const MAX_LINES: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct PrintedType {
    /// The type as the grammar of λ+ reads it.
    pub ty: Type,
    /// For each pair of parentheses, the leaves between them, numbered from the left. In
    /// `Int + (Bool * Int)` that is `1..3`.
    parenthesised: Vec<Range<usize>>,
}

impl PrintedType {
    pub fn exactly(ty: Type) -> PrintedType {
        PrintedType { ty, parenthesised: Vec::new() }
    }

    /// The type at the start of `text`, which may wrap over several lines.
    pub fn at_start(text: &str, budget: &Budget) -> Option<PrintedType> {
        let lines: Vec<&str> = text.trim_start().lines().take(MAX_LINES).collect();
        if lines.is_empty() {
            return None;
        }
        let read_lines = |count: usize| PrintedType::parse(&lines[..count].join(" "), budget);
        // Indented lines continue the first one, so as many of them as possible are taken.
        let wrapped = 1 + lines[1..].iter().take_while(|line| line.starts_with(' ')).count();
        if let Some(ty) = (1..=wrapped).rev().find_map(read_lines) {
            return Some(ty);
        }
        // Further lines are taken only until the type is complete.
        (wrapped + 1..=lines.len()).find_map(read_lines)
    }

    fn parse(printed: &str, budget: &Budget) -> Option<PrintedType> {
        let words = translate(printed);
        let text = words.join(" ");
        let whole = Span::new(SourceId(0), 0..text.len());
        let written = parse_type(&text, whole, Language::Plus, budget).ok()?;
        let ty = with_usual_names(&written.ty, |_| false, budget).ok()?;
        Some(PrintedType { ty, parenthesised: parenthesised_leaves(&words) })
    }

    /// Printers differ on where `+` and `*` need parentheses. So a type with one of those may mean
    /// any type that has the same symbols, and that has a part for each pair of its parentheses.
    pub fn may_mean(&self, wanted: &Type) -> bool {
        if self.ty == *wanted {
            return true;
        }
        let symbols = without_parentheses(&self.ty);
        if !symbols.contains(['+', '*']) || symbols != without_parentheses(wanted) {
            return false;
        }
        let mut parts = Vec::new();
        add_leaves_of_parts(wanted, wanted.root(), 0, &mut parts);
        self.parenthesised.iter().all(|leaves| parts.contains(leaves))
    }
}

/// The text of `ty` with no parentheses. The unit type becomes `1`, so that it does not vanish.
fn without_parentheses(ty: &Type) -> String {
    brief_type(ty, Language::Plus, 10_000).replace("()", "1").replace(['(', ')'], "")
}

/// Adds to `parts` the leaves of the type at `index`, and those of each type inside it. Its first
/// leaf has the number `start`, and the result is the number after its last. A generated program's
/// type is shallow, so this recursion needs no budget.
fn add_leaves_of_parts(
    ty: &Type,
    index: TypeIndex,
    start: usize,
    parts: &mut Vec<Range<usize>>,
) -> usize {
    let mut end = start;
    for child in ty.nodes()[index].children() {
        end = add_leaves_of_parts(ty, child, end, parts);
    }
    let is_leaf = end == start;
    if is_leaf {
        end += 1;
    }
    parts.push(start..end);
    end
}

fn parenthesised_leaves(words: &[String]) -> Vec<Range<usize>> {
    let mut leaves = 0;
    let mut starts = Vec::new();
    let mut ranges = Vec::new();
    for word in words {
        match word.as_str() {
            "(" => starts.push(leaves),
            ")" | "] )" => {
                if let Some(start) = starts.pop() {
                    ranges.push(start..leaves);
                }
            }
            "List" | "[" | "List [" | "]" | "->" | "+" | "*" => {}
            _ => leaves += 1,
        }
    }
    ranges
}

/// The words of `printed` in the syntax of λ+.
fn translate(printed: &str) -> Vec<String> {
    let mut spaced = printed.replace("()", " Unit ");
    for symbol in ["(", ")", "[", "]", ",", "->", "+", "*"] {
        spaced = spaced.replace(symbol, &format!(" {symbol} "));
    }
    let mut translator = ConstructorTranslator::default();
    let mut words = Vec::new();
    for word in spaced.split_whitespace() {
        let without_module = word.rsplit('.').next().unwrap_or(word);
        let Some(ours) = translator.translate(without_module.trim_matches('"')) else { continue };
        if word.starts_with(['\'', '"']) || is_unquoted_variable(ours) {
            words.push(format!("'v{}", ours.trim_start_matches('\'')));
        } else {
            words.push(ours.into());
        }
    }
    words
}

/// Some editions write a type variable as `a` or `X1`.
fn is_unquoted_variable(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && (word.len() == 1 || word.ends_with(|c: char| c.is_ascii_digit()))
}

/// Turns `TFun (a, b)` into `(a -> b)`, and `(TList a)` into `(List [a])`.
#[derive(Default)]
struct ConstructorTranslator {
    open: Vec<OpenParenthesis>,
    /// The operator of a constructor whose opening parenthesis comes next.
    next_operator: Option<&'static str>,
}

/// What the comma inside a pair of parentheses becomes, and what the closing one does.
struct OpenParenthesis {
    comma: &'static str,
    closer: &'static str,
}

impl ConstructorTranslator {
    /// What to write in the place of `word`, if anything.
    fn translate<'a>(&mut self, word: &'a str) -> Option<&'a str> {
        if let Some(operator) = operator_of(word) {
            self.next_operator = Some(operator);
            return None;
        }
        Some(match word {
            "TInt" => "Int",
            "TBool" => "Bool",
            "TUnit" | "Unit" => "()",
            "TVoid" => "!",
            "TVar" => return None,
            "TList" if let Some(innermost) = self.open.last_mut() => {
                innermost.closer = "] )";
                "List ["
            }
            "(" => {
                let comma = self.next_operator.take().unwrap_or(",");
                self.open.push(OpenParenthesis { comma, closer: ")" });
                "("
            }
            "," => self.open.last().map_or(",", |innermost| innermost.comma),
            ")" => self.open.pop().map_or(")", |innermost| innermost.closer),
            other => other,
        })
    }
}

fn operator_of(constructor: &str) -> Option<&'static str> {
    match constructor {
        "TFun" => Some("->"),
        "TProd" => Some("*"),
        "TSum" => Some("+"),
        _ => None,
    }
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
        let printed = "Ast.TInt -> (Ast.TFun (\n  (Ast.TList (Ast.TSum (Ast.TUnit, Ast.TVoid))),\n  \
            (Ast.TVar \"ab\")))\n1";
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
