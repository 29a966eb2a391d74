//! Why a name is unbound.

use rustc_hash::FxHashSet;

use super::{Analyser, LONGEST_READ_AGAIN};
use crate::language::syntax::{Definition, Edit, TokenKind, parse_all, tokenize};
use crate::language::term::{Kind, Name, Span, Term};
use crate::render::messages::{self, Scene, Unbound};
use crate::render::{Diagnostic, closest};

impl Analyser<'_> {
    /// Gives `diagnostic` the hint for `name` at `span`, if there is one.
    pub(super) fn with_unbound_hint(
        &self,
        mut diagnostic: Diagnostic,
        name: &Name,
        span: Span,
        scene: &Scene,
    ) -> Diagnostic {
        let Some(reason) = self.why_unbound(name, span, scene) else { return diagnostic };
        diagnostic.fix = match &reason {
            Unbound::Misspelt(meant) | Unbound::Capitals(meant) => {
                vec![Edit::replace(super::names::name_in(span, self), meant)]
            }
            Unbound::NotRecursive { binder, .. } if self.follows_fun(*binder) => {
                vec![Edit::before(*binder, "rec ")]
            }
            _ => Vec::new(),
        };
        diagnostic.hint(messages::unbound_hint(&reason, name, self.dialect))
    }

    fn follows_fun(&self, binder: Span) -> bool {
        self.sources
            .slice(Span { start: 0, end: binder.start, ..binder })
            .trim_end()
            .ends_with("fun")
    }

    fn why_unbound(&self, name: &Name, span: Span, scene: &Scene) -> Option<Unbound> {
        let (neighbours, path) = (scene.neighbours(span), scene.path_to(span));
        if let Some(own) = neighbours.being_defined.iter().rfind(|own| own.binder.name() == name) {
            let is_argument = matches!(path[..], [.., parent, _] if matches!(parent.kind(), Kind::App(_, argument) if argument.span() == span));
            return Some(match own.value.is_function() {
                true => Unbound::NotRecursive { binder: own.binder.span(), is_argument },
                false => Unbound::OwnValue { is_argument },
            });
        }
        let user = neighbours.being_defined.first().map(|own| own.binder.name());
        if let Some(reason) = self.defined_elsewhere(name, span, user, scene) {
            return Some(reason);
        }
        let mut keywords = self.dialect.language.keywords().map(|(keyword, _)| keyword);
        if let Some(keyword) = keywords.find(|keyword| keyword.eq_ignore_ascii_case(name.as_str()))
        {
            return Some(Unbound::Capitals(keyword.into()));
        }
        if messages::is_foreign_word(name, self.dialect) {
            return Some(Unbound::ForeignWord);
        }
        if let Some(names) =
            path.first().filter(|_| user.is_none()).and_then(|whole| self.equation(whole, span))
        {
            let is_typo =
                names.len() == 1 && self.similar(name, &neighbours.in_scope, scene).is_some();
            if !is_typo {
                return Some(Unbound::Equation(names));
            }
        }
        self.similar(name, &neighbours.in_scope, scene).map(Unbound::Misspelt)
    }

    fn similar(&self, name: &Name, in_scope: &[&Name], scene: &Scene) -> Option<String> {
        let defined = scene.definitions.iter().map(|definition| definition.binder.name());
        let keywords = self.dialect.language.keywords().map(|(keyword, _)| keyword);
        let candidates = in_scope.iter().copied().chain(defined).map(Name::as_str).chain(keywords);
        closest(name.as_str(), candidates).map(Into::into)
    }

    /// The names of `f x y = …`, if `whole` is that and `span` is one of them.
    fn equation(&self, whole: &Term, span: Span) -> Option<Vec<String>> {
        let Kind::Binary(op, left, _) = whole.kind() else { return None };
        let (left, text) = (left.span(), self.sources.text(span.source));
        let (names, others): (Vec<_>, Vec<_>) =
            tokenize(text, left.range(), left.source, self.dialect.language)
                .partition(|token| token.kind == TokenKind::Name);
        let is_head = others.iter().all(|token| {
            matches!(token.kind, TokenKind::OpenParen | TokenKind::CloseParen | TokenKind::Comma)
        });
        (op.symbol() == "=" && left.contains(span) && is_head)
            .then(|| names.iter().map(|name| self.sources.slice(name.span).into()).collect())
    }

    /// For a name that has a definition, but not one that the code at `span` can see.
    fn defined_elsewhere(
        &self,
        name: &Name,
        span: Span,
        user: Option<&Name>,
        scene: &Scene,
    ) -> Option<Unbound> {
        let source = self.sources.get(span.source)?;
        let phrases = match source.text.len() {
            ..=LONGEST_READ_AGAIN => {
                parse_all(&source.text, span.source, self.dialect.language, self.budget).phrases
            }
            _ => Vec::new(),
        };
        let in_text: Vec<&Definition> =
            phrases.iter().flat_map(|phrase| phrase.definitions()).collect();
        let is_it = |own: &&&Definition| own.binder.name() == name;
        let below = in_text.iter().filter(is_it).find(|own| own.span.start > span.start);
        let Some(later) = below.or(scene.definitions.iter().rfind(is_it)) else {
            let was_local = self.known.was_local(name) || in_text.iter().any(|own| is_it(&own));
            return was_local.then_some(Unbound::MadeLocal);
        };
        let all: Vec<&Definition> = scene.definitions.iter().chain(&in_text).copied().collect();
        Some(match user {
            Some(user) if leads_to(later, user, &all) => Unbound::Mutual(user.clone()),
            _ if below.is_some() => {
                Unbound::Below { line: source.locate(later.span.start as usize).line }
            }
            _ => Unbound::Later,
        })
    }
}

/// Whether `start` uses the name `goal`, directly or through others of `all`.
fn leads_to(start: &Definition, goal: &Name, all: &[&Definition]) -> bool {
    let mut reached: FxHashSet<&Name> = start.value.free_variables().iter().collect();
    for definition in all.iter().rev().chain(all) {
        if reached.contains(definition.binder.name()) {
            reached.extend(definition.value.free_variables().iter());
        }
    }
    reached.contains(goal)
}
