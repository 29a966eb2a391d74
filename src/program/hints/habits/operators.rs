//! Operators that other languages have.

use super::idea::{fact, guess};
use super::site::{Habit, Reach, Site};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected, Language};
use crate::language::term::Span;
use crate::program::hints::hint::hint;

#[rustfmt::skip]
pub const HINTS: &[Habit] = &[
    hint(&[":lang typed⏎1 < 2 => with `=` alone", ":lang k⏎1 < 2 => with `<=` alone"], |at| {
        let only = match at.language {
            Language::Typed if at.is(&["<", ">", "<=", ">="]) => "=",
            Language::K if at.is(&["=", "==", "<", ">", ">="]) && at.follows_operand() && !at.allows(Equal) => "<=",
            _ => return None,
        };
        fact(true, format!("{} compares with `{only}` alone", at.language.title()))
    }),
    hint(&["1 <> 2 => `if 1 = 2 then false else true`", "1 != 2 => swap the branches", "1 /= 2 => not equal"], |at| {
        let symbol = at.any_symbol(&["!==", "!=", "<>", "/=", "≠", "~="])?;
        fact(at.has_operator(Equal), at.lacks("\"not equal\"; test with `=` and swap the branches"))?
            .by(|| at.infix(symbol, Reach::Comparison, |a, b| format!("if {} = {} then false else true", at.source(a), at.source(b))))
    }),
    hint(&["l == [] => test a list with"], |at| {
        let is_empty = ["Nil", "nil", "null", "None", "["].contains(&at.spelt(at.any_symbol(&["===", "=="])?.end));
        fact(at.is_plus() && is_empty, "equality is a single `=`, and is for integers only; test a list with `match l with | Nil -> … | h :: t -> … end`")
    }),
    hint(&["1 == 1 => Try `1 = 1`", "1 === 1 => a single `=`"], |at| {
        let symbol = at.any_symbol(&["===", "=="])?;
        let words = if at.allows(Equal) { "a definition is written with a single `=`" } else { "equality is written with a single `=`" };
        fact(at.has_operator(Equal), words)?.by_edit(at.put(symbol, "="))
    }),
    hint(&["let x := 1 => Try `let x = 1`", "x <- 1 => Try `let x = 1`"], |at| {
        let symbol = at.any_symbol(&[":=", "<-"])?;
        let idea = fact(true, "a definition is written `let x = …`, with a plain `=`, and nothing changes it afterwards")?;
        if symbol.start == 1 { idea.by_edit(at.put(0..symbol.end, format!("let {} =", at.spelt(0)))) } else { idea.by_edit(at.put(symbol, "=")) }
    }),
    hint(&["x += 1 => `let x = x + 1`", "x++ => never changes"], |at| {
        let steps = at.symbol("++").filter(|symbol| at.touches(symbol.start) && at.right(symbol.end, Reach::Call).is_none());
        at.any_symbol(&["+=", "-=", "*="]).or(steps)?;
        fact(true, "a variable never changes; `let x = x + 1` defines a new one, and a recursive call takes the place of a loop")
    }),
    hint(&["1 <= 2 => Try `1 < 2 + 1`"], |at| {
        let symbol = at.any_symbol(&["<=", "≤", "=<"])?;
        fact(at.has_operator(Less), at.lacks("`<=`; on integers, `a <= b` is `a < b + 1`"))?
            .by(|| Some(vec![at.insert(at.right(symbol.end, Reach::Comparison)?.end, " + 1"), at.put(symbol, "<")]))
    }),
    hint(&["1 >= 2 => Try `1 + 1 > 2`"], |at| {
        fact(at.is(&[">=", "≥"]) && at.has_operator(Greater), at.lacks("`>=`; on integers, `a >= b` is `a + 1 > b`"))?.by_edit(at.put_word(at.here, "+ 1 >"))
    }),
    hint(&["let a = 1 and b = 2 => Try `let a = 1 ;; let b = 2`", "let a = 1, b = 2 in a + b => `let a = 1 in let b = 2 in a + b`"], |at| {
        let is_joint = at.is_foreign(&["and"]) || at.finds(&[Comma]);
        let equal = (at.here + 1..).find(|&index| ![Name, With, Comma].iter().any(|&kind| at.has(index, kind)))?;
        let start = at.left(at.here, Reach::Whole)?.start.checked_sub(1)?;
        // After a comparison, as in `let c = a < 1 and b = 2`, it joins conditions.
        let is_condition = at.left(at.here, Reach::Comparison)?.start > start + 1 && at.is_header_end(start) && equal == at.here + 2;
        let is_in_definition = at.tokens[..at.here].iter().rfind(|token| token.kind.begins_definition() || matches!(token.kind, In | If | Else)).is_some_and(|token| token.kind != If && token.kind != In);
        let is_own = is_in_definition && (0..at.here).any(|index| at.is_header_end(index)) && at.has(0, Let) | at.has(0, Fun) && !is_condition && at.next(equal, &["then"]).is_none_or(|then| at.next(equal, &["if"]) < Some(then) && at.next(equal, &["if"]).is_some());
        fact(is_joint && is_own && at.has(at.here + 1, Name) && at.has(equal, Equal), format!("each definition has its own `let` or `fun`, and sees only those before it; `{}` does not join them", at.word()))?
            .by(|| (!at.has(1, Rec)).then(|| vec![at.put_word(at.here, if at.has(at.far_end(equal), In) { "in let" } else { ";; let" })]))
    }),
    hint(&["file fun rec e with n = o n⏎and o with n = e n => one inside the other"], |at| {
        let is_header = at.has(at.here + 1, Name) && at.next(at.here, &["with", "="]).is_some();
        fact(at.is_foreign(&["and"]) && at.here == 0 && is_header, "`and` does not join definitions, and each sees only those before it; if two functions call each other, define one inside the other")
    }),
    hint(&[":lang typed⏎true and true => Try `true && true`"], |at| {
        fact(at.language == Language::Typed && at.is_foreign(&["and", "or"]), "write `&&` for `and`, and `||` for `or`")?
            .by_edit(at.put_word(at.here, if at.is(&["and"]) { "&&" } else { "||" }))
    }),
    hint(&["1 < 2 && 2 < 3 => Try `if 1 < 2 then 2 < 3 else false`", "true and true => no `and` or `or`", "not true && false => Try `if (if true then false else true) then false else false`"], |at| {
        let is_and = (at.is(&["&&", "&", "∧"]) || at.is_foreign(&["and", "andalso"])) && writes_if(at);
        fact(is_and, format!("{}; write `if a then b else false`", at.lacks(&operator_name(at))))?
            .by(|| at.infix(at.here..at.here + 1, Reach::And, |a, b| format!("if {} then {} else false", at.source(a), at.source(b))))
    }),
    hint(&["true || false => Try `if true then true else false`", "or => no `and` or `or`", "if 1 = 0 | 1 = 1 then 2 else 3 => no `|`"], |at| {
        let is_or = (at.is(&["||", "∨"]) || (at.finds(&[Bar]) && at.allows(Then)) || at.is_foreign(&["or", "orelse"])) && writes_if(at);
        fact(is_or, format!("{}; write `if a then true else b`", at.lacks(&operator_name(at))))?
            .by(|| at.infix(at.here..at.here + 1, Reach::Or, |a, b| format!("if {} then true else {}", at.source(a), at.source(b))))
    }),
    hint(&[":lang untyped⏎not true => Try `~ true`"], |at| {
        fact(at.language == Language::Untyped && at.is_foreign(&["not"]), "negation is `~`")?.by_edit(at.put_word(at.here, "~"))
    }),
    hint(&["not (1 < 2) => Try `if (1 < 2) then false else true`", "if !(1 < 2) then 1 else 2 => no `!`"], |at| {
        let is_condition = at.follows(&[If]) || at.follows(&[If, OpenParen]) || ["(", "true", "false"].contains(&at.spelt(at.here + 1));
        let is_not = at.is_foreign(&["not"]) || (at.is(&["!", "~", "¬"]) && is_condition && !at.follows_operand());
        fact(is_not && writes_if(at), at.lacks(&format!("`{}`; write `if b then false else true`", at.word())))?.by(|| {
            let operand = at.right(at.here + 1, Reach::And)?;
            Some(vec![at.put_apart(at.here..operand.end, format!("if {} then false else true", at.source(operand)))])
        })
    }),
    hint(&["1 + 2 |> f => Try `f (1 + 2)`"], |at| {
        let symbol = at.symbol("|>")?;
        fact(true, at.lacks("`|>`; a function comes before its argument"))?.by(|| at.infix(symbol, Reach::Whole, |a, f| format!("{} {}", at.source(f), at.atom(a))))
    }),
    hint(&["f $ 1 + 2 => Try `f (1 + 2)`"], |at| {
        let symbol = at.any_symbol(&["$", "@@"]).filter(|symbol| at.ends_operand(symbol.start.wrapping_sub(1)) && !at.touches(symbol.end))?;
        fact(true, at.lacks(&format!("`{}`; put the argument in parentheses", at.source(symbol.clone()))))?
            .by(|| Some(vec![at.put(symbol.start..at.far_end(symbol.end), at.atom(symbol.end..at.far_end(symbol.end)))]))
    }),
    hint(&["f . g => Try `lambda x. f (g x)`"], |at| {
        let dot = at.wants(&Expected::Component).then(|| at.here - 1..at.here);
        let symbol = dot.or(at.any_symbol(&["∘", ">>", "<<"])).filter(|symbol| !at.touches(symbol.start) && !at.touches(symbol.end) && !at.is_header_end(symbol.start))?;
        let is_between = at.ends_operand(symbol.start.wrapping_sub(1)) && [Name, OpenParen].iter().any(|&kind| at.has(symbol.end, kind));
        let is_lambda = at.left(symbol.start, Reach::Call).is_some_and(|left| left.len() > 1 || at.spelt(left.start.wrapping_sub(1)) == ",");
        let x = ["x", "y", "arg"].into_iter().find(|name| (0..at.tokens.len()).all(|index| at.spelt(index) != *name))?;
        let is_forward = at.source(symbol.clone()) == ">>";
        fact(is_between && !is_lambda, at.lacks("operator that composes functions; write `lambda x. f (g x)`"))?.by(|| at.infix(symbol, Reach::Call, |f, g| {
            let (f, g) = if is_forward { (g, f) } else { (f, g) };
            format!("lambda {x}. {} ({} {x})", at.source(f), at.source(g))
        }))
    }),
    hint(&["2 ^ 3 => no power", "2 ** 3 => no power"], |at| fact(at.any_symbol(&["^", "**"]).is_some(), at.lacks("power operator; multiply, or write a recursive function"))),
    hint(&["fun div with a, b = a⏎3 `div` 2 => Try `div 3 2`"], |at| {
        let name = at.spelt(at.here + 1);
        fact(at.is(&["`"]) && at.spelt(at.here + 2) == "`" && ((at.is_defined)(name) || !["div", "mod"].contains(&name)), format!("a function comes before its arguments: `{name} a b`"))?
            .by(|| at.infix(at.here..at.here + 3, Reach::Call, |a, b| format!("{name} {} {}", at.atom(a), at.atom(b))))
    }),
    hint(&["4 / 2 => no division", "4 % 2 => or remainder", "3 mod 2 => no division"], |at| {
        let is_division = at.is(&["/", "%", "÷"]) || at.is_foreign(&["mod", "div", "rem"]) || (at.is(&["`"]) && ["mod", "div"].contains(&at.spelt(at.here + 1)));
        fact(is_division && !at.has_operator(Slash), at.lacks("division or remainder; define them by repeated subtraction"))
    }),
    hint(&["1 +. 2 => Try `1 + 2`"], |at| {
        let symbol = at.any_symbol(&["+.", "-.", "*."])?;
        fact(true, at.lacks("floating-point numbers, nor operators for them"))?.by_edit(at.put(symbol.start + 1..symbol.end, ""))
    }),
    hint(&["f (+) => `f (lambda a, b. a + b)`", "f (*) => `f (lambda a, b. a * b)`", "f (+ 1) => `f (lambda a. a + 1)`", "f (2 *) => `f (lambda a. 2 * a)`"], |at| {
        let (words, both) = ("an operator is not a value, but a `lambda` can use it", if at.is_plus() { "lambda a, b." } else { "lambda a. lambda b." });
        // To the lexer, this starts a comment.
        if let Some(rest) = at.text.get(at.tokens.get(at.here)?.span.start as usize..).filter(|rest| rest.starts_with("(*)")) {
            let start = (at.text.len() - rest.len()) as u32;
            return fact(true, words)?.by_edit(Edit::replace(Span { start, end: start + 3, ..at.tokens[at.here].span }, format!("({both} a * b)")));
        }
        let is_operator = |index| ["+", "-", "*", "<", ">", "=", "::"].contains(&at.spelt(index));
        let open = if at.finds(&[CloseParen]) { at.partner(at.here)? } else { at.back(1) };
        let inside = open + 1..at.partner(open).filter(|_| at.has(open, OpenParen))?;
        let function = match (is_operator(inside.start), is_operator(inside.end - 1)) {
            (true, true) => format!("{both} a {} b", at.source(inside.clone())),
            (true, _) if !at.is(&["-"]) => format!("lambda a. a {}", at.source(inside.clone())),
            (_, true) if inside.len() == 2 && at.ends_operand(open.wrapping_sub(1)) => format!("lambda a. {} a", at.source(inside.clone())),
            _ => return None,
        };
        guess(inside.clone().all(|index| at.spelt(index) != "a"), words)?.by_edit(at.put(inside, function))
    }),
    hint(&[":lang k⏎2 - 1 => `x + -1`"], |at| fact(at.is(&["-"]) && !at.has_operator(Minus), "k has no subtraction; add a negative literal, as in `x + -1`")),
    hint(&["2 * -x => Try `2 * (0 - x)`"], |at| {
        fact(at.wants(&Expected::Expression) && at.finds(&[Minus]), "`-` needs two operands, except in a literal such as `-5`; write `0 - x`")?.by(|| {
            let operand = at.right(at.here + 1, Reach::Call)?;
            Some(vec![at.put_apart(at.here..operand.end, format!("0 - {}", at.source(operand)))])
        })
    }),
];

/// Whether the language has `if … then … else`, and no operators on booleans.
fn writes_if(at: &Site) -> bool {
    matches!(at.language, Language::Plus | Language::K)
}

fn operator_name(at: &Site) -> String {
    if at.is(&["and", "or"]) { "`and` or `or`".into() } else { format!("`{}`", at.word()) }
}
