//! Doing what the arguments ask for.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::arguments::{Arguments, Subcommand, ViewCall};
use super::inputs::{CallOptions, read_program};
use super::{check, compare, fmt, grade, test};
use crate::language::limits::Budget;
use crate::language::syntax::{Language, Sources, parse_all};
use crate::language::term::SourceId;
use crate::program::files::Text;
use crate::program::options::View;
use crate::render::messages::{commands, files};
use crate::render::{Diagnostic, ErrorKind, closest};
use crate::session::{Host, Session, Status};
use crate::terminal::repl::{self, Console};

/// Does what the `lambdaplus` command does, with this process's arguments and streams.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::read();
    let mut console = Console::new(arguments.options.color);
    if let Some(note) = &arguments.note {
        console.report(note, &Sources::default());
    }
    let status = run(arguments, &mut console);
    console.end_if_interrupted();
    console.flush();
    match status {
        Ok(()) => ExitCode::SUCCESS,
        Err(kind) => kind.exit_code().into(),
    }
}

fn run(arguments: Arguments, console: &mut Console) -> Status {
    let options = arguments.options;
    let language = arguments.lang;
    let common = CallOptions { options, language };
    // The process ends with the session, and the system frees its memory faster than it could.
    let session = Box::leak(Box::new(Session::new(options, console.watch())));
    match arguments.command {
        Some(Subcommand::Test { paths, format }) => test::run(&paths, format, common, console),
        Some(Subcommand::Grade(call)) => grade::run(&call, common, console),
        Some(Subcommand::Compare(call)) => compare::run(&call, options, console),
        Some(Subcommand::Check { paths, format }) => check::run(&paths, format, common, console),
        Some(Subcommand::Fmt(call)) => fmt::run(&call, common, console),
        Some(Subcommand::Lsp { client, .. }) => {
            crate::terminal::lsp::serve(options, language, client)
        }
        Some(Subcommand::Dap { .. }) => crate::terminal::dap::serve(options, language),
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::definition(), "lambdaplus", &mut script);
            console.show(&String::from_utf8_lossy(&script))
        }
        None if let Some(call) = arguments.view => show(call, language, session, console),
        None if arguments.interactive => {
            if console.is_interactive() {
                console.keep_running_on_interrupt();
            } else {
                console.report_before_ending_on_interrupt();
            }
            let loaded = session.load(&arguments.files, language, console);
            let evaluated = run_expressions(&arguments.expressions, session, console);
            // A person has seen those errors and worked on. A script needs the first one.
            let earlier = if console.is_interactive() { Ok(()) } else { loaded.and(evaluated) };
            earlier.and(repl::run(session, console))
        }
        None if arguments.files.is_empty() && arguments.expressions.is_empty() => {
            repl::run(session, console)
        }
        None => {
            console.report_before_ending_on_interrupt();
            run_files(&arguments.files, language, session, console)?;
            run_expressions(&arguments.expressions, session, console)
        }
    }
}

fn show(
    ViewCall { view, input, options }: ViewCall,
    language: Option<Language>,
    session: &mut Session,
    console: &mut Console,
) -> Status {
    let text = match input.file {
        Some(path) => read(&path, Some(view), language, session, console)?,
        None => given(&input.expression.unwrap_or_default()),
    };
    if view == View::Step && options.env && console.is_interactive() {
        console.keep_running_on_interrupt();
    }
    session.view(view, &options, text, console)
}

fn run_files(
    paths: &[PathBuf],
    language: Option<Language>,
    session: &mut Session,
    console: &mut Console,
) -> Status {
    for path in paths {
        if let Some(mistake) = mistaken_subcommand(path) {
            return Err(console.fail(&mistake));
        }
        let text = read(path, None, language, session, console)?;
        session.run(text, console)?;
    }
    Ok(())
}

/// An error for a word that is no file, and looks like an attempt at a subcommand.
fn mistaken_subcommand(path: &Path) -> Option<Diagnostic> {
    if path.exists() {
        return None;
    }
    let word = path.to_str()?;
    let definition = Arguments::definition();
    let similar = closest(word, definition.get_subcommands().map(|command| command.get_name()));
    if similar.is_none() && word != "run" {
        return None;
    }
    Some(commands::unknown_subcommand(word, similar))
}

fn run_expressions(expressions: &[String], session: &mut Session, console: &mut Console) -> Status {
    for text in expressions {
        session.run(given(text), console)?;
    }
    Ok(())
}

fn given(text: &str) -> Text {
    Text::given("-e", text)
}

/// Reads a program, and switches the session to its language.
fn read(
    path: &Path,
    view: Option<View>,
    language: Option<Language>,
    session: &mut Session,
    console: &mut Console,
) -> Result<Text, ErrorKind> {
    session.options.dialect.language = language.or(Language::of_path(path)).unwrap_or_default();
    read_program(path).map_err(|mut error| {
        let text = path.to_string_lossy();
        let is_program = error.hints.is_empty()
            && !path.exists()
            && looks_like_program(&text, session.options.dialect.language);
        if is_program {
            error = error.hint(files::use_e(view.map(View::name), &text));
        }
        console.fail(&error)
    })
}

/// Whether a word that names no file is more than a name, and parses.
fn looks_like_program(text: &str, language: Language) -> bool {
    let program = parse_all(text, SourceId(0), language, &Budget::default());
    let is_name = text.starts_with(char::is_alphabetic) && !text.contains([' ', '(', '+', '*']);
    program.errors.is_empty() && !program.phrases.is_empty() && !is_name
}
