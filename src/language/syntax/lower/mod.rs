//! From the surface tree to core terms. This is the one place that removes sugar, refuses
//! extensions under `--strict`, and decides how tightly `::` binds.

mod chain;

use super::surface::{self, Arms, Form, Head, Node, PhraseShape};
use super::{Definition, Dialect, Expression, Extension, Language, Phrase, Problem, SyntaxError};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Annotation, Binder, Constructor, Kind, Span, Term, UnaryOp};

/// A phrase as core terms, and what was noticed on the way.
pub struct Lowered {
    pub phrase: Phrase,
    /// The first chain in which `::` was read as the loosest operator.
    pub loose_cons: Option<Term>,
    /// The first extension, if `--strict` is on.
    pub refusal: Option<SyntaxError>,
}

pub fn lower(
    phrase: &surface::SurfacePhrase,
    dialect: Dialect,
    budget: &Budget,
) -> Result<Lowered, SyntaxError> {
    let forms = phrase.tree.forms();
    let terms = Vec::with_capacity(forms.len());
    let mut lowering = Lowering { dialect, budget, terms, loose_cons: None, refusal: None };
    for (form, span) in forms {
        let term = budget.tick().and_then(|()| lowering.form(form, *span));
        lowering.terms.push(Some(term.map_err(|stop| SyntaxError::stopped(stop, *span))?));
    }
    let phrase = lowering.phrase(&phrase.shape);
    Ok(Lowered { phrase, loose_cons: lowering.loose_cons, refusal: lowering.refusal })
}

struct Lowering<'a> {
    dialect: Dialect,
    budget: &'a Budget,
    /// The term of each node so far, until its parent takes it.
    terms: Vec<Option<Term>>,
    loose_cons: Option<Term>,
    refusal: Option<SyntaxError>,
}

impl Lowering<'_> {
    fn phrase(&mut self, shape: &PhraseShape) -> Phrase {
        match shape {
            PhraseShape::Command(line) => Phrase::Command(*line),
            PhraseShape::Definition(definition) => Phrase::Definition(self.definition(definition)),
            PhraseShape::Expression { links, body } => {
                let links: Vec<_> = links.iter().map(|link| self.definition(link)).collect();
                let body = self.take(*body);
                let whole =
                    links.iter().rfold(body.clone(), |body, link| self.let_in(link.clone(), body));
                Phrase::Expression(Expression { whole, links, body })
            }
        }
    }

    fn take(&mut self, node: Node) -> Term {
        self.terms[node.index()].take().unwrap_or_else(|| unreachable!("a node has one parent"))
    }

    fn form(&mut self, form: &Form, span: Span) -> Result<Term, Stop> {
        let kind = match form {
            Form::Int(integer) => Kind::Int(integer.clone()),
            Form::Bool(truth) => Kind::Bool(*truth),
            Form::Unit => {
                self.extension(Extension::Unit, span);
                Kind::Unit
            }
            Form::Nil(element) => {
                Kind::Nil(element.as_ref().map(|element| self.annotation(element).ty))
            }
            Form::Var(name) => Kind::Var(name.clone()),
            Form::Parenthesised(inner) => return Ok(self.take(*inner).at(span)),
            Form::Pair(first, second) => {
                self.extension(Extension::Pair, span);
                let is_strict = self.dialect.language == Language::Typed;
                let pair = if is_strict { Constructor::Pair } else { Constructor::LazyPair };
                Kind::Build(pair, self.take(*first), self.take(*second))
            }
            Form::Project(pair, side) => {
                self.extension(Extension::Projection, span);
                Kind::Unary(UnaryOp::Project(*side), self.take(*pair))
            }
            Form::Apply(function, argument) => {
                Kind::App(self.take(*function), self.take(*argument))
            }
            Form::Unary(op, operand) => Kind::Unary(*op, self.take(*operand)),
            Form::Cons(head, tail) => {
                Kind::Build(Constructor::LazyCons, self.take(*head), self.take(*tail))
            }
            Form::If(parts) => {
                let [condition, then, otherwise] = parts.map(|part| self.take(part));
                Kind::If(condition, then, otherwise)
            }
            Form::Case(parts) => {
                let [sum, on_left, on_right] = parts.map(|part| self.take(part));
                Kind::Case(sum, on_left, on_right)
            }
            Form::Match(subject, arms) => self.match_form(*subject, arms.as_deref(), span),
            Form::Chain(chain) => return self.chain(chain),
        };
        Ok(Term::new(kind, span))
    }

    fn match_form(&mut self, subject: Node, arms: Option<&Arms>, span: Span) -> Kind {
        let subject = self.take(subject);
        match arms {
            Some(Arms::List { on_nil, pattern, on_cons }) => Kind::MatchList {
                list: subject,
                on_nil: self.take(*on_nil),
                pattern: pattern.clone(),
                on_cons: self.take(*on_cons),
            },
            Some(Arms::Sum { left, on_left, right, on_right }) => {
                self.extension(Extension::Sum, span);
                Kind::MatchSum {
                    sum: subject,
                    left: left.clone(),
                    on_left: self.take(*on_left),
                    right: right.clone(),
                    on_right: self.take(*on_right),
                }
            }
            None => {
                self.extension(Extension::EmptyMatch, span);
                Kind::Unary(UnaryOp::Absurd, subject)
            }
        }
    }

    /// `fun` is a `let` of a `lambda`, `fun rec` adds a `fix`, and `letrec` is k's macro.
    fn definition(&mut self, written: &surface::SurfaceDefinition) -> Definition {
        let binder = self.binder(&written.binder);
        let span = written.span;
        let mut value = self.take(written.body);
        match &written.head {
            Head::Let => {}
            Head::Fun { is_recursive, result, parameters } => {
                if let Some(result) = result {
                    let result = self.annotation(result);
                    value = Term::new(Kind::Annotated(value, result), written.body.span);
                }
                value = self.lambdas(span, parameters, value);
                if *is_recursive {
                    value = Term::new(Kind::Fix(binder.clone(), value), span);
                }
            }
            Head::LetRec { parameter } => {
                let function = self.lambdas(span, std::slice::from_ref(parameter), value);
                value = Term::letrec(&binder, function, span);
            }
        }
        Definition { binder, value, span }
    }

    /// `lambda x, y. body`, curried.
    fn lambdas(&mut self, start: Span, parameters: &[Binder], body: Term) -> Term {
        let span = start.to(body.span());
        parameters.iter().rfold(body, |body, parameter| {
            Term::new(Kind::Lambda(self.binder(parameter), body), span)
        })
    }

    /// `let … in body`. Only λ+ has a rule for it; elsewhere it is a macro for an application.
    fn let_in(&self, Definition { binder, value, span }: Definition, body: Term) -> Term {
        Term::let_in(self.dialect.language.let_form(), binder, value, body, span)
    }

    fn binder(&mut self, binder: &Binder) -> Binder {
        if let Some(annotation) = binder.annotation() {
            self.extension(Extension::Annotation, annotation.span);
        }
        binder.clone()
    }

    fn annotation(&mut self, annotation: &Annotation) -> Annotation {
        self.extension(Extension::Annotation, annotation.span);
        annotation.clone()
    }

    /// Notes a form that the λ+ manual does not have. The one that ends first is reported.
    fn extension(&mut self, extension: Extension, span: Span) {
        let is_refused = self.dialect.strict && self.dialect.language == Language::Plus;
        if is_refused && self.refusal.as_ref().is_none_or(|first| span.end < first.span.end) {
            self.refusal = Some(SyntaxError { span, problem: Problem::Extension(extension) });
        }
    }
}
