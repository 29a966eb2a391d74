//! Decides whether a derivation is right, without `verify`.
//!
//! An evaluation must be the one derivation that its term has. A typing is checked rule by rule, and
//! needs no unknowns, since all its types are written out. The functions here return `None` for
//! "wrong", so that `?` can end a check.

use super::super::{budget, read, unlimited};
use super::node::ProofNode;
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

pub fn is_right(root: &ProofNode, options: &Options) -> bool {
    match root.context {
        Some(_) => check_typing(root, options.dialect.language).is_some(),
        None => check_evaluation(root, options).is_some(),
    }
}

fn require(condition: bool) -> Option<()> {
    if condition { Some(()) } else { None }
}

fn check_rule_name(node: &ProofNode, wanted: &str) -> Option<()> {
    require(node.rule.as_ref().is_none_or(|rule| rule == wanted))
}

fn check_evaluation(root: &ProofNode, options: &Options) -> Option<()> {
    let language = options.dialect.language;
    let term = read(&root.term, language)?;
    let (real, fault) = subst::derive(&term, options.strategy, &budget(500));
    require(fault.is_none())?;
    let check_term = |written: &str, real: &Term| {
        require(alpha_equivalent(&read(written, language)?, real, &unlimited()).ok()?)
    };
    // The real derivation lists each line before its premises, with its depth.
    let mut real_lines = real.inferences.iter();
    let mut pending = vec![(root, 0)];
    while let Some((node, depth)) = pending.pop() {
        let line = real_lines.next()?;
        require(line.depth == depth)?;
        check_term(&node.term, &line.term)?;
        check_term(&node.result, line.result.as_ref()?)?;
        check_rule_name(node, rule_names::big_step(line.rule, language))?;
        pending.extend(node.premises.iter().rev().map(|premise| (premise, depth + 1)));
    }
    require(real_lines.next().is_none())
}

fn check_typing(node: &ProofNode, language: Language) -> Option<()> {
    let term = read(&node.term, language)?;
    let ty = read_type(&node.result, language)?;
    let mut premise_types = Vec::new();
    for premise in &node.premises {
        premise_types.push(read_type(&premise.result, language)?);
    }
    check_rule_name(node, rule_names::typing(Rule::of(&term), language))?;
    if let Kind::Var(name) = term.kind() {
        let in_context = read_type(node.look_up(name.as_str())?, language)?;
        return require(in_context == ty && premise_types.is_empty());
    }
    let mut bound_types = check_rule(&term, &ty, &premise_types)?.into_iter();

    for (index, (premise, child)) in node.premises.iter().zip(term.kind().children()).enumerate() {
        let written = read(&premise.term, language)?;
        require(first_difference(&written, child, &unlimited()).ok()?.is_none())?;
        let added: Vec<_> = term.kind().binders(index).iter().zip(&mut bound_types).collect();
        for binding in premise.context.as_ref()? {
            let new = added.iter().find(|(binder, _)| binder.name().as_str() == binding.name);
            let wanted = match new {
                Some((_, ty)) => ty.clone(),
                None => read_type(node.look_up(&binding.name)?, language)?,
            };
            require(read_type(&binding.ty, language)? == wanted)?;
        }
        check_typing(premise, language)?;
    }
    Some(())
}

