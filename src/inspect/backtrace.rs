//! The calls that were open when a run failed, with their arguments.
//!
//! No engine keeps arguments, since that would slow every run. So the run is repeated on the record,
//! for a bounded number of moves. Where that does not reach the failure, the start of the run is shown.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::show::{ValuePrinter, locals_used};
use crate::engines::map::record::{Call, OpenCalls, Phase, Start, State, StoredValue};
use crate::language::limits::{Budget, Stop};
use crate::language::outcome::Cause;
use crate::language::syntax::{Definition, Language, Sources, Subject};
use crate::language::term::{Span, TermId};
use crate::render::backtrace::{BACKTRACE_COLUMNS, Backtrace, BacktraceLine, PlacedText};
use crate::render::messages::calls as words;
use crate::render::{harmless, one_short_line, short_place};

/// The moves for repeating a stuck run. They take about a third of a second.
const MOVES_WHEN_STUCK: u64 = 3_000_000;
/// A run that met a limit has seldom an end to reach, and its start is what matters.
const MOVES_AT_A_LIMIT: u64 = 400_000;
/// After Ctrl-C, the list must come at once.
const MOVES_WHEN_INTERRUPTED: u64 = 150_000;
const MOVES_FOR_DEFINITIONS: u64 = 200_000;
/// For telling values apart and printing them.
const MOVES_FOR_SHOWING: u64 = 300_000;

/// With the message, its excerpt and a hint, this many lines of calls fit 24 rows.
const MAX_LINES: usize = 8;
const MAX_LOCALS: usize = 4;
/// How many of the first calls of an endless recursion are shown.
pub(super) const FIRST_CALLS: usize = 5;
/// How many calls, at each end, are searched for two that are equal.
const CALLS_COMPARED: usize = 500;

/// A phrase that failed, and all that is needed to run it again.
pub struct FailedRun<'a> {
    pub subject: Subject<'a>,
    pub cause: &'a Cause,
    /// Those that it needs, oldest first.
    pub definitions: Vec<&'a Definition>,
    pub stored: StoredValue<'a>,
    pub language: Language,
    pub sources: &'a Sources,
}

/// Gives `None` where no call was open, and after a second Ctrl-C.
pub fn backtrace(run: &FailedRun, budget: &Budget) -> Option<Backtrace> {
    let moves = match run.cause {
        Cause::Stuck(_) => MOVES_WHEN_STUCK,
        Cause::Stopped(Stop::Interrupted) => MOVES_WHEN_INTERRUPTED,
        Cause::Stopped(_) => MOVES_AT_A_LIMIT,
    };
    let repeat = match budget.search(moves, budget.limits, |search| repeat(run, search)) {
        Ok(repeat) => repeat,
        Err(Stop::Interrupted) => return None,
        Err(_) => return Some(without_calls(run.language)),
    };
    if repeat.state.calls.is_empty() {
        let is_unknown = !repeat.is_complete && matches!(run.cause, Cause::Stuck(_));
        return if is_unknown { Some(without_calls(run.language)) } else { None };
    }
    Some(budget.search(MOVES_FOR_SHOWING, budget.limits, |search| describe(run, &repeat, search)))
}

fn without_calls(language: Language) -> Backtrace {
    Backtrace {
        language,
        depth: 0,
        missing: Some(words::NOTHING_REPEATED.into()),
        locals: Vec::new(),
        lines: Vec::new(),
        notes: Vec::new(),
    }
}

struct Repeat {
    start: Start,
    /// Where the repeat ended.
    state: State,
    /// Whether that is where the run itself failed.
    is_complete: bool,
}

fn repeat(run: &FailedRun, budget: &Budget) -> Result<Repeat, Stop> {
    let definitions = run.definitions.iter().copied();
    let start = Start::with_definitions(definitions, run.stored, MOVES_FOR_DEFINITIONS, budget)?;
    let mut state = start.state(run.subject, budget)?;
    let is_complete = match (state.finish(budget), run.cause) {
        (Err(Stop::Interrupted), _) => return Err(Stop::Interrupted),
        (Ok(()), _) => true,
        (Err(stop), Cause::Stopped(met)) => stop == *met && budget.allowance_left() != Some(0),
        (Err(_), Cause::Stuck(_)) => false,
    };
    if state.value().is_some() {
        // The limit was met by another engine's way of counting, so no call is to blame.
        state.calls = OpenCalls::default();
    }
    Ok(Repeat { start, state: state.at_next_rule(), is_complete })
}

