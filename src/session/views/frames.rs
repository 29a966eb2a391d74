//! `trace --frames`: the environment diagram of a run, at its end or at one of its steps.

use std::rc::Rc;

use super::request::{Request, Shown};
use crate::engines::map::Frame;
use crate::engines::map::record::{Phase, State};
use crate::inspect::{
    BoxNumbers, DiagramRequest, MAX_FINISHED_FRAMES, Recording, RunLog, ValuePrinter, diagram,
};
use crate::language::limits::{Budget, Limits, Stop};
use crate::render::messages::debugging;
use crate::render::{Format, Reply};
use crate::session::runner::Runner;

/// A picture keeps only the frames that are alive, so by default it gets this many times the steps of other views.
const STEPS_FACTOR: u64 = 10;

/// `is_of_definitions` asks for the prompt's own definitions, and no run.
pub fn show(runner: &Runner, request: &Request, is_of_definitions: bool) -> Reply<Shown> {
    runner.require_call_by_value("--frames")?;
    let mut recording = runner.record(&runner.replay(request.subject.term()))?;
    if is_of_definitions {
        recording.reach_all_written();
    }
    let last_step = request.options.at.map(|step| step as u64);
    if request.format == Format::Json {
        // Step 0 has the definitions, and nothing of the run.
        let last_step = if is_of_definitions { Some(0) } else { last_step };
        return as_json(&recording, last_step, false, runner, request);
    }
    let limits = runner.budget.limits;
    let default_steps = (limits.view_steps * STEPS_FACTOR).max(last_step.unwrap_or(0));
    let budget =
        runner.budget.with_limits(Limits { steps: limits.steps.or(Some(default_steps)), ..limits });
    let mut state = recording.first.clone();
    let mut finished = Vec::new();
    let outcome =
        if is_of_definitions { Ok(()) } else { run(&mut state, last_step, &mut finished, &budget) };
    let failure = request.failure(state.fault(outcome), runner)?;
    if outcome.is_err() {
        state = state.at_next_rule();
    }
    let has_current = !is_of_definitions && state.value().is_none();
    let current = if has_current { Some(state.env()) } else { None };
    let moment =
        DiagramRequest { recording: &recording, state: &state, current, finished: &finished };
    let mut values = ValuePrinter::new(recording.language, &recording.start.env);
    let diagram = diagram(&moment, &mut values, &mut BoxNumbers::default(), &budget)?;
    let is_past_the_end = last_step.is_some_and(|step| step > state.step);
    let note = if is_past_the_end { Some(debugging::past_the_last_step(state.step)) } else { None };
    Ok(Shown { text: diagram.render(request.format, request.screen), remark: None, note, failure })
}

/// Goes on to `last_step` or the end. `made` gets the frames, unless there are too many to draw.
fn run(
    state: &mut State,
    last_step: Option<u64>,
    made: &mut Vec<Rc<Frame>>,
    budget: &Budget,
) -> Result<(), Stop> {
    let first_frame = state.frames_made;
    let is_last =
        |state: &State| last_step == Some(state.step) && matches!(state.phase, Phase::Begins);
    while !state.is_over() && !is_last(state) {
        state.advance(budget)?;
        if state.frames_made - first_frame > MAX_FINISHED_FRAMES as u64 {
            made.clear();
        } else if let Some(frame) = &state.new_frame {
            made.push(frame.clone());
        }
    }
    Ok(())
}

pub fn as_json(
    recording: &Recording,
    last_step: Option<u64>,
    keeps_steps: bool,
    runner: &Runner,
    request: &Request,
) -> Reply<Shown> {
    let limits = runner.budget.limits;
    let budget = runner.budget.with_limits(Limits { steps: Some(limits.rule_uses()), ..limits });
    let mut log = RunLog::of_run(recording, last_step, keeps_steps, &budget);
    let failure = request.failure(log.fault.take(), runner)?;
    let json = log.json(
        log.state.value(),
        failure.as_ref().map(|failure| failure.message.as_str()),
        &budget,
    )?;
    Ok(Shown { failure, ..Shown::from(format!("{json}\n")) })
}
