//! The views that are derivations: `trace`, `trace --env` and `type`.

use super::Request;
use crate::limits::Stop;
use crate::map::{self, Value};
use crate::outcome::{Cause, Derivation, Fault, Inference};
use crate::render::proof::{Entry, Judgement, Proof, Relation, comfortable_depth};
use crate::render::values::{Closures, whole_type};
use crate::render::{Diagnostic, Format, count, rule_names};
use crate::rules;
use crate::session::run::Subject;
use crate::session::{Job, Outcome};
use crate::term::{Name, Term};
use crate::types::Assumption;

/// How many closures deep `--env --unfold` shows a value.
const UNFOLDED_CLOSURES: usize = 3;

/// A derivation, printed, with the depth that it was folded to for want of room.
struct Drawn {
    proof: Proof,
    rule_uses: usize,
    folded_to: Option<usize>,
}

impl Job<'_> {
    pub(super) fn trace(&mut self, subject: Subject, request: &Request) -> Outcome {
        let term = self.closed_term(subject, request)?;
        let (derivation, fault) = rules::derive(&term, &self.budget);
        let failure = self.failure(fault, subject)?;
        let drawn = self.draw(&derivation, Relation::Evaluates, request, |inference| {
            Ok(Judgement {
                rule: rule_names::big_step(inference.rule, self.language()),
                context: None,
                term: self.term_text(&inference.term, request)?,
                result: inference
                    .result
                    .as_ref()
                    .map(|value| self.term_text(value, request))
                    .transpose()?,
            })
        })?;
        self.present(drawn, failure, request)
    }

    pub(super) fn trace_environments(&mut self, subject: Subject, request: &Request) -> Outcome {
        let env = self.session.workspace().engines.environment(subject.term(), &self.budget)?;
        let (derivation, fault) = map::derive(&env, subject.term(), &self.budget);
        let failure = self.failure(fault, subject)?;

        let max_parts = request.screen.size.map_or(usize::MAX, |size| size.columns);
        let print = |term: &Term| self.term_text(term, request);
        let closures = Closures { print: &print, max_parts, budget: &self.budget };
        let show = |value: &Value, depth: usize| match request.format {
            Format::Json => {
                print(&map::read_back(&value.as_looked_up(), usize::MAX, &self.budget)?)
            }
            _ => {
                closures.show(value, if request.options.unfold { UNFOLDED_CLOSURES } else { depth })
            }
        };
        let drawn = self.draw(&derivation, Relation::Evaluates, request, |inference| {
            let entries =
                inference.context.entries_for(&inference.term).into_iter().map(|(name, value)| {
                    Ok(Entry { name: name.to_string(), meaning: show(value, 0)? })
                });
            Ok(Judgement {
                rule: rule_names::big_step(inference.rule, self.language()),
                context: Some(entries.collect::<Result<_, Stop>>()?),
                term: print(&inference.term)?,
                result: inference.result.as_ref().map(|value| show(value, 1)).transpose()?,
            })
        })?;
        self.present(drawn, failure, request)
    }

    pub(super) fn type_view(&mut self, subject: Subject, request: &Request) -> Outcome {
        let (scope, term, language) = (self.type_scope()?, subject.term(), self.language());
        let definition =
            if let Subject::Definition(definition) = subject { Some(definition) } else { None };
        let explain = |error| self.explain_type(&error, definition.as_slice(), Some(term));
        if !request.options.derivation {
            let annotation = definition.and_then(|definition| definition.binder.annotation());
            let ty = scope.infer(term, annotation, &self.budget).map_err(explain)?;
            if request.format == Format::Text && request.options.out.is_none() {
                return self.show_type(&ty);
            }
            let text = whole_type(&ty, language)?;
            let text = if request.format == Format::Json {
                serde_json::json!({ "type": text }).to_string()
            } else {
                text
            };
            return self.deliver(&(text + "\n"), request);
        }

        let (derivation, cut) = scope.derive(term, &self.budget).map_err(explain)?;
        let entry = |Assumption { name, quantified, ty }: &Assumption| {
            let variables: Vec<&str> = quantified.iter().map(Name::as_str).collect();
            let quantifier = if variables.is_empty() {
                String::new()
            } else {
                format!("∀{}. ", variables.join(" "))
            };
            Ok(Entry { name: name.to_string(), meaning: quantifier + &whole_type(ty, language)? })
        };
        let drawn = self.draw(&derivation, Relation::HasType, request, |inference| {
            Ok(Judgement {
                rule: rule_names::typing(inference.rule, language),
                context: Some(inference.context.iter().map(entry).collect::<Result<_, Stop>>()?),
                term: self.term_text(&inference.term, request)?,
                result: inference.result.as_ref().map(|ty| whole_type(ty, language)).transpose()?,
            })
        })?;
        self.present(drawn, cut.map(Diagnostic::from), request)
    }

    /// The error to give after the partial view. Where there is no room or no wish for a view, it
    /// is given at once.
    pub(super) fn failure(
        &self,
        fault: Option<Fault>,
        subject: Subject,
    ) -> Outcome<Option<Diagnostic>> {
        let Some(fault) = fault else { return Ok(None) };
        match fault.cause {
            Cause::Stopped(stop @ Stop::RuleUses(_)) => Ok(Some(stop.into())),
            Cause::Stopped(Stop::Interrupted | Stop::Memory(_) | Stop::SystemMemory) => {
                Err(self.explain(&fault, subject))
            }
            _ => Ok(Some(self.explain(&fault, subject))),
        }
    }

    /// A term whole, or on a terminal no longer than a line.
    fn term_text(&self, term: &Term, request: &Request) -> Result<String, Stop> {
        match request.screen.size {
            Some(size) => Ok(request.printer.brief(term, size.columns)),
            None => Ok(request.printer.whole(term, &self.budget)?.text),
        }
    }

    fn draw<C, R>(
        &self,
        derivation: &Derivation<C, R>,
        relation: Relation,
        request: &Request,
        print: impl FnMut(&Inference<C, R>) -> Result<Judgement, Stop>,
    ) -> Result<Drawn, Stop> {
        let is_free_to_fold = request.screen.size.is_some() && request.options.depth.is_none();
        let folded_to = if is_free_to_fold { comfortable_depth(derivation) } else { None };
        let proof = Proof::new(
            derivation,
            self.language(),
            relation,
            request.options.depth.or(folded_to),
            &self.budget,
            print,
        )?;
        Ok(Drawn { proof, rule_uses: derivation.inferences.len(), folded_to })
    }

    fn present(
        &mut self,
        Drawn { mut proof, rule_uses, folded_to }: Drawn,
        failure: Option<Diagnostic>,
        request: &Request,
    ) -> Outcome {
        let failure = failure.or_else(|| proof.is_too_long.then(|| Stop::ViewSize.into()));
        proof.failure = failure.as_ref().map(|failure| failure.message.clone());
        self.deliver(&proof.render(request.format, request.screen), request)?;
        if let Some(depth) = folded_to {
            let uses = count(rule_uses, "rule use");
            self.remark(&format!("{uses}, folded at depth {depth}. `--depth N` shows more, and `--out FILE.html` all."))?;
        }
        failure.map_or(Ok(()), Err)
    }
}
