//! The formatter changes only spacing, and an editor's questions never cause a panic.

use proptest::prelude::*;

use super::mutation::damaged;
use super::{for_all_choices, in_each_language, read, source, unlimited, watch};
use crate::language::syntax::{
    Language, TokenKind, Unformatted, decode, edit_encoded, edited, format, respacing, tokenize,
};
use crate::language::term::{SourceId, alpha_equivalent};
use crate::program::document::{Document, Types};
use crate::program::files::{NoFiles, Text};
use crate::program::options::Options;

/// `text` with comments and line breaks dropped between its tokens.
fn commented(text: &str, language: Language, dice: &[u16]) -> String {
    let mut result = String::new();
    let mut done = 0;
    let tokens = tokenize(text, 0..text.len(), SourceId(0), language);
    for (number, (token, die)) in tokens.zip(dice.iter().cycle()).enumerate() {
        result += &text[done..token.span.end as usize];
        done = token.span.end as usize;
        result += &match die % 24 {
            _ if token.kind == TokenKind::Sign => String::new(),
            0 => format!(" // {number}{}\n ", ["", " ", "\t", "\u{a0}"][number % 4]),
            1 => format!("\n\n// {number}\n\n\n  // more\n "),
            2 if language == Language::K => format!(" /* {number} */ "),
            3 if language == Language::K => format!("\n /* {number} \n */ "),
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
        let plain = source(language, choices);
        let budget = unlimited();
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

in_each_language!(formatting_keeps_every_byte_of_a_comment_in_each_encoding);
fn formatting_keeps_every_byte_of_a_comment_in_each_encoding(language: Language) {
    for_all_choices(100, |choices| {
        for (width, is_big) in [(1, false), (2, false), (2, true), (4, false), (4, true)] {
            let encode = |units: &[u32]| -> Vec<u8> {
                let bytes = |unit: &u32| {
                    if is_big {
                        unit.to_be_bytes()[4 - width..].to_vec()
                    } else {
                        unit.to_le_bytes()[..width].to_vec()
                    }
                };
                units.iter().flat_map(bytes).collect()
            };
            // Spaces of every kind, half of a surrogate pair, and bytes that are no UTF-8.
            let odd = [
                0x20,
                0x09,
                0xa0,
                0x85,
                0xc2,
                0xe9,
                0x81,
                if width == 2 { 0xd8a0 } else { 0x30a0 },
            ];
            let mut dice = choices.iter().map(|&die| odd[usize::from(die) % odd.len()]);
            let mut units = if width > 1 { vec![0xfeff] } else { Vec::new() };
            let mut comments = Vec::new();
            for line in
                commented(&source(language, choices), language, choices).replace('λ', "\\").lines()
            {
                units.extend(line.chars().map(u32::from));
                let comment: Vec<u32> = " // "
                    .chars()
                    .map(u32::from)
                    .chain(dice.by_ref().take(4))
                    .chain([0x0d, 0x0a])
                    .collect();
                comments.push(encode(&comment[1..]));
                units.extend(comment);
            }
            let old = encode(&units);
            let budget = unlimited();
            let text = decode(&old).expect("it is text");
            let formatted = format(&text, language, &budget).expect("it parses");
            let new = edit_encoded(&old, &respacing(&text, &formatted, language));
            prop_assert_eq!(decode(&new), Some(formatted));
            let mut rest = &new[..];
            for comment in comments {
                let at = rest.windows(comment.len()).position(|bytes| bytes == comment);
                prop_assert!(at.is_some(), "{:?} in {}", comment, text);
                rest = &rest[at.unwrap_or(0) + comment.len()..];
            }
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
                prop_assert_eq!(format(&formatted, language, &unlimited()).ok(), Some(formatted));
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
        for (span, _) in document.highlights() {
            prop_assert!(document.whole.contains(span), "{:?}", text);
        }
        Ok(())
    });
}
