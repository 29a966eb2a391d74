//! The pieces of grammar that more than one language uses.

use chumsky::prelude::*;

use super::{Category, Context, Grammar};
use crate::language::syntax::Language;
use crate::language::syntax::language::Opening;
use crate::language::syntax::surface::{
    Chain, Form, Head, Node, Operand, Operation, Operator, Prefix, SurfaceDefinition,
};
use crate::language::syntax::token::{Token, TokenKind, TokenSet};
use crate::language::term::{Annotation, Binder, Span, UnaryOp};

/// The parts from which [`Context::expression`] builds a language's expressions.
pub struct Ingredients<'a> {
    pub definition: Grammar<'a, SurfaceDefinition>,
    /// The prefixes other than `definition in`.
    pub prefix: Grammar<'a, Prefix>,
    /// An application, or whatever else binds tighter than every operator.
    pub operand: Grammar<'a, Node>,
    pub annotation: Option<Grammar<'a, Annotation>>,
}

impl<'a> Context<'a> {
    /// A name, an unsigned integer, a boolean or the empty list.
    pub(super) fn leaf(&'a self) -> Grammar<'a, Node> {
        let leaf = move |token: Token| match token.kind {
            TokenKind::Name => Form::Var(self.name(token)),
            TokenKind::Int => Form::Int(self.integer(token)),
            TokenKind::Nil => Form::Nil(None),
            kind => Form::Bool(kind == TokenKind::True),
        };
        self.opener(&[Opening::Leaf]).map(move |token| self.add(leaf(token), token.span)).boxed()
    }

    pub(super) fn negative_literal(&'a self) -> Grammar<'a, Node> {
        let literal = self.token(TokenKind::Sign).then(self.token(TokenKind::Int));
        literal
            .map(|(sign, digits)| {
                self.add(Form::Int(self.integer(digits).negated()), sign.span.to(digits.span))
            })
            .boxed()
    }

    /// `( e )`
    pub(super) fn parenthesised(&'a self, expression: Grammar<'a, Node>) -> Grammar<'a, Node> {
        group((self.token(TokenKind::OpenParen), expression, self.token(TokenKind::CloseParen)))
            .map(|(open, inner, close)| {
                self.add(Form::Parenthesised(inner), open.span.to(close.span))
            })
            .boxed()
    }

    /// `()`, `( e )` and `( a , b )`, as one rule so that nothing is parsed twice.
    pub(super) fn round_forms(&'a self, expression: Grammar<'a, Node>) -> Grammar<'a, Node> {
        let second = self.token(TokenKind::Comma).ignore_then(expression.clone());
        let inside = expression.then(second.or_not()).or_not();
        group((self.token(TokenKind::OpenParen), inside, self.token(TokenKind::CloseParen)))
            .map(move |(open, inside, close)| {
                let form = match inside {
                    Some((inner, None)) => Form::Parenthesised(inner),
                    Some((first, Some(second))) => Form::Pair(first, second),
                    None => Form::Unit,
                };
                self.add(form, open.span.to(close.span))
            })
            .boxed()
    }

    /// `x`
    pub(super) fn plain_binder(&'a self) -> Grammar<'a, Binder> {
        let name = self.token(TokenKind::Name).labelled(Category::Name);
        name.map(|name| Binder::written(self.name(name), None, name.span)).boxed()
    }

    /// `x` or `x: T`
    pub(super) fn typed_binder(&'a self, ty: Grammar<'a, Annotation>) -> Grammar<'a, Binder> {
        let annotation = self.token(TokenKind::Colon).ignore_then(ty);
        let binder = self.token(TokenKind::Name).labelled(Category::Name).then(annotation.or_not());
        binder.map(|(name, ty)| Binder::written(self.name(name), ty, name.span)).boxed()
    }

