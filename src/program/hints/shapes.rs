//! Definitions, binders, lists and brackets that have the wrong shape.

use super::hint::{hint, say, when};
use super::matches::MISSING_END;
use super::site::{ErrorSite, SyntaxHint};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected, LinePosition, Opening};

pub const AT_FOR_CONS: &str =
    "to put an element in front of a list, write `::`; `@` is for type annotations";
pub const COLON_FOR_CONS: &str =
    "to put an element in front of a list, write `::`; a single `:` is for type annotations";
pub const WHOLE_NUMBERS: &str = "λ+ has whole numbers only";

/// These leave no doubt.
#[rustfmt::skip]
pub const OF_DEFINITIONS: &[SyntaxHint] = &[
    hint(&["let rec f n = n => `fun rec f with n = …`"], |at| {
        let form = header("fun rec", &at.leading_names(at.rest.iter().skip(1)))?;
        when(at.follows(&[Let]) && at.finds(&[Rec]), format!("λ+ has no `let rec`; a recursive function is {form}"))
    }),
    hint(&["let f x y = x => `fun f with x, y = …`"], |at| {
        let has_parameters = at.follows(&[Let, Name]) && matches!(at.rest.first()?.kind, Name | With | OpenParen);
        when(at.is_plus() && has_parameters, format!("`let` takes no parameters; a function is {}", header("fun", &at.names_in_a_row())?))
    }),
    hint(&["fun x y -> x => `lambda x, y. …`"], |at| {
        when(at.follows(&[Fun, Name]) && at.after_names() == Some(Arrow), anonymous_function(&at.names_in_a_row()))
    }),
    hint(&["fun f x = x => `fun f with x = …`", "fun rec f x = x => `fun rec f with x = …`"], |at| {
        let keywords = if at.follows(&[Fun, Rec, Name]) { "fun rec" } else { at.follows(&[Fun, Name]).then_some("fun")? };
        when(at.rest.first()?.kind != Rec, format!("`with` comes before the parameters: {}", header(keywords, &at.names_in_a_row())?))
    }),
    hint(&["lambda x y z. x => `x, y, z`"], |at| {
        let is_among_parameters = at.expected.allows(Comma) && at.follows(&[Name]) && !at.follows(&[Colon, Name]);
        (at.is_plus() && is_among_parameters && at.finds(&[Name]) && matches!(at.after_names()?, Dot | Equal | Comma | Colon)).then(|| {
            let names = at.names_in_a_row();
            let all_but_last = at.before.last().into_iter().chain(at.rest).take(names.len() - 1);
            let commas = all_but_last.map(|name| Edit::replace(name.span.after(), ",")).collect();
            at.offer(commas, format!("parameters are separated by commas: `{}`", names.join(", ")))
        })
    }),
];

