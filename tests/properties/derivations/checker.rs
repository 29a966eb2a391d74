//! Whether a derivation is right, decided without `verify`. An evaluation must be the one derivation
//! that its term has. A typing is checked rule by rule, with no unknowns.

use super::super::{budget, read, unlimited};
use super::Step;
use crate::engines::subst;
use crate::language::outcome::Rule;
use crate::language::syntax::{Language, parse_type};
use crate::language::term::TypeOperator::{self, Function, Product, Sum};
use crate::language::term::{
    BinaryOp, Constructor, Kind, SourceId, Span, Term, Type, TypeNode, UnaryOp, alpha_equivalent,
    first_difference,
};
use crate::program::options::Options;
use crate::render::rule_names;

pub fn is_right(root: &Step, options: &Options) -> bool {
    match root.context {
        Some(_) => typing(root, options.dialect.language).is_some(),
        None => evaluation(root, options).is_some(),
    }
}

fn holds(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn evaluation(root: &Step, options: &Options) -> Option<()> {
    let language = options.dialect.language;
    let (real, None) = subst::derive(&read(&root.term, language)?, options.strategy, &budget(500))
    else {
        return None;
    };
    let (mut real, mut pending) = (real.inferences.iter(), vec![(root, 0)]);
    while let Some((step, depth)) = pending.pop() {
        let line = real.next().filter(|line| line.depth == depth)?;
        for (written, term) in [(&step.term, &line.term), (&step.result, line.result.as_ref()?)] {
            holds(alpha_equivalent(&read(written, language)?, term, &unlimited()).ok()?)?;
        }
        holds(
            step.rule.as_ref().is_none_or(|rule| rule == rule_names::big_step(line.rule, language)),
        )?;
        pending.extend(step.premises.iter().rev().map(|premise| (premise, depth + 1)));
    }
    holds(real.next().is_none())
}

fn halves(ty: &Type, wanted: TypeOperator) -> Option<[Type; 2]> {
    let TypeNode::Binary(operator, a, b) = ty.nodes()[ty.root()] else { return None };
    (operator == wanted).then(|| [ty.part(a), ty.part(b)])
}

fn element(ty: &Type) -> Option<Type> {
    if let TypeNode::List(element) = ty.nodes()[ty.root()] { Some(ty.part(element)) } else { None }
}

fn typing(step: &Step, language: Language) -> Option<()> {
    let parse = |text: &str| {
        Some(
            parse_type(
                text,
                Span::new(SourceId(0), 0..text.len()),
                language.of_types(),
                &unlimited(),
            )
            .ok()?
            .ty,
        )
    };
    let look_up =
        |name: &str| parse(&step.context.as_ref()?.iter().find(|[bound, _]| bound == name)?[1]);
    let (term, ty) = (read(&step.term, language)?, &parse(&step.result)?);
    let above: Vec<Type> =
        step.premises.iter().map(|premise| parse(&premise.result)).collect::<Option<_>>()?;
    let [int, bool, unit, empty] =
        &[TypeNode::Int, TypeNode::Bool, TypeNode::Unit, TypeNode::Empty].map(Type::leaf);
    let is_declared = |ty: &Type| term.annotation().is_none_or(|written| written == ty);
    // The types of the names that the rule binds, from left to right.
    let mut bound = Vec::new();
    holds(match (term.kind(), &above[..]) {
        (Kind::Int(_), []) => ty == int,
        (Kind::Bool(_), []) => ty == bool,
        (Kind::Unit, []) => ty == unit,
        (Kind::Nil(_), []) => is_declared(&element(ty)?),
        (Kind::Var(name), []) => look_up(name.as_str())? == *ty,
        (Kind::Binary(BinaryOp::ScalarEqual, ..), [a, b]) => {
            a == b && (a == int || a == bool) && ty == bool
        }
        (Kind::Binary(BinaryOp::And | BinaryOp::Or, ..), [a, b]) => [a, b, ty] == [bool; 3],
        (Kind::Binary(op, ..), [a, b]) => {
            [a, b, ty] == [int, int, if op.is_arithmetic() { int } else { bool }]
        }
        (Kind::If(..), [test, a, b]) => [test, a, b] == [bool, ty, ty],
        (Kind::App(..), [function, argument]) => {
            halves(function, Function)?.each_ref() == [argument, ty]
        }
        (Kind::Lambda(..), [body]) => {
            let [parameter, result] = halves(ty, Function)?;
            bound.push(parameter);
            is_declared(&bound[0]) && result == *body
        }
        (Kind::Let(..), [named, body]) | (Kind::Fix(..), [named @ body]) => {
            bound.push(named.clone());
            is_declared(named) && body == ty
        }
        (Kind::Annotated(..), [inner]) => is_declared(ty) && inner == ty,
        (Kind::Build(Constructor::Cons, ..), [head, tail]) => element(ty)? == *head && tail == ty,
        (Kind::Build(..), [a, b]) => halves(ty, Product)?.each_ref() == [a, b],
        (Kind::MatchList { .. }, [list, a, b]) => {
            bound.extend([element(list)?, list.clone()]);
            [a, b] == [ty; 2]
        }
        (Kind::MatchSum { .. }, [sum, a, b]) => {
            bound.extend(halves(sum, Sum)?);
            [a, b] == [ty; 2]
        }
        (Kind::Case(..), [sum, f, g]) => {
            let [left, right] = halves(sum, Sum)?;
            [halves(f, Function)?, halves(g, Function)?]
                == [[left, ty.clone()], [right, ty.clone()]]
        }
        (Kind::Unary(op, _), [operand]) => match op {
            UnaryOp::Negate => [operand, ty] == [int; 2],
            UnaryOp::Not => [operand, ty] == [bool; 2],
            UnaryOp::Project(side) => halves(operand, Product)?[side.pick(0, 1)] == *ty,
            UnaryOp::Inject(side) => halves(ty, Sum)?[side.pick(0, 1)] == *operand,
            UnaryOp::Fix => halves(operand, Function)?.each_ref() == [ty; 2],
            _ => operand == empty,
        },
        _ => false,
    })?;
    holds(
        step.rule.as_ref().is_none_or(|rule| rule == rule_names::typing(Rule::of(&term), language)),
    )?;
    let mut bound = bound.into_iter();
    for (index, (premise, child)) in step.premises.iter().zip(term.kind().children()).enumerate() {
        holds(
            first_difference(&read(&premise.term, language)?, child, &unlimited()).ok()?.is_none(),
        )?;
        let added: Vec<_> = term.kind().binders(index).iter().zip(&mut bound).collect();
        for [name, written] in premise.context.as_ref()? {
            let new = added.iter().find(|(binder, _)| binder.name().as_str() == name);
            holds(new.map(|(_, ty)| ty.clone()).or_else(|| look_up(name))? == parse(written)?)?;
        }
        typing(premise, language)?;
    }
    Some(())
}

/// `trace` writes a `fix` as the name that it binds, and this checker knows no abbreviations. So it
/// cannot decide an evaluation in which that name is free.
pub fn may_name_a_fix(step: &Step, language: Language) -> bool {
    let binds_free_name = |term: Term, result: Term| matches!(term.kind(), Kind::Fix(f, _) if result.free_variables().iter().any(|name| name == f.name()));
    let here = read(&step.term, language).zip(read(&step.result, language));
    step.context.is_none()
        && (here.is_some_and(|(term, result)| binds_free_name(term, result))
            || step.premises.iter().any(|premise| may_name_a_fix(premise, language)))
}
