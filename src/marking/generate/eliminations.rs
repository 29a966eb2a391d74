//! Generates the forms that get a value of some type by taking another apart, or by a call.

use super::build::{app, identity, int, lambda, named, node, var};
use super::types::Ty;
use super::{Generator, Level};
use crate::language::syntax::Language;
use crate::language::term::TypeOperator::Function;
use crate::language::term::{BinaryOp, Binder, Constructor, Kind, Side, Span, Term, UnaryOp};

impl Generator<'_> {
    /// A term of type `ty`, whose parts have the given `depth`. It is a `let` if the chosen form is
    /// not available.
    pub(super) fn eliminate(&mut self, ty: &Ty, depth: usize) -> Term {
        // Several forms need a second type, or one of two sides.
        let other = self.type_of_depth(1);
        let side = self.pick(&[Side::Left, Side::Right]);
        // Each number is one chance in 16. Those that no arm takes give a `let`.
        match self.below(16) {
            1 | 2 if self.reaches(Level::Lists) => {
                let condition = self.term(&Ty::Bool, depth);
                node(Kind::If(condition, self.term(ty, depth), self.term(ty, depth)))
            }
            3 | 4 => app(self.term(&Ty::function(&other, ty), depth), self.term(&other, depth)),
            5 | 6 => self.call(ty, depth),
            7 if self.reaches(Level::Lists) => self.countdown(ty, depth),
            8 if self.reaches(Level::Lists) => self.fixed_point(ty, depth),
            9 | 10 if self.has_lists() && self.language == Language::Untyped => {
                self.head_or_tail(ty, side, depth)
            }
            9 | 10 if self.has_lists() => self.match_list(ty, &other, depth),
            11 if self.has_pairs() => {
                let pair = match side {
                    Side::Left => Ty::product(ty, &other),
                    Side::Right => Ty::product(&other, ty),
                };
                self.unary(UnaryOp::Project(side), &pair, depth)
            }
            12 if self.has_pairs() => self.match_sum(ty, &other, depth),
            13 if self.language == Language::Plus && self.is_unrestricted() => {
                if self.one_in(12) {
                    self.unary(UnaryOp::Absurd, &other, depth)
                } else {
                    node(Kind::Annotated(self.term(ty, depth), ty.annotation()))
                }
            }
            14 if self.unrestricted_one_in(3) => self.capture_risk(ty, depth),
            _ => self.local_definition(ty, depth),
        }
    }

    /// `let x = e1 in e2`
    fn local_definition(&mut self, ty: &Ty, depth: usize) -> Term {
        let defined = self.type_of_depth(2);
        let x = self.binder(&defined);
        let value = self.term(&defined, depth);
        let body = self.term_under(&[(&x, &defined)], ty, depth);
        self.let_in(x, value, body)
    }

    fn let_in(&self, binder: Binder, value: Term, body: Term) -> Term {
        Term::let_in(self.language.let_form(), binder, value, body, Span::NOWHERE)
    }

    /// A term in which careless substitution captures a variable. A function that has `x` free is
    /// carried under a binder of `x`: `(lambda risky. lambda x. … risky …) (lambda y. x)`.
    fn capture_risk(&mut self, ty: &Ty, depth: usize) -> Term {
        let risky = named("risky");
        let x = self.plain_binder();
        let open_function = lambda(self.plain_binder(), var(&x));
        let (type_of_x, result) = match ty {
            Ty::Binary(Function, parameter, result) => (&**parameter, &**result),
            _ => (&Ty::Int, ty),
        };
        let wants_function = matches!(ty, Ty::Binary(Function, ..));

        // The body evaluates `risky`, or a call of it, and ignores the value.
        let rest = self.term_under(&[(&x, type_of_x)], result, depth);
        let ignored = if self.one_in(3) { app(var(&risky), int(0)) } else { var(&risky) };
        let body = app(lambda(named("_"), rest), ignored);

        if !wants_function && self.language == Language::Plus && self.one_in(2) {
            // One pattern binds both names. The tail is no list: it is the value that `x` gets.
            let list = node(Kind::Build(Constructor::Cons, open_function, int(1)));
            return node(Kind::MatchList {
                list,
                on_nil: int(0),
                pattern: [risky, x],
                on_cons: body,
            });
        }
        let mut inner = lambda(x, body);
        if !wants_function {
            inner = app(inner, int(1));
        }
        app(lambda(risky, inner), open_function)
    }

    /// A call of a function in scope, with as many arguments as lead to `ty`. If there is no such
    /// function, it is a call of a new one with two arguments.
    fn call(&mut self, ty: &Ty, depth: usize) -> Term {
        for variable in self.visible() {
            if let Some(parameters) = parameters_leading_to(ty, &variable.ty) {
                let mut call = var(&variable.binder);
                for parameter in parameters {
                    call = app(call, self.term(parameter, depth));
                }
                return call;
            }
        }
        let first = self.type_of_depth(1);
        let second = self.type_of_depth(0);
        let function = self.term(&Ty::function(&first, &Ty::function(&second, ty)), depth);
        let partial = app(function, self.term(&first, depth));
        app(partial, self.term(&second, 0))
    }

    /// `fix name is body`, as the language writes it.
    fn fix(&mut self, name: Binder, body: Term) -> Term {
        if matches!(self.language, Language::Plus | Language::K) {
            return node(Kind::Fix(name, body));
        }
        let mut function = lambda(name, body);
        // `fix` also takes a function that is only known when the program runs.
        if self.one_in(2) {
            function = app(identity(self.plain_binder()), function);
        }
        node(Kind::Unary(UnaryOp::Fix, function))
    }

    fn fixed_point(&mut self, ty: &Ty, depth: usize) -> Term {
        let name = self.binder(ty);
        // A student's program must end, so the body must not use `name`. For that it is given a
        // false type, unit, which such a program never asks for.
        let type_of_name = if self.is_unrestricted() { ty } else { &Ty::Unit };
        let body = self.term_under(&[(&name, type_of_name)], ty, depth);
        self.fix(name, body)
    }

    /// A recursion that ends: `(fix loop is lambda n. if n = 0 then … else … loop (n - 1)) 3`.
    fn countdown(&mut self, ty: &Ty, depth: usize) -> Term {
        let name = named("loop");
        let function = self.countdown_function(&name, ty, depth);
        let count = int(self.below(4) as i64);
        let recursive = if self.language == Language::K && self.one_in(2) {
            Term::letrec(&name, function, Span::NOWHERE)
        } else {
            self.fix(name.clone(), function)
        };
        // A `letrec` can only stand in a definition. A `fix` that stands in one prints as `fun rec`.
        if recursive.as_letrec().is_some() || self.one_in(2) {
            let call = app(var(&name), count);
            return self.let_in(name, recursive, call);
        }
        app(recursive, count)
    }

    /// `lambda n. if n = 0 then … else … name (n - 1)`
    fn countdown_function(&mut self, name: &Binder, ty: &Ty, depth: usize) -> Term {
        let n = named("n");
        let is_zero = Kind::Binary(self.comparison_with_zero(), var(&n), int(0));
        let predecessor = if self.language == Language::K {
            Kind::Binary(BinaryOp::Add, var(&n), int(-1))
        } else {
            Kind::Binary(BinaryOp::Subtract, var(&n), int(1))
        };

        let base = self.term_under(&[(&n, &Ty::Int)], ty, depth);
        let mut step = app(var(name), node(predecessor));
        let is_tail_call = self.one_in(3);
        if !is_tail_call {
            step = app(self.term_under(&[(&n, &Ty::Int)], &Ty::function(ty, ty), depth), step);
        }
        lambda(n, node(Kind::If(node(is_zero), base, step)))
    }

    /// The language's `=`, or `<=` in k, which has no `=`.
    fn comparison_with_zero(&self) -> BinaryOp {
        let equality = self.language.operators().iter().find(|op| op.symbol() == "=");
        equality.copied().unwrap_or(BinaryOp::AtMost)
    }

    /// `head e`, or `tail e` if `ty` is a list and `side` says so.
    fn head_or_tail(&mut self, ty: &Ty, side: Side, depth: usize) -> Term {
        // A shallow list would mostly be `nil`, on which both are stuck.
        let depth = depth + 1;
        let takes_tail = matches!(ty, Ty::List(_)) && side == Side::Right;
        if takes_tail {
            self.unary(UnaryOp::ListPart(Side::Right), ty, depth)
        } else {
            self.unary(UnaryOp::ListPart(Side::Left), &Ty::list(ty), depth)
        }
    }

    /// `match list with Nil -> on_nil | head :: tail -> on_cons end`
    fn match_list(&mut self, ty: &Ty, element: &Ty, depth: usize) -> Term {
        let list_type = Ty::list(element);
        let list = self.term(&list_type, depth);
        let on_nil = self.term(ty, depth);
        let head = self.plain_binder();
        let tail = self.plain_binder();
        // In `x :: x` the name is the head's, so the head is bound last.
        let on_cons = self.term_under(&[(&tail, &list_type), (&head, element)], ty, depth);
        node(Kind::MatchList { list, on_nil, pattern: [head, tail], on_cons })
    }

    /// `match sum with $1 left -> on_left | $2 right -> on_right end`, or `case sum f g`
    fn match_sum(&mut self, ty: &Ty, payload: &Ty, depth: usize) -> Term {
        let sum = self.term(&Ty::sum(payload, &Ty::Int), depth);
        if self.language == Language::Typed {
            let f = self.term(&Ty::function(payload, ty), depth);
            let g = self.term(&Ty::function(&Ty::Int, ty), depth);
            return node(Kind::Case(sum, f, g));
        }
        let left = self.plain_binder();
        let right = self.plain_binder();
        let on_left = self.term_under(&[(&left, payload)], ty, depth);
        let on_right = self.term_under(&[(&right, &Ty::Int)], ty, depth);
        node(Kind::MatchSum { sum, left, on_left, right, on_right })
    }
}

/// The types of the arguments, one or more, that take a value of type `function` to `wanted`.
fn parameters_leading_to<'a>(wanted: &Ty, function: &'a Ty) -> Option<Vec<&'a Ty>> {
    let mut parameters = Vec::new();
    let mut rest = function;
    while let Ty::Binary(Function, parameter, result) = rest {
        parameters.push(&**parameter);
        rest = result;
        if rest == wanted {
            return Some(parameters);
        }
    }
    None
}
