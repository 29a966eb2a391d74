//! The arguments, as clap reads them.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, CommandFactory, FromArgMatches, Parser, ValueHint};

use super::compare::Compare;
use super::fmt::Fmt;
use super::grade::Grade;
use super::options::{self, PlainFormat};
use crate::language::limits::{CHECK_STEPS, Limits, SEARCH_STEPS};
use crate::language::syntax::Language;
use crate::program::options::{
    Description, Engine, Options, SETTINGS, VIEW_OPTIONS, View, ViewOptions,
};
use crate::render::messages::commands;
use crate::render::{Diagnostic, closest};
use crate::system;

const EXAMPLES: &str = "\
Examples:
  lambdaplus                               the prompt
  lambdaplus -e '(lambda x, y. x + y) 6'   evaluate an expression
  lambdaplus homework.lp                   run a file
  lambdaplus trace hw.lp --out hw.tex      write its derivation as LaTeX
  lambdaplus type --help                   the options of a command

Exit codes: 0 success, 1 run-time error or failed check, 2 wrong usage or file error,
3 syntax error, 4 type error, 5 limit reached, 130 interrupted.";

/// The subcommands, by who needs them.
const GROUPS: &[(&str, &[&str])] = &[
    ("Looking inside a program", &["ast", "trace", "step", "type"]),
    ("Checking homework", &["free", "subst", "equiv", "synth", "verify", "compare"]),
    ("Testing and grading programs", &["test", "grade"]),
    ("For editors and shells", &["check", "fmt", "lsp", "dap", "completions"]),
];

/// The subcommands of 0.1.0. Any other word was a file's name then, and may still be one.
const RESERVED: [&str; 7] = ["ast", "trace", "step", "type", "test", "completions", "help"];

/// Whether a global option means anything to a subcommand. One that does not is still accepted.
fn uses(subcommand: &str, option: &str) -> bool {
    let options = match subcommand {
        "test" | "grade" => return true,
        "trace" | "step" => return option != "engine",
        "type" => "lang strict typing color max-steps max-digits max-memory",
        "verify" => "lang strict typing strategy color max-digits max-memory",
        "synth" => "lang color max-steps max-memory",
        "ast" | "free" | "subst" | "equiv" => "lang strict color max-digits max-memory",
        "compare" => "typed typing color",
        "check" => "lang strict typed typing color max-digits max-memory",
        "lsp" => "lang strict typed typing max-digits max-memory",
        "dap" => "lang strict typed typing max-steps max-depth max-digits max-memory",
        "fmt" => "lang color max-digits max-memory",
        _ => "",
    };
    options.split(' ').any(|used| used == option)
}

/// A global option as a subcommand's help shows it, where that differs from the main help.
fn own_copy(subcommand: &str, global: &Arg) -> Option<Arg> {
    let steps = |what: &str, most: u64| global.clone().help(format!("{what} [default: {most}]"));
    Some(match (subcommand, global.get_id().as_str()) {
        (_, option) if !uses(subcommand, option) => global.clone().hide(true),
        ("test" | "grade", "max-steps") => steps(
            "Stop an expression after N calls; `map` and `subst` stop sooner by default",
            CHECK_STEPS,
        ),
        ("trace" | "step" | "type", "max-steps") => {
            steps("Stop after N rule applications", Limits::default().view_steps)
        }
        ("synth", "max-steps") => steps("Stop the search after N steps", SEARCH_STEPS),
        ("trace" | "verify", "strategy") => global
            .clone()
            .help("Call by `value` or by `name` [default: value]")
            .hide_possible_values(true),
        ("compare", "typed") => global.clone().help("Try only well-typed programs"),
        ("compare", "typing") => {
            global.clone().help("The typing rules [default: learnt from the interpreter]")
        }
        _ => return None,
    })
}

fn about(view: View) -> &'static str {
    match view {
        View::Ast => "Draw the syntax tree of a program's last expression",
        View::Trace => "Draw the big-step derivation of a program's last expression",
        View::Step => "Reduce it one step at a time, or debug it with --env",
        View::Type => "Show its type, its typing derivation or its constraints",
        View::Free => "List the free variables of a term",
        View::Subst => "Carry out a substitution: 'TERM[x := TERM]'",
        View::Equiv => "Say whether two terms are α-equivalent: 'TERM ;; TERM'",
        View::Synth => "Find a term of a type, or show that there is none",
        View::Verify => "Check a derivation that you wrote",
    }
}

