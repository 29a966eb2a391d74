//! The formatter changes only spacing, and an editor's questions never cause a panic.

use proptest::prelude::*;

use super::mutation::damaged;
use super::{for_all_choices, in_each_language, read, source, unlimited, watch};
use crate::language::syntax::{Language, TokenKind, Unformatted, edited, format, tokenize};
use crate::language::term::{SourceId, alpha_equivalent};
use crate::program::document::{Document, Types};
use crate::program::files::{NoFiles, Text};
use crate::program::options::Options;

/// `text` with comments and line breaks dropped between its tokens.
fn commented(text: &str, language: Language, dice: &[u16]) -> String {
    let (mut result, mut done) = (String::new(), 0);
    let tokens = tokenize(text, 0..text.len(), SourceId(0), language);
    for (number, (token, die)) in tokens.zip(dice.iter().cycle()).enumerate() {
        result += &text[done..token.span.end as usize];
        done = token.span.end as usize;
        result += &match die % 24 {
            _ if token.kind == TokenKind::Sign => String::new(),
            0 => format!(" // {number}\n "),
            1 => format!("\n\n// {number}\n\n\n  // more\n "),
            2 if language == Language::K => format!(" /* {number} */ "),
            3 if language == Language::K => format!("\n /* {number}\n */ "),
            4 => "\n\n\t".into(),
            _ => String::new(),
        };
    }
    result + &text[done..]
}

fn comments(text: &str, language: Language) -> Vec<(usize, &str)> {
    let tokens = tokenize(text, 0..text.len(), SourceId(0), language).enumerate();
    let comments = tokens.filter(|(_, token)| token.kind == TokenKind::Comment);
    comments.map(|(index, token)| (index, &text[token.span.range()])).collect()
}

in_each_language!(formatting_keeps_terms_and_comments_and_then_rests);
fn formatting_keeps_terms_and_comments_and_then_rests(language: Language) {
    for_all_choices(500, |choices| {
        let (plain, budget) = (source(language, choices), unlimited());
        let original = read(&plain, language).expect("it was printed");
        for text in [commented(&plain, language, choices), plain] {
            let formatted = format(&text, language, &budget)
                .map_err(|why| TestCaseError::fail(format!("{why:?}: {text}")))?;
            let is_same = read(&formatted, language)
                .is_some_and(|term| alpha_equivalent(&term, &original, &budget) == Ok(true));
            prop_assert!(is_same, "{}", formatted);
            prop_assert_eq!(comments(&text, language), comments(&formatted, language));
            prop_assert_eq!(format(&formatted, language, &budget).ok(), Some(formatted));
        }
        Ok(())
    });
}

in_each_language!(a_damaged_document_answers_every_question);
fn a_damaged_document_answers_every_question(language: Language) {
    for_all_choices(400, |choices| {
        let text = Text::given("file", &damaged(language, choices));
        match format(&text.text, language, &unlimited()) {
            Ok(formatted) => {
                prop_assert_eq!(format(&formatted, language, &unlimited()).ok(), Some(formatted))
            }
            Err(why) => prop_assert!(matches!(why, Unformatted::SyntaxErrors), "{:?}", text.text),
        }
        let mut options = Options::default();
        options.dialect.language = language;
        let document = Document::new(text, &options, Types::Advisory, &NoFiles, &watch());
        let text = document.text();
        for found in &document.diagnostics {
            prop_assert!(
                found.span().is_some_and(|span| document.whole.contains(span)),
                "{:?}",
                found
            );
            edited(text, document.whole, &found.fix);
        }
        for choice in choices.iter().take(5) {
            let offset = text.floor_char_boundary(usize::from(*choice) % (text.len() + 1));
            document.hover(offset);
            document.completions(offset);
            document.definition(offset).map(|binder| document.rename(binder, "x"));
        }
        document.highlights();
        Ok(())
    });
}
