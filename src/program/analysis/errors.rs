//! Turns the errors that the passes give as data into diagnostics, each with its message and hint.

use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault, Sort, Stuck};
use crate::language::syntax::{Definition, Problem, Program, Subject, SyntaxError};
use crate::language::term::Span;
use crate::language::types::{Demand, Mismatch, TypeError};
use crate::program::Analyser;
use crate::program::hints::{self, Advice, ErrorContext, RepairChecker, Symptom};
use crate::render::{Diagnostic, messages};

/// Repairs are searched for only so many of a text's diagnostics, since a search takes time.
pub const MAX_EXPLAINED: usize = 20;

impl Analyser<'_> {
    pub fn syntax_errors(&self, program: &Program) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for (index, error) in program.errors.iter().enumerate() {
            let tries_repairs = self.tries_repairs && index < MAX_EXPLAINED;
            let analyser = Analyser { tries_repairs, ..*self };
            diagnostics.push(analyser.explain_syntax_error(error, program));
        }
        diagnostics
    }

    fn explain_syntax_error(&self, error: &SyntaxError, program: &Program) -> Diagnostic {
        let diagnostic = messages::syntax_error(error, self.sources, self.dialect.language);
        let Problem::Unexpected { phrase, .. } = error.problem else { return diagnostic };
        // Going through the phrases for each of very many errors would take quadratic time.
        let phrases = if self.tries_repairs { &program.phrases[..] } else { &[] };
        let advice = self.search(|analyser| {
            hints::for_syntax(error, &RepairChecker::for_phrase(analyser, phrases, phrase))
        });
        diagnostic.advised(advice)
    }

    /// Adds a hint if the text at `whole`, which gave `error`, is a program of another language.
    pub fn suggest_language(&self, error: Diagnostic, whole: Span) -> Diagnostic {
        match self.search(|analyser| hints::for_language(&error, whole, analyser)) {
            Some(advice) => error.hint(advice.words),
            None => error,
        }
    }

    /// The diagnostic for a fault in the run of `subject`.
    pub fn explain_fault(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        let error = messages::fault(fault, self.sources, self.dialect.language);
        if !self.wants_hints() {
            return error;
        }
        let advice = self.search(|analyser| {
            advice_on_fault(fault, &error, &ErrorContext::new(analyser, &[], subject))
        });
        error.advised_instead(advice)
    }

    /// The diagnostic for a type error in `subject`. `earlier` are the text's own definitions
    /// before that.
    pub fn explain_type_error(
        &self,
        cause: &TypeError,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        let error = messages::type_error(cause, self.dialect.language);
        if !self.wants_hints() {
            return error;
        }
        self.search(|analyser| {
            let context = ErrorContext::new(analyser, earlier, subject);
            match cause.root_cause() {
                TypeError::Unbound { name, span } if self.tries_repairs => {
                    error.advised(hints::for_unbound(name, *span, &context))
                }
                TypeError::Mismatch(mismatch) => advise_on_mismatch(error, mismatch, &context),
                _ => error,
            }
        })
    }
}

fn advice_on_fault(fault: &Fault, error: &Diagnostic, context: &ErrorContext) -> Option<Advice> {
    let span = fault.term.as_ref().map_or(Span::NOWHERE, |term| term.span());
    let mut places: Vec<Span> = fault.calls.iter().map(|call| call.site).collect();
    places.push(span);
    match &fault.cause {
        Cause::Stuck(Stuck::Unbound(name)) => hints::for_unbound(name, span, context),
        Cause::Stuck(Stuck::Operand { index, value }) => {
            let repair = hints::for_run_on_line(&places, context)
                .or_else(|| hints::for_foreign_word(span, context))
                .or_else(|| hints::for_calls(Symptom::Stuck, &places, context));
            if repair.is_some() {
                return repair;
            }
            let wanted = Sort::wanted_by(fault.term.as_ref()?, *index);
            hints::for_operand(error.span()?, wanted, Sort::of_value(value), context)
        }
        Cause::Stopped(stop) if may_be_endless(*stop) => {
            hints::for_calls(Symptom::Endless, &places, context)
                .or_else(|| hints::for_endless(*stop, &places, context))
        }
        Cause::Stuck(Stuck::DivisionByZero) | Cause::Stopped(_) => None,
    }
}

/// Whether this is one of the limits that an endless recursion reaches.
fn may_be_endless(stop: Stop) -> bool {
    matches!(
        stop,
        Stop::Depth(_) | Stop::Steps(_) | Stop::Stack(_) | Stop::Levels(_) | Stop::Memory(_)
    )
}

/// A repair replaces the error's general hints, and advice about the operand is added to them.
fn advise_on_mismatch(
    error: Diagnostic,
    mismatch: &Mismatch,
    context: &ErrorContext,
) -> Diagnostic {
    let Mismatch { expected, found, demand, is_circular } = mismatch;
    let repair = hints::for_run_on_line(&[found.span], context)
        .or_else(|| hints::for_annotation(mismatch, context))
        .or_else(|| hints::for_calls(Symptom::IllTyped, &[expected.span, found.span], context));
    if repair.is_some() {
        return error.advised_instead(repair);
    }
    if *is_circular || !matches!(demand, Demand::Construct | Demand::Application | Demand::Head) {
        return error;
    }
    let wanted = Sort::of_type(&expected.ty);
    error.advised(hints::for_operand(found.span, wanted, Sort::of_type(&found.ty), context))
}
