//! The grammar of types, for λ+ and `typed`.

use chumsky::prelude::*;

use super::{Category, Context, Grammar};
use crate::language::syntax::token::{Token, TokenKind, TokenSet};
use crate::language::syntax::{Assumption, Language};
use crate::language::term::{Annotation, Type, TypeBuilder, TypeIndex, TypeNode, TypeOperator};

impl<'a> Context<'a> {
    pub(super) fn ty(&'a self) -> Grammar<'a, Annotation> {
        use TokenKind::*;
        recursive(|ty| {
            let leaves = TokenSet::of([Name, TypeVar, Bang]);
            let leaf =
                self.token_if(leaves, |token| self.type_leaf(token).is_some()).map(|token| {
                    Annotation {
                        ty: Type::leaf(self.type_leaf(token).unwrap_or(TypeNode::Unit)),
                        span: token.span,
                    }
                });
            let is_list = |token| self.language == Language::Plus && self.spelling(token) == "List";
            let list_word = self.token_if(TokenSet::of([Name]), is_list);
            let list =
                group((list_word, self.token(OpenBracket), ty.clone(), self.token(CloseBracket)));
            let list = list.map(|(word, _, element, close): (_, _, Annotation, _)| {
                let mut builder = TypeBuilder::default();
                let element = builder.append(&element.ty);
                builder.push(TypeNode::List(element));
                Annotation { ty: builder.finish(), span: word.span.to(close.span) }
            });
            let round = group((self.token(OpenParen), ty.or_not(), self.token(CloseParen)));
            let round = round.map(|(open, inside, close)| Annotation {
                ty: inside.map_or_else(|| Type::leaf(TypeNode::Unit), |inside| inside.ty),
                span: open.span.to(close.span),
            });
            let atom = choice((leaf, list, round)).labelled(Category::Type).boxed();
            let operator = self
                .one_of(TokenSet::of([Arrow, Plus, Star]))
                .labelled(Category::Unremarkable)
                .map(|token| match token.kind {
                    Arrow => TypeOperator::Function,
                    Plus => TypeOperator::Sum,
                    _ => TypeOperator::Product,
                });
            atom.clone()
                .then(operator.then(atom).repeated().collect())
                .map(|(first, rest)| associate(first, rest))
        })
        .boxed()
    }

    /// `x: Int, f: forall 'a 'b. 'a -> 'b -> 'a`
    pub(super) fn assumptions(&'a self) -> Grammar<'a, Vec<Assumption>> {
        use TokenKind::*;
        let is_forall = |token| ["forall", "∀"].contains(&&*self.spelling(token));
        let variables =
            self.token(TypeVar).map(|token| self.name(token)).repeated().at_least(1).collect();
        let quantifier = variables
            .delimited_by(self.token_if(TokenSet::of([Name, Unknown]), is_forall), self.token(Dot));
        let assumption =
            group((self.plain_binder(), self.token(Colon), quantifier.or_not(), self.ty()));
        let assumption = assumption.map(|(binder, _, quantified, written)| Assumption {
            name: binder.name().clone(),
            quantified: quantified.unwrap_or_default(),
            ty: written.ty,
        });
        assumption.separated_by(self.token(Comma)).collect().boxed()
    }

    fn type_leaf(&self, token: Token) -> Option<TypeNode> {
        match (&*self.spelling(token), self.language) {
            ("Int", _) => Some(TypeNode::Int),
            ("Bool", _) => Some(TypeNode::Bool),
            ("Unit", Language::Typed) => Some(TypeNode::Unit),
            ("!", Language::Plus) => Some(TypeNode::Empty),
            _ if token.kind == TokenKind::TypeVar => Some(TypeNode::Var(self.name(token))),
            _ => None,
        }
    }
}

/// `->` groups to the right, `+` and `*` to the left.
fn associate(first: Annotation, rest: Vec<(TypeOperator, Annotation)>) -> Annotation {
    let Some((_, last)) = rest.last() else { return first };
    let span = first.span.to(last.span);
    let mut builder = TypeBuilder::default();
    let mut waiting: Vec<(TypeIndex, TypeOperator)> = Vec::new();
    let mut current = builder.append(&first.ty);
    for (next, right) in rest {
        let goes_first = |earlier| earlier >= next && earlier != TypeOperator::Function;
        while let Some((left, operator)) = waiting.pop_if(|(_, earlier)| goes_first(*earlier)) {
            current = builder.push(TypeNode::Binary(operator, left, current));
        }
        waiting.push((current, next));
        current = builder.append(&right.ty);
    }
    for (left, operator) in waiting.into_iter().rev() {
        current = builder.push(TypeNode::Binary(operator, left, current));
    }
    Annotation { ty: builder.finish(), span }
}
