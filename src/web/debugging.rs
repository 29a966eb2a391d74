//! The debugger and `:why` behind the page's buttons. Each request makes one move or gives one answer.

use serde_json::{Value, json};

use super::host::Page;
use super::text;
use crate::inspect::{Breakpoint, Debugger, Movement, Why, WhyAnswer, WhyStep};
use crate::language::limits::Budget;
use crate::language::syntax::{Sources, Utf16Offsets};
use crate::render::diagram::{Placement, Widths};
use crate::render::messages::{debugging, why};
use crate::render::why::judgement_text;
use crate::render::{Reply, Screen};
use crate::session::Host;

/// How far a run is explored for its slider when it opens. That takes well under a second.
const MOVES_AHEAD: u64 = 2_000_000;
const VALUE_COLUMNS: usize = 100;
const TERM_COLUMNS: usize = 400;
/// Stop cannot tell an endless expression from an endless move, so an expression has a limit.
const STEPS_FOR_AN_EXPRESSION: u64 = 1_000_000;

pub struct Walk {
    debugger: Debugger,
    placement: Placement,
    widths: Widths,
}

impl Walk {
    pub fn open(mut debugger: Debugger, budget: &Budget) -> Walk {
        debugger.look_ahead(MOVES_AHEAD, budget);
        budget.clear_interrupt();
        Walk { debugger, placement: Placement::default(), widths: Widths::WIDEST }
    }

    /// Makes the move that `request` asks for, if any, and shows the stop.
    pub fn follow(&mut self, request: &Value, page: &mut Page, budget: &Budget) {
        let mut remarks = self.set_breakpoints(&request["breakpoints"]);
        match self.act(request, budget) {
            Ok(lines) => remarks.extend(lines),
            Err(error) => remarks.push(error.message),
        }
        budget.clear_interrupt();
        let widths = Widths::within(request["pixels"].as_u64().unwrap_or(600) as usize);
        if widths != self.widths {
            self.widths = widths;
            self.placement = Placement::default();
        }
        page.draw(&self.picture(remarks, budget).to_string());
    }

    /// `lines` has the numbers for each file's name. Gives a remark on each line where the run cannot stop.
    fn set_breakpoints(&mut self, lines: &Value) -> Vec<String> {
        self.debugger.breakpoints.clear();
        let mut remarks = Vec::new();
        for source in self.debugger.source_ids() {
            let Some(name) = self.debugger.recording.sources.get(source).map(|source| &source.name)
            else {
                continue;
            };
            let name = name.rsplit('/').next().unwrap_or(name);
            for line in lines[name].as_array().into_iter().flatten().filter_map(Value::as_u64) {
                match self.debugger.line_target(source, line as usize) {
                    Ok(target) => {
                        self.debugger.breakpoints.push(Breakpoint { target, condition: None });
                    }
                    Err(error) => remarks.push(error.message),
                }
            }
        }
        remarks
    }

    fn act(&mut self, request: &Value, budget: &Budget) -> Reply<Vec<String>> {
        let debugger = &mut self.debugger;
        let movement = match text(request, "move") {
            "next" => Movement::Steps(1),
            "back" => Movement::Steps(-1),
            "over" => Movement::Over,
            "out" => Movement::Out,
            "continue" => Movement::Continue,
            "reverse" => Movement::Reverse,
            "to" => Movement::To(request["step"].as_u64().unwrap_or(0)),
            "evaluate" => {
                let expression = text(request, "entry");
                let value = debugger.evaluate_text(
                    expression,
                    &debugger.env(),
                    Some(STEPS_FOR_AN_EXPRESSION),
                    budget,
                )?;
                let mut lines = debugger.show(&value, TERM_COLUMNS, budget);
                lines[0] = format!("{expression} ⇓ {}", lines[0]);
                return Ok(lines);
            }
            _ => return Ok(Vec::new()),
        };
        let step = debugger.step();
        debugger.go(movement, budget).map_err(|stop| debugging::move_failed(stop, step))?;
        Ok(Vec::new())
    }

    fn picture(&mut self, remarks: Vec<String>, budget: &Budget) -> Value {
        let debugger = &mut self.debugger;
        let diagram = debugger
            .diagram(budget)
            .map(|diagram| diagram.svg_in_series(self.widths, &mut self.placement));
        let substituted = debugger.substituted(TERM_COLUMNS, budget).ok();
        let stop = debugger.stop(VALUE_COLUMNS, budget);
        let sources = &debugger.recording.sources;
        let source = sources.text(stop.span.source);
        let path =
            sources.get(stop.span.source).and_then(|source| source.path.as_ref()?.file_name());
        let mut picture = stop.picture(sources, &Utf16Offsets::of(source));
        picture["kind"] = "stop".into();
        picture["isStart"] = debugger.is_at_start().into();
        picture["lastStep"] = debugger.furthest_step.into();
        picture["file"] = path.map(|name| name.to_string_lossy()).into();
        picture["source"] = source.into();
        picture["svg"] = diagram.unwrap_or_default().into();
        picture["substituted"] = substituted.into();
        picture["remarks"] = remarks.into();
        picture
    }
}

/// Takes `answer`, if there is one, and shows what comes next. Says whether that is a question.
pub fn ask(why: &mut Why, answer: Option<WhyAnswer>, page: &mut Page, budget: &Budget) -> bool {
    if answer.is_some_and(|answer| !why.answer(answer)) {
        let _ = page.print(why::NO_EARLIER_QUESTION);
    }
    match why.next(budget) {
        Ok(WhyStep::Ask(question)) => {
            let screen = Screen { size: None, ..page.screen() };
            let text = judgement_text(&question.call, &question.value, why.language(), screen);
            let remarks: Vec<&String> = question.remark.iter().chain(&question.advice).collect();
            let asked = json!({ "kind": "question", "text": text, "function": question.function, "remarks": remarks });
            page.draw(&asked.to_string());
            true
        }
        Ok(WhyStep::Conclude(conclusion)) => {
            let _ = page.print(&conclusion.text(page.screen()));
            false
        }
        Err(stop) => {
            page.report(&stop.into(), &Sources::default());
            false
        }
    }
}
