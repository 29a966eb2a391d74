//! `step --env`: the debugger, or all of its stops where nobody can walk through them.

use rustc_hash::FxHashMap;

use super::frames;
use super::request::{Request, Shown};
use crate::inspect::{Debugger, Movement};
use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::outcome::Fault;
use crate::language::syntax::Utf16Offsets;
use crate::language::term::SourceId;
use crate::render::diagram::{Placement, Widths};
use crate::render::stop::stepper_page;
use crate::render::{Format, Reply};
use crate::session::debugging::present;
use crate::session::output::Output;
use crate::session::runner::Runner;

/// The room for values and for the diagram in a page of its own.
const PAGE_COLUMNS: usize = 70;
const PAGE_PIXELS: usize = 760;

pub fn show(runner: &Runner, request: &Request, out: &mut Output) -> Reply<Shown> {
    runner.require_call_by_value("--env")?;
    let recording = runner.record(&runner.replay(request.subject.term()))?;
    if request.format == Format::Json {
        return frames::as_json(&recording, None, true, runner, request);
    }
    let mut debugger = Debugger::new(recording);
    if request.format == Format::Picture
        || (request.screen.size.is_some() && out.host.is_interactive())
    {
        present(debugger, runner.budget, out)?;
        return Ok(Shown::default());
    }
    let mut text = String::new();
    let fault = if request.format == Format::Html {
        let mut page = StepperPage::default();
        let fault =
            each_stop(&mut debugger, runner.budget, |debugger| page.add(debugger, runner.budget));
        text = page.finish(&debugger);
        fault
    } else {
        each_stop(&mut debugger, runner.budget, |debugger| {
            let stop = debugger.stop(request.screen.columns(), runner.budget);
            text += &stop.text(&debugger.recording.sources, request.screen);
            Ok(text.len())
        })
    };
    Ok(Shown { failure: request.failure(fault, runner)?, ..Shown::from(text) })
}

/// Visits each stop, and says why the run has no value. `visit` gives the bytes written so far.
fn each_stop(
    debugger: &mut Debugger,
    budget: &Budget,
    mut visit: impl FnMut(&mut Debugger) -> Result<usize, Stop>,
) -> Option<Fault> {
    let most = budget.limits.rule_uses();
    while debugger.step() < most {
        match visit(debugger) {
            Ok(_) if debugger.is_at_end() => return debugger.fault(),
            Ok(bytes) if bytes > MAX_PRINTED_BYTES => return Some(Stop::ViewSize.into()),
            Ok(_) => {}
            Err(stop) => return Some(stop.into()),
        }
        if let Err(stop) = debugger.go(Movement::Steps(1), budget) {
            return Some(stop.into());
        }
    }
    Some(Stop::RuleUses(most).into())
}

#[derive(Default)]
struct StepperPage {
    stops: Vec<serde_json::Value>,
    sources: Vec<PageSource>,
    /// Each diagram with its position. Most steps have the diagram of the step before.
    diagrams: FxHashMap<String, usize>,
    placement: Placement,
    bytes: usize,
}

struct PageSource {
    id: SourceId,
    offsets: Utf16Offsets,
}

impl StepperPage {
    fn add(&mut self, debugger: &mut Debugger, budget: &Budget) -> Result<usize, Stop> {
        let svg = debugger
            .diagram(budget)?
            .svg_in_series(Widths::within(PAGE_PIXELS), &mut self.placement);
        let next = self.diagrams.len();
        if !self.diagrams.contains_key(&svg) {
            // Escapes make it about a third longer.
            self.bytes += svg.len() * 4 / 3;
        }
        let diagram = *self.diagrams.entry(svg).or_insert(next);

        let stop = debugger.stop(PAGE_COLUMNS, budget);
        let sources = &debugger.recording.sources;
        let id = stop.span.source;
        let source =
            self.sources.iter().position(|source| source.id == id).unwrap_or(self.sources.len());
        if source == self.sources.len() {
            self.sources.push(PageSource { id, offsets: Utf16Offsets::of(sources.text(id)) });
        }
        let mut json = stop.picture(sources, &self.sources[source].offsets);
        json["source"] = source.into();
        json["diagram"] = diagram.into();
        self.bytes += json.to_string().len();
        self.stops.push(json);
        Ok(self.bytes)
    }

    fn finish(self, debugger: &Debugger) -> String {
        let texts: Vec<&str> =
            self.sources.iter().map(|source| debugger.recording.sources.text(source.id)).collect();
        let mut diagrams = vec![String::new(); self.diagrams.len()];
        for (svg, position) in self.diagrams {
            diagrams[position] = svg;
        }
        stepper_page(&self.stops, &texts, &diagrams)
    }
}
