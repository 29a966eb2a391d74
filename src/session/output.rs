//! Showing what phrases gave. Nothing here changes the session.

use unicode_width::UnicodeWidthStr;

use super::engines::Computed;
use super::host::Host;
use super::lazy;
use super::runner::Runner;
use crate::language::limits::{MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::Printer;
use crate::language::term::{Kind, Name, Type};
use crate::render::messages::notices;
use crate::render::values::{brief_type, one_line, screenful, whole_type};
use crate::render::{Reply, Size, Style, fit, harmless};

/// The width of the echo of a definition on a pipe.
const ECHO_COLUMNS: usize = 80;
/// How much of a value is read for that echo.
const ECHO_PARTS: usize = 500;
/// How much more of a value is read for a screen.
const PARTS_BEHIND_NAMES: usize = 5000;

/// How much of a value is read to show what its lazy parts give.
const PREVIEWED_PARTS: usize = 20_000;

/// The room for a value where the host wraps lines.
const ONE_LONG_LINE: Size = Size { columns: 20_000, rows: 1 };

/// How much is printed. Each adds to the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verbosity {
    Silent,
    Values,
    /// What a command did, and types beside values.
    Notices,
    /// Each definition.
    Echoes,
}

pub struct Output<'a> {
    pub host: &'a mut dyn Host,
    pub verbosity: Verbosity,
}

impl Output<'_> {
    pub fn line(&mut self, line: &str) -> Reply {
        Ok(self.host.print(&format!("{line}\n"))?)
    }

    /// Tells a person at the prompt what a command did.
    pub fn notice(&mut self, text: &str) -> Reply {
        if self.verbosity >= Verbosity::Notices { self.remark(text) } else { Ok(()) }
    }

    /// Prints an explanation, fainter than a result.
    pub fn remark(&mut self, text: &str) -> Reply {
        let screen = self.host.screen();
        self.line(&screen.palette.paint(Style::Faint, &screen.wrapped(&harmless(text), "  ")))
    }

    /// Prints the value of an expression: whole on a pipe, and cut to fit on a screen.
    pub fn value(&mut self, value: &Computed, ty: Option<&Type>, runner: &Runner) -> Reply {
        if self.verbosity == Verbosity::Silent {
            return Ok(());
        }
        match self.host.screen().size {
            None => self.value_in_full(value, ty, runner),
            Some(_) if self.host.wraps_lines() => {
                self.value_within(ONE_LONG_LINE, value, ty, runner)
            }
            Some(size) => self.value_within(size, value, ty, runner),
        }
    }

    fn value_in_full(&mut self, value: &Computed, ty: Option<&Type>, runner: &Runner) -> Reply {
        let language = runner.language();
        let mut line = whole_value(value, runner)?;
        if let Some(ty) = ty {
            line += &format!(" : {}", whole_type(ty, language)?);
        }
        self.line(&self.host.screen().palette.code(&line, language))
    }

    fn value_within(
        &mut self,
        size: Size,
        value: &Computed,
        ty: Option<&Type>,
        runner: &Runner,
    ) -> Reply {
        let language = runner.language();
        let room = size.columns * size.rows;
        // A function that is shown by its name takes parts, but no room.
        let term = runner.term_of(value, 2 * room + PARTS_BEHIND_NAMES)?;
        let mut printed = runner.print_by_name(&term, 4 * room)?;
        if let Some(ty) = ty {
            printed.text += &format!(" : {}", brief_type(ty, language, room));
        }
        let see_all = if self.verbosity >= Verbosity::Notices {
            notices::PRINT_SHOWS_ALL
        } else {
            notices::PIPE_GETS_ALL
        };
        let palette = self.host.screen().palette;
        self.host.print(&screenful(&printed, size, language, palette, see_all))?;
        let has_lazy_part = term
            .subterms()
            .any(|part| matches!(part.kind(), Kind::Build(lazy, ..) if lazy.is_lazy()));
        if has_lazy_part {
            self.lazy_parts(value, runner)?;
        }
        Ok(())
    }

    /// Adds a line with the values of the lazy parts, if they are quick to find.
    fn lazy_parts(&mut self, value: &Computed, runner: &Runner) -> Reply {
        let Ok(term) = runner.term_of(value, PREVIEWED_PARTS) else { return Ok(()) };
        let Some(evaluated) = lazy::preview(&term, runner.budget) else { return Ok(()) };
        let text = one_line(&evaluated, runner.language(), 2 * self.host.screen().columns());
        self.remark(&notices::parts_evaluated(&text))
    }

    /// `name = value`, on one short line.
    pub fn echo(
        &mut self,
        name: &Name,
        value: &Computed,
        ty: Option<&Type>,
        runner: &Runner,
    ) -> Reply {
        let screen = self.host.screen();
        let language = runner.language();
        let columns = screen.size.map_or(ECHO_COLUMNS, |size| size.columns);
        let name = fit(name.as_str(), ECHO_COLUMNS / 2);
        let ty =
            ty.map_or(String::new(), |ty| format!(" : {}", brief_type(ty, language, ECHO_COLUMNS)));
        let room = columns.saturating_sub(name.width() + ty.width() + " = ".len()).max(12);
        let value = runner.print_by_name(&runner.term_of(value, ECHO_PARTS)?, 4 * room)?.text;
        let value = fit(&value, room);
        self.line(&format!(
            "{}{ty} = {}",
            screen.palette.paint(Style::Strong, &name),
            screen.palette.code(&value, language)
        ))
    }
}

/// A value as exact source text. The machine's values come in pieces, since a list can be huge.
pub fn whole_value(value: &Computed, runner: &Runner) -> Result<String, Stop> {
    let printer = Printer::new(runner.language());
    let Computed::Env(value) = value else {
        return Ok(printer.whole(&runner.term_of(value, usize::MAX)?, runner.budget)?.text);
    };
    let mut text = String::new();
    for piece in runner.workspace.engines.machine.read_back_in_pieces(value, runner.budget) {
        text += &printer.whole(&piece?, runner.budget)?.text;
        if text.len() > MAX_PRINTED_BYTES {
            return Err(Stop::PrintedSize);
        }
    }
    Ok(text)
}
