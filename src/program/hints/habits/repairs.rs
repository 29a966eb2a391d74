//! General repairs of one token that is misspelt, missing or spare. They are tried last, and only
//! at a syntax error.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::{self, *};
use crate::language::syntax::{Edit, Expected, LinePosition};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    misspelt_keyword,
    wrong_separator,
    comma_in_place_of_dot,
    wrong_closing_bracket,
    missing_separator,
    missing_else,
    missing_then,
    two_definitions_in_a_row,
    indented_definition,
    missing_in,
    in_without_let,
    stray_closer,
    stray_comma,
];

/// How many tokens before an error are searched for a word that was meant as a keyword.
const WORDS_SEARCHED: usize = 100;
/// How many places before an error are tried for a missing token.
const GAPS_SEARCHED: usize = 12;
/// The tokens that people write for one another.
const SEPARATORS: [TokenKind; 9] = [Equal, Dot, Arrow, Comma, DoubleColon, With, Is, Then, In];

/// A misspelt keyword. The parser reads it as a name, so the error may come much later.
///
/// ```text
/// > if true thne 1 else 2
/// says: meant to be `then`
///
/// > lamda x. x
/// says: Try `lambda x. x`
///
/// > fun res f with n = f n
/// says: meant to be `rec`
///
/// > fun f wiht x = x
/// says: Try `fun f with x = x`
///
/// > fun f with ten = if true ten 1 else 2
/// never says: meant to be
/// ```
fn misspelt_keyword(site: &Site) -> Option<Idea> {
    for index in (0..=site.here).rev().take(WORDS_SEARCHED) {
        let word = site.text_at(index);
        if !site.is_kind(index, Name) || (site.is_defined)(word) {
            continue;
        }
        let mut keywords = site.language.keywords();
        let Some((keyword, _)) = keywords.find(|(keyword, _)| is_misspelling(word, keyword)) else {
            continue;
        };
        // A short word that appears twice is meant as a name.
        let uses = (0..site.tokens.len()).filter(|&other| site.text_at(other) == word).count();
        if uses == 1 || word.len() > 4 {
            let words = format!("is `{word}` meant to be `{keyword}`?");
            return Some(Idea::guess(words).with_edit(site.replace_token(index, keyword)));
        }
    }
    None
}

/// Whether `written` is one typing mistake away from `keyword`. Two very short words do not count,
/// because so many of them are that close.
pub fn is_misspelling(written: &str, keyword: &str) -> bool {
    keyword.len().max(written.len()) > 2
        && written.len() < 9
        && strsim::osa_distance(written, keyword) == 1
}

/// One separator in place of another.
///
/// ```text
/// > fix f. f
/// says: `is` in place of `.`
/// ```
fn wrong_separator(site: &Site) -> Option<Idea> {
    let is_at_separator =
        site.is_any_kind(site.here, &SEPARATORS) || site.is_at_text(&["=>", ":", "be", "do"]);
    if !is_at_separator || site.expects(&Expected::Closer(vec![In])) {
        return None;
    }
    let expected = SEPARATORS.into_iter().find(|&kind| site.allows(kind))?;
    let meant = site.language.spelling(expected);
    let words = format!("write `{meant}` in place of `{}`", site.text_here());
    Some(Idea::guess(words).with_edit(site.replace_spaced(site.here, meant)))
}

/// A comma after a lambda's last parameter. The parser reads the body as one more parameter.
///
/// ```text
/// > lambda f, x, f (f x)
/// says: Try `lambda f, x. f (f x)`
/// ```
fn comma_in_place_of_dot(site: &Site) -> Option<Idea> {
    if !site.is_opened_by(Lambda) || !site.allows(Dot) {
        return None;
    }
    let comma = site.find_last(site.opener_index()?..site.here, Comma)?;
    let edit = site.replace_token(comma, ".");
    Some(Idea::guess("the last parameter is followed by `.`").with_edit(edit))
}

/// A closing bracket of the wrong shape.
///
/// ```text
/// > (1 + 2]
/// says: `)` in place of `]`
/// ```
fn wrong_closing_bracket(site: &Site) -> Option<Idea> {
    if !site.kind_at(site.here)?.is_closing_bracket() {
        return None;
    }
    let meant = site.language.spelling(site.opener?.kind.closing_bracket()?);
    let words = format!("write `{meant}` in place of `{}`", site.text_here());
    Some(Idea::guess(words).with_edit(site.replace_token(site.here, meant)))
}

