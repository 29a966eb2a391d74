//! Slips that are good syntax, and show as an operand of the wrong sort: in a run, or to the type
//! checker.

use super::hint::{Advice, Hint, first, hint, say, when};
use super::names::foreign_word;
use super::scene::Scene;
use super::shapes::WHOLE_NUMBERS;
use crate::language::outcome::Sort::{self, *};
use crate::language::syntax::Language;
use crate::language::term::{BinaryOp, Constructor, Kind, Name, Span, Term};

pub struct WrongOperand<'a> {
    scene: &'a Scene<'a>,
    operand: &'a Term,
    /// The construct that takes it.
    parent: &'a Kind,
    is_first: bool,
    /// Whether that construct is the whole of an expression that is run.
    is_outermost: bool,
    /// The operand, as a hint quotes it.
    written: String,
    wanted: Sort,
    found: Sort,
}

type OperandHint = Hint<fn(&WrongOperand) -> Option<Advice>>;
type LineHint = Hint<fn(&Term, &Scene) -> Option<Advice>>;

pub fn for_operand(span: Span, wanted: Sort, found: Sort, scene: &Scene) -> Option<Advice> {
    let path = scene.path_to(span);
    let &[.., parent, operand] = &path[..] else { return None };
    let wrong = WrongOperand {
        scene,
        operand,
        parent: parent.kind(),
        is_first: parent.kind().children()[0].id() == operand.id(),
        is_outermost: path.len() == 2 && scene.expression.is_some(),
        written: scene.quote(span),
        wanted,
        found,
    };
    first(HINTS, |recognise| recognise(&wrong))
}

/// `places` are where things went wrong.
pub fn for_run_on_line(places: &[Span], scene: &Scene) -> Option<Advice> {
    let mut around = places.iter().rev().take(2).flat_map(|&span| scene.path_to(span));
    around.find_map(|term| first(OF_LINES, |recognise| recognise(term, scene)))
}

#[rustfmt::skip]
pub const OF_LINES: &[LineHint] = &[
    hint(&["file 1 + 2⏎3 + 4 => line 2 is read as an argument"], |term, scene| {
        let (Kind::App(function, argument), sources) = (term.kind(), scene.analyser.sources) else { return None };
        let span = argument.span();
        (function.span().end < span.start && text_before(span, scene).ends_with('\n')).then(|| {
            say(format!("line {} is read as an argument of the line before it; if they are two expressions, put `;;` between them", sources.line(span)))
        })?
    }),
];