fn describe(run: &FailedRun, repeat: &Repeat, budget: &Budget) -> Backtrace {
    let state = &repeat.state;
    let calls: Vec<&Call> = state.calls.iter().map(|call| &**call).collect();
    let mut printer = ValuePrinter::new(run.language, &repeat.start.env);
    let is_stuck = matches!(state.phase, Phase::Stuck(_));

    let mut notes = Vec::new();
    let chosen = if is_stuck {
        around_failure(&calls)
    } else if matches!(run.cause, Cause::Stuck(_)) {
        (0..calls.len().min(FIRST_CALLS)).collect()
    } else {
        let equal = equal_calls(&calls, &mut printer, budget);
        if let Some([outer, _]) = equal {
            notes.push(words::can_never_end(&printer.call(calls[outer], 30, budget)));
        }
        around_recursion(&calls, equal, repeat.is_complete)
    };

    let mut lines = lines_for(&calls, &chosen, &mut printer, run.sources, budget);
    let phrase = run.subject.span();
    if !phrase.contains(calls[0].site) && !run.subject.term().span().contains(calls[0].site) {
        let text = harmless(&one_short_line(run.sources.slice(phrase)));
        lines.push(BacktraceLine::Phrase(placed(text, phrase, run.sources)));
    }
    let locals = if repeat.is_complete { locals(state, &mut printer, budget) } else { Vec::new() };
    notes.extend(printer.legend(0, 3, run.sources, budget));
    let missing = match run.cause {
        _ if repeat.is_complete => None,
        Cause::Stuck(_) => Some(words::failure_not_reached(state.calls_made)),
        Cause::Stopped(_) => Some(words::only_the_start(state.calls_made)),
    };
    Backtrace { language: run.language, depth: state.calls.depth(), missing, locals, lines, notes }
}

/// The positions of the calls to show at a failure: the innermost, and both ends of each recursion.
pub(super) fn around_failure(calls: &[&Call]) -> BTreeSet<usize> {
    let count = calls.len();
    if count <= MAX_LINES {
        return (0..count).collect();
    }
    let mut chosen: BTreeSet<usize> = (count - 3..count).collect();
    for index in 0..count - 1 {
        if index == 0
            || !calls[index].is_like(calls[index - 1])
            || !calls[index].is_like(calls[index + 1])
        {
            chosen.insert(index);
        }
    }
    let gaps = chosen.iter().zip(chosen.iter().skip(1)).filter(|(a, b)| *b - *a > 1).count();
    if chosen.len() + gaps <= MAX_LINES {
        return chosen;
    }
    (0..3).chain(count - 4..count).collect()
}

/// The positions of the calls to show for a run that does not end: the first of its recursion.
fn around_recursion(
    calls: &[&Call],
    equal: Option<[usize; 2]>,
    is_complete: bool,
) -> BTreeSet<usize> {
    if calls.len() <= MAX_LINES {
        return (0..calls.len()).collect();
    }
    let mut chosen = BTreeSet::from([0]);
    let first = first_of_recursion(calls);
    match equal {
        Some([outer, inner]) if inner >= first + FIRST_CALLS || outer < first => {
            chosen.extend([first, outer, inner]);
        }
        Some([_, inner]) => chosen.extend(first..=inner),
        None => chosen.extend(first..calls.len().min(first + FIRST_CALLS)),
    }
    if is_complete {
        chosen.insert(calls.len() - 1);
    }
    chosen
}

