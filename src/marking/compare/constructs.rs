//! Finds which constructs a program uses. Failures with the same constructs may have one cause.

use std::collections::BTreeSet;

use crate::language::outcome::Rule;
use crate::language::syntax::Language;
use crate::language::term::{Kind, Term};
use crate::render::rule_names;

/// A construct goes by the name of its typing rule, since it has exactly one.
pub type Constructs = BTreeSet<&'static str>;

/// These often only set up the part of a program that matters.
const INCIDENTAL: [Rule; 4] = [Rule::Lambda, Rule::App, Rule::Let, Rule::Nil];

fn construct_of(rule: Rule) -> &'static str {
    rule_names::typing(rule, Language::Plus)
}

/// The constructs in `term`, other than literals and variables.
pub fn constructs_in(term: &Term) -> Constructs {
    let mut constructs = Constructs::new();
    for part in term.subterms() {
        let is_inner = part.id() != term.id();
        let rule = match part.kind() {
            Kind::Int(_) | Kind::Bool(_) | Kind::Var(_) => continue,
            // Inside a program, `1 2` only stands for any stuck term.
            Kind::App(function, _) if is_inner && matches!(function.kind(), Kind::Int(_)) => {
                continue;
            }
            Kind::Let(x, ..) if x.annotation().is_some() => Rule::Annotation,
            _ => Rule::of(part),
        };
        constructs.insert(construct_of(rule));
    }
    constructs
}

pub fn without_incidental(constructs: &Constructs) -> Constructs {
    constructs - &Constructs::from(INCIDENTAL.map(construct_of))
}

/// Whether there are only integers and booleans in `term`, so that no other types are compared.
pub fn has_only_base_types(term: &Term) -> bool {
    term.subterms().all(|part| {
        let is_leaf = matches!(part.kind(), Kind::Int(_) | Kind::Bool(_) | Kind::Var(_));
        is_leaf || matches!(part.kind(), Kind::Binary(..) | Kind::If(..) | Kind::Let(..))
    })
}
