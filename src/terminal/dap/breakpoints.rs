//! The breakpoints that the client has asked for. It may do so before there is a run to set them in.

use std::path::{Path, PathBuf};

use super::places::{Conventions, file_at};
use super::protocol::BreakpointState;
use crate::inspect::{Breakpoint, Debugger};
use crate::language::limits::Budget;
use crate::language::syntax::{Language, Phrase, Source, parse_all};
use crate::language::term::{SourceId, Term};
use crate::program::files::read_file;
use crate::render::messages::debugging;
use crate::render::{Diagnostic, Reply};
use crate::system::Disk;

pub enum Place {
    Function(String),
    /// The line is as the client counts it.
    Line {
        file: PathBuf,
        line: usize,
    },
}

struct Requested {
    id: u32,
    place: Place,
    condition: Option<String>,
}

#[derive(Default)]
pub struct Breakpoints {
    requested: Vec<Requested>,
    made: u32,
    /// The id of each of the debugger's breakpoints.
    installed: Vec<u32>,
}

impl Breakpoints {
    /// Removes those in `file`, or without a file those on functions.
    pub fn remove(&mut self, file: Option<&Path>) {
        self.requested.retain(|requested| match &requested.place {
            Place::Function(_) => file.is_some(),
            Place::Line { file: its_file, .. } => file != Some(its_file),
        });
    }

    pub fn add(&mut self, place: Place, condition: Option<String>) {
        self.made += 1;
        let condition = condition.filter(|condition| !condition.trim().is_empty());
        self.requested.push(Requested { id: self.made, place, condition });
    }

    pub fn id_of_installed(&self, index: usize) -> Option<u32> {
        self.installed.get(index).copied()
    }

    /// Sets all of them afresh, if there is a run, and says of each whether it can be reached.
    pub fn install(
        &mut self,
        mut debugger: Option<&mut Debugger>,
        conventions: Conventions,
        budget: &Budget,
    ) -> Vec<BreakpointState> {
        self.installed.clear();
        if let Some(debugger) = &mut debugger {
            debugger.breakpoints.clear();
        }
        let mut states = Vec::new();
        for requested in &self.requested {
            let outcome = match &mut debugger {
                Some(debugger) => requested.set_in(debugger, conventions, budget),
                None => requested.check_without_run(conventions, budget),
            };
            if let Some(debugger) = &debugger {
                self.installed.resize(debugger.breakpoints.len(), requested.id);
            }
            states.push(BreakpointState {
                id: requested.id,
                verified: outcome.is_ok(),
                message: outcome.err().map(|error| in_one_line(&error)),
                line: if let Place::Line { line, .. } = requested.place {
                    Some(line)
                } else {
                    None
                },
            });
        }
        states
    }
}

impl Requested {
    fn set_in(&self, debugger: &mut Debugger, conventions: Conventions, budget: &Budget) -> Reply {
        let condition =
            self.condition.as_ref().map(|text| debugger.parse(text, budget)).transpose()?;
        let mut targets = Vec::new();
        match &self.place {
            Place::Function(name) => targets.push(debugger.function_target(name.trim())?),
            Place::Line { file, line } => {
                // A file that is loaded twice is two sources.
                let mut ids = debugger.source_ids();
                ids.retain(|&id| {
                    let path =
                        debugger.recording.sources.get(id).and_then(|source| source.path.as_ref());
                    path.is_some_and(|path| file_at(&path.to_string_lossy()) == *file)
                });
                if ids.is_empty() {
                    return Err(debugging::no_such_file(
                        &file.file_name().unwrap_or_default().to_string_lossy(),
                    ));
                }
                for id in ids {
                    targets.push(debugger.line_target(id, conventions.our_line(*line))?);
                }
            }
        }
        for target in targets {
            debugger.breakpoints.push(Breakpoint { target, condition: condition.clone() });
        }
        Ok(())
    }

    /// Before the launch, a line needs only an expression that starts on it.
    fn check_without_run(&self, conventions: Conventions, budget: &Budget) -> Reply {
        let Place::Line { file, line } = &self.place else { return Ok(()) };
        let text = read_file(&Disk, file)?;
        let program =
            parse_all(&text.text, SourceId(0), Language::of_path(file).unwrap_or_default(), budget);
        let source = Source::new(text.name, text.text, 1);
        let line = conventions.our_line(*line);
        let mut terms = program.phrases.iter().filter_map(Phrase::term).flat_map(Term::subterms);
        if terms.any(|term| source.line(term.span().start as usize) == line) {
            Ok(())
        } else {
            Err(debugging::nothing_on_line(line, Some(&source)))
        }
    }
}

/// A message with its hints.
pub fn in_one_line(error: &Diagnostic) -> String {
    let hints = error.hints.iter().map(|hint| format!("; {}", hint.text));
    error.message.clone() + &hints.collect::<String>()
}
