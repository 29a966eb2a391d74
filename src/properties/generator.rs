//! Random programs, decoded from a list of numbers so that proptest can shrink them.
//!
//! Programs are built to a type, since arbitrary ones get stuck at once. Now and then the
//! generator slips on purpose: a term of the wrong type, or a name that nothing binds.

use std::rc::Rc;

use crate::syntax::Language;
use crate::term::TypeOperator::{Function, Product, Sum};
use crate::term::{
    Annotation, BinaryOp, Binder, Constructor, Integer, Kind, Name, Side, Span, Term, TypeBuilder,
    TypeIndex, TypeNode, TypeOperator, UnaryOp,
};

/// So few that binders often shadow and capture. `x1` is what a renamed `x` would like to be.
pub const NAMES: [&str; 4] = ["x", "y", "z", "x1"];

#[derive(Clone, PartialEq)]
enum Ty {
    Int,
    Bool,
    Unit,
    List(Rc<Ty>),
    Binary(TypeOperator, Rc<Ty>, Rc<Ty>),
}

fn binary(operator: TypeOperator, left: &Ty, right: &Ty) -> Ty {
    Ty::Binary(operator, Rc::new(left.clone()), Rc::new(right.clone()))
}

impl Ty {
    fn annotation(&self) -> Annotation {
        fn add(ty: &Ty, builder: &mut TypeBuilder) -> TypeIndex {
            let node = match ty {
                Ty::Int => TypeNode::Int,
                Ty::Bool => TypeNode::Bool,
                Ty::Unit => TypeNode::Unit,
                Ty::List(element) => TypeNode::List(add(element, builder)),
                Ty::Binary(op, left, right) => {
                    TypeNode::Binary(*op, add(left, builder), add(right, builder))
                }
            };
            builder.push(node)
        }
        let mut builder = TypeBuilder::default();
        add(self, &mut builder);
        Annotation { ty: builder.finish(), span: Span::NOWHERE }
    }
}

fn node(kind: Kind) -> Term {
    Term::synthetic(kind)
}

fn var(binder: &Binder) -> Term {
    node(Kind::Var(binder.name().clone()))
}

fn int(value: i64) -> Term {
    node(Kind::Int(Integer::Small(value)))
}

pub fn program(language: Language, choices: &[u16]) -> Term {
    let mut generator = Generator { language, choices: choices.iter(), scope: Vec::new() };
    let (ty, depth) = (generator.ty(2), 2 + generator.below(4));
    generator.term(&ty, depth)
}

struct Generator<'a> {
    language: Language,
    choices: std::slice::Iter<'a, u16>,
    scope: Vec<(Binder, Ty)>,
}

