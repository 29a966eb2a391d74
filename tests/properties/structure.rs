//! `Structure` finds where phrases end without parsing. It has to agree with the grammars.

use proptest::prelude::*;

use super::{for_all_choices, in_each_language, source, unlimited};
use crate::language::syntax::{Language, Structure, TokenKind, parse_all, tokenize};
use crate::language::term::SourceId;

in_each_language!(a_start_of_a_program_is_complete_when_it_parses);
fn a_start_of_a_program_is_complete_when_it_parses(language: Language) {
    for_all_choices(150, |choices| {
        let text = source(language, choices);
        let mut structure = Structure::new(language);
        for token in tokenize(&text, 0..text.len(), SourceId(0), language).take(80) {
            structure.feed(token);
            let start = &text[..token.span.end as usize];
            let parses = parse_all(start, SourceId(0), language, &unlimited()).errors.is_empty();
            // The one thing that tokens alone cannot tell: the type `List` still needs its `[`.
            if token.kind != TokenKind::Name || !start.ends_with("List") {
                prop_assert_eq!(structure.is_complete(), parses, "{}", start);
            }
        }
        Ok(())
    });
}
