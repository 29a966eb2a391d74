//! A session as a [`Reader`] of texts: it runs each phrase and each command as it comes to it.

use super::work::{Policy, Work};
use super::{commands, load, run};
use crate::language::syntax::{Phrase, Program};
use crate::language::term::Span;
use crate::program::Analyser;
use crate::program::commands::{AllowedCommands, CommandLine};
use crate::program::expectations::{ExpectedErrors, expectations};
use crate::program::files::Files;
use crate::program::reading::{self, Library, Loaded, Passage, PhraseError, Reader};
use crate::render::Reply;
use crate::render::messages::files;

impl Reader for Work<'_> {
    fn library(&mut self) -> &mut Library {
        &mut self.session.library
    }

    fn files(&self) -> &dyn Files {
        self.out.host.files()
    }

    fn analyser(&mut self) -> Analyser<'_> {
        self.session.analyser(&self.budget)
    }

    fn allowed(&self) -> AllowedCommands {
        self.policy.commands
    }

    fn parsed(&mut self, program: Program, _: Span) -> Reply<Vec<Phrase>> {
        let errors = self.analyser().syntax_errors(&program);
        self.fail_with_all(errors)?;
        let warning = self.analyser().loose_cons(&program).next();
        if let Some(warning) = warning {
            self.warn(&warning);
        }
        if self.policy == Policy::LOADED {
            let (checks, _) = expectations(&program.comments, &self.session.library.sources);
            let expected = ExpectedErrors::new(checks, program.phrases.iter());
            self.left_to_test.extend(expected.phrases());
        }
        Ok(program.phrases)
    }

    fn take(&mut self, passage: Passage) -> Result<(), PhraseError> {
        match passage {
            Passage::Phrases { phrases, ends_text } => run::phrases(self, phrases, ends_text),
            Passage::FailedCommand(failure) => Err(failure),
        }
    }

    fn load(&mut self, file: Loaded) -> Reply {
        // A test must not pass or fail by a file that its author did not mean.
        if self.policy.commands == AllowedCommands::ForDefinitions
            && let Some(taken) = self.files().locate(&file.found)
            && let Some(other) = self.files().locate(file.written)
            && taken != other
        {
            self.report(&files::two_candidates(&taken, &other));
        }
        let text = reading::open(self, &file)?;
        load::load(self, text, file.written, self.language())
    }

    fn run_command(&mut self, command: &CommandLine) -> Reply {
        // Like an expression, a command that only shows something does not end a load.
        commands::run(self, command).or_else(|error| self.go_on_if_loading(error))
    }
}
