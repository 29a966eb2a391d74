//! `trace --env`: the derivation of `--engine map`, with judgements `ρ ⊢ e ⇓ v`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivations::{Drawing, draw};
use super::request::{Request, Shown};
use crate::engines::map::{self, Closure, Env, Frame, Value};
use crate::inspect::ValuePrinter;
use crate::language::limits::Stop;
use crate::language::term::Kind;
use crate::render::proof::{ContextEntry, ContextNames, Judgement, Relation, ShownContext};
use crate::render::{Format, Reply, fit, rule_names};
use crate::session::runner::Runner;

/// The width of one value where there is no screen to fit.
const COLUMNS_IN_A_FILE: usize = 2000;
const MAPS_TO: &str = " ↦ ";

pub fn show(runner: &Runner, request: &Request) -> Reply<Shown> {
    runner.require_call_by_value("--env")?;
    if request.format == Format::Json {
        return as_json(runner, request);
    }
    let start = runner.start_of(request.subject)?;
    let term = request.subject.term().with_letrec_as_fix(runner.budget)?;
    let (derivation, fault) = map::derive(&start.env, &term, true, runner.budget);
    let failure = request.failure(fault, runner)?;

    let mut printer = EnvPrinter {
        runner,
        request,
        values: ValuePrinter::new(runner.language(), &start.env),
        names: ContextNames::new('ρ'),
        contexts: FxHashMap::default(),
    };
    let mut drawing =
        Drawing::new(&derivation, Relation::Evaluates, runner, request, |inference| {
            Ok(Judgement {
                rule: rule_names::big_step(inference.rule, runner.language()),
                context: Some(printer.context(&inference.context)?),
                term: request.text_of(&inference.term, runner)?,
                result: inference.result.as_ref().map(|value| printer.result(value)).transpose()?,
            })
        })?;
    drawing.proof.abbreviations = printer.abbreviations()?;
    drawing.finish(failure, request)
}

/// Here an environment has only the names that its expression uses, and every value is a whole term.
fn as_json(runner: &Runner, request: &Request) -> Reply<Shown> {
    let term = request.subject.term();
    let budget = runner.budget;
    let env = runner.workspace.engines.environment(term, budget);
    let env = env.map_err(|fault| runner.analyser().explain_fault(&fault, request.subject))?;
    let (derivation, fault) = map::derive(&env, term, false, budget);
    let failure = request.failure(fault, runner)?;
    let show = |value: &Value| {
        request.text_of(&map::read_back(&value.as_looked_up(), usize::MAX, budget)?, runner)
    };
    draw(&derivation, Relation::Evaluates, failure, runner, request, |inference| {
        let mut entries = Vec::new();
        for (name, value) in inference.context.entries_for(&inference.term) {
            entries.push(ContextEntry { name: name.to_string(), meaning: show(value)? });
        }
        Ok(Judgement {
            rule: rule_names::big_step(inference.rule, runner.language()),
            context: Some(entries.into()),
            term: request.text_of(&inference.term, runner)?,
            result: inference.result.as_ref().map(show).transpose()?,
        })
    })
}

struct EnvPrinter<'a> {
    runner: &'a Runner<'a>,
    request: &'a Request<'a>,
    values: ValuePrinter,
    names: ContextNames,
    /// The environment that ends in each frame. The derivation keeps the frames alive.
    contexts: FxHashMap<*const Frame, ShownContext>,
}

impl EnvPrinter<'_> {
    /// All of `env`, newest binding first.
    fn context(&mut self, env: &Env) -> Result<ShownContext, Stop> {
        let mut context = ShownContext::default();
        let mut new_frames = Vec::new();
        for frame in env.frames() {
            if let Some(known) = self.contexts.get(&Rc::as_ptr(frame)) {
                context = known.clone();
                break;
            }
            new_frames.push(frame);
        }
        for frame in new_frames.into_iter().rev() {
            self.runner.budget.tick()?;
            context = self.extended(context, frame)?;
            self.contexts.insert(Rc::as_ptr(frame), context.clone());
        }
        Ok(context)
    }

    /// The newest frame stays in sight if it can, since that is what changes from line to line.
    fn extended(&mut self, parent: ShownContext, frame: &Rc<Frame>) -> Result<ShownContext, Stop> {
        let mut added = Vec::new();
        for binding in &frame.bindings {
            // Spelt out, a recursive function would contain itself. Its `fix` does not.
            let value = if self.request.options.unfold {
                binding.value.clone()
            } else {
                frame.looked_up(binding)
            };
            added.push(ContextEntry {
                name: binding.binder.name().to_string(),
                meaning: self.bound_value(&value)?,
            });
        }
        let whole = parent.clone().extended(added.clone());
        if !whole.is_long() {
            return Ok(whole);
        }
        if ShownContext::from(added.clone()).is_long() {
            return Ok(self.names.name(whole));
        }
        Ok(self.names.name(parent).extended(added))
    }

    /// A value in an environment, where a function is shown by its label.
    fn bound_value(&mut self, value: &Value) -> Result<String, Stop> {
        let budget = self.runner.budget;
        match value {
            _ if self.request.options.unfold => budget.descend(|| self.result(value)),
            Value::Function(closure) | Value::Fix(closure) => {
                Ok(format!("closure({})", self.values.label(closure, budget)))
            }
            _ => Ok(self.values.value(value, self.columns(), budget)),
        }
    }

    fn result(&mut self, value: &Value) -> Result<String, Stop> {
        match value.closure() {
            Some(closure) => self.closure(closure),
            None => Ok(self.values.value(value, self.columns(), self.runner.budget)),
        }
    }

    /// `closure(ρ, x, e)`, or `closure(ρ, e)` for a lazy pair or a `fix`.
    fn closure(&mut self, closure: &Closure) -> Result<String, Stop> {
        let mut context = self.context(&closure.env)?;
        if context.is_long() {
            context = self.names.name(context);
        }
        let env = match context.text(MAPS_TO) {
            text if text.is_empty() => "∅".into(),
            name if context.is_name() => name,
            bindings => format!("{{{bindings}}}"),
        };
        let print = |term| self.request.text_of(term, self.runner);
        Ok(match closure.term.kind() {
            Kind::Lambda(parameter, body) => {
                format!("closure({env}, {}, {})", parameter.name(), print(body)?)
            }
            _ => format!("closure({env}, {})", print(&closure.term)?),
        })
    }

    fn columns(&self) -> usize {
        self.request.screen.size.map_or(COLUMNS_IN_A_FILE, |size| size.columns / 2)
    }

    /// What each `ρ1` stands for, and each label that is not just the name of the only such function.
    fn abbreviations(&mut self) -> Result<Vec<String>, Stop> {
        let mut closures = Vec::new();
        let mut explained = FxHashSet::default();
        // Spelling out a closure can bring in more labels.
        loop {
            let mut unclear = self.values.unclear_labels(0);
            unclear.retain(|label| explained.insert(label.text.clone()));
            if unclear.is_empty() {
                break;
            }
            for label in unclear {
                closures.push(format!(
                    "closure({}) = {}",
                    label.text,
                    self.closure(&label.function)?
                ));
            }
        }
        let mut lines = [self.names.definitions(MAPS_TO), closures].concat();
        if let Some(size) = self.request.screen.size {
            for line in &mut lines {
                *line = fit(line, 2 * size.columns).into();
            }
        }
        Ok(lines)
    }
}