/// Learn, run and inspect λ+ and three sibling calculi
#[derive(Parser)]
#[command(name = "lambdaplus", version, after_help = EXAMPLES)]
#[command(override_usage = "lambdaplus [OPTIONS] [FILE]...\n       lambdaplus [OPTIONS] <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Subcommand>,
    /// Programs to run, one after another; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Run TEXT, after any files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// Load the files, then start the prompt
    #[arg(short = 'i')]
    pub interactive: bool,
    /// The language [default: by the file's extension, or plus]
    #[arg(long, global = true, value_name = "NAME", value_parser = language_parser())]
    pub lang: Option<Language>,
    #[arg(skip)]
    pub options: Options,
    #[arg(skip)]
    pub view: Option<ViewCall>,

    /// A note about an argument that may not do what was meant.
    #[arg(skip)]
    pub note: Option<Diagnostic>,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Check programs against their `// expect:` comments
    Test {
        /// Files, and folders to search for .lp, .lambda, .ulc and .tlc files
        #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        /// The form of the report
        #[arg(long, value_enum, default_value_t)]
        format: PlainFormat,
    },
    /// Grade submissions against a file of checks
    Grade(Grade),
    /// Find a program that your own interpreter gets wrong
    Compare(Compare),
    /// Report every error and warning, and run nothing
    Check {
        /// Files, and folders to search; `-` is standard input
        #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        /// The form of the report
        #[arg(long, value_enum, default_value_t)]
        format: PlainFormat,
    },
    /// Format programs in place
    Fmt(Fmt),
    /// Serve an editor, by the Language Server Protocol
    Lsp {
        /// Use standard input and output, which is also the default
        #[arg(long)]
        stdio: bool,
        /// End when this process has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client: Option<i32>,
    },
    /// Debug in an editor, by the Debug Adapter Protocol
    Dap {
        /// Use standard input and output, which is also the default
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// A view as the subcommand.
pub struct ViewCall {
    pub view: View,
    pub input: ViewInput,
    pub options: ViewOptions,
}

#[derive(Args)]
pub struct ViewInput {
    /// The input; `-` is standard input
    #[arg(required_unless_present = "expression", conflicts_with = "expression", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The input, given directly
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name))
        .map(|name| Language::named(&name).unwrap_or_default())
}

impl Arguments {
    /// The command, with each subcommand's help listing only what it uses.
    pub fn definition() -> clap::Command {
        let views = View::all().map(|view| {
            let argument = |option: &'static Description<ViewOptions>| {
                let listed = view.options().find(|listed| listed.name == option.name);
                options::argument(option, listed.map(|listed| listed.words))
                    .hide(!view.takes(option.name))
            };
            ViewInput::augment_args(clap::Command::new(view.name()))
                .about(about(view))
                .args(VIEW_OPTIONS.iter().map(argument))
        });
        let command = with_settings(Arguments::command()).subcommands(views);
        let globals: Vec<_> =
            command.get_arguments().filter(|arg| arg.is_global_set()).cloned().collect();
        // A subcommand's own copy of a global option takes the place of the inherited one.
        let command = command.mut_subcommands(|subcommand| {
            let name = subcommand.get_name().to_string();
            subcommand.args(globals.iter().filter_map(|global| own_copy(&name, global)))
        });
        let mut template = String::from("{about}\n\n{usage-heading} {usage}\n\n");
        for (heading, names) in GROUPS {
            template += &format!("{heading}:\n");
            for subcommand in names.iter().filter_map(|name| command.find_subcommand(name)) {
                template += &format!(
                    "  {:<12} {}\n",
                    subcommand.get_name(),
                    subcommand.get_about().unwrap_or_default()
                );
            }
        }
        command.help_template(template + "\nOptions:\n{positionals}\n{options}{after-help}")
    }

    /// Reads the process's arguments, or ends it with help or with a usage error.
    pub fn read() -> Arguments {
        let matches = as_files().unwrap_or_else(|| {
            let definition = Arguments::definition().color(colour_of_usage());
            definition.try_get_matches().unwrap_or_else(|error| with_tip(error).exit())
        });
        let mut arguments =
            Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        arguments.options = options::read(
            SETTINGS,
            &matches,
            Options { limits: system::limits(), ..Options::default() },
        );
        arguments.options.dialect.language = arguments.lang.unwrap_or_default();
        if let Some((name, given)) = matches.subcommand()
            && let Some(view) = View::all().find(|view| view.name() == name)
        {
            let input = ViewInput::from_arg_matches(given).unwrap_or_else(|error| error.exit());
            let options = options::read(VIEW_OPTIONS, given, ViewOptions::default());
            arguments.view = Some(ViewCall { view, input, options });
        }
        if let Some(Subcommand::Compare(call)) = &mut arguments.command {
            call.has_typing = matches.value_source("typing") == Some(ValueSource::CommandLine);
        }
        arguments.note = note(&arguments, &matches);
        let has_program = arguments.interactive
            || !arguments.files.is_empty()
            || !arguments.expressions.is_empty();
        if has_program && matches.subcommand().is_some() {
            let message = "files, `-e` and `-i` cannot come before a subcommand";
            Arguments::command()
                .color(colour_of_usage())
                .error(ErrorKind::ArgumentConflict, message)
                .exit();
        }
        arguments
    }
}

