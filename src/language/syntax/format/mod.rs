//! The formatter. It writes a text's own tokens and comments in their own order, and chooses only
//! the space between them. The surface tree says where lines may break.

mod forms;
mod lines;
mod writer;

use super::edit::{Edit, edited};
use super::reader::{Layout, read};
use super::surface::SurfacePhrase;
use super::{Dialect, Language, Program, SyntaxError, Token, TokenKind, parse, tokenize};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{SourceId, Span, alpha_equivalent};

const COLUMNS: usize = 80;
const MAX_PASSES: usize = 4;

/// Why a text is left as it is.
#[derive(Debug)]
pub enum Unformatted {
    SyntaxErrors,
    Stopped(Stop),
    /// The result would be another program, which is a bug in the formatter.
    Changed,
}

impl From<Stop> for Unformatted {
    fn from(stop: Stop) -> Unformatted {
        Unformatted::Stopped(stop)
    }
}

pub fn format(text: &str, language: Language, budget: &Budget) -> Result<String, Unformatted> {
    // A break that the width has forced counts as the author's in the next pass, and may move what
    // follows it.
    let mut settled = text.to_string();
    for _ in 0..MAX_PASSES {
        let next = one_pass(&settled, language, budget)?;
        if next == settled {
            break;
        }
        settled = next;
    }
    Ok(settled)
}

fn one_pass(text: &str, language: Language, budget: &Budget) -> Result<String, Unformatted> {
    // Where a text reads both ways, keeping its phrases on their own lines keeps both readings.
    let (layout, phrases) = [Layout::Phrases, Layout::File]
        .into_iter()
        .find_map(|layout| Some((layout, surface(text, language, layout, budget)?)))
        .ok_or(Unformatted::SyntaxErrors)?;
    let tokens: Vec<Token> = tokenize(text, 0..text.len(), SourceId(0), language).collect();
    let formatted =
        without_trailing_space(&lines::lay_out(text, &tokens, &phrases, budget)?, language);

    let readings: &[Layout] = match layout {
        Layout::File => &[Layout::File],
        Layout::Phrases => &[Layout::File, Layout::Phrases],
    };
    for &layout in readings {
        let dialect = Dialect { language, strict: false };
        let [before, after] = [text, &formatted]
            .map(|text| parse(text, 0..text.len(), SourceId(0), dialect, layout, budget));
        if !before.errors.is_empty() {
            return Err(Unformatted::SyntaxErrors);
        }
        if !is_same_program(&before, &after, budget)? {
            return Err(Unformatted::Changed);
        }
    }
    let is_faithful = remarks(text, language).eq(remarks(&formatted, language));
    if is_faithful { Ok(formatted) } else { Err(Unformatted::Changed) }
}

/// The spaces before, between and after the tokens.
fn gaps(text: &str, language: Language) -> impl Iterator<Item = Span> {
    let whole = Span::new(SourceId(0), 0..text.len());
    let spans = tokenize(text, whole.range(), whole.source, language).map(|token| token.span);
    spans.chain([whole.after()]).scan(0, move |done, span| {
        Some(Span { start: std::mem::replace(done, span.end), end: span.start, ..whole })
    })
}

/// For each gap of `text`, the edit that gives it its spacing in `formatted`. None touches a comment.
pub fn respacing(text: &str, formatted: &str, language: Language) -> Vec<Edit> {
    let pairs = gaps(text, language).zip(gaps(formatted, language));
    pairs.map(|(old, new)| Edit::replace(old, &formatted[new.range()])).collect()
}

/// The space at the end of a comment is a part of it, and stays.
fn without_trailing_space(text: &str, language: Language) -> String {
    let trim = |gap: Span| {
        let (ends, last) = text[gap.range()].rsplit_once('\n')?;
        Some(Edit::replace(gap, format!("{}\n{last}", ends.replace(' ', ""))))
    };
    let edits: Vec<Edit> = gaps(text, language).filter_map(trim).collect();
    edited(text, Span::new(SourceId(0), 0..text.len()), &edits)
}

fn surface(
    text: &str,
    language: Language,
    layout: Layout,
    budget: &Budget,
) -> Option<Vec<SurfacePhrase>> {
    let mut phrases = Vec::new();
    let keep = |phrase| -> Result<(), SyntaxError> {
        phrases.push(phrase);
        Ok(())
    };
    let found = read(text, Span::new(SourceId(0), 0..text.len()), language, layout, budget, keep);
    if found.errors.is_empty() { Some(phrases) } else { None }
}

