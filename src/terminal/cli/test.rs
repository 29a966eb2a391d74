//! `lambdaplus test`: finds programs, checks them, and reports.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::arguments::PlainFormat;
use super::search::{Found, programs_under};
use crate::engines::subst::Strategy;
use crate::language::syntax::{Language, Sources};
use crate::program::options::{Engine, Options};
use crate::render::messages::checks;
use crate::render::{Diagnostic, ErrorKind, Palette, Style, count, fit, harmless};
use crate::session::{Check, Host, Session, Status};
use crate::terminal::repl::Console;

/// Unless `--max-steps` is given, a phrase gets a few seconds' worth of calls at most.
pub fn for_checking(mut options: Options) -> Options {
    let is_fast = options.engine == Engine::Env && options.strategy == Strategy::Value;
    options.limits.steps.get_or_insert(if is_fast { 100_000_000 } else { 2_000_000 });
    Options { is_terse: true, ..options }
}

pub fn run(
    paths: &[PathBuf],
    format: PlainFormat,
    options: Options,
    language: Option<Language>,
    console: &mut Console,
) -> Status {
    let mut options = for_checking(options);
    console.outlive_reader();
    let files = programs_under(paths).map_err(|diagnostic| console.fail(&diagnostic))?;
    let (mut passed, mut failed, mut results, mut unchecked) = (0, 0, Vec::new(), Vec::new());
    for Found { path, obstacle } in &files {
        options.dialect.language = language.or(Language::of_path(path)).unwrap_or_default();
        let checks = match obstacle {
            Some(error) => vec![Check::unexpected(1, error.clone())],
            None => Session::new(options, console.watch()).test(path, console),
        };
        unchecked.extend(checks.is_empty().then(|| path.to_string_lossy()));
        for check in checks {
            *(if check.has_passed { &mut passed } else { &mut failed }) += 1;
            if format == PlainFormat::Json {
                results.push(as_json(path, &check));
            } else if !check.has_passed {
                print(&failure_text(path, &check, console.screen().palette), console)?;
            }
        }
    }
    let summary = match format {
        PlainFormat::Json => {
            json!({ "passed": passed, "failed": failed, "results": results, "unchecked": unchecked }).to_string()
        }
        PlainFormat::Text => {
            format!("{passed} passed, {failed} failed, in {}", count(files.len() - unchecked.len(), "file"))
        }
    };
    if format == PlainFormat::Text && !unchecked.is_empty() && passed + failed > 0 {
        console.report(&checks::not_run(&unchecked), &Sources::default());
    }
    print(&format!("{summary}\n"), console)?;
    if passed + failed == 0 {
        console.fail(&checks::nothing_to_check(files.len()));
    }
    if failed == 0 && passed > 0 { Ok(()) } else { Err(ErrorKind::Runtime) }
}

fn print(text: &str, console: &mut Console) -> Status {
    console.print(text).map_err(|_| ErrorKind::Interrupted)
}

fn kind_name(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.kind {
        Some(ErrorKind::Runtime) => "runtime",
        Some(ErrorKind::Syntax) => "syntax",
        Some(ErrorKind::Type) => "type",
        Some(ErrorKind::Limit) => "limit",
        _ => "usage",
    }
}

/// The value, or the error with its place.
pub fn actual_text(check: &Check) -> String {
    match &check.actual {
        Ok(value) => value.clone(),
        Err(diagnostic) if diagnostic.kind == Some(ErrorKind::Usage) => diagnostic.message.clone(),
        Err(diagnostic) => {
            let place = check.place.as_ref().map_or(String::new(), |place| format!(" at {place}"));
            format!("{} error{place}: {}", kind_name(diagnostic), diagnostic.message)
        }
    }
}

fn failure_text(path: &Path, check: &Check, palette: Palette) -> String {
    let actual = actual_text(check);
    let expected = check.expected.as_deref().unwrap_or("no error");
    let details = format!(
        "{}:{}\n  expected: {}\n  actual:   {}\n",
        path.display(),
        check.line,
        fit(expected, 400),
        fit(&actual, 400)
    );
    format!("{} {}", palette.paint(Style::Error, "FAIL"), harmless(&details))
}

pub fn as_json(path: &Path, check: &Check) -> serde_json::Value {
    let error = check.actual.as_ref().err().map(
        |error| json!({ "kind": kind_name(error), "message": error.message, "place": check.place }),
    );
    json!({
        "file": path.to_string_lossy(),
        "line": check.line,
        "passed": check.has_passed,
        "expected": check.expected,
        "actual": check.actual.as_ref().ok(),
        "error": error,
    })
}