/// What `--color` says. Help and usage errors come before clap has read that.
fn colour_of_usage() -> clap::ColorChoice {
    let words: Vec<String> = std::env::args_os()
        .map(|word| word.to_string_lossy().into_owned())
        .take_while(|word| word != "--")
        .collect();
    let mut choice = clap::ColorChoice::Auto;
    for (index, word) in words.iter().enumerate() {
        let value = match word.strip_prefix("--color=") {
            None if word == "--color" => words.get(index + 1).map(String::as_str),
            value => value,
        };
        if let Some(chosen) = value.and_then(|value| value.parse().ok()) {
            choice = chosen;
        }
    }
    choice
}

/// The course's interpreters have flags with one dash, which clap takes for a run of letters.
fn with_tip(mut error: clap::Error) -> clap::Error {
    if error.kind() != ErrorKind::UnknownArgument {
        return error;
    }
    let definition = Arguments::definition();
    let subcommands: Vec<&str> =
        definition.get_subcommands().map(clap::Command::get_name).collect();
    let commands = definition.get_subcommands().chain([&definition]);
    let names: Vec<&str> = commands
        .flat_map(|command| command.get_arguments().filter_map(clap::Arg::get_long))
        .collect();
    let tip = std::env::args_os()
        .take_while(|word| word != "--")
        .find_map(|word| commands::flag_tip(word.to_str()?, &names, &subcommands));
    // Clap's own tips are to pass the flag as a file's name, or to use any that starts alike.
    error.remove(ContextKind::Suggested);
    let [written, similar] = [ContextKind::InvalidArg, ContextKind::SuggestedArg]
        .map(|kind| error.get(kind).map_or(String::new(), ToString::to_string));
    if tip.is_some()
        || !(similar.starts_with(written.get(..5).unwrap_or(&written))
            || closest(&written, [similar.as_str()]).is_some())
    {
        error.remove(ContextKind::SuggestedArg);
    }
    if let Some(tip) = tip {
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn note(arguments: &Arguments, matches: &ArgMatches) -> Option<Diagnostic> {
    match (&arguments.view, &arguments.files[..]) {
        (Some(ViewCall { view: View::Trace, options, .. }), _)
            if !options.env && !options.shows_frames() =>
        {
            let is_ignored =
                matches.contains_id("engine") && arguments.options.engine != Engine::Subst;
            if is_ignored { Some(commands::engine_in_trace()) } else { None }
        }
        (None, [only]) if is_newer(only) && !arguments.interactive => {
            Some(commands::file_named_like_subcommand(&only.to_string_lossy()))
        }
        _ => None,
    }
}

/// Whether `word` names a subcommand that 0.1.0 did not have.
fn is_newer(word: &Path) -> bool {
    GROUPS
        .iter()
        .flat_map(|(_, names)| *names)
        .any(|name| word == *name && !RESERVED.contains(name))
}

fn with_settings(command: clap::Command) -> clap::Command {
    command.args(SETTINGS.iter().map(|setting| options::argument(setting, None).global(true)))
}

/// The arguments read without subcommands, where a file has the name of a newer subcommand and
/// stands alone, after `-i` or after another file.
fn as_files() -> Option<ArgMatches> {
    std::env::args_os()
        .skip(1)
        .find(|word| is_newer(word.as_ref()) && Path::new(word).is_file())?;
    let top_level = Arguments::command().get_arguments().cloned().collect::<Vec<_>>();
    let matches = with_settings(clap::Command::new("lambdaplus").args(top_level))
        .disable_help_flag(true)
        .try_get_matches()
        .ok()?;
    let files: Vec<&PathBuf> = matches.get_many("files")?.collect();
    let is_alone = files.len() == 1 && !matches.contains_id("expressions");
    let is_subcommand =
        is_newer(files[0]) || RESERVED.iter().any(|name| files[0] == Path::new(name));
    if is_alone || matches.get_flag("interactive") || !is_subcommand { Some(matches) } else { None }
}
