//! Text that is not meant as code: comments, pasted prompts and the markup of a word processor.

use super::idea::Idea;
use super::site::{Habit, Site};
use crate::language::syntax::RICH_TEXT;
use crate::language::syntax::TokenKind::{self, *};
use crate::program::commands::COMMANDS;
use crate::program::hints::hint::hints;
use crate::program::options::View;
use crate::render::one_short_line;

pub const HINTS: &[Habit] = hints![
    rich_text_file,
    unclosed_comment,
    foreign_comment,
    comment_meant_as_division,
    pasted_prompt,
    command_after_expression,
    backslash_at_line_end,
];

/// A file that was saved in Rich Text Format.
///
/// ```text
/// > {\rtf1\ansi 1 + 1}
/// says: plain text
/// ```
fn rich_text_file(site: &Site) -> Option<Idea> {
    if !site.text.starts_with(RICH_TEXT) {
        return None;
    }
    Some(Idea::fact(
        "this file is in Rich Text Format (RTF); save it as plain text. \
         In TextEdit, that is Format, Make Plain Text",
    ))
}

/// A block comment that is never closed.
///
/// ```text
/// > :lang k
/// > 1 /* one
/// says: closing `*/`
/// ```
fn unclosed_comment(site: &Site) -> Option<Idea> {
    if !site.is_at(UnclosedComment) {
        return None;
    }
    Some(Idea::fact("this comment needs a closing `*/`"))
}

/// A comment of C, OCaml, Python or Haskell. Two dashes may also begin a command's option.
///
/// ```text
/// > 1 (* one *)
/// says: starts with `//`
///
/// > 1 # one
/// says: starts with `//`
///
/// > 1 -- one
/// says: starts with `//`
///
/// > {- one -} 1
/// says: starts with `//`
///
/// > :trace 1 --out a.tex
/// says: options go before
/// ```
fn foreign_comment(site: &Site) -> Option<Idea> {
    let rest = site.text_from(site.here);
    let is_ocaml =
        rest.starts_with("(*") && site.text_here().ends_with("*)") && !rest.starts_with("(*)");
    let is_block = is_ocaml || rest.starts_with("/*") || site.find_symbol("{-").is_some();
    let is_hash = site.is_at_text(&["#"]) && !site.touches_previous(site.here + 1);
    let mut is_dashes = false;
    if let Some(dashes) = site.find_symbol("--") {
        let touches_next = site.touches_previous(dashes.end);
        if touches_next && View::all().any(|view| view.takes(site.text_at(dashes.end))) {
            return Some(Idea::fact(
                "a command's options go before its expression, as in `:trace --depth 2 E`",
            ));
        }
        // In `x-- `, the dashes are C's decrement.
        is_dashes = touches_next || !site.touches_previous(dashes.start);
    }
    if !is_block && !is_hash && !is_dashes {
        return None;
    }
    Some(Idea::fact("a comment starts with `//` and runs to the end of the line"))
}

/// Python's `//`, which starts a comment here, and so hides the rest of its line.
///
/// ```text
/// | fun f with n = (n // 2)
/// | f 4
/// says: hides the `)`
///
/// | fun f with n =
/// |   let m = n // 2 in
/// |   m
/// | f 4
/// says: hides the `in`
///
/// | fun f with n =
/// |   let m = n // kept in m
/// |   m
/// never says: hides
/// ```
fn comment_meant_as_division(site: &Site) -> Option<Idea> {
    let hidden = (site.opener_index()?..site.here)
        .filter_map(|index| comment_after(site, index))
        .find_map(|comment| closer_hidden_in(site, comment))?;
    let closer = site.language.spelling(hidden);
    let division = if site.language_has_operator(Slash) {
        "division is a single `/`".into()
    } else {
        site.language_has_no("division")
    };
    Some(Idea::fact(format!(
        "`//` starts a comment, which hides the `{closer}` on its line; {division}"
    )))
}

/// The text of the `//` comment that follows the token at `index` on its line.
fn comment_after<'a>(site: &Site<'a>, index: usize) -> Option<&'a str> {
    let token_end = site.tokens[index].span.end as usize;
    let rest_of_line = site.text[token_end..].lines().next()?;
    Some(rest_of_line.trim_start().strip_prefix("//")?.trim_start())
}

/// The token that the parser is waiting for, if `comment` holds it and starts like a divisor.
fn closer_hidden_in(site: &Site, comment: &str) -> Option<TokenKind> {
    let words: Vec<&str> = comment.split(|c: char| !c.is_alphanumeric()).collect();
    let starts_with_variable =
        (0..site.here).any(|index| site.is_kind(index, Name) && site.text_at(index) == words[0]);
    if !starts_with_variable && !comment.starts_with(|c: char| c.is_ascii_digit() || c == '(') {
        return None;
    }
    if site.allows(CloseParen) && comment.matches(')').count() > comment.matches('(').count() {
        return Some(CloseParen);
    }
    [In, Then, Else, End]
        .into_iter()
        .find(|&keyword| site.allows(keyword) && words.contains(&site.language.spelling(keyword)))
}

/// A prompt that was copied along with an example.
///
/// ```text
/// > λ+> 1
/// says: leave it out
/// ```
fn pasted_prompt(site: &Site) -> Option<Idea> {
    let prompt = site.find_any_symbol(&["λ+>", ">>>", "λ>"])?;
    if !site.starts_line(prompt.start) {
        return None;
    }
    let words = format!("`{}` is the prompt; leave it out", site.text_of(prompt.clone()));
    Some(Idea::fact(words).with_edit(site.remove(prompt)))
}

/// A command that is written after its expression.
///
/// ```text
/// > 1 + 2 :trace
/// says: `:trace 1 + 2`
/// ```
fn command_after_expression(site: &Site) -> Option<Idea> {
    let name = site.text_here();
    let has_colon = site.is_after(Colon) && site.touches_previous(site.here);
    let is_last = site.here > 1 && site.here + 1 == site.tokens.len();
    if !has_colon || !is_last || !COMMANDS.iter().any(|command| command.name == name) {
        return None;
    }
    let expression = one_short_line(site.text_of(0..site.back(1)));
    Some(Idea::fact(format!("a command comes first on its line: `:{name} {expression}`")))
}

/// A backslash that is meant to continue a line, as in Python.
///
/// ```text
/// > 1 + \
/// > 2
/// says: continues without it
/// ```
fn backslash_at_line_end(site: &Site) -> Option<Idea> {
    let backslash = [site.back(1), site.here].into_iter().find(|&index| {
        let ends_line = site.starts_line(index + 1) || index + 1 == site.tokens.len();
        site.text_at(index) == "\\" && ends_line
    })?;
    let words = "`\\` means `lambda` here; an unfinished line continues without it";
    Some(Idea::guess(words).with_edit(site.replace_token(backslash, "")))
}
