//! Conditionals, blocks and statements, as other languages write them.

use super::idea::Idea;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    then_in_language_without_it,
    elif,
    value_before_condition,
    ternary_operator,
    conditional_with_colons,
    block_in_braces,
    begin_end_block,
    closing_word_after_conditional,
    return_statement,
    loop_statement,
    semicolon,
    compound_operand,
];

const CONDITIONAL_FORM: &str = "a conditional is `if c then a else b`";

/// `then` or `else` in the untyped language, whose `if` has neither.
///
/// ```text
/// > :lang untyped
/// > if true then 1 else 2
/// says: `if c a b`
/// ```
fn then_in_language_without_it(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["then", "else"]) {
        return None;
    }
    Some(Idea::fact("a conditional is `if c a b` here, with no `then` or `else`"))
}

/// `else if` as one word.
///
/// ```text
/// > if true then 1 elif false then 2 else 3
/// says: Try `if true then 1 else if false then 2 else 3`
/// ```
fn elif(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["elif", "elsif", "elseif"]) {
        return None;
    }
    let words = format!("write `else if` in place of `{}`", site.text_here());
    Some(Idea::fact(words).with_edit(site.replace_spaced(site.here, "else if")))
}

/// Python's conditional expression, which has the first branch before the `if`.
///
/// ```text
/// > 1 if true else 0
/// says: Try `if true then 1 else 0`
/// ```
fn value_before_condition(site: &Site) -> Option<Idea> {
    if !site.is_at(If) || site.starts_line(site.here) {
        return None;
    }
    let value = site.operand_before(site.here, StopAt::Separator)?;
    let condition = site.operand_from(site.here + 1, StopAt::Separator)?;
    if !site.is_kind(condition.end, Else) {
        return None;
    }
    let whole = value.start..condition.end;
    let reordered = format!("if {} then {}", site.text_of(condition), site.text_of(value));
    let words = format!("{CONDITIONAL_FORM}, with the condition first");
    Some(Idea::fact(words).with_edit(site.replace(whole, reordered)))
}

/// C's `c ? a : b`.
///
/// ```text
/// > 1 < 2 ? 3 : 4
/// says: Try `if 1 < 2 then 3 else 4`
/// ```
fn ternary_operator(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&["?"]) {
        return None;
    }
    let condition = site.operand_before(site.here, StopAt::Separator)?;
    let colon = site.find_next(site.here, &[":"])?;
    let edits = vec![
        Edit::before(site.span_of(condition), "if "),
        site.replace_spaced(site.here, "then"),
        site.replace_spaced(colon, "else"),
    ];
    Some(Idea::fact(format!("{CONDITIONAL_FORM}, and there is no `? :`")).with_edits(edits))
}

/// Python's colon after a condition or after `else`.
///
/// ```text
/// > if true: 1 else: 2
/// says: Try `if true then 1 else 2`
/// ```
fn conditional_with_colons(site: &Site) -> Option<Idea> {
    // The parser may take the colon for the start of a type, and fail a few tokens later.
    let colon = site.find_last(site.here.saturating_sub(3)..site.here + 1, Colon)?;
    if site.is_kind(site.previous(colon), Else) {
        let words = format!("{CONDITIONAL_FORM}, with no `:`");
        return Some(Idea::fact(words).with_edit(site.replace_token(colon, "")));
    }
    let has_then =
        site.find_next(colon, &["then", "else"]).is_some_and(|next| !site.is_kind(next, Else));
    if has_then || !is_after_condition(site, colon) {
        return None;
    }
    let words = format!("{CONDITIONAL_FORM}; write `then` in place of `:`");
    Some(Idea::fact(words).with_edit(site.replace_spaced(colon, "then")))
}

/// Whether `if` and one operand come just before `index`.
fn is_after_condition(site: &Site, index: usize) -> bool {
    let operand = site.operand_before(index, StopAt::Separator);
    operand.is_some_and(|condition| site.is_kind(site.previous(condition.start), If))
}

/// Braces around a branch or another expression, as in C.
///
/// ```text
/// > if (1 < 2) { 3 } else { 4 }
/// says: Try `if (1 < 2) then 3 else 4`
///
/// > let a = { 1 + 2 }
/// says: no blocks
/// ```
fn block_in_braces(site: &Site) -> Option<Idea> {
    let open = if site.is_at(OpenBrace) {
        site.here
    } else if site.is_opened_by(OpenBrace) {
        site.opener_index()?
    } else {
        return None;
    };
    let close = site.matching_bracket(open)?;
    let is_pair = site.find_next(open + 1, &[","]).is_some();
    let is_record = site.is_kind(open + 2, Colon)
        || (site.is_kind(open + 1, Name) && site.is_kind(open + 2, Equal));
    let start = if site.text_at(open + 1) == "return" { open + 2 } else { open + 1 };
    let end = if site.text_at(close - 1) == ";" { close - 1 } else { close };
    if is_pair || is_record || start >= end {
        return None;
    }
    let block = open..close + 1;
    if is_after_condition(site, open) {
        let edit = site.replace(block, format!("then {}", site.text_of(start..end)));
        return Some(Idea::fact(format!("{CONDITIONAL_FORM}, with no braces")).with_edit(edit));
    }
    let words = site.language_has_no("blocks; parentheses group an expression");
    Some(Idea::fact(words).with_edit(site.replace(block, site.as_argument(start..end))))
}

