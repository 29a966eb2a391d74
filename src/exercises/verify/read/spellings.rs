//! Mends spellings that the parser would refuse. Each keeps its length, so spans mean the same.

use super::symbols::has_judgement;
use crate::language::syntax::{Language, Token, TokenKind, tokenize};
use crate::language::term::SourceId;

const LOWER_CASE_TYPES: [&str; 3] = ["int", "bool", "list"];

pub fn with_usual_spellings(code: &str, language: Language) -> String {
    let code = with_lower_case_definitions(&with_labels_as_names(code));
    with_capitalised_types(code, language)
}

/// `trace` labels a namesake `f#2`, which is no name. As `f'2` it is one.
fn with_labels_as_names(code: &str) -> String {
    let mut changed = String::new();
    for (offset, character) in code.char_indices() {
        let is_in_label = character == '#'
            && changed.ends_with(|c: char| c.is_alphanumeric() || c == '_' || c == '\'')
            && code[offset + 1..].starts_with(|c: char| c.is_ascii_digit());
        changed.push(if is_in_label { '\'' } else { character });
    }
    changed
}

/// `Let F = …` is a definition at the start of a sentence.
fn with_lower_case_definitions(code: &str) -> String {
    let mut changed = String::new();
    for row in code.split_inclusive('\n') {
        let mut row = row.to_string();
        let start = row.len() - row.trim_start().len();
        let sentence = &row[start..];
        let is_definition = (sentence.starts_with("Let ") || sentence.starts_with("Where "))
            && sentence.contains('=')
            && !has_judgement(sentence);
        if is_definition {
            row[start..=start].make_ascii_lowercase();
        }
        changed += &row;
    }
    changed
}

/// Writes `Int` for `int`. A word counts as a type after a colon, until its type ends.
fn with_capitalised_types(mut code: String, language: Language) -> String {
    let tokens: Vec<Token> = tokenize(&code, 0..code.len(), SourceId(0), language).collect();
    let mut is_in_type = false;
    let mut previous = "";
    let mut starts = Vec::new();
    for token in tokens {
        let word = &code[token.span.range()];
        let follows_word = previous.ends_with(char::is_alphanumeric);
        if is_in_type && LOWER_CASE_TYPES.contains(&word) && !follows_word {
            starts.push(token.span.start as usize);
        } else if token.kind == TokenKind::Colon || (previous == "Nil" && word == "[") {
            is_in_type = true;
        } else if token.kind != TokenKind::TypeVar && !is_part_of_type(word) {
            is_in_type = false;
        }
        previous = word;
    }
    for start in starts {
        code[start..=start].make_ascii_uppercase();
    }
    code
}

fn is_part_of_type(word: &str) -> bool {
    ["Int", "Bool", "List", "(", ")", "[", "]", "->", "→", "*", "×", "+"].contains(&word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_type_is_capitalised() {
        let text = "x: list[int] -> bool |- (λlist: int. list) int : int\nlist ⇓ Nil[int]";
        assert_eq!(
            with_usual_spellings(text, Language::Plus),
            "x: List[Int] -> Bool |- (λlist: Int. list) int : Int\nlist ⇓ Nil[Int]"
        );
    }
}