#[rustfmt::skip]
pub const HINTS: &[OperandHint] = &[
    hint(&["(lambda x, y. x) -1 => `(lambda x, y. x) (-1)`"], |at| {
        let Kind::Binary(BinaryOp::Subtract, _, right) = at.parent else { return None };
        let (written, number) = (&at.written, at.scene.quote(right.span()));
        let has_sign = text_before(right.span(), at.scene).ends_with(" -");
        when(at.found == Function && at.is_first && has_sign, format!("`{written} -{number}` subtracts; to pass a negative number, write `{written} (-{number})`"))
    }),
    hint(&[":set strict on⏎1 + 2 :: Nil => `(a + b) :: l`", "1 :: 2 + 3 => `x :: (y + 1)`"], |at| {
        let (Kind::Binary(op, ..), Kind::Build(Constructor::Cons, head, _)) = (at.parent, at.operand.kind()) else { return None };
        let (op, is_bare) = (op.symbol(), head.span().start == at.operand.span().start);
        when(at.found == List && is_bare, match at.is_first {
            true => format!("`::` binds tighter than `{op}`, so `x :: y {op} 1` means `(x :: y) {op} 1`; write `x :: (y {op} 1)`"),
            false => format!("`::` binds tighter than `{op}` here, so `a {op} b :: l` means `a {op} (b :: l)`; write `(a {op} b) :: l`"),
        })
    }),
    hint(&["let l = 1⏎l = Nil => `let l = …`"], |at| {
        let Kind::Binary(BinaryOp::IntEqual, left, _) = at.parent else { return None };
        let Kind::Var(name) = left.kind() else { return None };
        when(at.is_outermost && at.found != Boolean && !at.is_first, format!("`=` compares integers; to define a new `{name}`, write `let {name} = …`"))
    }),
    hint(&["Nil = Nil => with `match`"], |at| when(at.compares(List), "`=` compares integers only; look at a list with `match`")),
    hint(&["true = true => a condition as it is"], |at| when(at.compares(Boolean), "`=` compares integers only; a boolean can be a condition as it is")),
    hint(&["1 < 2 < 3 => do not chain"], |at| {
        let is_chain = matches!((at.parent, at.operand.kind()), (Kind::Binary(BinaryOp::Less | BinaryOp::Greater, ..), Kind::Binary(..)));
        when(is_chain && at.found == Boolean, "comparisons do not chain; test them one after the other with `if`")
    }),
    hint(&["if 1 then 2 else 3 => as in `1 = 0`"], |at| {
        let comparison = if at.scene.analyser.dialect.language == Language::K { "<=" } else { "=" };
        let is_condition = matches!(at.parent, Kind::If(..)) && (at.wanted, at.found) == (Boolean, Integer);
        when(is_condition, format!("an integer is not a condition; compare it, as in `{} {comparison} 0`", at.written))
    }),
    hint(&["3 mod 2 => no division", "fun div with a, b = a⏎3 div 2 => `div a b`"], |at| {
        let name = at.named_argument().filter(|name| ["and", "or", "mod", "div"].contains(&name.as_str()))?;
        let is_bound = at.scene.neighbours(at.argument()?.span()).in_scope.contains(&name) || at.scene.definitions.iter().any(|made| made.binder.name() == name);
        when(is_bound, format!("a function comes before its arguments: `{name} a b`")).or_else(|| foreign_word(name, at.scene.analyser.dialect))
    }),
    hint(&["let x = 1 x => is an `in` missing"], |at| {
        let name = at.named_argument()?;
        let is_being_defined = at.scene.neighbours(at.operand.span()).being_defined.iter().any(|around| around.binder.name() == name);
        when(is_being_defined, format!("this `{name}` is still part of its own definition; is an `in` missing before it?"))
    }),
    hint(&["match 1 with Nil -> 0 | h :: t -> 1 end => a list ends in `Nil`"], |at| {
        when(matches!((at.parent, at.found), (Kind::MatchList { .. }, Integer | Boolean)), "a list ends in `Nil`, as in `1 :: 2 :: Nil`")
    }),
    hint(&["(lambda x. true) 1 2 => too many arguments"], |at| {
        let extra = at.scene.quote(at.argument()?.span());
        when(matches!(at.operand.kind(), Kind::App(..)), format!("too many arguments? `{}` is complete without `{extra}`", at.written))
    }),
    hint(&["3.1 => whole numbers"], |at| {
        when(at.wanted == Pair && matches!(at.operand.kind(), Kind::Int(_)) && at.scene.analyser.dialect.language == Language::Plus, WHOLE_NUMBERS)
    }),
    hint(&["1 + (1, 2) => separated by spaces"], |at| {
        when(matches!((at.wanted, at.found), (Integer | List, Pair)), "arguments are separated by spaces, as in `f a b`; `f (a, b)` passes one pair")
    }),
    hint(&["2 + (lambda x, y. x + y) 1 => too few arguments"], |at| {
        when(at.found == Function && at.wanted != Function, format!("too few arguments? `{}` is a function that still waits for one", at.written))
    }),
];

impl WrongOperand<'_> {
    /// Whether `=` was given this sort of thing, and no literal integer beside it.
    fn compares(&self, sort: Sort) -> bool {
        let Kind::Binary(BinaryOp::IntEqual, left, right) = self.parent else { return false };
        self.found == sort && [left, right].iter().all(|side| !matches!(side.kind(), Kind::Int(_)))
    }

    /// What the operand is applied to, although it is no function.
    fn argument(&self) -> Option<&Term> {
        let Kind::App(_, argument) = self.parent else { return None };
        (self.wanted == Function).then_some(argument)
    }

    fn named_argument(&self) -> Option<&Name> {
        if let Kind::Var(name) = self.argument()?.kind() { Some(name) } else { None }
    }
}

fn text_before<'a>(span: Span, scene: &Scene<'a>) -> &'a str {
    scene.analyser.sources.slice(Span { start: 0, end: span.start, ..span })
}
