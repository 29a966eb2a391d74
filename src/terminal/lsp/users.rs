//! Finding every program that can see a name.

use super::analysis::Analysed;
use super::convert::address_of;
use super::requests::Question;
use super::state::real_path;
use super::transport::Refusal;
use crate::language::syntax::{Language, TokenKind, tokenize};
use crate::language::term::{SourceId, Span};
use crate::language::types::Discipline;
use crate::program::document::Types;
use crate::program::files::{Files, Text, folder_of, read_file};
use crate::program::options::Options;
use crate::system::Disk;

impl Question<'_> {
    /// Calls `visit` on each program that can see `binder`, with the binder's place there: the open
    /// ones, and those beside the binder's file. They are read afresh.
    pub fn for_each_user(
        &self,
        binder: Span,
        mut visit: impl FnMut(&Analysed, Span) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let (state, language) = (self.state, self.file.document.language);
        let Some(home) = self.file.document.path_of(binder.source) else {
            return visit(self.file, binder);
        };
        let mut visit_all = |user: &Analysed| {
            user.document
                .sources_at(home)
                .try_for_each(|source| visit(user, Span { source, ..binder }))
        };
        visit_all(self.file)?;
        let others = state
            .buffers
            .iter()
            .filter(|(address, buffer)| *address != self.address && buffer.language == language);
        let open = others.map(|(address, buffer)| {
            (
                address.clone(),
                Text {
                    path: buffer.path.clone(),
                    ..Text::given(address.rsplit('/').next().unwrap_or(address), &buffer.text)
                },
            )
        });
        let beside =
            Disk.names_in(folder_of(home)).into_iter().map(|name| home.with_file_name(name));
        let closed = beside
            .filter(|path| Language::of_path(path) == Some(language) && path.is_file())
            .map(|path| real_path(&path))
            .filter(|path| state.opened_at(path).is_none())
            .filter_map(|path| Some((address_of(&path)?, read_file(&Disk, &path).ok()?)));
        // Only names matter here, and types or hints may be slow.
        let mut options =
            Options { typed: false, typing: Discipline::Poly, is_terse: true, ..*state.options };
        options.dialect.language = language;
        for (address, text) in open.chain(closed) {
            let mut tokens = tokenize(&text.text, 0..text.text.len(), SourceId(0), language);
            let may_load = tokens.any(|token| token.kind == TokenKind::Command);
            drop(tokens);
            if may_load || text.path.as_deref() == Some(home) {
                visit_all(&Analysed::new(
                    text,
                    &address,
                    &options,
                    Types::Ignored,
                    state,
                    self.watch,
                ))?;
            }
        }
        Ok(())
    }
}