/// OCaml's `begin … end`.
///
/// ```text
/// > begin 1 + 2 end
/// says: Try `(1 + 2)`
/// ```
fn begin_end_block(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["begin"]) {
        return None;
    }
    let end = site.expression_end(site.here + 1);
    if !site.is_kind(end, End) {
        return None;
    }
    let edit = site.replace(site.here..end + 1, format!("({})", site.text_of(site.here + 1..end)));
    let words = site.language_has_no("`begin`; parentheses group an expression");
    Some(Idea::fact(words).with_edit(edit))
}

/// A word that closes an `if`, as in Ruby or the shell.
///
/// ```text
/// > if true then 1 else 2 end
/// says: Try `if true then 1 else 2`
///
/// > if false then 1 else 2 fi
/// says: needs no `fi`
///
/// > match Nil with Nil -> 0 | h :: t -> if h < 0 then 1 else 2 end end
/// says: needs no `end`
///
/// | fun f with b =
/// |   if b then 1 else 2
/// |   end
/// never says: Try
/// ```
fn closing_word_after_conditional(site: &Site) -> Option<Idea> {
    let is_spare_end = site.is_at(End) && site.is_after_operand() && site.has_fewer(Match, End);
    if !is_spare_end && !site.is_at_foreign_word(&["fi", "endif", "done"]) {
        return None;
    }
    let words = format!("only `match` has a closing word, so this needs no `{}`", site.text_here());
    Some(Idea::guess(words).with_edit(site.remove(site.here..site.here + 1)))
}

/// `return`. After another statement, it stands where `then`, `else` or `in` should.
///
/// ```text
/// > return 1
/// says: Try `1`
///
/// > if true then return 1
/// >   return 2
/// says: `return`
/// ```
fn return_statement(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["return"]) {
        return None;
    }
    let idea = Idea::fact("there is no `return`: a function gives the value of its body");
    let is_after_semicolon = site.text_at(site.back(1)) == ";";
    if !is_after_semicolon && !site.is_after_operand() {
        return Some(idea.with_edit(site.remove(site.here..site.here + 1)));
    }
    let last_keyword =
        (0..site.here).rfind(|&index| site.is_any_kind(index, &[If, Then, Else, Let, In]));
    let next_keyword = match last_keyword.and_then(|index| site.kind_at(index)) {
        Some(If) => "then",
        Some(Then) => "else",
        _ => "in",
    };
    let start = if is_after_semicolon { site.here - 1 } else { site.here };
    let space = site.missing_space_before(start);
    Some(idea.with_edit(site.replace(start..site.here + 1, format!("{space}{next_keyword}"))))
}

/// A `for` or `while` loop.
///
/// ```text
/// > for x in l
/// says: no loops
///
/// > while (x < 1) { x }
/// says: no loops
/// ```
fn loop_statement(site: &Site) -> Option<Idea> {
    if !site.is_at_foreign_word(&["for", "while", "foreach"]) {
        return None;
    }
    let is_argument = site.is_after_operand() && !site.starts_line(site.here);
    let has_room_for_loop = site.here + 2 < site.tokens.len();
    if is_argument || !has_room_for_loop {
        return None;
    }
    Some(Idea::fact(site.language_has_no("loops; repeat with a recursive function")))
}

/// A semicolon after a statement, or between two.
///
/// ```text
/// > 1 + 2;
/// says: Try `1 + 2`
///
/// > let a = 1; a
/// says: Try `let a = 1 in a`
///
/// > 1; 2
/// says: no `;`
/// ```
fn semicolon(site: &Site) -> Option<Idea> {
    if !site.is_at_text(&[";"]) {
        return None;
    }
    let idea = Idea::fact(
        "there is no `;`: a local definition ends with `in`, \
         and anything else with its line or with `;;`",
    );
    let is_last = site.kind_at(site.here + 1).is_none_or(|next| next.is_closer());
    if is_last {
        return Some(idea.with_edit(site.replace_token(site.here, "")));
    }
    let as_in = site.replace_spaced(site.here, "in");
    let as_phrase_end = site.replace_spaced(site.here, ";;");
    Some(idea.with_edit(as_in).with_edit(as_phrase_end))
}

/// An operand of a form such as `head` or `cons` that needs parentheses.
///
/// ```text
/// > :lang untyped
/// > head cons 1 nil
/// says: each operand
/// ```
fn compound_operand(site: &Site) -> Option<Idea> {
    if site.is_lambda_plus() || !site.expects(&Expected::Atom) || site.is_at_end() {
        return None;
    }
    Some(Idea::fact("each operand here is a name, a literal or an expression in parentheses"))
}
