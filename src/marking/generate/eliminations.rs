//! The forms that get a value of some type by taking another apart, or by calling a function.

use std::rc::Rc;

use super::{Generator, Level, Ty, binary, int, node, var};
use crate::language::syntax::Language;
use crate::language::term::TypeOperator::{Function, Product, Sum};
use crate::language::term::{BinaryOp, Binder, Constructor, Kind, Name, Side, Span, Term, UnaryOp};

impl Generator<'_> {
    pub(super) fn eliminate(&mut self, ty: &Ty, depth: usize) -> Term {
        let (other, side) = (self.ty(1), self.pick(&[Side::Left, Side::Right]));
        match self.below(16) {
            1 | 2 if self.reaches(Level::Lists) => node(Kind::If(
                self.term(&Ty::Bool, depth),
                self.term(ty, depth),
                self.term(ty, depth),
            )),
            3 | 4 => node(Kind::App(
                self.term(&binary(Function, &other, ty), depth),
                self.term(&other, depth),
            )),
            5 | 6 => self.call(ty, depth),
            7 if self.reaches(Level::Lists) => self.countdown(ty, depth),
            8 if self.reaches(Level::Lists) => self.fixed_point(ty, depth),
            9 | 10 if self.has_lists() => self.list_part(ty, &other, side, depth),
            11 if self.has_pairs() => {
                let pair = binary(Product, side.pick(ty, &other), side.pick(&other, ty));
                node(Kind::Unary(UnaryOp::Project(side), self.term(&pair, depth)))
            }
            12 if self.has_pairs() => self.case(ty, &other, depth),
            13 if self.is(&[Language::Plus]) && self.level.is_none() => match self.one_in(12) {
                true => node(Kind::Unary(UnaryOp::Absurd, self.term(&other, depth))),
                false => node(Kind::Annotated(self.term(ty, depth), ty.annotation())),
            },
            14 if self.is_wild(3) => self.capture_risk(ty, depth),
            _ => {
                let defined = self.ty(2);
                let (binder, value) = (self.binder(&defined), self.term(&defined, depth));
                let body = self.under(&[(&binder, &defined)], ty, depth);
                self.let_in(binder, value, body)
            }
        }
    }

    fn let_in(&self, binder: Binder, value: Term, body: Term) -> Term {
        Term::let_in(self.language.let_form(), binder, value, body, Span::NOWHERE)
    }

    /// A function that mentions a name, carried under a binder of that same name:
    /// `(lambda risky. lambda x. … risky …) (lambda y. x)`.
    fn capture_risk(&mut self, ty: &Ty, depth: usize) -> Term {
        let (risky, shared) = (Binder::new(Name::new("risky"), None), self.plain_binder());
        let open = node(Kind::Lambda(self.plain_binder(), var(&shared)));
        let (bound, result) = match ty {
            Ty::Binary(Function, parameter, result) => (&**parameter, &**result),
            _ => (&Ty::Int, ty),
        };
        let rest = self.under(&[(&shared, bound)], result, depth);
        let used = if self.one_in(3) { node(Kind::App(var(&risky), int(0))) } else { var(&risky) };
        let body =
            node(Kind::App(node(Kind::Lambda(Binder::new(Name::new("_"), None), rest)), used));
        if result == ty && self.is(&[Language::Plus]) && self.one_in(2) {
            let list = node(Kind::Build(Constructor::Cons, open, int(1)));
            return node(Kind::MatchList {
                list,
                on_nil: int(0),
                pattern: [risky, shared],
                on_cons: body,
            });
        }
        let inner = node(Kind::Lambda(shared, body));
        let inner = if result == ty { node(Kind::App(inner, int(1))) } else { inner };
        node(Kind::App(node(Kind::Lambda(risky, inner)), open))
    }

    /// A named function with as many arguments as lead to `ty`, or else a curried one with two.
    fn call(&mut self, ty: &Ty, depth: usize) -> Term {
        for (binder, bound_type) in self.visible() {
            let (mut rest, mut parameters) = (bound_type, Vec::new());
            while let Ty::Binary(Function, parameter, result) = rest {
                parameters.push(parameter);
                rest = (*result).clone();
                if rest == *ty {
                    return parameters.iter().fold(var(&binder), |call, parameter| {
                        node(Kind::App(call, self.term(parameter, depth)))
                    });
                }
            }
        }
        let (first, second) = (self.ty(1), self.ty(0));
        let function = self.term(&binary(Function, &first, &binary(Function, &second, ty)), depth);
        node(Kind::App(node(Kind::App(function, self.term(&first, depth))), self.term(&second, 0)))
    }

    fn fix(&mut self, name: Binder, body: Term) -> Term {
        if self.is(&[Language::Plus, Language::K]) {
            return node(Kind::Fix(name, body));
        }
        let mut function = node(Kind::Lambda(name, body));
        // `fix` also takes a function that is only known when the program runs.
        if self.one_in(2) {
            let same = self.plain_binder();
            function = node(Kind::App(node(Kind::Lambda(same.clone(), var(&same))), function));
        }
        node(Kind::Unary(UnaryOp::Fix, function))
    }

    fn fixed_point(&mut self, ty: &Ty, depth: usize) -> Term {
        let name = self.binder(ty);
        // Nothing has the unit type at any level, so there the name only hides another.
        let assumed = if self.level.is_some() { &Ty::Unit } else { ty };
        let body = self.under(&[(&name, assumed)], ty, depth);
        self.fix(name, body)
    }

    /// A recursion that ends: `(fix loop is lambda n. if n is 0 then … else … loop (n - 1)) 3`.
    fn countdown(&mut self, ty: &Ty, depth: usize) -> Term {
        let [name, counter] = ["loop", "n"].map(|name| Binder::new(Name::new(name), None));
        let is_test = |op: &BinaryOp| matches!(op, BinaryOp::AtMost) || op.symbol() == "=";
        let test =
            self.language.operators().iter().copied().find(is_test).unwrap_or(BinaryOp::IntEqual);
        let base = self.under(&[(&counter, &Ty::Int)], ty, depth);
        let (op, change) =
            if self.is(&[Language::K]) { (BinaryOp::Add, -1) } else { (BinaryOp::Subtract, 1) };
        let mut step =
            node(Kind::App(var(&name), node(Kind::Binary(op, var(&counter), int(change)))));
        if !self.one_in(3) {
            step = node(Kind::App(
                self.under(&[(&counter, &Ty::Int)], &binary(Function, ty, ty), depth),
                step,
            ));
        }
        let body = node(Kind::If(node(Kind::Binary(test, var(&counter), int(0))), base, step));
        let (function, count) = (node(Kind::Lambda(counter, body)), int(self.below(4) as i64));
        let recursive = match self.is(&[Language::K]) && self.one_in(2) {
            true => Term::letrec(&name, function, Span::NOWHERE),
            false => self.fix(name.clone(), function),
        };
        // A `letrec` is always bound, and with a `let` a `fix` is written `fun rec`.
        if recursive.as_letrec().is_some() || self.one_in(2) {
            return self.let_in(name.clone(), recursive, node(Kind::App(var(&name), count)));
        }
        node(Kind::App(recursive, count))
    }

    fn list_part(&mut self, ty: &Ty, element: &Ty, side: Side, depth: usize) -> Term {
        if self.is(&[Language::Untyped]) {
            let side = if matches!(ty, Ty::List(_)) { side } else { Side::Left };
            let list = side.pick(Ty::List(Rc::new(ty.clone())), ty.clone());
            return node(Kind::Unary(UnaryOp::ListPart(side), self.term(&list, depth + 1)));
        }
        let list_type = Ty::List(Rc::new(element.clone()));
        let (list, on_nil) = (self.term(&list_type, depth), self.term(ty, depth));
        let pattern = [self.plain_binder(), self.plain_binder()];
        let on_cons = self.under(&[(&pattern[1], &list_type), (&pattern[0], element)], ty, depth);
        node(Kind::MatchList { list, on_nil, pattern, on_cons })
    }

    fn case(&mut self, ty: &Ty, payload: &Ty, depth: usize) -> Term {
        let sum = self.term(&binary(Sum, payload, &Ty::Int), depth);
        if self.is(&[Language::Typed]) {
            let [on_left, on_right] =
                [payload, &Ty::Int].map(|half| self.term(&binary(Function, half, ty), depth));
            return node(Kind::Case(sum, on_left, on_right));
        }
        let (left, right) = (self.plain_binder(), self.plain_binder());
        let (on_left, on_right) = (
            self.under(&[(&left, payload)], ty, depth),
            self.under(&[(&right, &Ty::Int)], ty, depth),
        );
        node(Kind::MatchSum { sum, left, on_left, right, on_right })
    }
}