impl Generator<'_> {
    /// When the numbers run out every choice is the first, which is always the simplest.
    fn below(&mut self, bound: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    fn is(&self, languages: &[Language]) -> bool {
        languages.contains(&self.language)
    }

    fn has_lists(&self) -> bool {
        self.is(&[Language::Plus, Language::Untyped])
    }

    /// Pairs, sums, unit and annotations come together.
    fn has_pairs(&self) -> bool {
        self.is(&[Language::Plus, Language::Typed])
    }

    fn ty(&mut self, depth: usize) -> Ty {
        match self.below(if depth == 0 { 3 } else { 10 }) {
            2 => Ty::Bool,
            3..=5 => binary(Function, &self.ty(depth - 1), &self.ty(depth - 1)),
            6 if self.has_lists() => Ty::List(Rc::new(self.ty(depth - 1))),
            7 if self.has_pairs() => binary(Product, &self.ty(depth - 1), &self.ty(depth - 1)),
            8 if self.has_pairs() => binary(Sum, &self.ty(depth - 1), &self.ty(depth - 1)),
            9 if self.has_pairs() => Ty::Unit,
            _ => Ty::Int,
        }
    }

    fn plain_binder(&mut self) -> Binder {
        Binder::new(Name::new(self.pick(&NAMES)), None)
    }

    fn binder(&mut self, ty: &Ty) -> Binder {
        let annotation = (self.has_pairs() && self.one_in(8)).then(|| ty.annotation());
        Binder::new(Name::new(self.pick(&NAMES)), annotation)
    }

    /// Of two binders with one name, the later counts.
    fn under(&mut self, binders: &[(&Binder, &Ty)], ty: &Ty, depth: usize) -> Term {
        let outer = self.scope.len();
        self.scope.extend(binders.iter().map(|&(binder, ty)| (binder.clone(), ty.clone())));
        let term = self.term(ty, depth);
        self.scope.truncate(outer);
        term
    }

    fn visible(&self) -> Vec<(Binder, Ty)> {
        let is_last = |index: usize| {
            self.scope[index + 1..]
                .iter()
                .all(|(later, _)| later.name() != self.scope[index].0.name())
        };
        (0..self.scope.len())
            .filter(|&index| is_last(index))
            .map(|index| self.scope[index].clone())
            .collect()
    }

    fn term(&mut self, ty: &Ty, depth: usize) -> Term {
        if self.one_in(if self.scope.is_empty() { 300 } else { 40 }) {
            return var(&self.plain_binder());
        }
        if self.one_in(150) {
            let other = self.ty(1);
            return self.term(&other, depth.saturating_sub(1));
        }
        let fitting: Vec<_> = self.visible().into_iter().filter(|(_, own)| own == ty).collect();
        if !fitting.is_empty() && self.below(4) < if depth == 0 { 3 } else { 1 } {
            return var(&self.pick(&fitting).0);
        }
        if depth == 0 || self.below(3) == 0 {
            self.introduce(ty, depth.saturating_sub(1), depth > 0)
        } else {
            self.eliminate(ty, depth - 1)
        }
    }

    fn integer(&mut self) -> Term {
        let small = Integer::Small(self.below(7) as i64 - 2);
        let base = if self.one_in(5) {
            self.pick(&[i64::MAX, i64::MIN, i32::MAX.into(), 1 << 32])
        } else {
            0
        };
        node(Kind::Int(Integer::Small(base).plus(&small)))
    }

    fn introduce(&mut self, ty: &Ty, depth: usize, may_compute: bool) -> Term {
        match ty {
            Ty::Int | Ty::Bool if may_compute => self.operator(ty, depth),
            Ty::Int => self.integer(),
            Ty::Bool => node(Kind::Bool(self.one_in(2))),
            Ty::Unit => node(Kind::Unit),
            Ty::List(element) if may_compute || self.one_in(2) => {
                let constructor = if self.is(&[Language::Plus]) {
                    Constructor::Cons
                } else {
                    Constructor::LazyCons
                };
                node(Kind::Build(constructor, self.term(element, depth), self.term(ty, depth)))
            }
            Ty::List(element) => node(Kind::Nil(
                (self.has_pairs() && self.one_in(4)).then(|| element.annotation().ty),
            )),
            Ty::Binary(Function, parameter, result) => {
                let binder = self.binder(parameter);
                node(Kind::Lambda(
                    binder.clone(),
                    self.under(&[(&binder, parameter)], result, depth),
                ))
            }
            Ty::Binary(Product, first, second) => {
                let constructor = if self.is(&[Language::Plus]) {
                    Constructor::LazyPair
                } else {
                    Constructor::Pair
                };
                node(Kind::Build(constructor, self.term(first, depth), self.term(second, depth)))
            }
            Ty::Binary(Sum, left, right) => {
                let side = self.pick(&[Side::Left, Side::Right]);
                node(Kind::Unary(UnaryOp::Inject(side), self.term(side.pick(left, right), depth)))
            }
        }
    }

    fn operator(&mut self, ty: &Ty, depth: usize) -> Term {
        use BinaryOp::*;
        match (ty, self.language, self.below(5)) {
            (Ty::Int, Language::Typed, 4) => {
                return node(Kind::Unary(UnaryOp::Negate, self.term(ty, depth)));
            }
            (Ty::Bool, Language::Typed | Language::Untyped, 4) => {
                return node(Kind::Unary(UnaryOp::Not, self.term(ty, depth)));
            }
            (Ty::Bool, Language::Untyped, 3) => {
                return node(Kind::Unary(
                    UnaryOp::IsNil,
                    self.term(&Ty::List(Rc::new(Ty::Int)), depth),
                ));
            }
            _ => {}
        }
        let fits = |op: &BinaryOp| op.is_arithmetic() == (*ty == Ty::Int);
        let op =
            self.pick(&self.language.operators().iter().copied().filter(fits).collect::<Vec<_>>());
        let operands = match op {
            And | Or => Ty::Bool,
            ScalarEqual => self.ty(0),
            AlphaEqual => self.ty(1),
            _ => Ty::Int,
        };
        node(Kind::Binary(op, self.term(&operands, depth), self.term(&operands, depth)))
    }

    fn eliminate(&mut self, ty: &Ty, depth: usize) -> Term {
        let (other, side) = (self.ty(1), self.pick(&[Side::Left, Side::Right]));
        match self.below(16) {
            1 | 2 => node(Kind::If(
                self.term(&Ty::Bool, depth),
                self.term(ty, depth),
                self.term(ty, depth),
            )),
            3 | 4 => node(Kind::App(
                self.term(&binary(Function, &other, ty), depth),
                self.term(&other, depth),
            )),
            5 | 6 => self.call(ty, depth),
            7 => self.countdown(ty, depth),
            8 => self.fixed_point(ty, depth),
            9 | 10 if self.has_lists() => self.list_part(ty, &other, side, depth),
            11 if self.has_pairs() => {
                let pair = binary(Product, side.pick(ty, &other), side.pick(&other, ty));
                node(Kind::Unary(UnaryOp::Project(side), self.term(&pair, depth)))
            }
            12 if self.has_pairs() => self.case(ty, &other, depth),
            13 if self.is(&[Language::Plus]) => match self.one_in(12) {
                true => node(Kind::Unary(UnaryOp::Absurd, self.term(&other, depth))),
                false => node(Kind::Annotated(self.term(ty, depth), ty.annotation())),
            },
            14 if self.one_in(3) => self.capture_risk(ty, depth),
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
        for (binder, own) in self.visible() {
            let (mut rest, mut parameters) = (own, Vec::new());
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
        let body = self.under(&[(&name, ty)], ty, depth);
        self.fix(name, body)
    }

    /// A recursion that ends: `(fix loop is lambda n. if n is 0 then … else … loop (n + -1)) 3`.
    fn countdown(&mut self, ty: &Ty, depth: usize) -> Term {
        let [name, counter] = ["loop", "n"].map(|name| Binder::new(Name::new(name), None));
        let is_test = |op: &BinaryOp| matches!(op, BinaryOp::AtMost) || op.symbol() == "=";
        let test =
            self.language.operators().iter().copied().find(is_test).unwrap_or(BinaryOp::IntEqual);
        let base = self.under(&[(&counter, &Ty::Int)], ty, depth);
        let mut step =
            node(Kind::App(var(&name), node(Kind::Binary(BinaryOp::Add, var(&counter), int(-1)))));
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
