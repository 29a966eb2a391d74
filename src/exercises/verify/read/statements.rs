//! Parses what a cell says, once its label is off.
//!
//! ```text
//! (x + 1)[x ↦ 2] ⇓ 3        an evaluation, here with a pending substitution
//! x : Int ⊢ x : Int         a typing
//! 1 : Int                   a typing in the empty context
//! 1 + 2 = 3                 a side condition
//! ```

use super::reader::DerivationReader;
use super::spans::{starting_at, up_to};
use super::symbols::{JudgementKind, judgement_symbol};
use super::text::{ReadError, ReadResult};
use crate::engines::subst::substitute;
use crate::exercises::verify::tree::{Condition, ContextPart, Statement};
use crate::exercises::verify::verdict::Doubt;
use crate::language::syntax::{Structure, TokenKind, parse_type, split_substitutions};
use crate::language::term::{Kind, Name, Span, Term, Type};

impl DerivationReader<'_> {
    pub(super) fn statement(&self, span: Span) -> ReadResult<Statement> {
        let text = self.text.slice(span).trim_end();
        if is_unfinished(text) {
            return Err(ReadError::at(span, Doubt::Unfinished));
        }
        let Some(symbol) = judgement_symbol(text) else {
            return self.statement_without_symbol(span);
        };
        let left = up_to(span, symbol.range.start);
        let right = starting_at(span, symbol.range.end);
        if let Some(second) = judgement_symbol(self.text.slice(right)) {
            let at = starting_at(right, second.range.start);
            return Err(ReadError::at(at, Doubt::SecondJudgement));
        }
        match symbol.kind {
            JudgementKind::Evaluation => self.evaluation(left, right),
            JudgementKind::Typing => self.typing(left, right),
        }
    }

    /// A statement with no `⇓` or `⊢` is a side condition, or a typing such as `1 : Int`.
    fn statement_without_symbol(&self, span: Span) -> ReadResult<Statement> {
        let condition = self.condition(span);
        // These two have a colon and are no typings: `(x : Int)(x) = Int` and `x : Int ∈ Γ`.
        let is_look_up = matches!(condition, Ok(Some(Condition::LooksUp { .. })))
            || self.text.slice(span).contains('∈');
        if !is_look_up && let Some(colon) = self.last_colon(span) {
            // `Note: this is the base case` is no typing.
            let is_prose = self.text.slice(span).starts_with(char::is_uppercase)
                && self.ty(Span { start: colon.end, ..span }).is_err();
            if is_prose {
                return Err(ReadError::at(span, Doubt::NoJudgement));
            }
            return self.typing(up_to(span, 0), span);
        }
        match condition? {
            Some(condition) => Ok(Statement::Condition(condition)),
            None => Err(ReadError::at(span, Doubt::NoJudgement)),
        }
    }

    /// `left ⇓ value`
    fn evaluation(&self, left: Span, value: Span) -> ReadResult<Statement> {
        let whole = self.term(left);
        let value = self.term(value);
        // `[x ↦ 1]x = 1 ⇓ true` is about a comparison.
        let is_comparison = whole.is_ok()
            && value.as_ref().is_ok_and(|value| matches!(value.kind(), Kind::Bool(_)));
        let (substituted, term) = match self.sign_after_substitution(left) {
            Some(sign) if !is_comparison => {
                let substituted = self.substituted(Span { end: sign.start, ..left })?;
                (substituted, self.term(Span { start: sign.end, ..left })?)
            }
            _ => (None, whole?),
        };
        let value = value?;
        if let Some(extra) = text_after_value(&value) {
            return Err(ReadError::at(extra, Doubt::AfterValue));
        }
        Ok(Statement::Evaluates { term, value, substituted })
    }

    /// The first `=` of `e[x ↦ v] = e'` or of `[x ↦ v]e = e'`.
    fn sign_after_substitution(&self, span: Span) -> Option<Span> {
        let mut structure = Structure::new(self.text.language());
        let mut depth = 0;
        for token in self.text.tokens(span) {
            if token.kind == TokenKind::OpenBracket {
                depth += 1;
            } else if token.kind == TokenKind::CloseBracket {
                depth -= 1;
            } else if depth == 0 && self.text.slice(token.span) == "=" && structure.is_complete() {
                let left = Span { end: token.span.start, ..span };
                let (_, pending) = split_substitutions(&self.text.code, left, self.text.language());
                return if pending.is_empty() { None } else { Some(token.span) };
            } else if depth == 0 {
                structure.feed(token);
            }
        }
        None
    }

    /// What `e[x ↦ v]` gives. There is nothing to check if `e` is the rule's own name for a body.
    fn substituted(&self, span: Span) -> ReadResult<Option<Term>> {
        let (body, pending) = split_substitutions(&self.text.code, span, self.text.language());
        let word = self.text.slice(body).trim();
        let is_placeholder = word.trim_end_matches(|c: char| c.is_numeric() || "_'".contains(c))
            == "e"
            && pending.iter().all(|substitution| substitution.name.as_str() != word)
            && !self.names.defines(&Name::new(word));
        if is_placeholder { Ok(None) } else { self.term(span).map(Some) }
    }

    /// `context ⊢ term_and_type`
    fn typing(&self, context: Span, term_and_type: Span) -> ReadResult<Statement> {
        let context = self.context(context)?;
        // No type has a colon in it, so the last colon is the judgement's own.
        let Some(colon) = self.last_colon(term_and_type) else {
            return Err(ReadError::at(term_and_type.after(), Doubt::NoType));
        };
        let term = self.term(Span { end: colon.start, ..term_and_type })?;
        let ty = self.ty(Span { start: colon.end, ..term_and_type })?;
        // A name that has a type already is a variable, and any other may be an abbreviation.
        let has_type = |name: &Name| self.names.is_predefined(name) || binds(&context, name);
        let term = self.names.spell_out(&term, |name, _| !has_type(name))?;
        let term = term.with_letrec_as_fix(self.budget)?;
        Ok(Statement::HasType { context, term, ty })
    }

    fn last_colon(&self, span: Span) -> Option<Span> {
        let tokens = self.text.tokens(span);
        let colon = tokens.iter().rfind(|token| token.kind == TokenKind::Colon)?;
        Some(colon.span)
    }

    /// An expression, with its pending substitutions carried out.
    pub(super) fn term(&self, span: Span) -> ReadResult<Term> {
        let (body, substitutions) =
            split_substitutions(&self.text.code, span, self.text.language());
        let mut term = self.text.expression(body, self.budget)?;
        for substitution in &substitutions {
            let variable = &substitution.name;
            let value = self.budget.descend(|| self.term(substitution.value))?;
            // In `B[f ↦ v]`, the `f` may be inside the text that `B` abbreviates.
            let hides_variable = |name: &Name, text: &Term| {
                name != variable && text.free_variables().contains(variable)
            };
            term = self.names.spell_out(&term, hides_variable)?;
            term = substitute(&term, variable, &value, self.budget)?;
        }
        Ok(term)
    }

    pub(super) fn ty(&self, span: Span) -> ReadResult<Type> {
        match parse_type(&self.text.code, span, self.text.language().of_types(), self.budget) {
            Ok(written) => Ok(written.ty),
            Err(error) => Err(self.text.read_error(&error)),
        }
    }
}

/// Whether `text` stands for something that was left out, or has a `?` for its result.
fn is_unfinished(text: &str) -> bool {
    text.starts_with(['⋮', '⋯', '✗', '…']) || text.starts_with("...") || text.ends_with('?')
}

/// The place of `stuck` in `3 stuck`. That parses as a call of `3`, which nobody means.
fn text_after_value(value: &Term) -> Option<Span> {
    let mut term = value;
    while let Kind::App(function, argument) = term.kind() {
        if function.is_value() && !function.is_lambda() {
            return Some(argument.span());
        }
        term = function;
    }
    None
}

fn binds(context: &[ContextPart], name: &Name) -> bool {
    context.iter().any(|part| matches!(part, ContextPart::Binding(bound) if bound.name == *name))
}
