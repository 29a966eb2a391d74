//! Definitions and lambdas, as other languages write them.

use std::ops::Range;

use super::idea::{Idea, fact, guess};
use super::repairs::is_misspelling;
use super::site::{Habit, Reach, Site};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected, Opening};
use crate::program::hints::hint::hint;

const FUNCTION_WORDS: [&str; 8] =
    ["def", "function", "func", "fn", "letrec", "define", "int", "boolean"];

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&[":lang k⏎fun f with x = x => k has no `fun`"], |at| {
        fact(at.is_foreign(&["fun"]) && at.here == 0, at.lacks("`fun`; `:help syntax` shows how it defines functions"))
    }),
    hint(&["function | Nil -> 0 | h :: t -> h => Try `lambda l. match l with | Nil -> 0 | h :: t -> h end`"], |at| {
        let has_arms = at.has(at.here + 1, Bar) || (["Nil", "["].contains(&at.spelt(at.here + 1)) || at.has(at.here + 1, Int)) && at.next(at.here, &["->"]).is_some();
        fact(at.is_plus() && at.is_foreign(&["function"]) && has_arms, "λ+ has no `function`; write `lambda l. match l with … end`")?
            .by(|| (0..at.tokens.len()).all(|index| at.spelt(index) != "l").then(|| vec![at.put_word(at.here, "lambda l. match l with")]))
    }),
    hint(&["fun swap with (a, b) = (b, a) => a pair is one parameter", "lambda (a, b). a + b => a pair is one parameter", "let swap (a, b) = (b, a) =/> Try"], |at| {
        let is_in_header = [Let, Fun, Lambda].iter().any(|&kind| at.opened_by(kind)) && !(at.opener_place()?..at.here).any(|index| at.is_header_end(index)) && !at.follows(&[Let]);
        // Straight after a name, these are the parentheses of Python and Java.
        let is_pattern = at.finds(&[OpenParen, Name, Comma, Name, CloseParen]) && !(at.follows(&[Name]) && at.touches(at.here));
        fact(at.is_plus() && is_in_header && is_pattern, "parameters have no parentheses, as in `fun f with a, b = …` and `lambda a, b. …`; a pair is one parameter `p`, with the parts `p.1` and `p.2`")
    }),
    hint(&["fun x y -> x => Try `lambda x, y. x`", "fn x => x => Try `lambda x. x`", "function (x) { return x } => Try `lambda x. x`", "\\x y -> x => Try `\\x, y. x`"], |at| {
        let start = if at.is_foreign(&["fn", "function", "func"]) { at.here } else { at.opener_place().filter(|_| at.opened_by(Fun) || at.opened_by(Lambda))? };
        let Header { parameters, end } = Header::at(at, start + 1).filter(|header| !header.parameters.is_empty() && header.end >= at.here)?;
        let is_lambda = at.has(start, Lambda);
        let is_anonymous = ["->", "=>", "→", "."].contains(&at.spelt(end)) && (is_lambda || at.next(start, &["with"]).is_none_or(|with| with > end)) && (!at.has(start + 2, OpenParen) || !at.touches(start + 2));
        let has_block = at.has(start + 1, OpenParen) && at.has(end, OpenBrace);
        let words = match at.spelt(end) {
            _ if !is_lambda => format!("an anonymous function is `lambda {}. …`; `fun` defines a named one", parameters.join(", ")),
            "." if at.finds(&[OpenParen]) => "a lambda's parameters have no parentheses around them".into(),
            "." => format!("parameters are separated by commas: `{}`", parameters.join(", ")),
            other => format!("a dot comes after a lambda's parameters; write `.` in place of `{other}`"),
        };
        let keyword = if is_lambda && at.spelt(start) != "lambda" { at.spelt(start) } else { "lambda " };
        let header = if at.is_plus() { format!("{keyword}{}.", parameters.join(", ")) } else { parameters.iter().map(|name| format!("{keyword}{name}.")).collect::<Vec<_>>().join(" ") };
        let is_known = (is_anonymous || has_block || (is_lambda && at.has(end, Equal))) && (at.is_plus() || at.spelt(end) != ".");
        fact(is_known, words)?.by(|| with_header(at, start..end, header))
    }),
    hint(&["lambda x: x + 1 => Try `lambda x. x + 1`", "lambda x, y: (x, y) => `.` in place of `:`", "lambda n: Int f n =/> in place of `:`"], |at| {
        let start = at.opener_place().or(at.tokens[..at.here].iter().rposition(|token| token.kind == Lambda)).and_then(|open| (0..=open).rev().find(|&index| at.has(index, Lambda)))?;
        let colon = Header::at(at, start + 1)?.end;
        let has_no_dot = at.next(colon, &["."]).is_none_or(|dot| at.touches(dot + 1) || at.next(colon, &["lambda"]).is_some_and(|inner| inner < dot));
        fact(at.has(colon, Colon) && colon < at.here && has_no_dot && !super::types::is_type_like(&Site { here: colon + 1, ..*at }), "a dot comes after a lambda's parameters; write `.` in place of `:`")?.by_edit(at.put_word(colon, "."))
    }),
    hint(&["x => x + 1 => Try `lambda x. x + 1`", "f ((a, b) => a) => Try `f (lambda a, b. a)`"], |at| {
        let is_arrow = at.is(&["=>", "->", "↦"]) && !at.opened_by(Match) && at.expected.is_some_and(|expected| matches!(expected, Expected::Continuation | Expected::Closer(_)));
        let start = at.left(at.here, Reach::Whole).filter(|_| is_arrow && at.next(0, &["::"]).is_none_or(|mark| mark > at.here))?.start;
        let Header { parameters, .. } = Header::at(at, start).filter(|header| header.end == at.here && !header.parameters.is_empty())?;
        guess(at.is_plus(), format!("an anonymous function is `lambda {}. …`", parameters.join(", ")))?.by(|| with_header(at, start..at.here, format!("lambda {}.", parameters.join(", "))))
    }),
    hint(&["let rec f = lambda n. f n => Try `let f = fix f is lambda n. f n`"], |at| {
        let (start, name) = (at.opener_place()?, at.opener_place()? + 2);
        let is_plain = at.has(start + 1, Rec) && at.has(name, Name) && at.has(name + 1, Equal) && at.here <= name + 1;
        fact(at.is_plus() && is_plain, "a recursive function is `fun rec f with x = …`, or `let f = fix f is …`")?.by_edit(at.put(start..name + 2, format!("let {0} = fix {0} is", at.spelt(name))))
    }),
    hint(&["fun f x: Int, y: Int = x + y => Try `fun f with x: Int, y: Int = x + y`"], |at| {
        let is_annotated = at.finds(&[Name, Colon]) && super::types::is_type_like(&Site { here: at.here + 2, ..*at });
        fact(at.opened_by(Fun) && at.allows(With) && is_annotated, "`with` comes before the parameters")?.by_edit(at.insert(at.here, " with"))
    }),
    hint(&[
        "let rec f n = n => Try `fun rec f with n = n`", "let f x y = x => Try `fun f with x, y = x`", "fun f x = x => `with` comes before",
        "def f(x, y): return f y x => Try `fun rec f with x, y = f y x`", "function f(x) { return x; } => Try `fun f with x = x`",
        "fun area width h = width * h => Try `fun area with width, h = width * h`",
        "fun f with x y = x => separated by commas", "rec fun f with x = x => Try `fun rec f with x = x`", "fun f with x -> x => `=` in place of `->`",
        "fun f with n:⏎  if n < 0 then 0 else n => `=` in place of `:`", "fun f with x, = x =/> Hint", "fun f with , y = x =/> Hint", "fun rec f with = f x =/> `let`",
        "fun f with (g: Int -> Int), x: Int = g x => Try `fun f with g: Int -> Int, x: Int = g x`",
        "fun f with x: Int y: Int = x => Try `fun f with x: Int, y: Int = x`", "fun f with p p.1 + p.2 =/> commas", "int sq(int x) { return x * x; } => Try `fun sq with x = x * x`", "void f(long x) { return x; } =/> Try",
    ], definition),
    hint(&["var x = 3 => Try `let x = 3`", "int x = 3 => Try `let x = 3`", "var list = 3 => Try `let list = 3`"], |at| {
        let is_declared = at.is_foreign(&["var", "val", "const", "int", "def", "define", "auto"]) && at.has(at.here + 1, Name) && [Equal, Colon].iter().any(|&kind| at.has(at.here + 2, kind));
        let is_in_type = at.follows(&[Colon]) || at.follows(&[Arrow]) || at.follows(&[Star]);
        fact(is_declared && !is_in_type, "a name is defined as `let x = …`")?.by_edit(at.put_word(at.here, "let"))
    }),
    hint(&["x * x where x = 2 => Try `let x = 2 in x * x`"], |at| {
        let is_clause = at.is_foreign(&["where"]) && at.follows_operand() && at.next(at.here, &["="]).is_some();
        fact(is_clause, at.lacks("`where`; a local definition comes first, as in `let x = … in …`"))?.by(|| {
            let start = (0..at.here).find(|&index| at.is_header_end(index)).filter(|_| !at.has(0, Lambda)).map_or(0, |equal| equal + 1);
            let end = at.far_end(at.here + 1);
            Some(vec![at.put(start..end, format!("let {} in {}", at.source(at.here + 1..end), at.source(start..at.here)))])
        })
    }),
    hint(&["f x | x < 0 = 0 => no guards"], |at| {
        let is_equation = at.here > 1 && (0..at.here).all(|index| at.has(index, Name) || at.has(index, Let));
        fact(at.finds(&[Bar]) && is_equation && at.next(at.here, &["="]).is_some(), at.lacks("guards; write `fun f with x = if … then … else …`"))
    }),
    hint(&["fun rec with x = x => needs a name"], |at| {
        fact(at.finds(&[With]) && at.wants(&Expected::Name) && at.opened_by(Fun), "the function needs a name before `with`; one without a name is `lambda x. …`")
    }),
    hint(&["let end = 1 => `end` is a keyword"], |at| {
        let (word, is_keyword) = (at.word(), at.tokens.get(at.here)?.kind.is_keyword() && at.word().len() > 1 && at.word().is_ascii());
        let is_named = [Equal, Comma, Dot, With, Colon, Arrow, DoubleColon].iter().any(|&kind| at.has(at.here + 1, kind));
        fact(at.wants(&Expected::Name) && is_keyword && is_named && !at.tokens[at.here].kind.is_leaf(), format!("`{word}` is a keyword, so it cannot be a name; `{word}'` or `{word}_` can"))
    }),
    hint(&["let my-list = 1 => letters, digits", "let 2x = 1 => starts with a letter"], |at| {
        let is_in_name = at.follows(&[Name]) && at.is(&["-", "?", "!"]) && at.touches(at.here) && (at.allows(Equal) || at.allows(With));
        let is_digit_first = at.wants(&Expected::Name) && at.finds(&[Int, Name]) && at.touches(at.here + 1);
        fact(is_in_name || is_digit_first, "a name starts with a letter or `_`, and has only letters, digits, `_` and `'`")
    }),
    hint(&["fun f with 0 = 1 => only names"], |at| {
        let is_pattern = at.is(&["Nil", "[", "true", "false"]) || at.finds(&[Int]) || at.finds(&[OpenParen, Name, DoubleColon]);
        fact(at.wants(&Expected::Name) && is_pattern && !at.opened_by(Match) && (at.follows(&[With]) || at.follows(&[Comma]) || at.follows(&[Lambda])), "parameters are only names; tell the cases apart in the body, with `if` or `match`")
    }),
    hint(&[":lang k⏎letrec f x y = x in f 1 2 => Try `letrec f x = lambda y. x in f 1 2`"], |at| {
        let equal = (at.here..).find(|&index| !at.has(index, Name)).filter(|&index| index > at.here && at.has(index, Equal))?;
        let lambdas: String = (at.here..equal).map(|index| format!(" lambda {}.", at.spelt(index))).collect();
        fact(at.opener_place().is_some_and(|start| at.spelt(start) == "letrec" && start + 3 == at.here), "`letrec` takes one parameter; the others are lambdas")?.by_edit(at.put(at.here..equal + 1, format!("={lambdas}")))
    }),
    hint(&[":lang typed⏎(fix f is lambda n: Int. f n) 3 => Try `(fix (lambda f. lambda n: Int. f n)) 3`", ":lang untyped⏎fix f is lambda n. f n => Try `fix (lambda f. lambda n. f n)`"], |at| {
        let start = (0..=at.here).rfind(|&index| at.spelt(index) == "fix" && at.has(index + 1, Name) && at.spelt(index + 2) == "is")?;
        let end = at.far_end(start + 3);
        fact(!at.is_plus() && at.language.keywords().any(|(keyword, _)| keyword == "fix") && at.here <= end, "here `fix` takes a function: `fix (lambda f. …)`")?
            .by_edit(at.put(start + 1..end, format!("(lambda {}. {})", at.spelt(start + 1), at.source(start + 3..end))))
    }),
    hint(&[":lang k⏎lambda x y . x => nest them"], |at| {
        fact(!at.is_plus() && at.opened_by(Lambda) && at.allows(Dot) && (at.finds(&[Name]) || at.finds(&[Comma])), "a lambda has one parameter here; nest them, as in `lambda x. lambda y. …`")
    }),
    hint(&["f lambda x. x => Try `f (lambda x. x)`", "lambda m if m then 1 else 2 =/> parentheses", "fold lambda a, m. a + m 0 l =/> Try"], |at| {
        let reaches_right = matches!(at.language.opening(at.tokens.get(at.here)?.kind)?, Opening::Prefix | Opening::Word(_));
        // It may end before any of the last few arguments.
        let ends = (at.here + 2..=at.far_end(at.here)).rev().take(3);
        // Before any other word, what is missing may as well be an `in` or a `then`.
        let is_plain = at.finds(&[Lambda]) && at.wants(&Expected::Continuation) && at.has(at.left(at.here, Reach::Call)?.start, Name);
        let words = format!("an argument that starts with `{}` needs parentheses around it", at.word());
        let applies = reaches_right && at.follows_operand() && !at.starts_line(at.here);
        (if is_plain { fact(applies, words) } else { guess(applies, words) })?
            .by_just_one(ends.map(|end| at.put(at.here..end, format!("({})", at.source(at.here..end)))))
    }),
];