/// These are only likely, and are given where no repair works.
#[rustfmt::skip]
pub const HINTS: &[SyntaxHint] = &[
    hint(&["let end = 1 => `end` is a keyword"], |at| {
        let word = at.word();
        let is_keyword = at.rest.first()?.kind.is_keyword() && word.len() > 1 && word.is_ascii();
        when(*at.expected == Expected::Name && is_keyword, format!("`{word}` is a keyword, so it cannot be a name; `{word}'` or `{word}_` can"))
    }),
    hint(&["(1 @ 2 @ Nil) => write `::`"], |at| {
        when(wants_type(at) && (at.follows(&[At]) || at.follows(&[At, OpenParen])), AT_FOR_CONS)
    }),
    hint(&["1 : 2 : Nil => write `::`"], |at| {
        let has_nil = at.rest.iter().any(|token| token.kind == Nil);
        when(wants_type(at) && at.follows(&[Colon]) && !at.opened_by(Lambda) && !at.is_type_like() && has_nil, COLON_FOR_CONS)
    }),
    hint(&["lambda x: String. x => the types are"], |at| {
        when(wants_type(at), "the types are `Int`, `Bool`, `List[T]`, `()`, `!` and `'a`, joined by `*`, `+` and `->`")
    }),
    hint(&["3.14 => whole numbers"], |at| when(*at.expected == Expected::Component && at.follows(&[Int, Dot]), WHOLE_NUMBERS)),
    hint(&["p.3 => two components"], |at| when(*at.expected == Expected::Component, "`p.1` and `p.2` are the two components of a pair")),
    hint(&["[1, 2] => `1 :: 2 :: Nil`"], |at| {
        when(at.is_plus() && at.finds(&[OpenBracket]), "λ+ has no `[…]` lists; write `1 :: 2 :: Nil`, and `Nil` for the empty list")
    }),
    hint(&["(1, 2, 3) => nest pairs"], |at| {
        when(at.is_plus() && at.finds(&[Comma]) && at.expected.allows(CloseParen), "a pair has two components; nest pairs for more, as in `(a, (b, c))`")
    }),
    hint(&[":lang k⏎lambda x y . x => nest them"], |at| {
        when(wants_dot(at) && (at.finds(&[Name]) || at.finds(&[Comma])), "a lambda has one parameter here; nest them, as in `lambda x. lambda y. …`")
    }),
    hint(&["lambda x + 1 => a dot comes"], |at| when(wants_dot(at), "a dot comes after the parameters: `lambda x. …`")),
    hint(&["lambda (x, y). x => one at a time"], |at| {
        when(*at.expected == Expected::Name && at.finds(&[OpenParen]), "names are bound one at a time, with no parentheses around them")
    }),
    hint(&[":lang untyped⏎head cons 1 nil => each operand"], |at| {
        when(*at.expected == Expected::Atom && !at.rest.is_empty(), "each operand here is a name, a literal or an expression in parentheses")
    }),
    hint(&["- x => `0 - x`"], |at| {
        when(*at.expected == Expected::Expression && at.finds(&[Minus]), "`-` needs two operands, except in a literal such as `-5`; write `0 - x`")
    }),
    hint(&["f lambda x. x => starts with `lambda`"], |at| {
        let token = at.rest.first()?;
        let reaches_right = matches!(at.language.opening(token.kind)?, Opening::Prefix | Opening::Word(_));
        when(reaches_right && at.follows_operand() && token.position == LinePosition::Later, format!("an argument that starts with `{}` needs parentheses around it", at.word()))
    }),
    hint(&["1 in 2 => no `let` before it"], |at| when(is_complete(at) && at.finds(&[In]), "this `in` has no `let` before it")),
    hint(&["let x = 1 in x let y = 2 => write `in` before this"], |at| {
        let is_second_definition = at.rest.first()?.kind.begins_definition() && at.before.first()?.kind.begins_definition();
        when(is_complete(at) && is_second_definition, "write `in` before this to continue, or `;;` to end the definition")
    }),
    hint(&["1 + 2) => nothing is open"], |at| {
        when(is_complete(at) && at.rest.first()?.kind.is_closer() && !at.finds(&[Comma]), format!("nothing is open that `{}` could belong to", at.word()))
    }),
    hint(&["(f 1 + 2 => this `(` needs a `)`"], |at| {
        let closer = at.opener?.kind.closing_bracket().filter(|&closer| at.expected.allows(closer))?;
        say(format!("this `{}` needs a `{}`", at.spelt(&at.opener?), at.language.spelling(closer)))
    }),
    hint(&["1 + (let x = 1) => `let` needs `in`"], |at| {
        when(at.expected.allows(In), format!("inside an expression, `{}` needs `in` and then the expression that uses it", at.spelt(&at.opener?)))
    }),
    hint(&["if true else 1 => `if … then … else …`"], |at| when(at.opener.is_some() && at.expected.allows(Then), "write `if … then … else …`")),
    hint(&["if true then 1 => needs an `else`"], |at| {
        when(at.opener.is_some() && at.expected.allows(Else), "every `if` needs an `else`, because it must have a value either way")
    }),
    hint(&["match l with Nil -> 0 | h :: t -> f h + 1 => closes with `end`"], |at| {
        when(at.opener.is_some() && at.expected.allows(End) && !at.finds(&[End]), MISSING_END)
    }),
];

fn wants_type(at: &ErrorSite) -> bool {
    at.is_plus() && *at.expected == Expected::Type
}

fn wants_dot(at: &ErrorSite) -> bool {
    at.opened_by(Lambda) && at.expected.allows(Dot) && !at.rest.is_empty()
}

/// Whether what stands before the error is a whole phrase.
fn is_complete(at: &ErrorSite) -> bool {
    at.opener.is_none() && *at.expected == Expected::Continuation
}

/// The start of a definition. `names` are the function's, and then its parameters'.
pub fn header(keywords: &str, names: &[&str]) -> Option<String> {
    let (name, parameters) = names.split_first()?;
    let parameters = if parameters.is_empty() { "x".into() } else { parameters.join(", ") };
    Some(format!("`{keywords} {name} with {parameters} = …`"))
}

pub fn anonymous_function(parameters: &[&str]) -> String {
    format!(
        "an anonymous function is `lambda {}. …`; `fun` defines a named one",
        parameters.join(", ")
    )
}
