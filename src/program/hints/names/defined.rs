//! Hints for an unbound name that the program does define, but not where it is used.

use rustc_hash::FxHashMap;

use super::{NameHint, UnboundName};
use crate::language::syntax::{Definition, Edit, Language};
use crate::language::term::{Name, Span};
use crate::program::hints::hint::{Advice, hints, say};
use crate::render::messages::warnings::recursive_form;

pub const HINTS: &[NameHint] = hints![
    definition_ends_in_operator,
    used_in_own_definition,
    mutual_recursion,
    defined_below,
    defined_afterwards,
    was_local,
];

/// A definition that ends in an operator, and so takes in the next line, where its name is used.
///
/// ```text
/// | let l = 1 :: 2 ::
/// | fst (l, 1)
/// says: ends in `::`
///
/// | fun f with n = n *
/// | f 2
/// says: ends in `*`
///
/// | fun f with n = if n = 0 then 1 else n *
/// | f (n - 1)
/// never says: ends in
/// ```
fn definition_ends_in_operator(unbound: &UnboundName) -> Option<Advice> {
    let UnboundName { name, span, context, .. } = *unbound;
    let binder = unbound.own_definition()?.binder.span();
    let up_to_use = context.text(Span { start: binder.end, end: span.start, ..span });
    let (above, line) = up_to_use.rsplit_once('\n')?;
    let operator =
        ["::", "+", "-", "*"].into_iter().find(|operator| above.trim_end().ends_with(operator))?;
    if line.starts_with(char::is_whitespace) || unbound.is_in_branch() {
        return None;
    }
    say(format!(
        "the line above ends in `{operator}`, so this one is still part of the definition of \
         `{name}`"
    ))
}

/// A name that is used in its own definition, which lacks `rec` or was meant to end with `in`.
///
/// ```text
/// > fun f with n = f n
/// says: `fun rec f with …`
///
/// > let v = v + 1
/// says: `v` has no value yet
/// ```
fn used_in_own_definition(unbound: &UnboundName) -> Option<Advice> {
    let UnboundName { name, span, context, .. } = *unbound;
    let definition = unbound.own_definition()?;
    let is_function = definition.value.is_function();
    let looks_recursive = is_function && unbound.is_in_branch();
    if !looks_recursive
        && let Some(checker) = unbound.checker()
        && let Some(advice) = checker.suggest("an `in` is missing", &[Edit::before(span, "in ")])
    {
        return Some(advice);
    }
    if !is_function {
        return say(format!(
            "`{name}` has no value yet: a definition sees only the ones before it"
        ));
    }
    let form = recursive_form(name, unbound.language());
    let text = format!("`{name}` cannot see itself unless it is recursive: write `{form}`");
    let binder = definition.binder.span();
    let mut fix = Vec::new();
    if context.text_before(binder).trim_end().ends_with("fun") {
        fix.push(Edit::before(binder, "rec "));
    }
    Some(Advice { words: text.into(), fix })
}

/// Two definitions that call each other.
///
/// ```text
/// > fun e with n = o n
/// > fun o with n = e n
/// > e 1
/// says: define one inside the other
/// ```
fn mutual_recursion(unbound: &UnboundName) -> Option<Advice> {
    let UnboundName { name, context, .. } = *unbound;
    let user = unbound.user()?;
    let later = unbound.definition_below().or(context.latest_definition(name))?;
    let mut all = context.definitions.clone();
    all.extend(unbound.definitions_in_text());
    context.analyser.charge(all.len());
    if !depends_on(later, user, &all) {
        return None;
    }
    let form = match unbound.language() {
        Language::Plus => format!("fun rec {user} with x = fun rec {name} with y = … in …"),
        Language::K => format!("letrec {user} x = letrec {name} y = … in …"),
        Language::Untyped | Language::Typed => {
            format!("fix (lambda {user}. lambda x. let {name} = … in …)")
        }
    };
    say(format!(
        "`{user}` and `{name}` call each other, so neither can come first; for mutual recursion, \
         define one inside the other: `{form}`"
    ))
}

/// A name that is defined further down in the file.
///
/// ```text
/// | let a = b
/// | let b = 1
/// says: below, on line 2
/// ```
fn defined_below(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name;
    let line = unbound.context.analyser.sources.line(unbound.definition_below()?.span);
    say(format!(
        "`{name}` is defined below, on line {line}, and code sees only earlier definitions; move \
         `{name}` up, above this"
    ))
}

/// A name that is defined now, but was not when the code that uses it was entered.
///
/// ```text
/// > fun f with x = g
/// > let g = 1
/// > f 1
/// says: enter this code again
///
/// > fun f with x = g x
/// > fun h with x = f x
/// > fun h with x = x
/// > fun g with x = h x
/// > f 1
/// says: enter this code again
/// ```
fn defined_afterwards(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name;
    unbound.context.latest_definition(name)?;
    say(format!(
        "`{name}` was defined after this code, which sees only earlier definitions; enter this \
         code again"
    ))
}

/// A name that an earlier expression bound with `in`, so that it did not last.
///
/// ```text
/// > let y = 1 in y
/// > y
/// says: `in` made `y` local
/// ```
fn was_local(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name;
    let was_local = unbound.context.analyser.known.was_local(name)
        || unbound.definitions_in_text().any(|link| link.binder.name() == name);
    if !was_local {
        return None;
    }
    say(format!(
        "`in` made `{name}` local to the expression after it; to keep a definition, leave the `in` \
         out"
    ))
}

/// Whether `start` uses the name `goal`, directly or through others of `all`, which is oldest first.
/// Unlike a run, this follows each name to its newest definition, since that shows what is meant.
fn depends_on(start: &Definition, goal: &Name, all: &[&Definition]) -> bool {
    let mut unvisited: FxHashMap<&Name, &Definition> =
        all.iter().map(|&definition| (definition.binder.name(), definition)).collect();
    let mut pending = vec![start];
    while let Some(definition) = pending.pop() {
        let used = definition.value.free_variables();
        if used.contains(goal) {
            return true;
        }
        pending.extend(used.iter().filter_map(|name| unvisited.remove(name)));
    }
    false
}
