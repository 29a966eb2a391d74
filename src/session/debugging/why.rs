//! `:why`: choosing the run, and asking the questions.

use super::open::Failure;
use super::program_file::{DefinedLinks, PhraseInFile, ProgramFile};
use crate::inspect::{Ending, Replay, ValueCheck, Why, WhyAnswer, WhyStep};
use crate::language::limits::{Budget, Stop};
use crate::language::syntax::Phrase;
use crate::language::term::{Kind, Span, Term};
use crate::program::reading;
use crate::render::messages::{commands, why as words};
use crate::render::why::judgement_text;
use crate::render::{Code, Diagnostic, ErrorKind, Reply, one_short_line, short_place};
use crate::session::checks::{Purpose, for_checking};
use crate::session::lazy::matches_expected;
use crate::session::run;
use crate::session::work::Work;

/// `:why E`
pub fn why_of_expression(work: &mut Work, text: Span) -> Reply {
    work.session.runner(&work.budget).require_call_by_value("why")?;
    let phrases = reading::parse(work, text)?;
    let [phrase @ Phrase::Expression(expression)] = &phrases[..] else {
        return Err(commands::takes_one_expression("why"));
    };
    // The machine finds out quickly whether the run ends.
    let limited = work.budget.with_limits(for_checking(work.session.options).limits);
    let budget = std::mem::replace(&mut work.budget, limited);
    let outcome = run::alone(work, phrase);
    work.budget = budget;
    match outcome {
        Err(error) if error.kind == Some(ErrorKind::Limit) => {
            return Err(words::does_not_end(error));
        }
        // A name that is misspelt in the question is no function's fault.
        Err(error) if error.kind != Some(ErrorKind::Runtime) || is_mistyped(&error, text) => {
            return Err(error);
        }
        Ok(_) | Err(_) => {}
    }
    let replay = work.session.runner(&work.budget).replay(&expression.whole);
    let why = questions(&replay, checks_of_last_files(work), &work.budget)?;
    ask(why, work)
}

fn is_mistyped(error: &Diagnostic, input: Span) -> bool {
    error.code == Code::UnboundName && error.span().is_some_and(|span| input.contains(span))
}

/// `:why` alone. The checks run again, since the file may have been mended.
pub fn why_of_failed_check(work: &mut Work) -> Reply {
    work.session.runner(&work.budget).require_call_by_value("why")?;
    let last = work.session.last_checked.clone();
    for path in &last.paths {
        let file = ProgramFile::read(work, path, last.language)?;
        let checks = file.checks(work, Purpose::Test);
        work.budget.poll()?;
        if let Some(phrase) = file.first_failure(&checks) {
            return why_of_check(work, phrase);
        }
    }
    let failure = work.session.last_failure.borrow().clone();
    match failure {
        Some(Failure::Run(replay)) if replay.ending == Ending::Stuck => {
            let why = questions(&replay, checks_of_last_files(work), &work.budget)?;
            ask(why, work)
        }
        _ => Err(words::no_failed_check()),
    }
}

pub fn why_of_check(work: &mut Work, phrase: PhraseInFile) -> Reply {
    work.session.last_failure.replace(Some(Failure::InFile(phrase.clone())));
    if phrase.ending == Ending::Stopped {
        return Err(words::does_not_end(words::check_met_a_limit()));
    }
    let checks = phrase.file.value_checks(work)?;
    let why = phrase.with_replay(DefinedLinks::All, work, |work, replay| {
        let span = replay.term.span();
        let expression = one_short_line(replay.sources.slice(span));
        work.out.remark(&words::taking_check(
            &expression,
            &short_place(span, &replay.sources),
            phrase.expected.as_deref(),
        ))?;
        Ok(questions(&replay, checks, &work.budget)?)
    })?;
    ask(why, work)
}

/// A file that has gone meanwhile only means that more is asked.
fn checks_of_last_files(work: &mut Work) -> Vec<ValueCheck> {
    let last = work.session.last_checked.clone();
    let mut checks = Vec::new();
    for path in &last.paths {
        if let Ok(file) = ProgramFile::read(work, path, last.language)
            && file.language == work.language()
        {
            checks.extend(file.value_checks(work).unwrap_or_default());
        }
    }
    checks
}

fn questions(replay: &Replay, mut checks: Vec<ValueCheck>, budget: &Budget) -> Result<Why, Stop> {
    let needed = replay.needed_by([&replay.term]);
    checks.retain(|check| match head_of(&check.expression).kind() {
        Kind::Var(name) => needed.iter().any(|earlier| earlier.definition.binder.name() == name),
        _ => false,
    });
    let passes = |check: &ValueCheck, value: &Term, budget: &Budget| {
        matches_expected(&check.expected, value, budget) == Ok(true)
    };
    Why::new(replay, &checks, &passes, budget)
}

/// The `f` of `f a b`.
fn head_of(mut term: &Term) -> &Term {
    while let Kind::App(function, _) = term.kind() {
        term = function;
    }
    term
}

fn ask(mut why: Why, work: &mut Work) -> Reply {
    if work.out.host.draws_pictures() {
        work.out.host.open_questions(why);
        return Ok(());
    }
    let screen = work.out.host.screen();
    let mut advice_given = Vec::new();
    loop {
        let question = match why.next(&work.budget)? {
            WhyStep::Ask(question) => question,
            WhyStep::Conclude(conclusion) => {
                return Ok(work.out.host.print(&conclusion.text(screen))?);
            }
        };
        if let Some(remark) = &question.remark {
            work.out.remark(remark)?;
        }
        for advice in &question.advice {
            if screen.size.is_some() && !advice_given.contains(advice) {
                work.out.remark(advice)?;
                advice_given.push(advice.clone());
            }
        }
        work.out.host.print(&judgement_text(
            &question.call,
            &question.value,
            why.language(),
            screen,
        ))?;
        work.out.remark(&words::is_that_right(&question.function))?;
        let Some(typed) = read_answer(work) else { return Ok(()) };
        let Some(answer) = WhyAnswer::named(&typed) else {
            work.out.remark(words::ANSWERS)?;
            continue;
        };
        if !why.answer(answer) {
            work.out.remark(words::NO_EARLIER_QUESTION)?;
        }
    }
}

/// `None` means that the person has left.
fn read_answer(work: &mut Work) -> Option<String> {
    let typed = work.out.host.ask("why> ")?.trim().to_lowercase();
    // On a pipe, later errors give the numbers of their lines.
    work.session.splitter.lines_read += 1;
    work.budget.resume();
    if ["q", "quit", ":q", ":quit"].contains(&typed.as_str()) { None } else { Some(typed) }
}
