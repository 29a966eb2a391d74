//! `:debug` alone: opening the last run that failed, at its failure.

use std::rc::Rc;

use super::program_file::{DefinedLinks, PhraseInFile};
use super::walk::walk;
use crate::inspect::{Debugger, Ending, Movement, Replay};
use crate::language::limits::{Budget, Stop};
use crate::render::Reply;
use crate::render::messages::debugging;
use crate::session::output::Output;
use crate::session::work::Work;

/// A run that met a limit may have no end, so it is repeated for only about half a second.
const MOVES_TO_A_LIMIT: u64 = 4_000_000;

#[derive(Clone)]
pub enum Failure {
    Run(Rc<Replay>),
    /// A check of `:test`.
    InFile(PhraseInFile),
}

pub fn open_last_failure(work: &mut Work) -> Reply {
    work.session.runner(&work.budget).require_call_by_value("debug")?;
    let failure = work.session.last_failure.borrow().clone();
    match failure.ok_or_else(debugging::nothing_has_failed)? {
        Failure::Run(replay) => {
            let debugger = Debugger::new(work.session.runner(&work.budget).record(&replay)?);
            open_at_failure(debugger, replay.ending, work)
        }
        Failure::InFile(phrase) => open_at_failure(phrase.debugger(work)?, phrase.ending, work),
    }
}

impl PhraseInFile {
    pub fn debugger(&self, work: &mut Work) -> Reply<Debugger> {
        self.with_replay(DefinedLinks::FirstFunctions, work, |work, replay| {
            Ok(Debugger::new(work.session.runner(&work.budget).record(&replay)?))
        })
    }
}

pub fn open_at_failure(mut debugger: Debugger, ending: Ending, work: &mut Work) -> Reply {
    let budget = &work.budget;
    let outcome = match ending {
        // A wrong value has no place, so the walk begins at the start.
        Ending::Unknown => Ok(()),
        Ending::Stuck => debugger.go(Movement::End, budget).map(drop),
        Ending::Stopped => budget.search(MOVES_TO_A_LIMIT, budget.limits, |search| {
            debugger.go(Movement::End, search).map(drop)
        }),
    };
    if let Err(stop) = outcome {
        if stop == Stop::Interrupted && !work.out.host.is_interactive() {
            return Err(stop.into());
        }
        budget.clear_interrupt();
        work.out.remark(debugging::OPENED_AT_THE_START)?;
    }
    // The failure has been reported once, so looking at it is no new one.
    present(debugger, budget, &mut work.out)
        .or_else(|error| if error.message.is_empty() { Ok(()) } else { Err(error) })
}

/// Lets a person walk on from where `debugger` stands. A pipe gets just that stop.
pub fn present(mut debugger: Debugger, budget: &Budget, out: &mut Output) -> Reply {
    if out.host.draws_pictures() {
        out.host.open_debugger(debugger);
        return Ok(());
    }
    if out.host.is_interactive() {
        return walk(&mut debugger, budget, out);
    }
    let screen = out.host.screen();
    let stop = debugger.stop(screen.columns(), budget);
    Ok(out.host.print(&stop.text(&debugger.recording.sources, screen))?)
}
