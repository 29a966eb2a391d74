//! `:env`: the definitions, or one of them as it was written.

use super::output::Output;
use super::runner::Runner;
use crate::language::types::TypeScope;
use crate::program::Known;
use crate::render::messages::{commands, notices};
use crate::render::values::brief_type;
use crate::render::{Reply, closest, harmless, short_place};

/// Without a `name`, it lists them all.
pub fn show(name: &str, runner: &mut Runner, out: &mut Output) -> Reply {
    // On a pipe, a script may rely on the form that has no types.
    let wants_types = runner.options.typed || out.host.screen().size.is_some();
    let types = if wants_types { runner.type_scope().ok() } else { None };
    if name.is_empty() {
        list(types.as_ref(), runner, out)
    } else {
        show_one(name, types.as_ref(), runner, out)
    }
}

fn list(types: Option<&TypeScope>, runner: &Runner, out: &mut Output) -> Reply {
    let names = runner.workspace.visible_since(0);
    for name in &names {
        runner.budget.tick()?;
        if let Some(value) = runner.workspace.engines.bindings.get(name) {
            out.echo(name, value, types.and_then(|types| types.get(name)), runner)?;
        }
    }
    if names.is_empty() { out.notice(notices::NO_DEFINITIONS) } else { Ok(()) }
}

fn show_one(name: &str, types: Option<&TypeScope>, runner: &Runner, out: &mut Output) -> Reply {
    let definitions = runner.workspace.definitions();
    let Some(definition) = definitions.iter().rfind(|made| made.binder.name().as_str() == name)
    else {
        let similar = closest(name, definitions.iter().map(|made| made.binder.name().as_str()));
        return Err(commands::not_defined(name, similar));
    };
    let screen = out.host.screen();
    let written = harmless(runner.sources.slice(definition.span));
    out.line(&screen.palette.code(&written, runner.language()))?;
    let Some(size) = screen.size else { return Ok(()) };

    let place = notices::defined_at(&short_place(definition.span, runner.sources));
    match types.and_then(|types| types.get(definition.binder.name())) {
        Some(ty) => {
            let ty = brief_type(ty, runner.language(), 2 * size.columns);
            out.remark(&format!("{name} : {ty}, {place}"))
        }
        None => out.remark(&place),
    }
}
