//! Explains why a name is unbound.
//!
//! The hints in `defined.rs` come first, because a definition of that very name is strong evidence.
//! Then the name is tried as a word of another language, and then by the hints in `undefined.rs`.

pub mod defined;
pub mod undefined;

use std::cell::OnceCell;

use super::context::{EnclosingDefinition, ErrorContext, Scope};
use super::habits;
use super::hint::{Advice, Hint, first};
use super::repair::RepairChecker;
use crate::language::syntax::{Definition, Language, Phrase};
use crate::language::term::{Kind, Name, Span, Term};
use crate::render::closest;

/// What it costs a search to compare the spellings of two names.
const STEPS_PER_COMPARISON: usize = 4;

/// A use of a name that nothing binds.
pub struct UnboundName<'a> {
    name: &'a Name,
    span: Span,
    context: &'a ErrorContext<'a>,
    scope: Scope<'a>,
    similar: OnceCell<Option<&'a str>>,
}

type NameHint = Hint<fn(&UnboundName) -> Option<Advice>>;

/// Advice on the use of `name` at `span`, which nothing binds.
pub fn for_unbound(name: &Name, span: Span, context: &ErrorContext) -> Option<Advice> {
    let scope = context.scope_at(span);
    let unbound = UnboundName { name, span, context, scope, similar: OnceCell::new() };
    first(defined::HINTS, |recognise| recognise(&unbound))
        .or_else(|| for_foreign_word(span, context))
        .or_else(|| first(undefined::HINTS, |recognise| recognise(&unbound)))
}

/// Advice on an error at `span`, if its line has a word from another language.
pub fn for_foreign_word(span: Span, context: &ErrorContext) -> Option<Advice> {
    habits::for_foreign_word(span, &context.checker_at(span)?)
}

impl<'a> UnboundName<'a> {
    fn language(&self) -> Language {
        self.context.language()
    }

    fn checker(&self) -> Option<RepairChecker<'a>> {
        self.context.checker_at(self.span)
    }

    /// The terms from the whole phrase down to the name.
    fn path(&self) -> Vec<&'a Term> {
        self.context.path_to(self.span)
    }

    /// The name of the outermost definition in which the name is used.
    fn user(&self) -> Option<&'a Name> {
        self.scope.enclosing.first().map(|definition| definition.binder.name())
    }

    /// The definition of this very name, if the use lies inside it.
    fn own_definition(&self) -> Option<&EnclosingDefinition<'a>> {
        self.scope.enclosing.iter().rfind(|definition| definition.binder.name() == self.name)
    }

    /// The definitions in the text of the use, both above and below it.
    fn definitions_in_text(&self) -> impl Iterator<Item = &'a Definition> {
        self.context.phrases_of(self.span.source).iter().flat_map(Phrase::definitions)
    }

    /// A definition of the name further down in the text.
    fn definition_below(&self) -> Option<&'a Definition> {
        self.definitions_in_text().find(|definition| {
            definition.span.start > self.span.start && definition.binder.name() == self.name
        })
    }

    /// Whether the name is the function of a call.
    fn is_called(&self) -> bool {
        let [.., parent, _] = self.path()[..] else { return false };
        matches!(parent.kind(), Kind::App(function, _) if function.span() == self.span)
    }

    /// Whether the use lies in an `if` or a `match`, as a recursive call must if it is to end.
    fn is_in_branch(&self) -> bool {
        self.path().iter().any(|term| {
            matches!(term.kind(), Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. })
        })
    }

    /// The names that could have been used in its place: the local ones, and then the defined ones.
    fn visible_names(&self) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.scope.locals.iter().map(|local| local.as_str()).collect();
        for definition in &self.context.definitions {
            if !definition.span.contains(self.span) {
                names.push(definition.binder.name().as_str());
            }
        }
        names
    }

    /// The name or keyword that is spelt most like it, if any is close.
    fn similar_word(&self) -> Option<&'a str> {
        *self.similar.get_or_init(|| {
            let mut words = self.visible_names();
            if let Some(user) = self.user() {
                words.push(user.as_str());
            }
            words.extend(self.language().keywords().map(|(keyword, _)| keyword));
            self.context.analyser.budget.charge(words.len() * STEPS_PER_COMPARISON).ok()?;
            closest(self.name.as_str(), words)
        })
    }
}

/// Advice on an unbound `name` at `span` that is only letters run together, as in `λx.xx`.
pub fn for_letters(name: &Name, span: Span, context: &ErrorContext) -> Option<Advice> {
    undefined::advice_on_letters(name, &context.scope_at(span).locals)
}
