//! The debugger at a terminal: it shows a stop, and asks what to do next.

use super::answers::{self, Answer, BreakPlace};
use crate::inspect::{Arrival, Breakpoint, Debugger, Movement};
use crate::language::limits::Budget;
use crate::render::backtrace::call_lines;
use crate::render::messages::debugging;
use crate::render::{Format, Reply, harmless};
use crate::session::output::Output;

/// `p E` and `s` get so many rows.
const ROWS_FOR_A_VALUE: usize = 8;

struct Walk<'a, 'o> {
    debugger: &'a mut Debugger,
    budget: &'a Budget,
    out: &'a mut Output<'o>,
}

/// Leaving at a failure gives that failure, for the exit code.
pub fn walk(debugger: &mut Debugger, budget: &Budget, out: &mut Output) -> Reply {
    let mut walk = Walk { debugger, budget, out };
    walk.out.remark(debugging::KEYS)?;
    walk.show_stop()?;
    while let Some(typed) = walk.out.host.ask("debug> ") {
        budget.resume();
        let outcome = match answers::read(&typed) {
            Ok(Answer::Quit) => break,
            Ok(answer) => walk.follow(answer),
            Err(error) => Err(error),
        };
        if let Err(error) = outcome {
            budget.clear_interrupt();
            walk.out.host.report(&error, &walk.debugger.recording.sources);
        }
    }
    match walk.debugger.failure() {
        Some(failure) => Err(failure.silenced()),
        None => Ok(()),
    }
}

impl Walk<'_, '_> {
    fn follow(&mut self, answer: Answer) -> Reply {
        match answer {
            Answer::Go(movement) => self.go(movement),
            Answer::Break { place, condition } => self.add_breakpoint(place, condition),
            Answer::ListBreakpoints => self.list_breakpoints(),
            Answer::ClearAll => {
                let removed = std::mem::take(&mut self.debugger.breakpoints);
                self.out.remark(&debugging::cleared(removed.len()))
            }
            Answer::Clear(which) => self.clear(which),
            Answer::Print(expression) => self.print(expression),
            Answer::Where => self.show_calls(),
            Answer::Frames => {
                let text = self
                    .debugger
                    .diagram(self.budget)?
                    .render(Format::Text, self.out.host.screen());
                Ok(self.out.host.print(&text)?)
            }
            Answer::Substituted => {
                let term = self.debugger.substituted(self.room_for_a_value(), self.budget)?;
                self.show_code(&term)
            }
            Answer::Help => Ok(self.out.host.print(debugging::HELP)?),
            Answer::Quit => Ok(()),
        }
    }

    fn go(&mut self, movement: Movement) -> Reply {
        let is_backwards = matches!(movement, Movement::Reverse | Movement::Steps(..0));
        if is_backwards && self.debugger.is_at_start() {
            return self.out.remark(debugging::AT_THE_START);
        }
        if !is_backwards
            && self.debugger.is_at_end()
            && !matches!(movement, Movement::Steps(0) | Movement::To(_))
        {
            return self.out.remark(debugging::AT_THE_END);
        }
        let step = self.debugger.step();
        match self
            .debugger
            .go(movement, self.budget)
            .map_err(|stop| debugging::move_failed(stop, step))?
        {
            Arrival::AsAsked | Arrival::Paused => {}
            Arrival::Breakpoint(index) => self.show_breakpoint(index)?,
            Arrival::BadCondition(index, error) => {
                self.out.host.report(&error, &self.debugger.recording.sources);
                self.show_breakpoint(index)?;
            }
        }
        self.show_stop()
    }

    fn show_stop(&mut self) -> Reply {
        let screen = self.out.host.screen();
        let stop = self.debugger.stop(screen.columns() - "⇓ ".len(), self.budget);
        Ok(self.out.host.print(&stop.text(&self.debugger.recording.sources, screen))?)
    }

    fn add_breakpoint(&mut self, place: BreakPlace, condition: Option<&str>) -> Reply {
        let target = match place {
            BreakPlace::Function(name) => self.debugger.function_target(name)?,
            BreakPlace::Line { file, line } => {
                self.debugger.line_target(self.debugger.source_named(file)?, line)?
            }
        };
        let condition = condition.map(|text| self.debugger.parse(text, self.budget)).transpose()?;
        self.debugger.breakpoints.push(Breakpoint { target, condition });
        self.show_breakpoint(self.debugger.breakpoints.len() - 1)
    }

    fn show_breakpoint(&mut self, index: usize) -> Reply {
        let description =
            self.debugger.breakpoints[index].describe(&self.debugger.recording.sources);
        self.out.remark(&debugging::breakpoint(index + 1, &description))
    }

    fn list_breakpoints(&mut self) -> Reply {
        if self.debugger.breakpoints.is_empty() {
            return self.out.remark(debugging::NO_BREAKPOINTS);
        }
        for index in 0..self.debugger.breakpoints.len() {
            self.show_breakpoint(index)?;
        }
        Ok(())
    }

    /// `which` is a breakpoint's number in the list, or the name of its function.
    fn clear(&mut self, which: &str) -> Reply {
        let breakpoints = &mut self.debugger.breakpoints;
        let before = breakpoints.len();
        match which.parse::<usize>() {
            Ok(number) if (1..=before).contains(&number) => drop(breakpoints.remove(number - 1)),
            _ => breakpoints.retain(|breakpoint| !breakpoint.is_on_function(which)),
        }
        match before - breakpoints.len() {
            0 => Err(debugging::no_such_breakpoint(which)),
            removed => self.out.remark(&debugging::cleared(removed)),
        }
    }

    fn print(&mut self, expression: &str) -> Reply {
        let value =
            self.debugger.evaluate_text(expression, &self.debugger.env(), None, self.budget)?;
        for line in self.debugger.show(&value, self.room_for_a_value(), self.budget) {
            self.show_code(&line)?;
        }
        Ok(())
    }

    fn room_for_a_value(&self) -> usize {
        self.out.host.screen().columns() * ROWS_FOR_A_VALUE
    }

    fn show_code(&mut self, code: &str) -> Reply {
        let screen = self.out.host.screen();
        self.out.line(
            &screen
                .palette
                .code(&screen.wrapped(&harmless(code), "  "), self.debugger.recording.language),
        )
    }

    fn show_calls(&mut self) -> Reply {
        let lines = self.debugger.where_lines(self.budget);
        if lines.is_empty() {
            return self.out.remark(debugging::NO_OPEN_CALLS);
        }
        let text = call_lines(&lines, self.debugger.recording.language, self.out.host.screen());
        Ok(self.out.host.print(&text)?)
    }
}