/// A missing `then`, `with`, `=`, `.`, `->` or `is`, if there is only one place where it can go.
///
/// ```text
/// > if true 1 else 2
/// says: a `then` is missing
///
/// > lambda x x + 1
/// says: a `.` is missing
///
/// > let x 1
/// says: Try `let x = 1`
/// ```
fn missing_separator(site: &Site) -> Option<Idea> {
    let kind = [Then, With, Equal, Dot, Arrow, Is].into_iter().find(|&kind| site.allows(kind))?;
    let separator = site.language.spelling(kind);
    let is_misspelt =
        (0..site.tokens.len()).any(|index| is_misspelling(site.text_at(index), separator));
    if is_misspelt {
        return None;
    }
    let text = if kind == Dot { separator.into() } else { format!(" {separator}") };
    let edits = gaps(site).map(|index| site.insert(index, &text));
    Some(Idea::guess(format!("a `{separator}` is missing")).with_only_working_edit(edits))
}

/// An `if` with no `else`. A second branch may begin on a new line, or after a number.
///
/// ```text
/// > if true then 1
/// says: needs an `else`
///
/// > if true then 1 2
/// says: Try `if true then 1 else 2`
///
/// > fun f with n = if n < 0 then 0 - n
/// never says: Try
/// ```
fn missing_else(site: &Site) -> Option<Idea> {
    if !site.allows(Else) || !site.is_at_expression_end() || !site.has_fewer(Else, If) {
        return None;
    }
    let edits = gaps(site)
        .filter(|&index| site.starts_line(index) || site.is_kind(index - 1, Int))
        .filter(|&index| site.text_at(index) != "-")
        .map(|index| site.insert(index, " else"));
    let words = "every `if` needs an `else`, because it must have a value either way";
    Some(Idea::fact(words).with_only_working_edit(edits))
}

/// An `if` with no `then`. As in C, the condition may be what is in parentheses after the `if`.
///
/// ```text
/// > if true else 1
/// says: `if … then … else …`
///
/// > fun f with a, b = if a > 0, b > 0 then 1 else 2
/// never says: is missing
/// ```
fn missing_then(site: &Site) -> Option<Idea> {
    if !site.allows(Then) || !site.is_at_expression_end() || !site.has_fewer(Then, If) {
        return None;
    }
    let idea = Idea::fact("a `then` is missing; write `if … then … else …`");
    match site.opener_index().and_then(|keyword| site.matching_bracket(keyword + 1)) {
        Some(close) => Some(idea.with_edit(site.insert(close + 1, " then"))),
        None => Some(idea),
    }
}

/// Two definitions with neither `in` nor `;;` between them.
///
/// ```text
/// > let x = 1 let y = 2 in y
/// says: Try `let x = 1 in let y = 2 in y`
/// ```
fn two_definitions_in_a_row(site: &Site) -> Option<Idea> {
    let is_second_definition = site.begins_definition(site.here)
        && (0..site.here).any(|index| site.begins_definition(index));
    if !is_second_definition || !site.is_after_operand() {
        return None;
    }
    let mut idea = Idea::guess("write `in` before this to continue, or `;;` to end the definition");
    let may_be_local =
        site.opener.is_some() || site.is_kind(site.expression_end(site.here + 1), In);
    if may_be_local {
        idea = idea.with_edit(site.insert(site.here, " in"));
    }
    Some(idea.with_edit(site.insert(site.here, " ;;")))
}

/// A definition on an indented line, which makes it part of the phrase above.
///
/// ```text
/// | let a = 1
/// |   let b = 2
/// |   b
/// says: an indented line
/// ```
fn indented_definition(site: &Site) -> Option<Idea> {
    let is_indented = site.tokens.get(site.here)?.position == LinePosition::Indented;
    let is_after_whole_phrase = site.opener.is_none() && site.is_after_operand();
    if !is_indented || !site.begins_definition(site.here) || !is_after_whole_phrase {
        return None;
    }
    Some(Idea::fact(
        "an indented line continues the one above it; \
         a new definition starts at the margin, or after `in`",
    ))
}

