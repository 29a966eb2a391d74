//! `:save`: the definitions as source.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::files::write_file;
use super::workspace::Entry;
use super::{Job, Outcome};
use crate::limits::{Budget, MAX_SOURCE_BYTES, Stop};
use crate::render::values::whole_type;
use crate::render::{Diagnostic, count};
use crate::syntax::{Definition, Language, Phrase, Printer, parse_all};
use crate::term::{SourceId, alpha_equivalent};

impl Job<'_> {
    pub(super) fn save(&mut self, path: &Path, may_overwrite: bool) -> Outcome {
        let (language, name) = (self.language(), path.display());
        if let Some(other) = Language::of_path(path).filter(|&other| other != language) {
            let message = format!(
                "{name} would be loaded as {}, but these definitions are in {}",
                other.title(),
                language.title()
            );
            return Err(Diagnostic::usage(message)
                .hint(format!("give the file the extension .{}", language.extension())));
        }
        if path.is_file() && !may_overwrite {
            return Err(Diagnostic::usage(format!("{name} exists already"))
                .hint(format!("`:save --force {name}` overwrites it")));
        }
        let visible = self.session.workspace().visible_since(0).len();
        let mut text = format!("// Definitions in {}, saved by lambdaplus.\n", language.title());
        for entry in needed(&self.session.workspaces[&language].history) {
            text += &format!("\n{};;\n", self.source_of(entry)?);
        }
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::from(Stop::SourceSize)
                .hint("nothing was saved, since the file could not be loaded again"));
        }
        write_file(path, &text)?;
        self.notice(&format!("Saved {} to {name}", count(visible, "definition")))
    }

    /// A definition as it was written, if that means the same by itself. Otherwise it is printed.
    fn source_of(&self, entry: &Entry) -> Result<String, Stop> {
        let definition = &entry.definition;
        // An unindented line could be taken for a new phrase.
        let indent = |line: &str| {
            if line.starts_with([' ', '\t']) { line.to_string() } else { format!("  {line}") }
        };
        let lines: Vec<String> =
            self.session.sources.slice(definition.span).lines().map(indent).collect();
        let written = format!(
            "{}{}",
            if entry.is_implicit { "let it = " } else { "" },
            lines.join("\n").trim_start()
        );
        if reads_as(&written, definition, self.language(), &self.budget)? {
            return Ok(written);
        }
        let value = Printer::new(self.language()).whole(&definition.value, &self.budget)?;
        let ty = definition
            .binder
            .annotation()
            .map(|annotation| whole_type(&annotation.ty, self.language()))
            .transpose()?;
        Ok(format!(
            "let {}{} = {}",
            entry.name(),
            ty.map_or(String::new(), |ty| format!(": {ty}")),
            value.text
        ))
    }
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
        && program.loose_cons.is_none()
        && alpha_equivalent(&read.value, &definition.value, budget)?)
}

/// The visible definitions, and the shadowed ones and values of `it` that they use, oldest first.
fn needed(history: &[Entry]) -> Vec<&Entry> {
    let (mut seen, mut used) = (FxHashSet::default(), FxHashSet::default());
    let mut needed = Vec::new();
    for entry in history.iter().rev() {
        let is_visible = seen.insert(entry.name()) && !entry.is_implicit;
        if used.remove(entry.name()) || is_visible {
            used.extend(entry.definition.value.free_variables().iter());
            needed.push(entry);
        }
    }
    needed.reverse();
    needed
}
