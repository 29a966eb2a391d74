//! Finds every program that can see a name, for references and renaming.

use std::path::Path;

use super::analysis::Analysed;
use super::convert::uri_of;
use super::requests::FileRequest;
use super::rpc::ResponseError;
use super::state::real_path;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::{SourceId, Span};
use crate::language::types::Discipline;
use crate::program::document::Types;
use crate::program::files::{Files, Text, folder_of, read_file};
use crate::program::options::Options;
use crate::system::Disk;

impl FileRequest<'_> {
    /// Calls `visit` on each program that can see `binder`, with the binder's span in that program.
    /// The candidates are the open files and those beside the binder's file, which are read afresh.
    pub fn for_each_user(
        &self,
        binder: Span,
        mut visit: impl FnMut(&Analysed, Span) -> Result<(), ResponseError>,
    ) -> Result<(), ResponseError> {
        let Some(home) = self.file.document.path_of(binder.source) else {
            return visit(self.file, binder);
        };
        // A program may load the binder's file any number of times.
        let mut visit_loads = |user: &Analysed| -> Result<(), ResponseError> {
            for source in user.document.sources_at(home) {
                visit(user, Span { source, ..binder })?;
            }
            Ok(())
        };
        visit_loads(self.file)?;

        // Only names matter here, and types or hints may be slow.
        let mut options = Options {
            typed: false,
            typing: Discipline::Poly,
            is_terse: true,
            ..*self.state.options
        };
        let language = self.file.document.language;
        options.dialect.language = language;
        for (uri, text) in self.other_open_files().chain(self.closed_files_beside(home)) {
            if has_command(&text.text, language) || text.path.as_deref() == Some(home) {
                let user =
                    Analysed::new(text, &uri, &options, Types::Ignored, self.state, self.watch);
                visit_loads(&user)?;
            }
        }
        Ok(())
    }

    /// The URI and the text of each other open file in this language.
    fn other_open_files(&self) -> impl Iterator<Item = (String, Text)> {
        self.state.buffers.iter().filter_map(|(uri, buffer)| {
            if uri == self.uri || buffer.language != self.file.document.language {
                return None;
            }
            let name = uri.rsplit('/').next().unwrap_or(uri);
            let text = Text { path: buffer.path.clone(), ..Text::given(name, &buffer.text) };
            Some((uri.clone(), text))
        })
    }

    /// The URI and the text of each file in this language that is beside `home` and is not open.
    fn closed_files_beside(&self, home: &Path) -> impl Iterator<Item = (String, Text)> {
        Disk.names_in(folder_of(home)).into_iter().filter_map(|name| {
            let path = home.with_file_name(name);
            if Language::of_path(&path) != Some(self.file.document.language) || !path.is_file() {
                return None;
            }
            let path = real_path(&path);
            if self.state.opened_at(&path).is_some() {
                return None;
            }
            Some((uri_of(&path)?, read_file(&Disk, &path).ok()?))
        })
    }
}

/// A text without a command loads nothing.
fn has_command(text: &str, language: Language) -> bool {
    tokenize(text, 0..text.len(), SourceId(0), language)
        .any(|token| token.kind == TokenKind::Command)
}
