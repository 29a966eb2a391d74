//! Hints for slips that are good syntax, and so show only when a program runs or is type-checked.

use super::Scene;
use crate::outcome::Wanted;
use crate::render::closest;
use crate::syntax::Language;
use crate::term::{BinaryOp, Constructor, Kind, Name, Span, Term};

/// Enough about an offending value or type to choose a hint.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Integer,
    Boolean,
    Function,
    List,
    Pair,
    Other,
}

impl Scene<'_> {
    pub(super) fn unbound_hint(&self, name: &Name, span: Span) -> Option<String> {
        let language = self.dialect.language;
        let neighbours = self.neighbours(span);
        let defined = || self.definitions.iter().map(|definition| definition.binder.name());
        if neighbours.being_defined.contains(&name) {
            let is_argument = matches!(self.path_to(span)[..], [.., parent, _] if matches!(parent.kind(), Kind::App(_, argument) if argument.span() == span));
            return Some(
                recursion_hint(name, language)
                    + if is_argument { "; or is an `in` missing before it?" } else { "" },
            );
        }
        if defined().any(|other| other == name) {
            return Some(format!(
                "`{name}` was defined after this code, which sees only earlier definitions; enter this code again"
            ));
        }
        if let Some((keyword, _)) =
            language.keywords().find(|(keyword, _)| keyword.eq_ignore_ascii_case(name.as_str()))
        {
            return Some(format!("capitals matter: write `{keyword}`"));
        }
        let in_scope = neighbours.in_scope.iter().copied().chain(defined()).map(Name::as_str);
        let is_plus = language == Language::Plus;
        Some(match name.as_str() {
            "fst" | "snd" if is_plus && self.dialect.strict => {
                format!("`{name}` belongs to pairs, an extension that `--strict` leaves out")
            }
            "not" if is_plus => "λ+ has no `not`; write `if b then false else true`".into(),
            "help" | "quit" | "exit" => "commands start with a colon: `:help`, `:quit`".into(),
            "print" => "there is no `print`: the value of each expression is printed".into(),
            "head" | "tail" | "hd" | "tl" if is_plus => {
                "take a list apart with `match l with | Nil -> … | h :: t -> … end`".into()
            }
            "then" | "else" => "a conditional is `if c a b` here, with no `then` or `else`".into(),
            word => match (
                closest(word, in_scope.chain(language.keywords().map(|(keyword, _)| keyword))),
                &self.path_to(span)[..],
            ) {
                (Some(similar), _) => format!("did you mean `{similar}`?"),
                (None, [whole, _]) if matches!(whole.kind(), Kind::Binary(op, left, _) if op.symbol() == "=" && left.span() == span) =>
                {
                    format!("`=` alone compares; to define it, write `let {name} = …`")
                }
                _ => return None,
            },
        })
    }

    /// For an operand at `span` that should have been `wanted`.
    pub(super) fn operand_hint(&self, span: Span, wanted: Wanted, found: Sort) -> Option<String> {
        let path = self.path_to(span);
        let &[.., parent, operand] = &path[..] else { return None };
        let is_first = parent.kind().children()[0].id() == operand.id();
        let is_with_integer =
            parent.kind().children().iter().any(|child| matches!(child.kind(), Kind::Int(_)));
        let written = self.quote(span);
        let is_plus = self.dialect.language == Language::Plus;
        Some(match (parent.kind(), wanted, found) {
            (Kind::Binary(BinaryOp::Subtract, _, right), _, Sort::Function)
                if is_first && self.has_sign(right) =>
            {
                let number = self.quote(right.span());
                format!(
                    "`{written} -{number}` subtracts; to pass a negative number, write `{written} (-{number})`"
                )
            }
            (Kind::Binary(op, ..), _, Sort::List) if is_bare_cons(operand) && !is_first => {
                let op = op.symbol();
                format!("`::` binds tighter than `{op}` here, so `a {op} b :: l` means `a {op} (b :: l)`; write `(a {op} b) :: l`")
            }
            (Kind::Binary(op, ..), _, Sort::List) if is_bare_cons(operand) => {
                let op = op.symbol();
                format!(
                    "`::` binds tighter than `{op}`, so `x :: y {op} 1` means `(x :: y) {op} 1`; write `x :: (y {op} 1)`"
                )
            }
            (Kind::Binary(BinaryOp::IntEqual, ..), _, Sort::List) if !is_with_integer => {
                "`=` compares integers only; look at a list with `match`".into()
            }
            (Kind::Binary(BinaryOp::IntEqual, ..), _, Sort::Boolean) if !is_with_integer => {
                "`=` compares integers only; a boolean can be a condition as it is".into()
            }
            (Kind::Binary(BinaryOp::Less | BinaryOp::Greater, ..), _, Sort::Boolean)
                if matches!(operand.kind(), Kind::Binary(..)) =>
            {
                "comparisons do not chain; test them one after the other with `if`".into()
            }
            (Kind::If(..), Wanted::Boolean, Sort::Integer) => {
                let comparison = if self.dialect.language == Language::K { "<=" } else { "=" };
                format!(
                    "an integer is not a condition; compare it, as in `{written} {comparison} 0`"
                )
            }
            (Kind::App(_, argument), Wanted::Function, Sort::Boolean) if is_plus && ["and", "or"].contains(&self.quote(argument.span()).as_str()) => {
                "λ+ has no `and` or `or`; write `if a then b else false`, or `if a then true else b`".into()
            }
            (Kind::App(_, argument), Wanted::Function, _) if let Kind::Var(name) = argument.kind() && self.neighbours(span).being_defined.contains(&name) => {
                format!("this `{name}` is still part of its own definition; is an `in` missing before it?")
            }
            (Kind::MatchList { .. }, _, Sort::Integer | Sort::Boolean) => {
                "a list ends in `Nil`, and as an argument it needs parentheses: `f (1 :: 2 :: Nil)`".into()
            }
            (Kind::App(_, argument), Wanted::Function, _) if matches!(operand.kind(), Kind::App(..)) =>
            {
                format!(
                    "too many arguments? `{written}` is complete without `{}`",
                    self.quote(argument.span())
                )
            }
            (Kind::App(_, argument), Wanted::Function, Sort::Integer)
                if matches!(operand.kind(), Kind::Int(_)) =>
            {
                format!(
                    "two expressions side by side are a call; is an operator missing, as in `{written} * {}`?",
                    self.quote(argument.span())
                )
            }
            (_, Wanted::Pair, Sort::Integer)
                if is_plus && matches!(operand.kind(), Kind::Int(_)) =>
            {
                "λ+ has whole numbers only".into()
            }
            (_, Wanted::Integer | Wanted::List, Sort::Pair) => {
                "arguments are separated by spaces, as in `f a b`; `f (a, b)` passes one pair"
                    .into()
            }
            (_, _, Sort::Function) if wanted != Wanted::Function => {
                format!("too few arguments? `{written}` is a function that still waits for one")
            }
            _ => return None,
        })
    }

    /// For a program in which a line that was meant to stand alone became an argument.
    pub(super) fn run_on_hint(&self, places: impl IntoIterator<Item = Span>) -> Option<String> {
        let mut around = places.into_iter().flat_map(|span| self.path_to(span));
        let line = around.find_map(|term| {
            let Kind::App(function, argument) = term.kind() else { return None };
            let (span, source) = (argument.span(), self.sources.get(argument.span().source)?);
            let is_run_on = function.span().end < span.start
                && source.text.get(..span.start as usize)?.ends_with('\n');
            is_run_on.then(|| source.locate(span.start as usize).line)
        })?;
        Some(format!(
            "line {line} is read as an argument of the line before it; if they are two expressions, put `;;` between them"
        ))
    }

    /// Whether a `-` stands directly before `operand`, with a space before that.
    fn has_sign(&self, operand: &Term) -> bool {
        let span = operand.span();
        self.sources.slice(Span { start: 0, end: span.start, ..span }).ends_with(" -")
    }
}

pub(super) fn recursion_hint(name: &Name, language: Language) -> String {
    let form = match language {
        Language::Plus => format!("fun rec {name} with …"),
        Language::K => format!("letrec {name} x = …"),
        _ => format!("fix (lambda {name}. …)"),
    };
    format!("`{name}` cannot see itself unless it is recursive: write `{form}`")
}

fn is_bare_cons(term: &Term) -> bool {
    matches!(term.kind(), Kind::Build(Constructor::Cons, head, _) if head.span().start == term.span().start)
}
