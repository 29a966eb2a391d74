//! The style: where each form may break, and how far its parts are indented.

use super::writer::{Emitted, Gap, Writer};
use crate::language::syntax::language::Precedence;
use crate::language::syntax::surface::{
    Arms, Chain, Form, Node, Operand, Operation, Operator, PhraseShape, Prefix, SurfaceDefinition,
};
use crate::language::syntax::token::TokenKind;
use crate::language::term::UnaryOp;

/// What is left of a chain. A prefix reaches to its end.
#[derive(Clone, Copy)]
struct Rest<'a> {
    prefixes: &'a [Prefix],
    node: Node,
    operations: &'a [Operation<Operand>],
}

impl<'a> Rest<'a> {
    fn of(operand: &'a Operand, operations: &'a [Operation<Operand>]) -> Rest<'a> {
        Rest { prefixes: &operand.prefixes, node: operand.node, operations }
    }

    fn after(self, count: usize) -> Rest<'a> {
        Rest { prefixes: &self.prefixes[count..], ..self }
    }

    fn start(self) -> u32 {
        self.prefixes.first().map_or(self.node.span, Prefix::start).start
    }
}

fn is_binder(prefix: &Prefix) -> bool {
    matches!(prefix, Prefix::Lambda(..) | Prefix::Fix(..))
}

fn level(operation: &Operation<Operand>) -> Precedence {
    match operation.operator {
        Operator::Binary(op) => op.level(),
        Operator::Cons => Precedence::LooseCons,
    }
}

impl<'a> Writer<'a> {
    pub fn phrase(&mut self, shape: &'a PhraseShape) -> Emitted {
        match shape {
            PhraseShape::Definition(definition) => self.definition(definition),
            PhraseShape::Expression { links, body } => {
                self.links(&links.iter().collect::<Vec<_>>(), |out| out.node(*body))
            }
            PhraseShape::Command(_) => Ok(()),
        }
    }

