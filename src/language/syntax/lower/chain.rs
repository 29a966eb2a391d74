//! Turns a flat run of binders, operands and operators into a tree, without recursion.

use super::Lowering;
use crate::language::limits::Stop;
use crate::language::syntax::Extension;
use crate::language::syntax::language::Precedence;
use crate::language::syntax::surface::{Chain, Operand, Operation, Operator, Prefix};
use crate::language::term::{Annotation, Constructor, Kind, Term, UnaryOp};

/// A chain shorter than this is built without asking whether there is memory for it.
const ALWAYS_AFFORDABLE: usize = 10_000;

impl Lowering<'_> {
    /// Works from the right, since each prefix takes everything after it as its body.
    pub(super) fn chain(&mut self, chain: &Chain) -> Result<Term, Stop> {
        let count = chain.first.prefixes.len() + chain.operations.len() + chain.annotations.len();
        if count >= ALWAYS_AFFORDABLE {
            self.budget.afford(count * Term::NODE_BYTES * 3 / 2)?;
        }
        // The annotations belong to the body of the last prefix.
        let mut annotations = &chain.annotations[..];
        let mut reversed = Vec::new();
        for Operation { operator, right } in chain.operations.iter().rev() {
            let right = if right.prefixes.is_empty() {
                self.take(right.node)
            } else {
                self.reach(right, std::mem::take(&mut reversed), std::mem::take(&mut annotations))
            };
            reversed.push(Operation { operator: *operator, right });
        }
        Ok(self.reach(&chain.first, reversed, annotations))
    }

    /// `operand` with all that follows it, under its prefixes.
    fn reach(
        &mut self,
        operand: &Operand,
        reversed: Vec<Operation<Term>>,
        annotations: &[Annotation],
    ) -> Term {
        let first = self.take(operand.node);
        let mut body = self.associate(first, reversed);
        for annotation in annotations {
            let span = body.span().to(annotation.span);
            body = Term::new(Kind::Annotated(body, self.annotation(annotation)), span);
        }
        operand.prefixes.iter().rfold(body, |body, prefix| self.with_prefix(prefix, body))
    }

    fn with_prefix(&mut self, prefix: &Prefix, body: Term) -> Term {
        let span = prefix.start().to(body.span());
        let kind = match prefix {
            Prefix::Let(definition) => {
                let definition = self.definition(definition);
                return self.let_in(definition, body);
            }
            Prefix::Lambda(start, parameters) => return self.lambdas(*start, parameters, body),
            Prefix::Fix(_, name) => Kind::Fix(self.binder(name), body),
            Prefix::If(_, condition, then) => {
                Kind::If(self.take(*condition), self.take(*then), body)
            }
            Prefix::Inject(tag, side) => {
                self.extension(Extension::Sum, *tag);
                Kind::Unary(UnaryOp::Inject(*side), body)
            }
        };
        Term::new(kind, span)
    }

    /// Groups operands by precedence. `reversed` holds the operations from last to first.
    fn associate(&mut self, first: Term, reversed: Vec<Operation<Term>>) -> Term {
        let is_cons = |operation: &Operation<Term>| operation.operator == Operator::Cons;
        let is_loose = !self.dialect.strict
            && reversed.first().is_some_and(is_cons)
            && !reversed.iter().all(is_cons);
        let level = |operator| match operator {
            Operator::Binary(op) => op.level(),
            Operator::Cons if is_loose => Precedence::LooseCons,
            Operator::Cons => Precedence::Cons,
        };
        let mut waiting: Vec<(Term, Operator)> = Vec::new();
        let mut current = first;
        for Operation { operator: next, right } in reversed.into_iter().rev() {
            // `::` groups to the right and everything else to the left.
            let goes_first = |earlier: Operator| {
                level(earlier) > level(next)
                    || (level(earlier) == level(next) && next != Operator::Cons)
            };
            while let Some((left, operator)) = waiting.pop_if(|(_, earlier)| goes_first(*earlier)) {
                current = join(left, operator, current);
            }
            waiting.push((std::mem::replace(&mut current, right), next));
        }
        let whole = waiting
            .into_iter()
            .rfold(current, |right, (left, operator)| join(left, operator, right));
        if is_loose {
            self.loose_cons.get_or_insert_with(|| whole.clone());
        }
        whole
    }
}

fn join(left: Term, operator: Operator, right: Term) -> Term {
    let span = left.span().to(right.span());
    match operator {
        Operator::Binary(op) => Term::new(Kind::Binary(op, left, right), span),
        Operator::Cons => Term::new(Kind::Build(Constructor::Cons, left, right), span),
    }
}
