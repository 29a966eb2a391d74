//! The `type` view.

use super::derivations::draw;
use super::{Request, Shown};
use crate::limits::Stop;
use crate::render::messages::notices;
use crate::render::proof::{Entry, Judgement, Relation};
use crate::render::values::{brief_type, screenful, whole_type};
use crate::render::{Format, rule_names};
use crate::session::Reply;
use crate::session::runner::Runner;
use crate::syntax::{Language, Printed};
use crate::term::Name;
use crate::types::Assumption;

pub fn principal(runner: &mut Runner, request: &Request) -> Reply<Shown> {
    let (subject, language) = (request.subject, runner.language());
    let ty = runner.type_scope()?.infer(subject, runner.budget);
    let ty = ty.map_err(|error| runner.analyser().explain_type_error(&error, &[], subject))?;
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

pub fn derivation(runner: &mut Runner, request: &Request) -> Reply<Shown> {
    let (subject, language) = (request.subject, runner.language());
    let derived = runner.type_scope()?.derive(subject, runner.budget);
    let (derivation, cut) =
        derived.map_err(|error| runner.analyser().explain_type_error(&error, &[], subject))?;
    draw(&derivation, Relation::HasType, cut.map(Into::into), runner, request, |inference| {
        let context = inference.context.iter().map(|assumption| entry(assumption, language));
        Ok(Judgement {
            rule: rule_names::typing(inference.rule, language),
            context: Some(context.collect::<Result<_, Stop>>()?),
            term: request.text_of(&inference.term, runner)?,
            result: inference.result.as_ref().map(|ty| whole_type(ty, language)).transpose()?,
        })
    })
}

fn entry(
    Assumption { name, quantified, ty }: &Assumption,
    language: Language,
) -> Result<Entry, Stop> {
    let variables: Vec<&str> = quantified.iter().map(Name::as_str).collect();
    let quantifier =
        if variables.is_empty() { String::new() } else { format!("∀{}. ", variables.join(" ")) };
    Ok(Entry { name: name.to_string(), meaning: quantifier + &whole_type(ty, language)? })
}