    /// `let x = e`
    pub(super) fn let_definition(
        &'a self,
        binder: Grammar<'a, Binder>,
        expression: Grammar<'a, Node>,
    ) -> Grammar<'a, SurfaceDefinition> {
        group((self.token(TokenKind::Let), binder, self.token(TokenKind::Equal), expression))
            .map(|(start, binder, _, body)| SurfaceDefinition {
                binder,
                head: Head::Let,
                body,
                span: start.span.to(body.span),
            })
            .boxed()
    }

    /// `lambda parameters.`, or as on the course's slides `λx y.` and `λf λx.`
    pub(super) fn lambda_prefix(
        &'a self,
        binder: Grammar<'a, Binder>,
        after_word: Grammar<'a, Vec<Binder>>,
    ) -> Grammar<'a, Prefix> {
        let lambda = TokenSet::of([TokenKind::Lambda]);
        let symbol = self.token_if(lambda, |token| self.spelling(token) != "lambda");
        let spaced =
            symbol.clone().or_not().ignore_then(binder.clone()).labelled(Category::Unremarkable);
        let comma = self.token(TokenKind::Comma).ignore_then(binder.clone());
        let after_symbol = binder.map(|first| vec![first]).foldl(
            comma.or(spaced).repeated(),
            |mut parameters, next| {
                parameters.push(next);
                parameters
            },
        );
        let word = self.token_if(lambda, |token| self.spelling(token) == "lambda");
        word.then(after_word)
            .or(symbol.then(after_symbol))
            .then_ignore(self.token(TokenKind::Dot))
            .map(|(start, parameters)| Prefix::Lambda(start.span, parameters))
            .boxed()
    }

    /// A lambda where the word takes one parameter.
    pub(super) fn single_lambda_prefix(
        &'a self,
        binder: Grammar<'a, Binder>,
    ) -> Grammar<'a, Prefix> {
        self.lambda_prefix(binder.clone(), binder.map(|only| vec![only]).boxed())
    }

    /// `if a then b else`
    pub(super) fn if_prefix(&'a self, expression: Grammar<'a, Node>) -> Grammar<'a, Prefix> {
        let condition = expression.clone().then_ignore(self.token(TokenKind::Then));
        let then = expression.then_ignore(self.token(TokenKind::Else));
        group((self.token(TokenKind::If), condition, then))
            .map(|(start, condition, then)| Prefix::If(start.span, condition, then))
            .boxed()
    }

    /// An operator at `start` before its operand.
    pub(super) fn unary(&self, start: Span, op: UnaryOp, operand: Node) -> Node {
        self.add(Form::Unary(op, operand), start.to(operand.span))
    }

    /// `head a`, `not a` and their like.
    pub(super) fn unary_word(&'a self, atom: Grammar<'a, Node>) -> Grammar<'a, Node> {
        let form = |&(word, op): &(TokenKind, UnaryOp)| {
            self.token(word)
                .then(atom.clone())
                .map(move |(word, operand)| self.unary(word.span, op, operand))
        };
        choice(self.language.unary_words().iter().map(form).collect::<Vec<_>>()).boxed()
    }

    /// `word a b c`
    pub(super) fn ternary_word(
        &'a self,
        word: TokenKind,
        atom: Grammar<'a, Node>,
        form: fn(Box<[Node; 3]>) -> Form,
    ) -> Grammar<'a, Node> {
        group((self.token(word), atom.clone(), atom.clone(), atom))
            .map(move |(word, first, second, third)| {
                self.add(form(Box::new([first, second, third])), word.span.to(third.span))
            })
            .boxed()
    }

    /// `head a b …`
    pub(super) fn application(
        &'a self,
        head: Grammar<'a, Node>,
        argument: Grammar<'a, Node>,
    ) -> Grammar<'a, Node> {
        head.foldl(argument.repeated(), |function, argument| {
            self.add(Form::Apply(function, argument), function.span.to(argument.span))
        })
        .boxed()
    }

    /// `prefix* operand (operator prefix* operand)* annotation*`
    pub(super) fn expression(&'a self, parts: Ingredients<'a>) -> Grammar<'a, Node> {
        let local = parts.definition.then_ignore(self.token(TokenKind::In)).map(Prefix::Let);
        // One look at the token saves trying each prefix before every operand. Wherever a prefix
        // may start, so may any expression.
        let starts = self.opener(&[Opening::Definition, Opening::Prefix]);
        let prefix =
            starts.rewind().ignore_then(local.or(parts.prefix)).labelled(Category::Expression);
        let operand = prefix.repeated().collect().then(parts.operand);
        let operand = operand.map(|(prefixes, node)| Operand { prefixes, node }).boxed();
        let operation = self.operator().then(operand.clone());
        let operation = operation.map(|(operator, right)| Operation { operator, right });
        let annotations = match parts.annotation {
            Some(annotation) => annotation.repeated().collect().boxed(),
            None => empty().to(Vec::new()).boxed(),
        };
        group((operand, operation.repeated().collect(), annotations))
            .map(|(first, operations, annotations)| {
                self.chain(Chain { first, operations, annotations })
            })
            .boxed()
    }

    fn chain(&self, chain: Chain) -> Node {
        let Chain { first, operations, annotations } = &chain;
        if first.prefixes.is_empty() && operations.is_empty() && annotations.is_empty() {
            return first.node;
        }
        let start = first.prefixes.first().map_or(first.node.span, Prefix::start);
        let last = operations.last().map_or(first.node, |last| last.right.node);
        let span = start.to(annotations.last().map_or(last.span, |annotation| annotation.span));
        self.add(Form::Chain(Box::new(chain)), span)
    }

    fn operator(&'a self) -> Grammar<'a, Operator> {
        let language = self.language;
        let mut kinds = TokenSet::of(language.operators().iter().map(|op| op.token()));
        if kinds.contains(TokenKind::Minus) {
            kinds = kinds.union(TokenSet::of([TokenKind::Sign]));
        }
        if language == Language::Plus {
            kinds = kinds.union(TokenSet::of([TokenKind::DoubleColon]));
        }
        self.one_of(kinds)
            .labelled(Category::Operator)
            .map(move |token| {
                let kind =
                    if token.kind == TokenKind::Sign { TokenKind::Minus } else { token.kind };
                let binary = language.operators().iter().find(|op| op.token() == kind);
                binary.map_or(Operator::Cons, |&op| Operator::Binary(op))
            })
            .boxed()
    }
}