/// Parameters in any style: with spaces, commas, parentheses or `with`.
struct Header {
    /// Each with its annotation.
    parameters: Vec<String>,
    /// The first token that is no part of them.
    end: usize,
}

impl Header {
    fn at(at: &Site, start: usize) -> Option<Header> {
        let (mut parameters, mut annotation_end) = (Vec::new(), start);
        for index in at.outside_brackets(start) {
            let is_after_with = || (start..index).any(|before| at.has(before, With));
            match at.tokens[index].kind {
                _ if index < annotation_end => {}
                // After `with`, a type is its parameter's, and not the result's.
                Name if at.has(index + 1, Colon)
                    && is_after_with()
                    && super::types::is_type_like(&Site { here: index + 2, ..*at }) =>
                {
                    let is_next = |&end: &usize| {
                        [",", "="].contains(&at.spelt(end))
                            || (at.has(end, Name) && at.has(end + 1, Colon))
                    };
                    annotation_end = at.outside_brackets(index + 2).find(is_next)?;
                    parameters.push(at.source(index..annotation_end).into());
                }
                Name => parameters.push(at.spelt(index).into()),
                With => {}
                // Anywhere but between two parameters, it is more likely that one is missing.
                Comma
                    if !parameters.is_empty()
                        && (at.has(index + 1, Name) || at.has(index + 1, OpenParen)) => {}
                OpenParen => {
                    // Java puts a type before each name.
                    let untyped = |item: Range<usize>| {
                        item.start
                            + usize::from(
                                item.len() == 2
                                    && ["int", "boolean"].contains(&at.spelt(item.start)),
                            )..item.end
                    };
                    let items: Vec<_> = at.items(index)?.into_iter().map(untyped).collect();
                    let is_parameter = |item: &Range<usize>| {
                        at.has(item.start, Name)
                            && (item.len() == 1 || at.has(item.start + 1, Colon))
                    };
                    items.iter().all(is_parameter).then_some(())?;
                    parameters.extend(items.into_iter().map(|item| at.source(item).into()));
                }
                _ => return Some(Header { parameters, end: index }),
            }
        }
        None
    }
}

