//! The type checker of homework 4 and the inference of homework 5, with bugs that can be switched on.

use crate::syntax::Node::*;
use crate::syntax::{Expr, Type};
use crate::{has_bug, has_habit};

pub struct IllTyped;

/// The type of each variable in scope. The first entry of a name counts.
type Context<'a> = [(&'a str, Type)];

pub struct TypeChecker {
    /// What each type variable is bound to.
    bindings: Vec<Option<Type>>,
    /// Whether it refuses a program that lacks annotations, as homework 4 does.
    needs_annotations: bool,
}

fn int() -> Type {
    Type::Named("Int", Vec::new())
}

fn boolean() -> Type {
    Type::Named("Bool", Vec::new())
}

fn list_of(element: &Type) -> Type {
    Type::Named("List", vec![element.clone()])
}

fn binary(left: &Type, operator: &'static str, right: &Type) -> Type {
    Type::Named(operator, vec![left.clone(), right.clone()])
}

fn extended<'a>(context: &Context<'a>, name: &'a str, ty: &Type) -> Vec<(&'a str, Type)> {
    let mut entries = context.to_vec();
    let place = if has_bug("outer-name-wins") { entries.len() } else { 0 };
    entries.insert(place, (name, ty.clone()));
    entries
}

/// The only value that this checker generalises.
fn is_identity(expr: &Expr) -> bool {
    matches!(&**expr, Lambda(x, None, body) if matches!(&**body, Var(y) if x == y))
}

impl TypeChecker {
    pub fn new(needs_annotations: bool) -> TypeChecker {
        TypeChecker { bindings: Vec::new(), needs_annotations }
    }

    fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        Type::Var(self.bindings.len() - 1)
    }

    /// What `ty` is bound to, if it is a bound variable, and else `ty` itself.
    fn resolve(&self, ty: &Type) -> Type {
        match ty {
            Type::Var(x) if let Some(bound) = &self.bindings[*x] => self.resolve(bound),
            other => other.clone(),
        }
    }

    pub fn show(&self, ty: &Type) -> String {
        let (name, arguments) = match self.resolve(ty) {
            Type::Var(x) => return format!("'X{x}"),
            Type::Named(name, arguments) => (name, arguments),
        };
        let parts: Vec<String> = arguments.iter().map(|argument| self.show(argument)).collect();
        if has_habit("constructors") {
            return as_constructor(name, &parts);
        }
        match &parts[..] {
            [element] => format!("List[{element}]"),
            [left, right] if name == "+" && has_habit("bare-sums") => format!("{left} + {right}"),
            [left, right] => format!("({left} {name}\n  {right})"),
            _ => name.into(),
        }
    }

    fn occurs(&self, x: usize, ty: &Type) -> bool {
        match self.resolve(ty) {
            Type::Var(y) => x == y,
            Type::Named(_, arguments) => arguments.iter().any(|argument| self.occurs(x, argument)),
        }
    }

    fn unify(&mut self, a: &Type, b: &Type) -> Result<(), IllTyped> {
        match (self.resolve(a), self.resolve(b)) {
            (a, b) if a == b => {}
            (Type::Var(x), ty) | (ty, Type::Var(x)) if !self.occurs(x, &ty) => {
                self.bindings[x] = Some(ty);
            }
            (Type::Var(_), _) | (_, Type::Var(_)) if has_bug("no-occurs-check") => {}
            (Type::Named("->", a), Type::Named("->", b))
                if has_bug("ignores-parameters")
                    && a.iter().chain(&b).all(|part| matches!(part, Type::Named(..))) =>
            {
                self.unify(&a[1], &b[1])?;
            }
            (Type::Named(f, a), Type::Named(g, b)) if f == g => {
                for (left, right) in a.iter().zip(&b) {
                    self.unify(left, right)?;
                }
            }
            _ => return Err(IllTyped),
        }
        Ok(())
    }

    fn check(&mut self, expr: &Expr, context: &Context, wanted: &Type) -> Result<(), IllTyped> {
        let found = self.infer(expr, context)?;
        self.unify(&found, wanted)
    }

    /// A new variable that is bound to the type of `expr`.
    fn variable_for(&mut self, expr: &Expr, context: &Context) -> Result<Type, IllTyped> {
        let variable = self.fresh();
        self.check(expr, context, &variable)?;
        Ok(variable)
    }

    /// `wanted`, or any type at all if `bug` is switched on.
    fn unless(&mut self, bug: &str, wanted: &Type) -> Type {
        if has_bug(bug) { self.fresh() } else { wanted.clone() }
    }

    /// The type that is written, or else a variable.
    fn written(&mut self, annotation: &Option<Type>) -> Result<Type, IllTyped> {
        match annotation {
            Some(ty) => Ok(ty.clone()),
            None if self.needs_annotations && !has_habit("guesses") => Err(IllTyped),
            None => Ok(self.fresh()),
        }
    }

    pub fn infer(&mut self, expr: &Expr, context: &Context) -> Result<Type, IllTyped> {
        match &**expr {
            Int(_) => Ok(int()),
            Bool(_) => Ok(boolean()),
            Var(name) => match context.iter().find(|(bound, _)| bound == name) {
                Some((_, ty)) => Ok(ty.clone()),
                None if has_bug("unbound-type") => Ok(self.fresh()),
                None => Err(IllTyped),
            },
            Op(op, e1, e2) => {
                self.check(e1, context, &int())?;
                self.check(e2, context, &int())?;
                let gives_bool = "=<>".contains(*op) && !has_bug("comparison-is-int");
                Ok(if gives_bool { boolean() } else { int() })
            }
            If(condition, on_true, on_false) => {
                self.check(condition, context, &boolean())?;
                let result = self.variable_for(on_true, context)?;
                let wanted = self.unless("branches-may-differ", &result);
                self.check(on_false, context, &wanted)?;
                Ok(result)
            }
            Lambda(..) if has_habit("lambda-todo") => crate::todo(),
            Lambda(x, annotation, body) => {
                let parameter = self.written(annotation)?;
                let result = self.infer(body, &extended(context, x, &parameter))?;
                Ok(binary(&parameter, "->", &result))
            }
            App(function, argument) => {
                let parameter = self.fresh();
                let result = self.fresh();
                self.check(function, context, &binary(&parameter, "->", &result))?;
                let wanted = self.unless("any-argument", &parameter);
                self.check(argument, context, &wanted)?;
                Ok(result)
            }
            // Typing each use of `x` afresh is let-polymorphism.
            Let(x, value, body) if crate::is_polymorphic() && is_identity(value) => {
                self.infer(&crate::subst::subst(body, x, value), context)
            }
            Let(x, value, body) => {
                let ty = self.variable_for(value, context)?;
                self.infer(body, &extended(context, x, &ty))
            }
            Fix(name, annotation, body) => {
                let ty = self.written(annotation)?;
                self.check(body, &extended(context, name, &ty), &ty)?;
                Ok(ty)
            }
            Annotated(inner, ty) => {
                if !has_bug("trusts-annotation") {
                    self.check(inner, context, ty)?;
                }
                Ok(ty.clone())
            }
            Nil(_) | Cons(..) | Match(..) => self.infer_list(expr, context),
            Absurd(inner) => {
                let void = Type::Named("!", Vec::new());
                self.check(inner, context, &void)?;
                Ok(if has_bug("absurd-is-void") { void } else { self.fresh() })
            }
            Pair(..) | Project(..) | Inject(..) | Case(..) => self.infer_bonus(expr, context),
        }
    }

    fn infer_list(&mut self, expr: &Expr, context: &Context) -> Result<Type, IllTyped> {
        match &**expr {
            Nil(annotation) => {
                let element = self.written(annotation)?;
                Ok(list_of(&self.unless("ignores-element-type", &element)))
            }
            Cons(head, tail) => {
                let element = self.variable_for(head, context)?;
                let wanted = list_of(&self.unless("mixed-lists", &element));
                self.check(tail, context, &wanted)?;
                Ok(list_of(&element))
            }
            Match(list, on_nil, [head, tail], on_cons) => {
                let element = self.fresh();
                self.check(list, context, &list_of(&element))?;
                let result = self.variable_for(on_nil, context)?;
                let pattern =
                    [(head.as_str(), element.clone()), (tail.as_str(), list_of(&element))];
                self.check(on_cons, &[&pattern, context].concat(), &result)?;
                Ok(result)
            }
            _ => unreachable!("the other forms are not about lists"),
        }
    }

    fn infer_bonus(&mut self, expr: &Expr, context: &Context) -> Result<Type, IllTyped> {
        if has_habit("bonus-todo") {
            crate::todo();
        }
        let first = self.fresh();
        let second = self.fresh();
        match &**expr {
            Project(..) if has_habit("projection-todo") => crate::todo(),
            Pair(e1, e2) if has_bug("swaps-pair") => {
                Ok(binary(&self.infer(e2, context)?, "*", &self.infer(e1, context)?))
            }
            Pair(e1, e2) => Ok(binary(&self.infer(e1, context)?, "*", &self.infer(e2, context)?)),
            Project(side, pair) => {
                self.check(pair, context, &binary(&first, "*", &second))?;
                Ok(side.pick(first, second))
            }
            Inject(side, payload) => {
                self.check(payload, context, side.pick(&first, &second))?;
                Ok(binary(&first, "+", &second))
            }
            Case(sum, arms) => {
                self.check(sum, context, &binary(&first, "+", &second))?;
                let result = self.fresh();
                for (arm, payload) in arms.iter().zip([first, second]) {
                    self.check(&arm.body, &extended(context, &arm.name, &payload), &result)?;
                }
                Ok(result)
            }
            _ => unreachable!("only pairs and sums are a bonus"),
        }
    }
}

/// A type as OCaml prints its syntax tree. `parts` are its arguments, which are printed already.
fn as_constructor(name: &str, parts: &[String]) -> String {
    let constructor = match name {
        "->" => "Fun",
        "*" => "Prod",
        "+" => "Sum",
        other => other,
    };
    match parts {
        [element] => format!("(Ast.T{constructor} {element})"),
        [left, right] => format!("(Ast.T{constructor} ({left},\n  {right}))"),
        _ => format!("Ast.T{constructor}"),
    }
}
