//! Homework 5, with bugs that can be switched on.

use crate::syntax::Node::*;
use crate::syntax::{Expr, Type};
use crate::{has_bug, has_habit};

pub struct IllTyped;

#[derive(Default)]
pub struct Inference {
    /// What each type variable is bound to.
    pub bindings: Vec<Option<Type>>,
    /// Whether it needs annotations, as homework 4 does.
    pub is_checker: bool,
}

fn named<const N: usize>(name: &'static str, arguments: [&Type; N]) -> Type {
    Type::Named(name, arguments.map(Type::clone).into())
}

impl Inference {
    fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        Type::Var(self.bindings.len() - 1)
    }

    fn head(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(x) if let Some(bound) = &self.bindings[*x] => self.head(bound),
            other => other.clone(),
        }
    }

    pub fn show(&self, ty: &Type) -> String {
        match self.head(ty) {
            Type::Var(x) => format!("'X{x}"),
            Type::Named(name, arguments) => match &arguments[..] {
                [] if has_habit("constructors") => format!("Ast.T{name}"),
                [element] if has_habit("constructors") => {
                    format!("(Ast.TList {})", self.show(element))
                }
                [a, b] if has_habit("constructors") => {
                    let constructor = if name == "->" {
                        "Fun"
                    } else if name == "*" {
                        "Prod"
                    } else {
                        "Sum"
                    };
                    format!("(Ast.T{constructor} ({},\n  {}))", self.show(a), self.show(b))
                }
                [a, b] if name == "+" && has_habit("bare-sums") => {
                    format!("{} + {}", self.show(a), self.show(b))
                }
                [element] => format!("List[{}]", self.show(element)),
                [a, b] => format!("({} {name}\n  {})", self.show(a), self.show(b)),
                _ => name.into(),
            },
        }
    }

    fn occurs(&self, x: usize, ty: &Type) -> bool {
        match self.head(ty) {
            Type::Var(y) => x == y,
            Type::Named(_, arguments) => arguments.iter().any(|own| self.occurs(x, own)),
        }
    }

    fn unify(&mut self, a: &Type, b: &Type) -> Result<(), IllTyped> {
        match (self.head(a), self.head(b)) {
            (a, b) if a == b => {}
            (Type::Var(x), ty) | (ty, Type::Var(x)) if !self.occurs(x, &ty) => {
                self.bindings[x] = Some(ty)
            }
            (Type::Var(_), _) | (_, Type::Var(_)) if has_bug("no-occurs-check") => {}
            (Type::Named("->", a), Type::Named("->", b))
                if has_bug("ignores-parameters")
                    && a.iter().chain(&b).all(|part| matches!(part, Type::Named(..))) =>
            {
                return self.unify(&a[1], &b[1]);
            }
            (Type::Named(f, a), Type::Named(g, b)) if f == g => {
                return a.iter().zip(&b).try_for_each(|(a, b)| self.unify(a, b));
            }
            _ => return Err(IllTyped),
        }
        Ok(())
    }

    fn check(
        &mut self,
        e: &Expr,
        context: &[(&str, &Type)],
        wanted: &Type,
    ) -> Result<(), IllTyped> {
        let found = self.infer(e, context)?;
        self.unify(&found, wanted)
    }

    pub fn infer(&mut self, e: &Expr, context: &[(&str, &Type)]) -> Result<Type, IllTyped> {
        let (int, bool, x, y) = (named("Int", []), named("Bool", []), self.fresh(), self.fresh());
        let with = |name, ty| {
            if has_bug("outer-name-wins") {
                [context, &[(name, ty)]].concat()
            } else {
                [&[(name, ty)], context].concat()
            }
        };
        let result = self.fresh();
        Ok(match &**e {
            Lambda(_, None, _) | Fix(_, None, _) | Nil(None)
                if self.is_checker && !has_habit("guesses") =>
            {
                return Err(IllTyped);
            }
            Pair(..) | Project(..) | Inject(..) | Case(..) if has_habit("bonus-todo") => {
                crate::todo()
            }
            Var(name) if has_bug("unbound-type") && context.iter().all(|(own, _)| own != name) => x,
            Annotated(_, ty) if has_bug("trusts-annotation") => ty.clone(),
            Nil(_) if has_bug("ignores-element-type") => named("List", [&x]),
            Int(_) => int,
            Bool(_) => bool,
            Var(name) => context.iter().find(|(own, _)| own == name).ok_or(IllTyped)?.1.clone(),
            Op(op, a, b) => {
                self.check(a, context, &int).and(self.check(b, context, &int))?;
                if "=<>".contains(*op) && !has_bug("comparison-is-int") { bool } else { int }
            }
            If(a, b, c) => {
                self.check(a, context, &bool).and(self.check(b, context, &x))?;
                self.check(c, context, if has_bug("branches-may-differ") { &y } else { &x })
                    .map(|()| x)?
            }
            Lambda(name, ty, body) => {
                let parameter = ty.as_ref().unwrap_or(&x);
                named("->", [parameter, &self.infer(body, &with(name, parameter))?])
            }
            App(a, b) => {
                self.check(a, context, &named("->", [&x, &result]))?;
                self.check(b, context, if has_bug("any-argument") { &y } else { &x })
                    .map(|()| result)?
            }
            Let(name, a, b) => {
                self.check(a, context, &x).and_then(|()| self.infer(b, &with(name, &x)))?
            }
            Fix(name, ty, body) => {
                let own = ty.as_ref().unwrap_or(&x);
                self.check(body, &with(name, own), own).map(|()| own.clone())?
            }
            Nil(ty) => named("List", [ty.as_ref().unwrap_or(&x)]),
            Cons(a, b) => {
                let tail = named("List", [if has_bug("mixed-lists") { &y } else { &x }]);
                self.check(a, context, &x)
                    .and(self.check(b, context, &tail))
                    .map(|()| named("List", [&x]))?
            }
            Match(a, b, [h, t], c) => {
                let list = named("List", [&x]);
                self.check(a, context, &list).and(self.check(b, context, &result))?;
                self.check(
                    c,
                    &[&[(h.as_str(), &x), (t.as_str(), &list)], context].concat(),
                    &result,
                )
                .map(|()| result)?
            }
            Pair(a, b) => named("*", [&self.infer(a, context)?, &self.infer(b, context)?]),
            Project(is_first, a) => self
                .check(a, context, &named("*", [&x, &y]))
                .map(|()| if *is_first { x } else { y })?,
            Inject(is_first, a) => self
                .check(a, context, if *is_first { &x } else { &y })
                .map(|()| named("+", [&x, &y]))?,
            Case(a, [(left, b), (right, c)]) => {
                self.check(a, context, &named("+", [&x, &y]))?;
                self.check(b, &with(left, &x), &result)
                    .and(self.check(c, &with(right, &y), &result))
                    .map(|()| result)?
            }
            Annotated(a, ty) => self.check(a, context, ty).map(|()| ty.clone())?,
        })
    }
}