/// The position of the first call of the function that most of the inner half of `calls` are of.
fn first_of_recursion(calls: &[&Call]) -> usize {
    let inner_half = &calls[calls.len() / 2..];
    let mut counts: FxHashMap<TermId, usize> = FxHashMap::default();
    for call in inner_half {
        *counts.entry(call.body().id()).or_default() += 1;
    }
    let most = counts.values().copied().max().unwrap_or(0);
    // Functions that call one another in turn are about equally frequent.
    let is_frequent = |call: &&Call| counts.get(&call.body().id()).is_some_and(|&n| 2 * n > most);
    calls.iter().position(is_frequent).unwrap_or(0)
}

/// The positions of a call and of an equal one inside it.
fn equal_calls(calls: &[&Call], printer: &mut ValuePrinter, budget: &Budget) -> Option<[usize; 2]> {
    let mut seen = FxHashMap::default();
    for (index, call) in calls.iter().enumerate() {
        if index >= CALLS_COMPARED && index + CALLS_COMPARED < calls.len() {
            continue;
        }
        let identity = printer.labels.identities.of_call(call, budget);
        if let Some(outer) = seen.insert(identity, index) {
            return Some([outer, index]);
        }
    }
    None
}

/// The `chosen` calls, innermost first, with a line for each stretch of the others.
pub(super) fn lines_for(
    calls: &[&Call],
    chosen: &BTreeSet<usize>,
    printer: &mut ValuePrinter,
    sources: &Sources,
    budget: &Budget,
) -> Vec<BacktraceLine> {
    let places = chosen.iter().map(|&index| short_place(calls[index].site, sources).width());
    let columns = BACKTRACE_COLUMNS - "in    ".len() - places.max().unwrap_or(0);
    let mut lines = Vec::new();
    let mut shown_from = calls.len();
    for &index in chosen.iter().rev() {
        let inner_depth =
            calls.get(shown_from).map_or(calls[calls.len() - 1].depth + 1, |call| call.depth);
        let left_out = inner_depth - calls[index].depth - 1;
        let between = &calls[index + 1..shown_from];
        if let ([only], 1) = (between, left_out) {
            let text = printer.call(only, columns, budget);
            lines.push(BacktraceLine::Call(placed(text, only.site, sources)));
        } else if left_out > 0 {
            lines.push(BacktraceLine::Gap(words::more_calls(left_out, &names_of(between))));
        }
        let text = printer.call(calls[index], columns, budget);
        lines.push(BacktraceLine::Call(placed(text, calls[index].site, sources)));
        shown_from = index;
    }
    lines
}

/// The names of the functions of `calls`, innermost first. There is one more than a message lists.
pub(super) fn names_of(calls: &[&Call]) -> Vec<String> {
    let mut bodies = Vec::new();
    let mut names = Vec::new();
    for call in calls.iter().rev() {
        if bodies.contains(&call.body().id()) {
            continue;
        }
        bodies.push(call.body().id());
        let name = words::function_name(call.application().function.name.as_ref());
        if !names.contains(&name) {
            names.push(name);
        }
        if bodies.len() > 4 * words::NAMES_LISTED || names.len() > words::NAMES_LISTED {
            break;
        }
    }
    names
}

fn placed(text: String, span: Span, sources: &Sources) -> PlacedText {
    PlacedText { text, short_place: short_place(span, sources), place: sources.place(span) }
}

/// The local variables that the failing expression uses, made to share one line.
fn locals(state: &State, printer: &mut ValuePrinter, budget: &Budget) -> Vec<String> {
    let names = locals_used(state.term(), state.env());
    let shown = &names[..names.len().min(MAX_LOCALS)];
    let taken: usize = shown.iter().map(|name| name.as_str().width() + " = , ".len()).sum();
    let mut room = (BACKTRACE_COLUMNS - "where".len()).saturating_sub(taken);
    let mut locals = Vec::new();
    for (index, name) in shown.iter().enumerate() {
        let Some(value) = state.env().looked_up(name) else { continue };
        let text = printer.value(&value, (room / (shown.len() - index)).max(12), budget);
        room = room.saturating_sub(text.width());
        locals.push(format!("{name} = {text}"));
    }
    if shown.len() < names.len() {
        locals.push(format!("and {} more", names.len() - shown.len()));
    }
    locals
}