/// Checks that the rule for `term`, which is no variable, leads from the types of the `premises` to
/// `ty`. Returns the types of the names that it binds, from left to right.
fn check_rule(term: &Term, ty: &Type, premises: &[Type]) -> Option<Vec<Type>> {
    let [int, bool, unit] = &[TypeNode::Int, TypeNode::Bool, TypeNode::Unit].map(Type::leaf);
    let fits_annotation = |ty: &Type| term.annotation().is_none_or(|written| written == ty);
    let mut bound = Vec::new();
    let is_right = match (term.kind(), premises) {
        (Kind::Int(_), []) => ty == int,
        (Kind::Bool(_), []) => ty == bool,
        (Kind::Unit, []) => ty == unit,
        (Kind::Nil(_), []) => fits_annotation(&element(ty)?),
        (Kind::Binary(BinaryOp::ScalarEqual, ..), [a, b]) => {
            a == b && (a == int || a == bool) && ty == bool
        }
        (Kind::Binary(BinaryOp::And | BinaryOp::Or, ..), [a, b]) => [a, b, ty] == [bool; 3],
        (Kind::Binary(op, ..), [a, b]) if op.is_arithmetic() => [a, b, ty] == [int; 3],
        (Kind::Binary(..), [a, b]) => [a, b, ty] == [int, int, bool],
        (Kind::If(..), [test, a, b]) => [test, a, b] == [bool, ty, ty],
        (Kind::App(..), [function, argument]) => {
            halves(function, Function)?.each_ref() == [argument, ty]
        }
        (Kind::Lambda(..), [body]) => {
            let [parameter, result] = halves(ty, Function)?;
            bound.push(parameter.clone());
            fits_annotation(&parameter) && result == *body
        }
        (Kind::Let(..), [named, body]) => {
            bound.push(named.clone());
            fits_annotation(named) && body == ty
        }
        (Kind::Fix(..), [body]) => {
            bound.push(body.clone());
            fits_annotation(body) && body == ty
        }
        (Kind::Annotated(..), [inner]) => fits_annotation(ty) && inner == ty,
        (Kind::Build(Constructor::Cons, ..), [head, tail]) => element(ty)? == *head && tail == ty,
        (Kind::Build(..), [a, b]) => halves(ty, Product)?.each_ref() == [a, b],
        (Kind::MatchList { .. }, [list, a, b]) => {
            bound.extend([element(list)?, list.clone()]);
            a == ty && b == ty
        }
        (Kind::MatchSum { .. }, [sum, a, b]) => {
            bound.extend(halves(sum, Sum)?);
            a == ty && b == ty
        }
        (Kind::Case(..), [sum, f, g]) => {
            let [left, right] = halves(sum, Sum)?;
            halves(f, Function)? == [left, ty.clone()]
                && halves(g, Function)? == [right, ty.clone()]
        }
        (Kind::Unary(op, _), [operand]) => match op {
            UnaryOp::Negate => operand == int && ty == int,
            UnaryOp::Not => operand == bool && ty == bool,
            UnaryOp::Project(side) => halves(operand, Product)?[side.pick(0, 1)] == *ty,
            UnaryOp::Inject(side) => halves(ty, Sum)?[side.pick(0, 1)] == *operand,
            UnaryOp::Fix => halves(operand, Function)?.each_ref() == [ty, ty],
            UnaryOp::Absurd => *operand == Type::leaf(TypeNode::Empty),
            UnaryOp::IsNil | UnaryOp::ListPart(_) => unreachable!("only `untyped` has these"),
        },
        // The number of premises is wrong.
        _ => false,
    };
    require(is_right)?;
    Some(bound)
}

fn read_type(text: &str, language: Language) -> Option<Type> {
    let whole = Span::new(SourceId(0), 0..text.len());
    let written = parse_type(text, whole, language.of_types(), &unlimited()).ok()?;
    Some(written.ty)
}

/// The two sides of `ty`, if its outermost operator is the `wanted` one.
fn halves(ty: &Type, wanted: TypeOperator) -> Option<[Type; 2]> {
    match ty.nodes()[ty.root()] {
        TypeNode::Binary(operator, a, b) if operator == wanted => Some([ty.part(a), ty.part(b)]),
        _ => None,
    }
}

/// The `T` of `List[T]`.
fn element(ty: &Type) -> Option<Type> {
    let TypeNode::List(element) = ty.nodes()[ty.root()] else { return None };
    Some(ty.part(element))
}

/// `trace` writes a `fix` as the name that it binds, and this checker knows no abbreviations. So it
/// cannot decide an evaluation in which that name is free.
pub fn may_name_a_fix(node: &ProofNode, language: Language) -> bool {
    if node.context.is_some() {
        return false;
    }
    if let Some(term) = read(&node.term, language)
        && let Kind::Fix(binder, _) = term.kind()
        && let Some(value) = read(&node.result, language)
        && value.free_variables().contains(binder.name())
    {
        return true;
    }
    node.premises.iter().any(|premise| may_name_a_fix(premise, language))
}
