//! From the errors that the passes give as data to diagnostics: each one's message, and its hint.

use crate::language::limits::Stop;
use crate::language::outcome::{Cause, Fault, Sort, Stuck};
use crate::language::syntax::{Definition, Problem, Program, Subject, SyntaxError};
use crate::language::term::Span;
use crate::language::types::{Demand, Mismatch, TypeError};
use crate::program::Analyser;
use crate::program::hints::{self, Proof, Scene, Symptom};
use crate::render::{Diagnostic, messages};

/// Hints take time, so only so many diagnostics get those that come from a search.
pub const MAX_EXPLAINED: usize = 20;

impl Analyser<'_> {
    pub fn syntax_errors(&self, program: &Program) -> Vec<Diagnostic> {
        let explain = |(index, error): (usize, &SyntaxError)| {
            let plain = messages::syntax_error(error, self.sources, self.dialect.language);
            let Problem::Unexpected { phrase, .. } = error.problem else { return plain };
            let tries_repairs = self.tries_repairs && index < MAX_EXPLAINED;
            let earlier = if tries_repairs { &program.phrases[..] } else { &[] };
            Analyser { tries_repairs, ..*self }.hinted(plain, |analyser, plain| {
                plain.advised(hints::for_syntax(error, &Proof::new(analyser, earlier, phrase)))
            })
        };
        program.errors.iter().enumerate().map(explain).collect()
    }

    /// Adds a hint if the text at `whole`, which failed here, is a program of another language.
    pub fn suggest_language(&self, error: Diagnostic, whole: Span) -> Diagnostic {
        self.hinted(error, |analyser, error| {
            let advice = hints::for_language(&error, whole, analyser);
            error.hints(advice.map(|advice| advice.text))
        })
    }

    pub fn explain_fault(&self, fault: &Fault, subject: Subject) -> Diagnostic {
        let error = messages::fault(fault, self.sources, self.dialect.language);
        self.hinted(error, |analyser, error| analyser.advise_on_fault(error, fault, subject))
    }

    fn advise_on_fault(&self, error: Diagnostic, fault: &Fault, subject: Subject) -> Diagnostic {
        let scene = &Scene::new(self, &[], subject);
        let span = fault.term.as_ref().map_or(Span::NOWHERE, |term| term.span());
        let places: Vec<Span> = fault.calls.iter().map(|call| call.site).chain([span]).collect();
        let advice = match &fault.cause {
            Cause::Stuck(Stuck::Unbound(name)) => hints::for_unbound(name, span, scene),
            Cause::Stuck(Stuck::Operand { index, value }) => hints::for_run_on_line(&places, scene)
                .or_else(|| hints::for_foreign_word(span, scene))
                .or_else(|| hints::for_calls(Symptom::Stuck, &places, subject, scene))
                .or_else(|| {
                    let wanted = Sort::wanted_by(fault.term.as_ref()?, *index);
                    hints::for_operand(error.span()?, wanted, Sort::of_value(value), scene)
                }),
            Cause::Stopped(
                stop @ (Stop::Depth(_)
                | Stop::Steps(_)
                | Stop::Stack(_)
                | Stop::Levels(_)
                | Stop::Memory(_)),
            ) => hints::for_calls(Symptom::Endless, &places, subject, scene)
                .or_else(|| hints::for_endless(*stop, &places, scene)),
            Cause::Stuck(Stuck::DivisionByZero) | Cause::Stopped(_) => None,
        };
        error.advised_instead(advice)
    }

    /// `earlier` are the text's own definitions before `subject`.
    pub fn explain_type_error(
        &self,
        cause: &TypeError,
        earlier: &[Definition],
        subject: Subject,
    ) -> Diagnostic {
        let error = messages::type_error(cause, self.dialect.language);
        self.hinted(error, |analyser, error| {
            advise_on_type(error, cause, &Scene::new(analyser, earlier, subject), subject)
        })
    }
}

fn advise_on_type(
    error: Diagnostic,
    cause: &TypeError,
    scene: &Scene,
    subject: Subject,
) -> Diagnostic {
    match cause.root_cause() {
        TypeError::Unbound { name, span } if scene.analyser.tries_repairs => {
            error.advised(hints::for_unbound(name, *span, scene))
        }
        TypeError::Mismatch(mismatch) => {
            let Mismatch { expected, found, demand, is_circular } = &**mismatch;
            let repair = hints::for_run_on_line(&[found.span], scene).or_else(|| {
                hints::for_calls(Symptom::IllTyped, &[expected.span, found.span], subject, scene)
            });
            if repair.is_some()
                || *is_circular
                || !matches!(demand, Demand::Construct | Demand::Application | Demand::Head)
            {
                return error.advised_instead(repair);
            }
            let [wanted, sort] = [&expected.ty, &found.ty].map(Sort::of_type);
            error.advised(hints::for_operand(found.span, wanted, sort, scene))
        }
        _ => error,
    }
}
