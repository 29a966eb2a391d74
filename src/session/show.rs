//! Showing values to the session's audience.

use unicode_width::UnicodeWidthStr;

use super::engines::Computed;
use super::run::Audience;
use super::{Job, Outcome};
use crate::limits::{MAX_PRINTED_BYTES, Stop};
use crate::render::values::{brief_type, one_line, screenful, whole_type};
use crate::render::{Size, Style, fit};
use crate::syntax::Printer;
use crate::term::{Name, Type};

/// The widest that the echo of a definition gets.
const ECHO_COLUMNS: usize = 80;
/// How much of a value is read for that echo.
const ECHO_PARTS: usize = 500;

impl Job<'_> {
    pub(super) fn show_value(&mut self, value: &Computed, ty: Option<&Type>) -> Outcome {
        if self.audience == Audience::Nobody {
            return Ok(());
        }
        let (screen, language) = (self.host.screen(), self.language());
        let Some(size) = screen.size else {
            let mut line = self.whole_value(value)?;
            if let Some(ty) = ty {
                line += &format!(" : {}", whole_type(ty, language)?);
            }
            return self.print_line(&screen.palette.code(&line, language));
        };
        let room = size.columns * size.rows;
        let term = self.session.workspace().engines.term_of(value, 2 * room, &self.budget)?;
        let mut printed = Printer::new(language).prefix(&term, 4 * room, &self.budget)?;
        if let Some(ty) = ty {
            printed.text += &format!(" : {}", brief_type(ty, language, room));
        }
        let see_all = if self.audience.is_at_prompt() {
            "`:print it` shows all"
        } else {
            "a pipe or a file gets all"
        };
        Ok(self.host.print(&screenful(
            &printed.text,
            printed.is_cut,
            size,
            language,
            screen.palette,
            see_all,
        ))?)
    }

    pub(super) fn show_type(&mut self, ty: &Type) -> Outcome {
        let (screen, language) = (self.host.screen(), self.language());
        let Some(size @ Size { columns, rows }) = screen.size else {
            return self.print_line(&whole_type(ty, language)?);
        };
        let text = brief_type(ty, language, 2 * columns * rows);
        Ok(self.host.print(&screenful(
            &text,
            false,
            size,
            language,
            screen.palette,
            "`--out FILE` writes all",
        ))?)
    }

    pub(super) fn whole_value(&mut self, value: &Computed) -> Result<String, Stop> {
        let printer = Printer::new(self.language());
        let engines = &self.session.workspace().engines;
        let Computed::Env(value) = value else {
            let term = engines.term_of(value, usize::MAX, &self.budget)?;
            return Ok(printer.whole(&term, &self.budget)?.text);
        };
        let mut text = String::new();
        for piece in engines.machine.read_back_in_pieces(value, &self.budget) {
            text += &printer.whole(&piece?, &self.budget)?.text;
            if text.len() > MAX_PRINTED_BYTES {
                return Err(Stop::PrintedSize);
            }
        }
        Ok(text)
    }

    /// `name = value`, on one short line.
    pub(super) fn echo(&mut self, name: &Name, value: &Computed, ty: Option<&Type>) -> Outcome {
        let (screen, language) = (self.host.screen(), self.language());
        let columns = screen.columns().min(ECHO_COLUMNS);
        let name = fit(name.as_str(), ECHO_COLUMNS / 2);
        let ty =
            ty.map_or(String::new(), |ty| format!(" : {}", brief_type(ty, language, ECHO_COLUMNS)));
        let room = columns.saturating_sub(name.width() + ty.width() + " = ".len()).max(12);
        let value = one_line(
            &self.session.workspace().engines.term_of(value, ECHO_PARTS, &self.budget)?,
            language,
            room,
        );
        self.print_line(&format!(
            "{}{ty} = {}",
            screen.palette.paint(Style::Strong, &name),
            screen.palette.code(&value, language)
        ))
    }
}