/// Puts `header` in place of `old` and the token after it. If that opens a block, its braces go.
fn with_header(at: &Site, old: Range<usize>, header: String) -> Option<Vec<Edit>> {
    let last = old.end
        + usize::from(
            !at.has(old.end, OpenBrace)
                && at.has(old.end + 1, OpenBrace)
                && at
                    .items(old.end + 1)
                    .is_some_and(|items| items.len() != 2 || at.spelt(items[0].end) == ";"),
        );
    let space = if at.touches(last + 1) { " " } else { "" };
    let closer = at
        .partner(last)
        .filter(|_| at.has(last, OpenBrace))
        .map(|close| Edit::replace(at.span(close..close).to(at.tokens[close].span), ""));
    Some([at.put(old.start..last + 1, header + space)].into_iter().chain(closer).collect())
}

fn definition(at: &Site) -> Option<Idea> {
    let start = match at.is_foreign(&FUNCTION_WORDS)
        || (at.finds(&[Rec]) && !at.follows(&[Let]) && at.opener.is_none())
    {
        true => at.here,
        false => at.opener_place().filter(|_| at.opened_by(Let) || at.opened_by(Fun))?,
    };
    let name = (start + 1..)
        .find(|&index| ![Rec, Fun, Let].iter().any(|&kind| at.has(index, kind)))
        .filter(|&name| at.has(name, Name))?;
    let rec_after = usize::from(at.has(name + 1, Rec));
    let Header { parameters, mut end } = Header::at(at, name + 1 + rec_after).filter(|header| {
        // After Python's colon, the body is taken for a type.
        let is_body =
            at.has(header.end, Colon) && header.end + 1 == at.here && at.starts_line(at.here);
        header.end >= at.here || is_body
    })?;
    // In `fun res f with x` and `fun f wiht x`, the words up to `with` are no parameters.
    // A word that the body uses, such as `width`, is one.
    let is_with = |index| {
        (at.has(index, With) && index > name + 1 + rec_after)
            || (is_misspelling(at.spelt(index), "with")
                && !(end..at.tokens.len()).any(|used| at.spelt(used) == at.spelt(index))
                && index + 1 < end
                && !at.has(name + 1, With))
    };
    if at.has(start, Fun) && (name + 1..end).any(is_with) {
        return None;
    }
    let mut result = String::new();
    // The type of the result, as OCaml, Python or TypeScript give it.
    if let Some(body) = at.next(end + 1, &["=", ":", "{"]).filter(|_| {
        ["->", ":"].contains(&at.spelt(end))
            && super::types::is_type_like(&Site { here: end + 1, ..*at })
    }) {
        (result, end) = (format!(": {}", at.source(end + 1..body)), body);
    }
    let has_rec = rec_after == 1
        || at.spelt(start) == "letrec"
        || (start..name).any(|index| at.has(index, Rec));
    let is_recursive =
        has_rec || (end..at.far_end(end + 1)).any(|index| at.spelt(index) == at.spelt(name));
    let is_bare = parameters.is_empty();
    let header = format!(
        "fun {}{}{result} with {} =",
        if is_recursive { "rec " } else { "" },
        at.spelt(name),
        if is_bare { "_".into() } else { parameters.join(", ") }
    );
    let words = match at.spelt(start) {
        _ if is_bare && !at.has(name + 1, OpenParen) => {
            return fact(
                at.has(start, Fun) && at.has(end, Equal) && !at.has(name + 1, With),
                "`fun` needs `with` and a parameter; a name without any is defined by `let`",
            )?
            .by_edit(at.put(start..end, format!("let {}", at.spelt(name))));
        }
        _ if is_bare => format!("every function has a parameter: `{header} …`"),
        "let" if has_rec => format!("λ+ has no `let rec`; a recursive function is `{header} …`"),
        "let" => format!("`let` takes no parameters; a function is `{header} …`"),
        "fun" if rec_after == 0 && !at.has(name + 1, With) => {
            format!("`with` comes before the parameters: `{header} …`")
        }
        "fun" if at.here >= end => {
            format!("a function is `{header} …`; write `=` in place of `{}`", at.spelt(end))
        }
        "fun" if rec_after == 0 => format!(
            "parameters are separated by commas, with no parentheses: `{}`",
            parameters.join(", ")
        ),
        _ => format!("a function is defined as `{header} …`"),
    };
    let is_header = if at.has(start, Let) {
        at.has(end, Equal) && !at.has(name + 1, Comma)
    } else {
        ["=", ":", "{", "->", "=>", ".", ":="].contains(&at.spelt(end))
            && !(at.has(end, Dot) && at.touches(end + 1))
    };
    fact(at.is_plus() && is_header, words)?.by(|| with_header(at, start..end, header))
}
