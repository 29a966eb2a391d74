//! `:save`: the definitions as source.

use rustc_hash::FxHashSet;

use super::output::Output;
use super::runner::Runner;
use super::workspace::Entry;
use crate::language::limits::{Budget, MAX_SOURCE_BYTES, Stop};
use crate::language::syntax::{Definition, Language, Phrase, Printer, parse_all};
use crate::language::term::{SourceId, alpha_equivalent};
use crate::program::commands::{path, without_force};
use crate::program::files::write_file;
use crate::program::needed;
use crate::render::messages::{commands, files, notices};
use crate::render::values::whole_type;
use crate::render::{Diagnostic, Reply};

pub fn command(argument: &str, runner: &Runner, out: &mut Output) -> Reply {
    let (name, is_forced) = without_force(argument);
    let path = match name {
        "" => return Err(commands::missing_path("save")),
        name => path(out.host.files(), name),
    };
    let language = runner.language();
    if let Some(other) = Language::of_path(&path).filter(|&other| other != language) {
        return Err(files::wrong_extension(&path, other, language));
    }
    if out.host.files().is_file(&path) && !is_forced {
        return Err(files::exists(&path));
    }
    let mut text = format!("// Definitions in {}, saved by lambdaplus.\n", language.title());
    let entries = entries_to_save(&runner.workspace.history);
    for entry in &entries {
        text += &format!("\n{};;\n", source_of(entry, runner)?);
    }
    if text.len() > MAX_SOURCE_BYTES {
        return Err(files::too_large_to_save());
    }
    out.host.flush();
    write_file(out.host.files(), &path, &text)?;
    out.notice(&notices::saved(runner.workspace.visible_since(0).len(), &path))?;
    for warning in differences_on_loading(&entries) {
        out.host.report(&warning, runner.sources);
    }
    Ok(())
}

/// Why a file of these `entries` may not load to what they mean now: the first reason of each kind.
fn differences_on_loading(entries: &[&Entry]) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for entry in entries {
        if let Some(setting) = &entry.setting {
            warnings.push(files::saved_under_setting(entry.name(), setting));
            break;
        }
    }
    let mut above = FxHashSet::default();
    for entry in entries {
        if let Some(name) = entry.unbound.iter().find(|name| above.contains(name)) {
            warnings.push(files::saved_with_other_meaning(entry.name(), name));
            break;
        }
        above.insert(entry.name());
    }
    warnings
}

/// A definition as it was written, if that means the same by itself. Otherwise it is printed.
pub fn source_of(entry: &Entry, runner: &Runner) -> Result<String, Stop> {
    let definition = &entry.definition;
    // An unindented line could be taken for a new phrase.
    let indent = |line: &str| {
        if line.starts_with([' ', '\t']) { line.to_string() } else { format!("  {line}") }
    };
    let lines: Vec<String> = runner.sources.slice(definition.span).lines().map(indent).collect();
    let start = if entry.is_implicit { "let it = " } else { "" };
    let written = format!("{start}{}", lines.join("\n").trim_start());
    if reads_as(&written, definition, runner.language(), runner.budget)? {
        return Ok(written);
    }
    let value = Printer::new(runner.language()).whole(&definition.value, runner.budget)?;
    let annotation = match definition.binder.annotation() {
        Some(annotation) => format!(": {}", whole_type(&annotation.ty, runner.language())?),
        None => String::new(),
    };
    Ok(format!("let {}{annotation} = {}", entry.name(), value.text))
}

/// Whether `text` is `definition`, with or without `--strict`.
fn reads_as(
    text: &str,
    definition: &Definition,
    language: Language,
    budget: &Budget,
) -> Result<bool, Stop> {
    let program = parse_all(text, SourceId(0), language, budget);
    let [Phrase::Definition(read)] = &program.phrases[..] else { return Ok(false) };
    let has_annotation =
        read.binder.annotation().is_some() == definition.binder.annotation().is_some();
    Ok(has_annotation
        && program.loose_cons.is_empty()
        && alpha_equivalent(&read.value, &definition.value, budget)?)
}

/// The visible definitions, and the shadowed ones and values of `it` that they use, oldest first.
fn entries_to_save(history: &[Entry]) -> Vec<&Entry> {
    let mut seen = FxHashSet::default();
    let mut visible = Vec::new();
    for entry in history.iter().rev() {
        if seen.insert(entry.name()) && !entry.is_implicit {
            visible.push(entry.name());
        }
    }
    needed(history, |entry| &entry.definition, visible)
}
