//! What surrounds an error, from which its hints are worked out.

use crate::language::syntax::{Definition, Dialect, Sources};
use crate::language::term::{Binder, Kind, Name, Span, Term};
use crate::render::fit;
use crate::render::values::one_line;

/// The longest quotation of source or of a value in a message.
pub(super) const QUOTE_WIDTH: usize = 48;

pub fn one_short_line(source: &str) -> String {
    let words: Vec<&str> = source.split_whitespace().take(QUOTE_WIDTH).collect();
    fit(&words.join(" "), QUOTE_WIDTH).into()
}

pub struct Scene<'a> {
    pub sources: &'a Sources,
    pub dialect: Dialect,
    /// The definitions that stand, oldest first, and last the one being made.
    pub definitions: Vec<&'a Definition>,
    /// The expression being run.
    pub expression: Option<&'a Term>,
}

/// The names around one place.
#[derive(Default)]
pub struct Neighbours<'a> {
    pub in_scope: Vec<&'a Name>,
    /// The definitions that the place lies in, outermost first.
    pub being_defined: Vec<Enclosing<'a>>,
}

pub struct Enclosing<'a> {
    pub binder: &'a Binder,
    pub value: &'a Term,
}

impl<'a> Scene<'a> {
    pub(super) fn value(&self, term: &Term) -> String {
        one_line(term, self.dialect.language, QUOTE_WIDTH)
    }

    /// The source at `span`, on one short line.
    pub(super) fn quote(&self, span: Span) -> String {
        one_short_line(self.sources.slice(span))
    }

    /// The source's terms from a whole phrase down to the smallest that contains `span`.
    pub fn path_to(&self, span: Span) -> Vec<&'a Term> {
        let defined = self.definitions.iter().rev().map(|definition| &definition.value);
        let root =
            self.expression.into_iter().chain(defined).find(|term| term.span().contains(span));
        let inner = |term: &&'a Term| {
            let around =
                term.kind().children().into_iter().filter(|child| child.span().contains(span));
            around.min_by_key(|child| child.span().range().len())
        };
        std::iter::successors(root, inner).collect()
    }

    pub fn neighbours(&self, span: Span) -> Neighbours<'a> {
        let mut names = Neighbours::default();
        let own =
            self.definitions.iter().filter(|definition| definition.value.span().contains(span));
        names
            .being_defined
            .extend(own.map(|own| Enclosing { binder: &own.binder, value: &own.value }));
        for pair in self.path_to(span).windows(2) {
            let (kind, child) = (pair[0].kind(), pair[1]);
            let index =
                kind.children().iter().position(|other| other.id() == child.id()).unwrap_or(0);
            names.in_scope.extend(kind.binders(index).iter().map(|binder| binder.name()));
            match (kind, index) {
                (Kind::Let(binder, ..), 0) => {
                    names.being_defined.push(Enclosing { binder, value: child })
                }
                (Kind::App(function, _), 1) => {
                    let binders =
                        function.kind().binders(0).iter().filter(|binder| binder.is_from_let());
                    names
                        .being_defined
                        .extend(binders.map(|binder| Enclosing { binder, value: child }));
                }
                _ => {}
            }
        }
        names
    }
}
