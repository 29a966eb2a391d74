//! The pieces of grammar that more than one language uses.

use chumsky::prelude::*;

use super::chain::{Link, Operand, Operator, Prefix};
use super::{Context, Grammar};
use crate::syntax::token::{Token, TokenKind, TokenSet};
use crate::syntax::{Definition, Language};
use crate::term::{Annotation, Binder, Constructor, Kind, Span, Term, UnaryOp};

/// The parts from which [`Context::expression`] builds a language's expressions.
pub struct Chain<'a> {
    pub definition: Grammar<'a, Definition>,
    /// The prefixes other than `definition in`.
    pub prefix: Grammar<'a, Prefix>,
    /// An application, or whatever else binds tighter than every operator.
    pub operand: Grammar<'a, Term>,
    pub annotation: Option<Grammar<'a, Annotation>>,
}

impl<'a> Context<'a> {
    /// A name, an unsigned integer, a boolean or the empty list.
    pub(super) fn leaf(&'a self) -> Grammar<'a, Term> {
        use TokenKind::*;
        let leaf = move |token: Token| match token.kind {
            Name => Kind::Var(self.name(token)),
            Int => Kind::Int(self.integer(token)),
            Nil => Kind::Nil(None),
            kind => Kind::Bool(kind == True),
        };
        let kinds = TokenSet::of([Name, Int, True, False, Nil]);
        self.one_of(kinds).map(move |token| Term::new(leaf(token), token.span)).boxed()
    }

    pub(super) fn negative_literal(&'a self) -> Grammar<'a, Term> {
        let literal = self.token(TokenKind::Sign).then(self.token(TokenKind::Int));
        literal
            .map(|(sign, digits)| {
                Term::new(Kind::Int(self.integer(digits).negated()), sign.span.to(digits.span))
            })
            .boxed()
    }

    /// `( e )`
    pub(super) fn parenthesised(&'a self, expression: Grammar<'a, Term>) -> Grammar<'a, Term> {
        group((self.token(TokenKind::OpenParen), expression, self.token(TokenKind::CloseParen)))
            .map(|(open, term, close)| term.at(open.span.to(close.span)))
            .boxed()
    }

    /// `()`, `( e )` and `( a , b )`, as one rule so that nothing is parsed twice.
    pub(super) fn round_forms(
        &'a self,
        expression: Grammar<'a, Term>,
        pair: Constructor,
    ) -> Grammar<'a, Term> {
        let second = self.token(TokenKind::Comma).ignore_then(expression.clone());
        let inside = expression.then(second.or_not()).or_not();
        group((self.token(TokenKind::OpenParen), inside, self.token(TokenKind::CloseParen)))
            .map(move |(open, inside, close)| {
                let span = open.span.to(close.span);
                match inside {
                    Some((term, None)) => term.at(span),
                    Some((first, Some(second))) => {
                        self.extension("pairs", span);
                        Term::new(Kind::Build(pair, first, second), span)
                    }
                    None => {
                        self.extension("the unit value `()`", span);
                        Term::new(Kind::Unit, span)
                    }
                }
            })
            .boxed()
    }

    /// `x`
    pub(super) fn plain_binder(&'a self) -> Grammar<'a, Binder> {
        self.token(TokenKind::Name).map(|name| Binder::new(self.name(name), None)).boxed()
    }

    /// `x` or `x: T`
    pub(super) fn typed_binder(&'a self, ty: Grammar<'a, Annotation>) -> Grammar<'a, Binder> {
        let annotation = self.token(TokenKind::Colon).ignore_then(ty);
        let binder = self.token(TokenKind::Name).then(annotation.or_not());
        binder.map(|(name, annotation)| Binder::new(self.name(name), annotation)).boxed()
    }