/// A local definition with no `in`.
///
/// ```text
/// > 1 + (let x = 1)
/// says: `let` needs `in`
/// ```
fn missing_in(site: &Site) -> Option<Idea> {
    if !site.allows(In) || !site.is_at_expression_end() {
        return None;
    }
    let keyword = site.text_at(site.opener_index()?);
    let words = format!(
        "inside an expression, `{keyword}` needs `in` and then the expression that uses it"
    );
    let edits =
        gaps(site).filter(|&index| site.starts_line(index)).map(|index| site.insert(index, " in"));
    Some(Idea::fact(words).with_only_working_edit(edits))
}

/// An `in` with no `let`.
///
/// ```text
/// > x = 1 in x
/// says: Try `let x = 1 in x`
///
/// > 1 in 2
/// says: no `let` before it
/// ```
fn in_without_let(site: &Site) -> Option<Idea> {
    if !is_after_complete_phrase(site) || !site.is_at(In) {
        return None;
    }
    let idea = Idea::fact("this `in` has no `let` before it");
    if site.is_kind(0, Name) && site.is_kind(1, Equal) {
        return Some(idea.with_edit(Edit::before(site.span_of(0..1), "let ")));
    }
    Some(idea)
}

/// A closing bracket, or a keyword such as `then`, that belongs to nothing.
///
/// ```text
/// > 1 + 2)
/// says: nothing is open
///
/// > match l with Nil -> 0 | h :: t -> f h) t end
/// says: nothing is open that `)`
///
/// > match l with Nil -> 0 | h :: t -> h < 0 then 1 else 2 end
/// says: nothing is open that `then`
///
/// > if a then f a - 1) else 0
/// says: nothing is open
/// ```
fn stray_closer(site: &Site) -> Option<Idea> {
    let closes_nothing = is_after_complete_phrase(site)
        && site.kind_at(site.here)?.is_closer()
        && !site.is_at_text(&[",", "|", "with"]);
    let was_never_opened = site.is_at_stray_closer() && site.is_after_operand();
    if !closes_nothing && !was_never_opened {
        return None;
    }
    Some(Idea::fact(format!("nothing is open that `{}` could belong to", site.text_here())))
}

/// A comma in a number, between arguments, or in a pair that has no parentheses.
///
/// ```text
/// > clamp 0, 9, 12
/// says: Try `clamp 0 9 12`
///
/// > let n = 1,000,000
/// says: Try `let n = 1000000`
///
/// > let p = 1, 2
/// says: Try `let p = (1, 2)`
///
/// > fun swap with p = snd p, fst p
/// says: = (snd p, fst p)`
/// ```
fn stray_comma(site: &Site) -> Option<Idea> {
    if !site.is_at(Comma) {
        return None;
    }
    let left = site.operand_before(site.here, StopAt::Separator)?;
    let right = site.operand_from(site.here + 1, StopAt::Separator)?;
    if site.is_at_thousands_separator() {
        let edit = site.replace_token(site.here, "");
        return Some(Idea::guess("a number is digits alone, with no `,`").with_edit(edit));
    }
    // `snd p, fst p` is a pair, because those two take only one argument.
    let is_in_call = site.operand_before(site.here, StopAt::AnyOperator)?.len() > 1
        && site.is_kind(left.start, Name)
        && !site.is_text(left.start, &["fst", "snd"]);
    if is_in_call {
        let edit = site.replace_token(site.here, site.missing_space_before(site.here + 1));
        return Some(Idea::guess("arguments are separated by spaces").with_edit(edit));
    }
    let edits = Edit::parenthesise(site.span_of(left.start..right.end));
    Some(Idea::guess("a pair needs its parentheses").with_edits(edits))
}

/// The indices before which a token may be missing, nearest to the error first.
fn gaps(site: &Site) -> impl Iterator<Item = usize> {
    let first = site.opener_index().unwrap_or(0) + 2;
    (first..=site.here).rev().take(GAPS_SEARCHED)
}

fn is_after_complete_phrase(site: &Site) -> bool {
    site.opener.is_none() && site.expects(&Expected::Continuation)
}
