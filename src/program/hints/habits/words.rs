//! Comments, literals and words from other languages.

use super::idea::{fact, guess};
use super::site::Habit;
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Expected, Language, RICH_TEXT};
use crate::program::commands::COMMANDS;
use crate::program::hints::hint::hint;
use crate::program::options::View;
use crate::render::one_short_line;

const COMMENT: &str = "a comment starts with `//` and runs to the end of the line";

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&["{\\rtf1\\ansi 1 + 1} => plain text"], |at| {
        fact(at.text.starts_with(RICH_TEXT), "this file is in Rich Text Format (RTF); save it as plain text. In TextEdit, that is Format, Make Plain Text")
    }),
    hint(&[":lang k⏎1 /* one => closing `*/`"], |at| fact(at.finds(&[UnclosedComment]), "this comment needs a closing `*/`")),
    hint(&["1 (* one *) => starts with `//`", "1 # one => starts with `//`", "1 -- one => starts with `//`", "{- one -} 1 => starts with `//`", ":trace 1 --out a.tex => options go before"], |at| {
        let rest = &at.text[at.tokens.get(at.here)?.span.start as usize..];
        let is_block = rest.starts_with("/*") || (rest.starts_with("(*") && at.word().ends_with("*)") && !rest.starts_with("(*)")) || at.symbol("{-").is_some();
        let is_hash = at.is(&["#"]) && !at.touches(at.here + 1);
        let is_option = at.symbol("--").is_some_and(|dashes| at.touches(dashes.end) && View::all().any(|view| view.takes(at.spelt(dashes.end))));
        let words = if is_option { "a command's options go before its expression, as in `:trace --depth 2 E`" } else { COMMENT };
        fact(is_block || is_hash || at.symbol("--").is_some_and(|dashes| !at.touches(dashes.start) || at.touches(dashes.end)), words)
    }),
    hint(&["file fun f with n = (n // 2)⏎f 4 => hides the `)`", "file fun f with n =⏎  let m = n // 2 in⏎  m⏎f 4 => hides the `in`", "file fun f with n =⏎  let m = n // kept in m⏎  m =/> hides"], |at| {
        let comments = at.tokens[at.opener_place()?..at.here].iter().filter_map(|token| at.text[token.span.end as usize..].lines().next()?.trim_start().strip_prefix("//"));
        let hidden = comments.map(str::trim_start).find_map(|comment| {
            let words: Vec<&str> = comment.split(|c: char| !c.is_alphanumeric()).collect();
            let is_divisor = comment.starts_with(|c: char| c.is_ascii_digit() || c == '(') || (0..at.here).any(|index| at.has(index, Name) && at.spelt(index) == words[0]);
            let is_hidden = |kind| if kind == CloseParen { comment.matches(')').count() > comment.matches('(').count() } else { words.contains(&at.language.spelling(kind)) };
            [CloseParen, In, Then, Else, End].into_iter().find(|&kind| is_divisor && at.allows(kind) && is_hidden(kind))
        })?;
        let division = if at.has_operator(Slash) { "division is a single `/`".into() } else { at.lacks("division") };
        fact(true, format!("`//` starts a comment, which hides the `{}` on its line; {division}", at.language.spelling(hidden)))
    }),
    hint(&["λ+> 1 => leave it out"], |at| {
        let prompt = at.any_symbol(&["λ+>", ">>>", "λ>"]).filter(|prompt| at.starts_line(prompt.start))?;
        fact(true, format!("`{}` is the prompt; leave it out", at.source(prompt.clone())))?.by_edit(at.remove(prompt))
    }),
    hint(&["1 + 2 :trace => `:trace 1 + 2`"], |at| {
        let is_last = at.follows(&[Colon]) && at.touches(at.here) && at.here > 1 && at.here + 1 == at.tokens.len();
        fact(is_last && COMMANDS.iter().any(|command| command.name == at.word()), format!("a command comes first on its line: `:{} {}`", at.word(), one_short_line(at.source(0..at.back(1)))))
    }),
    hint(&["1 + \\⏎2 => continues without it"], |at| {
        let is_last = |&index: &usize| at.spelt(index) == "\\" && (at.starts_line(index + 1) || index + 1 == at.tokens.len());
        let slash = [at.back(1), at.here].into_iter().find(is_last)?;
        guess(true, "`\\` means `lambda` here; an unfinished line continues without it")?.by_edit(at.put(slash..slash + 1, ""))
    }),
    hint(&["\"one\" => no strings", "'a' => no strings", "’a’ => no strings"], |at| {
        let is_quoted = at.word().starts_with(['"', '“']) || at.is(&["'", "‘"]) || (at.finds(&[TypeVar]) && at.text[at.tokens[at.here].span.start as usize..].lines().next()?.chars().skip(1).any(|c| "'’".contains(c)));
        fact(is_quoted && !at.wants(&Expected::Type), at.lacks("strings or characters"))
    }),
    hint(&["1_000 => Try `1000`", "2x => Try `2 * x`", "0xFF => in decimal", "0名 => Try `0 * 名`"], |at| {
        let word = Some(at.word()).filter(|_| at.expected.is_none() && at.follows(&[Int]) && at.touches(at.here))?;
        if word.starts_with('_') {
            return fact(true, "a number is digits alone, with no `_`")?.by_edit(at.put(at.here..at.here + 1, word.replace('_', "")));
        }
        let is_notation = word.chars().count() > 1 && (word.starts_with('e') || at.spelt(at.back(1)) == "0") && word.chars().skip(1).all(|c| c.is_ascii_hexdigit());
        fact(is_notation, "a number is written in decimal digits alone").or_else(|| guess(true, "a product needs its `*`")?.by_edit(at.insert(at.here, " * ")))
    }),
    hint(&["1 + O => Try `1 + 0`"], |at| guess(at.is_foreign(&["O"]), "this is the letter O, and not the digit zero")?.by_edit(at.put(at.here..at.here + 1, "0"))),
    hint(&["True => write `true`", "nil => write `Nil`", "If true then 1 else 2 => write `if`"], |at| {
        let (keyword, _) = at.language.keywords().find(|(keyword, _)| keyword.eq_ignore_ascii_case(at.word()) && at.expected.is_none())?;
        fact(true, format!("capitals matter: write `{keyword}`"))?.by_edit(at.put(at.here..at.here + 1, keyword))
    }),
    hint(&["1 :: null => Try `1 :: Nil`", "None => no `None`"], |at| {
        let ends_list = at.follows(&[DoubleColon]);
        let words = format!("λ+ has no `{}`; the empty list is `Nil`, and a value that may be missing is a sum, `$1 ()` or `$2 x`", at.word());
        let words = if at.is(&["null"]) && at.has(at.here + 1, Name) { "λ+ has no `null`; test a list with `match l with | Nil -> … | h :: t -> … end`".into() } else { words };
        fact(at.is_plus() && at.is_foreign(&["null", "NULL", "None", "undefined", "Nothing"]), words)?.by(|| ends_list.then(|| vec![at.put(at.here..at.here + 1, "Nil")]))
    }),
    hint(&["Some 1 => `$1 x` and `$2 y`", "file type t = A | B => no declarations"], |at| {
        let is_declaration = at.is_foreign(&["type", "data", "class"]) && at.here == 0 && at.has(1, Name) | at.has(1, TypeVar) && at.next(1, &["=", ":", "{"]).is_some();
        let is_constructor = at.is_foreign(&["Some", "Just", "Left", "Right", "Ok", "Inl", "Inr", "inl", "inr"]);
        fact(at.is_plus() && (is_declaration || is_constructor), "λ+ has no declarations of types or constructors; the two cases of a sum are `$1 x` and `$2 y`")
    }),
    hint(&[":lang typed⏎inl 1 => Try `left 1`"], |at| {
        let side = if at.is(&["inl", "Inl"]) { "left" } else { "right" };
        fact(at.language == Language::Typed && at.is_foreign(&["inl", "Inl", "inr", "Inr"]), "the two cases of a sum are `left x` and `right y`")?.by_edit(at.put_word(at.here, side))
    }),
    hint(&["print 1 => no `print`"], |at| {
        fact(at.is_foreign(&["print", "println", "print_int", "print_string", "print_endline", "putStrLn"]), format!("there is no `{}`: the value of each expression is printed", at.word()))
    }),
    hint(&["import List => `#load FILE`"], |at| {
        fact(at.is_foreign(&["import", "open", "require"]) && at.here == 0 && at.tokens.len() > 1, at.lacks("modules or standard library; `#load FILE` brings in a file of your own"))
    }),
    hint(&["failwith 1 => no exceptions"], |at| {
        fact(at.is_foreign(&["failwith", "raise", "throw", "try"]) && at.here + 1 < at.tokens.len(), at.lacks("exceptions; return a sum, `$1 ()` or `$2 x`, or a value that stands for the failure"))
    }),
];
