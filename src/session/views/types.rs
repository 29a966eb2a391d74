//! The `type` view.

use super::derivations::draw;
use super::request::{Request, Shown};
use crate::language::limits::Stop;
use crate::language::outcome::Rule;
use crate::language::syntax::{Assumption, Language, Printed, parse_context};
use crate::language::term::{Name, Span};
use crate::language::types::constraints::Unsolved;
use crate::language::types::{Discipline, TypeError, TypeScope, Typing, is_hole};
use crate::render::messages::{self, notices};
use crate::render::proof::{ContextEntry, Judgement, Relation};
use crate::render::values::{brief_type, screenful, whole_type};
use crate::render::worksheet::Sheet;
use crate::render::{Diagnostic, Format, Reply, rule_names};
use crate::session::runner::Runner;

/// `given` is the text of the option `--given`.
pub fn show(runner: &mut Runner, request: &Request, given: Option<Span>) -> Reply<Shown> {
    let discipline = runner.options.typing;
    let language = runner.language();
    // The constraint rules have no let-polymorphism.
    if request.options.constraints {
        runner.options.typing = Discipline::Mono;
    }
    let mut scope = runner.type_scope()?;
    if let Some(given) = given {
        let context = parse_context(
            runner.sources.text(given.source),
            given,
            language.of_types(),
            runner.budget,
        );
        let context =
            context.map_err(|error| messages::syntax_error(&error, runner.sources, language))?;
        // The leftmost binding of a name wins.
        for assumption in context.into_iter().rev() {
            scope.give(assumption);
        }
    }
    if request.options.constraints {
        if discipline == Discipline::Annotated
            && let Err(error @ TypeError::Unannotated(_)) =
                scope.clone().under(discipline).infer(request.subject, runner.budget)
        {
            return Err(explain(&error, runner, request));
        }
        return constraints(&scope, runner, request);
    }
    if request.options.derivation {
        let (derivation, error) = scope.derive(request.subject, runner.budget)?;
        let failure = error.map(|error| explain(&error, runner, request));
        let rule_name = |rule| rule_names::typing(rule, language);
        return draw_typing(&derivation, failure, rule_name, runner, request);
    }
    principal(&scope, runner, request)
}

fn explain(error: &TypeError, runner: &Runner, request: &Request) -> Diagnostic {
    runner.analyser().explain_type_error(error, &[], request.subject)
}

/// For an unbound `_`, the hints say what would fit there.
fn explain_with_hole(
    error: &TypeError,
    scope: &TypeScope,
    runner: &Runner,
    request: &Request,
) -> Diagnostic {
    let mut diagnostic = explain(error, runner, request);
    if let TypeError::Unbound { name, span } = error
        && is_hole(name)
        && let Some(hole) = runner
            .analyser()
            .search(|analyser| scope.hole(request.subject.term(), *span, analyser.budget))
    {
        diagnostic.hints.clear();
        return diagnostic.hints(messages::hole(name, &hole, runner.language()));
    }
    diagnostic
}

fn principal(scope: &TypeScope, runner: &Runner, request: &Request) -> Reply<Shown> {
    let language = runner.language();
    let ty = scope
        .infer(request.subject, runner.budget)
        .map_err(|error| explain_with_hole(&error, scope, runner, request))?;
    Ok(Shown::from(match (request.format, request.screen.size) {
        (Format::Json, _) => {
            format!("{}\n", serde_json::json!({ "type": whole_type(&ty, language)? }))
        }
        (_, None) => whole_type(&ty, language)? + "\n",
        (_, Some(size)) => {
            let text = brief_type(&ty, language, 2 * size.columns * size.rows);
            let printed = Printed { text, ..Printed::default() };
            screenful(&printed, size, language, request.screen.palette, notices::OUT_WRITES_ALL)
        }
    }))
}

fn constraints(scope: &TypeScope, runner: &Runner, request: &Request) -> Reply<Shown> {
    let worksheet = scope.worksheet(request.subject, runner.budget)?;
    let failure = match (&worksheet.result, worksheet.steps.last()) {
        (Err(Unsolved::Error(error)), _) => Some(explain(error, runner, request)),
        (Err(Unsolved::Failed), Some(last)) => {
            Some(messages::unsolvable(&last.sides, last.action, runner.language()))
        }
        _ => None,
    };
    let sheet = Sheet::new(&worksheet, runner.language())?;
    if request.format == Format::Json {
        let text = sheet.json(failure.as_ref().map(|failure| failure.message.as_str()));
        return Ok(Shown { failure, ..Shown::from(text) });
    }
    // The tree shows an error in gathering the constraints, but not one in solving them.
    let in_tree = if worksheet.ty.is_none() { failure.clone() } else { None };
    let mut shown =
        draw_typing(&worksheet.derivation, in_tree, rule_names::constraint, runner, request)?;
    if request.format == Format::Latex {
        shown.text += &sheet.latex();
    } else {
        shown.text += &sheet.text(request.screen);
    }
    Ok(Shown { failure: failure.or(shown.failure), ..shown })
}

fn draw_typing(
    derivation: &Typing,
    failure: Option<Diagnostic>,
    rule_name: impl Fn(Rule) -> &'static str,
    runner: &Runner,
    request: &Request,
) -> Reply<Shown> {
    let language = runner.language();
    draw(derivation, Relation::HasType, failure, runner, request, |inference| {
        let context = inference.context.iter().map(|assumption| entry(assumption, language));
        Ok(Judgement {
            rule: rule_name(inference.rule),
            context: Some(context.collect::<Result<Vec<_>, Stop>>()?.into()),
            term: request.text_of(&inference.term, runner)?,
            result: inference.result.as_ref().map(|ty| whole_type(ty, language)).transpose()?,
        })
    })
}

fn entry(
    Assumption { name, quantified, ty }: &Assumption,
    language: Language,
) -> Result<ContextEntry, Stop> {
    let variables: Vec<&str> = quantified.iter().map(Name::as_str).collect();
    let quantifier =
        if variables.is_empty() { String::new() } else { format!("∀{}. ", variables.join(" ")) };
    Ok(ContextEntry { name: name.to_string(), meaning: quantifier + &whole_type(ty, language)? })
}
