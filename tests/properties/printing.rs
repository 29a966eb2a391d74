//! The printer and the parser undo each other.

use proptest::prelude::*;

use super::{for_all_choices, for_all_programs, in_each_language, print, read, source, unlimited};
use crate::language::syntax::Language;
use crate::language::term::Term;
use crate::render::{Format, Screen, ast};

/// The whole tree, with its names and annotations.
fn tree(term: &Term, language: Language) -> String {
    ast::render(term, language, Format::Json, None, Screen::default(), &unlimited())
        .expect("the term is small")
}

in_each_language!(a_printed_term_parses_back);
fn a_printed_term_parses_back(language: Language) {
    for_all_choices(3000, |choices| {
        let term = crate::marking::generate::program(language, choices);
        for text in [print(&term, language), source(language, choices)] {
            let read_back = read(&text, language).map(|term| tree(&term, language));
            prop_assert_eq!(read_back, Some(tree(&term, language)), "{}", text);
        }
        Ok(())
    });
}

in_each_language!(no_parentheses_are_needless);
fn no_parentheses_are_needless(language: Language) {
    for_all_programs(language, 400, |term| {
        let text = print(term, language);
        let original = tree(term, language);
        let mut open = Vec::new();
        for (close, c) in text.char_indices() {
            if c == '(' {
                open.push(close);
            }
            if c != ')' {
                continue;
            }
            let start = open.pop().expect("the parentheses are balanced");
            let before = &text[..start];
            let inside = &text[start + 1..close];
            let after = &text[close + 1..];
            // Some are there for other readers: around `::` beside another operator, a negative
            // literal after a word such as `cons`, a `match` or k's `lambda` in a call, and what follows `$1`.
            let is_for_reader = inside.contains("::")
                || inside.starts_with("match ")
                || before.ends_with("$1 ")
                || before.ends_with("$2 ")
                || (language == Language::K && inside.starts_with("lambda "))
                || (language != Language::Plus && inside.parse::<i128>().is_ok());
            let without = read(&format!("{before} {inside} {after}"), language);
            prop_assert!(
                is_for_reader || without.is_none_or(|term| tree(&term, language) != original),
                "around {}",
                inside
            );
        }
        Ok(())
    });
}