    /// `let x = e`
    pub(super) fn let_definition(
        &'a self,
        binder: Grammar<'a, Binder>,
        expression: Grammar<'a, Term>,
    ) -> Grammar<'a, Definition> {
        group((self.token(TokenKind::Let), binder, self.token(TokenKind::Equal), expression))
            .map(|(start, binder, _, value)| Definition {
                binder,
                span: start.span.to(value.span()),
                value,
            })
            .boxed()
    }

    /// `lambda x .`
    pub(super) fn lambda_prefix(&'a self, binder: Grammar<'a, Binder>) -> Grammar<'a, Prefix> {
        group((self.token(TokenKind::Lambda), binder, self.token(TokenKind::Dot)))
            .map(|(start, parameter, _)| Prefix::Lambda(start.span, vec![parameter]))
            .boxed()
    }

    /// `if a then b else`
    pub(super) fn if_prefix(&'a self, expression: Grammar<'a, Term>) -> Grammar<'a, Prefix> {
        let condition = expression.clone().then_ignore(self.token(TokenKind::Then));
        let then = expression.then_ignore(self.token(TokenKind::Else));
        group((self.token(TokenKind::If), condition, then))
            .map(|(start, condition, then)| Prefix::If(start.span, condition, then))
            .boxed()
    }

    /// `head a`, `not a` and their like.
    pub(super) fn unary_word(&'a self, atom: Grammar<'a, Term>) -> Grammar<'a, Term> {
        let form = |&(word, op): &(TokenKind, UnaryOp)| {
            self.token(word)
                .then(atom.clone())
                .map(move |(word, operand)| unary(word.span, op, operand))
        };
        choice(self.dialect.language.unary_words().iter().map(form).collect::<Vec<_>>()).boxed()
    }

    /// `word a b c`
    pub(super) fn ternary_word(
        &'a self,
        word: TokenKind,
        atom: Grammar<'a, Term>,
        build: fn(Term, Term, Term) -> Kind,
    ) -> Grammar<'a, Term> {
        group((self.token(word), atom.clone(), atom.clone(), atom))
            .map(move |(word, first, second, third)| {
                let span = word.span.to(third.span());
                Term::new(build(first, second, third), span)
            })
            .boxed()
    }

    /// `head a b …`
    pub(super) fn application(
        &'a self,
        head: Grammar<'a, Term>,
        argument: Grammar<'a, Term>,
    ) -> Grammar<'a, Term> {
        head.foldl(argument.repeated(), |function, argument| {
            let span = function.span().to(argument.span());
            Term::new(Kind::App(function, argument), span)
        })
        .boxed()
    }

    /// `prefix* operand (operator prefix* operand)* annotation*`
    pub(super) fn expression(&'a self, chain: Chain<'a>) -> Grammar<'a, Term> {
        let local = chain.definition.then_ignore(self.token(TokenKind::In)).map(Prefix::Let);
        // One look at the token saves trying each prefix before every operand.
        use TokenKind::*;
        let starts =
            self.one_of(TokenSet::of([Let, LetRec, Fun, Lambda, Fix, Mu, If, Inject1, Inject2]));
        let prefix = starts.rewind().ignore_then(local.or(chain.prefix));
        let operand = prefix.repeated().collect().then(chain.operand);
        let operand = operand.map(|(prefixes, term)| Operand { prefixes, term }).boxed();
        let link =
            self.operator().then(operand.clone()).map(|(operator, right)| Link { operator, right });
        let annotations = match chain.annotation {
            Some(annotation) => annotation.repeated().collect().boxed(),
            None => empty().to(Vec::new()).boxed(),
        };
        group((operand, link.repeated().collect(), annotations))
            .map(|(first, links, annotations)| self.fold_chain(first, links, annotations))
            .boxed()
    }

    fn operator(&'a self) -> Grammar<'a, Operator> {
        let language = self.dialect.language;
        let mut kinds = TokenSet::of(language.operators().iter().map(|op| op.token()));
        if kinds.contains(TokenKind::Minus) {
            kinds = kinds.union(TokenSet::of([TokenKind::Sign]));
        }
        if language == Language::Plus {
            kinds = kinds.union(TokenSet::of([TokenKind::DoubleColon]));
        }
        self.one_of(kinds)
            .map(move |token| {
                let kind =
                    if token.kind == TokenKind::Sign { TokenKind::Minus } else { token.kind };
                let binary = language.operators().iter().find(|op| op.token() == kind);
                binary.map_or(Operator::Cons, |&op| Operator::Binary(op))
            })
            .boxed()
    }
}

/// An operator at `start` before its operand.
pub fn unary(start: Span, op: UnaryOp, operand: Term) -> Term {
    let span = start.to(operand.span());
    Term::new(Kind::Unary(op, operand), span)
}
