//! `e ⇓ v`: Figure 4 of the manual, one group of arms for each rule, and after it the rules of the
//! extensions and of the sibling calculi.

use super::substitution::{substitute, substitute_under};
use super::{Strategy, operators};
use crate::language::limits::Budget;
use crate::language::outcome::{Cause, Rule, Stuck};
use crate::language::term::{Binder, Constructor, Kind, Side, Term, UnaryOp};

/// What a rule asks for next.
pub enum Next {
    /// The premise that evaluates the child at this index.
    Premise(usize),
    /// Nothing more: the conclusion has this value.
    Conclude(Rule, Term),
    /// One last premise, whose value is the conclusion's.
    Finally(Rule, Term),
}

/// Reads the rule for `term`, given the values of the premises derived so far.
#[expect(clippy::too_many_lines, reason = "one group of arms for each rule")]
pub fn next(
    term: &Term,
    values: &[Term],
    strategy: Strategy,
    budget: &Budget,
) -> Result<Next, Cause> {
    use Next::*;
    let subst =
        |body, binder: &Binder, value: &Term| substitute(body, binder.name(), value, budget);
    let node = |kind| Term::new(kind, term.span());
    let wrong =
        |index: usize, value: &Term| Err(Stuck::Operand { index, value: value.clone() }.into());

    Ok(match (term.kind(), values) {
        // Not in Figure 4: by name, App and Let have no premise for the argument.
        (Kind::App(_, e2), [function, ..]) if strategy != Strategy::Value => {
            match function.kind() {
                Kind::Lambda(x, body) if x.is_from_let() => {
                    Finally(Rule::App, subst(body, x, &named(e2, x))?)
                }
                Kind::Lambda(x, body) => Finally(Rule::App, subst(body, x, e2)?),
                _ => return wrong(0, function),
            }
        }
        (Kind::Let(x, e1, e2), _) if strategy != Strategy::Value => {
            Finally(Rule::Let, subst(e2, x, &named(e1, x))?)
        }

        // Int, Bool, Lambda, Nil
        (Kind::Int(_) | Kind::Bool(_) | Kind::Lambda(..) | Kind::Nil(None), _) => {
            Conclude(Rule::of(term), term.clone())
        }

        // Arith, PredTrue, PredFalse
        (Kind::Binary(..), [] | [_]) => Premise(values.len()),
        (Kind::Binary(op, ..), [v1, v2, ..]) => {
            let result = operators::binary(*op, v1, v2, budget)?;
            Conclude(Rule::Binary(*op, operators::truth(&result)), node(result))
        }

        // IfTrue, IfFalse
        (Kind::If(..), []) => Premise(0),
        (Kind::If(_, e2, e3), [v, ..]) => match v.kind() {
            Kind::Bool(true) => Finally(Rule::If(Some(true)), e2.clone()),
            Kind::Bool(false) => Finally(Rule::If(Some(false)), e3.clone()),
            _ => return wrong(0, v),
        },

        // App
        (Kind::App(..), []) => Premise(0),
        (Kind::App(..), [function, argument @ ..]) => match (function.kind(), argument) {
            (Kind::Lambda(..), []) => Premise(1),
            (Kind::Lambda(x, body), [v, ..]) if x.is_from_let() => {
                Finally(Rule::App, subst(body, x, &named(v, x))?)
            }
            (Kind::Lambda(x, body), [v, ..]) => Finally(Rule::App, subst(body, x, v)?),
            _ => return wrong(0, function),
        },

        // Let
        (Kind::Let(..), []) => Premise(0),
        (Kind::Let(x, _, e2), [v1, ..]) => Finally(Rule::Let, subst(e2, x, &named(v1, x))?),

        // Fix
        (Kind::Fix(f, e), _) => Finally(Rule::Fix, unroll(term, f, e, budget)?),

        // Cons, and strict pairs
        (Kind::Build(constructor, ..), [] | [_]) if !constructor.is_lazy() => Premise(values.len()),
        (Kind::Build(constructor, ..), [v1, v2]) => {
            Conclude(Rule::of(term), node(Kind::Build(*constructor, v1.clone(), v2.clone())))
        }

        // MatchNil, MatchCons
        (Kind::MatchList { .. }, []) => Premise(0),
        (Kind::MatchList { on_nil: e2, pattern: [x, y], on_cons: e3, .. }, [v, ..]) => {
            match v.kind() {
                Kind::Nil(_) => Finally(Rule::MatchList(Some(Side::Left)), e2.clone()),
                Kind::Build(Constructor::Cons, v1, v2) => {
                    // `y` still binds while `v1` goes in, so a `y` that is free in `v1` stays free.
                    let mut y = if x.name() == y.name() { vec![] } else { vec![y.clone()] };
                    let mut e3 = substitute_under(&mut y, e3, x.name(), v1, budget)?;
                    if let Some(y) = y.first() {
                        e3 = substitute(&e3, y.name(), v2, budget)?;
                    }
                    Finally(Rule::MatchList(Some(Side::Right)), e3)
                }
                _ => return wrong(0, v),
            }
        }

        // No rule has a variable as its subject.
        (Kind::Var(name), _) => return Err(Stuck::Unbound(name.clone()).into()),

        // Unit, and lazy pairs and cons cells, are values as they stand.
        (Kind::Unit | Kind::Build(..), _) => Conclude(Rule::of(term), term.clone()),

        // Annotations have no effect.
        (Kind::Nil(Some(_)), _) => Conclude(Rule::Nil, node(Kind::Nil(None))),
        (Kind::Annotated(e, _), _) => Finally(Rule::Annotation, e.clone()),

        (Kind::Unary(..) | Kind::MatchSum { .. } | Kind::Case(..), []) => Premise(0),

        // `fix e`
        (Kind::Unary(UnaryOp::Fix, _), [function, ..]) => match function.kind() {
            Kind::Lambda(f, e) => {
                let fixed_point = node(Kind::Unary(UnaryOp::Fix, function.clone()));
                let fixed_point = fixed_point.labelled(term.label().unwrap_or(f.name()));
                Finally(Rule::of(term), unroll(&fixed_point, f, e, budget)?)
            }
            _ => return wrong(0, function),
        },

        // Projections, `head` and `tail`, injections, `-`, `not` and `isnil`
        (Kind::Unary(op, _), [v, ..]) => match operators::part(*op, v) {
            Some(operators::Part::Lazy(e)) => Finally(Rule::of(term), e.clone()),
            Some(operators::Part::Value(part)) => Conclude(Rule::of(term), part.clone()),
            None => {
                let result = operators::unary(*op, v)?;
                Conclude(Rule::Unary(*op, operators::truth(&result)), node(result))
            }
        },

        // `match` on a sum
        (Kind::MatchSum { left, on_left, right, on_right, .. }, [v, ..]) => match v.kind() {
            Kind::Unary(UnaryOp::Inject(side), payload) => {
                let (x, e) = side.pick((left, on_left), (right, on_right));
                Finally(Rule::MatchSum(Some(*side)), subst(e, x, payload)?)
            }
            _ => return wrong(0, v),
        },

        // SemCaseLeft, SemCaseRight
        (Kind::Case(..), [v, function @ ..]) => match (v.kind(), function) {
            (Kind::Unary(UnaryOp::Inject(side), _), []) => Premise(side.pick(1, 2)),
            (Kind::Unary(UnaryOp::Inject(side), payload), [function, ..]) => {
                match function.kind() {
                    Kind::Lambda(x, e) => Finally(Rule::Case(Some(*side)), subst(e, x, payload)?),
                    _ => return wrong(side.pick(1, 2), function),
                }
            }
            _ => return wrong(0, v),
        },
    })
}

/// The term of [`Next::Premise`]. A recursive function has its name while it is evaluated.
pub fn premise(term: &Term, index: usize) -> Term {
    match (term.kind(), term.kind().children()[index]) {
        (Kind::Let(x, ..), child) if child.kind().as_fixed_point().is_some() => named(child, x),
        (_, child) => child.clone(),
    }
}

/// `e[f ↦ fixed_point]`
fn unroll(fixed_point: &Term, f: &Binder, e: &Term, budget: &Budget) -> Result<Term, Cause> {
    let name = fixed_point.label().unwrap_or(f.name());
    Ok(substitute(e, f.name(), &fixed_point.clone().labelled(name), budget)?.labelled(name))
}

fn named(value: &Term, binder: &Binder) -> Term {
    value.clone().labelled(binder.name())
}