    fn form(&self, node: Node) -> &'a Form {
        &self.tree.forms()[node.index()].0
    }

    /// Whether `node` starts with `lambda x.` or its like, which can stay on the line before its body.
    fn has_header(&self, node: Node) -> bool {
        let Form::Chain(chain) = self.form(node) else { return false };
        chain.first.prefixes.first().is_some_and(is_binder)
    }

    fn is_function_argument(&self, node: Node) -> bool {
        matches!(self.form(node), Form::Parenthesised(inner) if self.has_header(*inner))
    }

    fn node(&mut self, node: Node) -> Emitted {
        let budget = self.budget;
        budget.descend(|| self.parts(node))
    }

    fn parts(&mut self, node: Node) -> Emitted {
        match self.form(node) {
            Form::Int(_) | Form::Bool(_) | Form::Unit | Form::Nil(_) | Form::Var(_) => {
                self.words(node.span.end);
                Ok(())
            }
            Form::Parenthesised(inner) => {
                self.bracketed(!self.has_header(*inner), |out| out.node(*inner))
            }
            Form::Pair(first, second) => self.bracketed(true, |out| {
                out.node(*first)?;
                out.word(Gap::Tight);
                out.gap(Gap::Line);
                out.node(*second)
            }),
            Form::Project(pair, _) => {
                self.node(*pair)?;
                self.word(Gap::Tight);
                self.word(Gap::Tight);
                Ok(())
            }
            Form::Apply(..) => {
                let mut function = node;
                let mut arguments = Vec::new();
                while let Form::Apply(inner, argument) = self.form(function) {
                    arguments.push(*argument);
                    function = *inner;
                }
                arguments.reverse();
                self.node(function)?;
                self.arguments(&arguments)
            }
            Form::Unary(UnaryOp::Negate, operand) => {
                self.word(Gap::Space);
                // `-1` would be a literal.
                let is_apart = [TokenKind::Int, TokenKind::Sign, TokenKind::Minus]
                    .map(|kind| self.is_at(kind));
                self.gap(if is_apart.contains(&true) { Gap::Space } else { Gap::Tight });
                self.node(*operand)
            }
            Form::Unary(_, operand) => self.keyword_call(&[*operand]),
            Form::Cons(head, tail) => self.keyword_call(&[*head, *tail]),
            Form::If(parts) | Form::Case(parts) => self.keyword_call(&parts[..]),
            Form::Match(subject, arms) => self.match_form(*subject, arms.as_deref()),
            Form::Chain(chain) => self.chain(chain),
        }
    }

    fn bracketed(
        &mut self,
        is_indented: bool,
        inside: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        self.word(Gap::Space);
        self.gap_indented(1, Gap::Tight);
        self.group(|out| out.indented(is_indented.into(), inside))?;
        self.gap_indented(0, Gap::Tight);
        self.word(Gap::Tight);
        Ok(())
    }

    fn keyword_call(&mut self, arguments: &[Node]) -> Emitted {
        self.word(Gap::Space);
        self.arguments(arguments)
    }

    /// As many on a line as fit. A function that comes last may start on the line of the others.
    fn arguments(&mut self, arguments: &[Node]) -> Emitted {
        for (index, &argument) in arguments.iter().enumerate() {
            if index + 1 == arguments.len() && self.is_function_argument(argument) {
                self.gap_indented(2, Gap::Soft);
                self.node(argument)?;
            } else {
                self.hanging(2, |out| out.node(argument))?;
            }
        }
        Ok(())
    }

    /// On this line if all of it fits, and otherwise indented on the next.
    fn hanging(&mut self, by: isize, write: impl FnOnce(&mut Self) -> Emitted) -> Emitted {
        self.group(|out| {
            out.indented(by, |out| {
                out.gap(Gap::Line);
                write(out)
            })
        })
    }

    /// What follows a header's `=` or `->`.
    fn body(&mut self, by: isize, body: Node) -> Emitted {
        self.words(body.span.start);
        if self.is_at_line_start() {
            return self.indented(by, |out| {
                out.gap(Gap::Hard);
                out.group(|out| out.node(body))
            });
        }
        if !self.has_header(body) {
            return self.hanging(by, |out| out.node(body));
        }
        self.gap_indented(by, Gap::Soft);
        self.indented(by - 2, |out| out.node(body))
    }

    fn definition(&mut self, definition: &SurfaceDefinition) -> Emitted {
        self.body(2, definition.body)
    }

    /// One short link shares its line with the body. Several get a line each.
    fn links(
        &mut self,
        links: &[&SurfaceDefinition],
        body: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        self.group(|out| {
            for link in links {
                out.group(|out| {
                    out.definition(link)?;
                    out.word(Gap::Line);
                    Ok(())
                })?;
                out.gap(if links.len() == 1 && !out.is_at_line_start() {
                    Gap::Line
                } else {
                    Gap::Hard
                });
            }
            body(out)
        })
    }

    fn match_form(&mut self, subject: Node, arms: Option<&Arms>) -> Emitted {
        let bodies = arms.map(|arms| match *arms {
            Arms::List { on_nil, on_cons, .. } => [on_nil, on_cons],
            Arms::Sum { on_left, on_right, .. } => [on_left, on_right],
        });
        self.group(|out| {
            out.headed(subject)?;
            let has_bar = out.is_at(TokenKind::Bar);
            let between = if has_bar { Gap::Hard } else { Gap::Line };
            for (index, body) in bodies.into_iter().flatten().enumerate() {
                // Without its bar, the first pattern lines up with the second.
                out.gap_indented(if index == 0 && !has_bar { 2 } else { 0 }, between);
                out.body(4, body)?;
            }
            out.word(between);
            Ok(())
        })
    }

    /// `match e with`, `if e then`
    fn headed(&mut self, inside: Node) -> Emitted {
        self.word(Gap::Space);
        self.group(|out| {
            out.hanging(2, |out| out.node(inside))?;
            out.word(Gap::Line);
            Ok(())
        })
    }

    fn chain(&mut self, chain: &'a Chain) -> Emitted {
        self.rest(Rest::of(&chain.first, &chain.operations))?;
        for annotation in &chain.annotations {
            self.gap_indented(2, Gap::Soft);
            self.word(Gap::Soft);
            self.words(annotation.span.end);
        }
        Ok(())
    }

    fn rest(&mut self, rest: Rest<'a>) -> Emitted {
        let budget = self.budget;
        budget.descend(|| match rest.prefixes.first() {
            None => self.operations(rest),
            Some(Prefix::Let(_)) => {
                let link = |prefix: &'a Prefix| match prefix {
                    Prefix::Let(definition) => Some(definition),
                    _ => None,
                };
                let links: Vec<_> = rest.prefixes.iter().map_while(link).collect();
                self.links(&links, |out| out.rest(rest.after(links.len())))
            }
            Some(Prefix::If(..)) => self.group(|out| out.conditional(rest)),
            Some(Prefix::Lambda(..) | Prefix::Fix(..)) => {
                let count = rest.prefixes.iter().take_while(|prefix| is_binder(prefix)).count();
                for done in 1..=count {
                    self.gap_indented(2, Gap::Soft);
                    self.words(rest.after(done).start());
                }
                self.hanging(2, |out| out.rest(rest.after(count)))
            }
            Some(Prefix::Inject(..)) => {
                self.word(Gap::Space);
                self.hanging(2, |out| out.rest(rest.after(1)))
            }
        })
    }

    /// `else if` does not indent, and a series of them gets a line each.
    fn conditional(&mut self, mut rest: Rest<'a>) -> Emitted {
        let is_series = matches!(rest.prefixes, [_, Prefix::If(..), ..]);
        while let Some(&Prefix::If(_, condition, then)) = rest.prefixes.first() {
            self.headed(condition)?;
            self.hanging(2, |out| out.node(then))?;
            self.word(if is_series { Gap::Hard } else { Gap::Line });
            rest = rest.after(1);
        }
        self.hanging(2, |out| out.rest(rest))
    }

    /// Lines break before an operator, and before one of the loosest if that is enough.
    fn operations(&mut self, Rest { node, operations, .. }: Rest<'a>) -> Emitted {
        self.node(node)?;
        let prefixed = operations.iter().position(|operation| !operation.right.prefixes.is_empty());
        let (plain, later) = operations.split_at(prefixed.map_or(operations.len(), |at| at + 1));
        let loosest = plain.iter().map(level).min();
        for run in plain.chunk_by(|_, next| Some(level(next)) != loosest) {
            let write_all = |out: &mut Self, operations: &'a [Operation<Operand>]| -> Emitted {
                for operation in operations {
                    out.operation(operation, later, |_| Ok(()))?;
                }
                Ok(())
            };
            match run {
                [first, tighter @ ..] if Some(level(first)) == loosest => {
                    self.operation(first, later, |out| write_all(out, tighter))?;
                }
                _ => write_all(self, run)?,
            }
        }
        Ok(())
    }

    /// An operator, its operand, and `more` in the same group. A prefix reaches over `later` too.
    fn operation(
        &mut self,
        operation: &'a Operation<Operand>,
        later: &'a [Operation<Operand>],
        more: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        let right = Rest::of(
            &operation.right,
            if operation.right.prefixes.is_empty() { &[] } else { later },
        );
        // A comment after an operator is about what stands before it, so the operator stays there.
        if self.is_comment_after_next() {
            self.word(Gap::Space);
            self.gap(Gap::Soft);
            return self.rest(right).and_then(|()| more(self));
        }
        self.hanging(2, |out| {
            out.word(Gap::Space);
            out.gap(Gap::Space);
            out.indented(2, |out| out.rest(right))?;
            more(out)
        })
    }
}