fn is_same_program(before: &Program, after: &Program, budget: &Budget) -> Result<bool, Stop> {
    if !after.errors.is_empty() || before.phrases.len() != after.phrases.len() {
        return Ok(false);
    }
    for (old, new) in before.phrases.iter().zip(&after.phrases) {
        let [old_names, new_names] = [old, new]
            .map(|phrase| phrase.definitions().iter().map(|definition| definition.binder.name()));
        let is_same = old_names.eq(new_names)
            && match (old.term(), new.term()) {
                (Some(old), Some(new)) => alpha_equivalent(old, new, budget)?,
                (old, new) => old.is_none() && new.is_none(),
            };
        if !is_same {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The comments and commands, of which terms know nothing.
fn remarks(text: &str, language: Language) -> impl Iterator<Item = &str> {
    tokenize(text, 0..text.len(), SourceId(0), language)
        .filter(|token| matches!(token.kind, TokenKind::Comment | TokenKind::Command))
        .map(|token| &text[token.span.range()])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(language: Language, text: &str, expected: &str) {
        for text in [text, expected] {
            assert_eq!(format(text, language, &Budget::default()).unwrap(), expected);
        }
    }

    #[test]
    fn spacing_is_regular_and_spellings_stay() {
        check(Language::Plus, "#let  f=λ x,y .x*y−1", "#let f = λx, y. x * y − 1\n");
        check(Language::Plus, "{ 1,( -2 ) } . 1@Int", "{1, (-2)}.1 @ Int\n");
        check(
            Language::Plus,
            "lambda l:List [ Int ]->( ).Nil [Int]",
            "lambda l: List[Int] -> (). Nil[Int]\n",
        );
        check(Language::Typed, "- x - - 1 -1", "-x - - 1 - 1\n");
        check(Language::K, "letrec f x=f -1 in f", "letrec f x = f -1 in f\n");
    }

    #[test]
    fn lines_that_could_be_one_application_stay_apart() {
        check(Language::Plus, "f 1\ng 2", "f 1\ng 2\n");
        check(Language::Plus, "let x = f\ny in x", "let x = f y in x\n");
        check(Language::Plus, "1;;2;;", "1 ;;\n2 ;;\n");
    }

    #[test]
    fn a_comment_stays_beside_its_code() {
        check(Language::Plus, "1 :: // a\n 2 :: // b\n Nil", "1 :: // a\n2 :: // b\nNil\n");
        check(Language::Plus, "if a // a\nthen b else c", "if a // a\nthen b\nelse c\n");
        check(Language::Plus, "f // why\n// how\n x", "f // why\n  // how\n  x\n");
        check(Language::Plus, "let a = 1 in // a\n\n\n// b\na", "let a = 1 in // a\n\n// b\na\n");
        check(
            Language::Plus,
            "1 // expect: 1\n1+1//expect: 2",
            "1     // expect: 1\n1 + 1 //expect: 2\n",
        );
        check(Language::K, "(/* a */1/* b\n c */)", "( /* a */ 1 /* b\n c */ )\n");
    }

    #[test]
    fn a_leading_bar_puts_each_arm_on_a_line() {
        let expected = "let n =\n  match l with\n  | Nil -> 0\n  | h :: t -> 1\n  end\n";
        check(Language::Plus, "let n = match l with|Nil->0|h::t->1 end", expected);
    }

    #[test]
    fn a_break_after_a_header_stays() {
        for text in [
            "let a =\n  1\n",
            "let a = 1 in\na\n",
            "match l with\n  Nil ->\n    0\n| h :: t -> 1\nend\n",
        ] {
            check(Language::Plus, text, text);
        }
    }

    #[test]
    fn a_forced_break_is_laid_out_like_the_authors() {
        let name = "x".repeat(75);
        let expected = format!("let f =\n  lambda {name}.\n    lambda a. 1\n");
        check(Language::Plus, &format!("let f = lambda {name}. lambda a. 1"), &expected);
    }

    #[test]
    fn a_comment_is_indented_with_its_code() {
        for text in [
            "let f =\n  // a\n  lambda x.\n    // b\n    x\n  // c\n",
            "let a =\n  1\n  // a\nin\na\n",
            "match l with\n| Nil -> 0\n| h :: t ->\n    1\n    // a\nend\n",
        ] {
            check(Language::Plus, text, text);
        }
    }
}
