//! `lambdaplus check`: every error and warning, without running anything.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::inputs::{CallOptions, read_program};
use super::options::PlainFormat;
use crate::language::syntax::{Location, Sources};
use crate::program::document::{Document, Types};
use crate::render::messages::editing;
use crate::render::{Diagnostic, ErrorKind};
use crate::session::{Host, Status};
use crate::system::Disk;
use crate::system::search::{Found, Links, programs_or_input};
use crate::terminal::repl::Console;

pub fn run(
    paths: &[PathBuf],
    format: PlainFormat,
    call: CallOptions,
    console: &mut Console,
) -> Status {
    console.outlive_reader();
    let files = programs_or_input(paths, Links::Followed).map_err(|error| console.fail(&error))?;
    let mut errors = 0;
    let mut warnings = 0;
    let mut entries = Vec::new();
    let mut failures = Vec::new();
    for Found { path, obstacle } in &files {
        let options = call.for_file(path);
        let text = match obstacle {
            Some(error) => Err(error.clone()),
            None => read_program(path),
        };
        let (diagnostics, sources) = match text {
            Ok(text) => {
                let document =
                    Document::new(text, &options, Types::Ignored, &Disk, &console.watch());
                (document.diagnostics, document.sources)
            }
            Err(error) => (vec![error], Sources::default()),
        };
        if let Some(kind) = first_failure(&diagnostics) {
            failures.push(kind);
        }
        for diagnostic in &diagnostics {
            match diagnostic.kind {
                Some(_) => errors += 1,
                None => warnings += 1,
            }
            match format {
                PlainFormat::Json => entries.push(as_json(path, diagnostic, &sources)),
                PlainFormat::Text => console.report(diagnostic, &sources),
            }
        }
    }
    let summary = match format {
        PlainFormat::Json => json!({ "diagnostics": entries }).to_string(),
        PlainFormat::Text => editing::check_summary(errors, warnings, files.len()),
    };
    console.show(&format!("{summary}\n"))?;
    // Of several files, a file error comes before a syntax error, and that before a type error.
    match failures.into_iter().min_by_key(|kind| kind.exit_code()) {
        Some(kind) => Err(kind),
        None => Ok(()),
    }
}

/// The error that would end a run. A run parses the whole file, and then meets the others in order.
fn first_failure(diagnostics: &[Diagnostic]) -> Option<ErrorKind> {
    if diagnostics.iter().any(|found| found.kind == Some(ErrorKind::Syntax)) {
        return Some(ErrorKind::Syntax);
    }
    diagnostics.iter().find_map(|found| found.kind)
}

fn as_json(path: &Path, diagnostic: &Diagnostic, sources: &Sources) -> serde_json::Value {
    let place = diagnostic
        .span()
        .and_then(|span| Some(sources.get(span.source)?.locate(span.start as usize)));
    let Location { line, column } = place.unwrap_or(Location { line: 1, column: 1 });
    json!({
        "file": path.to_string_lossy(),
        "line": line,
        "column": column,
        "severity": diagnostic.severity(),
        "code": diagnostic.code.to_string(),
        "message": diagnostic.message,
        "hints": diagnostic.hints.iter().map(|hint| hint.text.as_str()).collect::<Vec<_>>(),
    })
}
