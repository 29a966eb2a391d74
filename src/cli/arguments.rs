//! The arguments, as clap reads them.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};

use super::options;
use crate::native;
use crate::session::{Options, SETTINGS, VIEW_OPTIONS, View, ViewOptions};
use crate::syntax::Language;

const EXAMPLES: &str = "\
Examples:
  lambdaplus                               the prompt
  lambdaplus -e '(lambda x, y. x + y) 6'   evaluate an expression
  lambdaplus homework.lp                   run a file
  lambdaplus -i lists.lp                   load a file, then give the prompt
  lambdaplus trace -e '1 + 2'              draw a derivation
  lambdaplus trace hw.lp --out hw.tex      the same, as LaTeX
  lambdaplus test submissions/             check `// expect:` comments

Exit codes: 0 success, 1 run-time error or failed test, 2 wrong usage or file error,
3 syntax error, 4 type error, 5 limit reached, 130 interrupted.";

/// Learn, run and inspect λ+ and three sibling calculi
#[derive(Parser)]
#[command(name = "lambdaplus", version, after_help = EXAMPLES)]
#[command(override_usage = "lambdaplus [OPTIONS] [FILE]...\n       lambdaplus [OPTIONS] <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Programs to run, one after another; `-` is standard input
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Run TEXT, after any files
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expressions: Vec<String>,
    /// Load the files, then give the prompt
    #[arg(short = 'i')]
    pub interactive: bool,
    /// The language [default: by the file's extension, or plus]
    #[arg(long, global = true, value_name = "NAME", value_parser = language_parser(), help_heading = "Settings")]
    pub lang: Option<Language>,
    #[arg(skip)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draw the syntax tree of a program's last expression
    Ast(Program),
    /// Draw its big-step derivation
    Trace(Program),
    /// Reduce it one step at a time
    Step(Program),
    /// Show its most general type
    Type(Program),
    /// Check programs against their `// expect:` comments
    Test {
        /// Files, and folders to search for .lp, .lambda, .ulc and .tlc files
        #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
        paths: Vec<PathBuf>,
        /// The form of the report
        #[arg(long, value_enum, default_value_t)]
        format: TestFormat,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Program {
    /// The program; `-` is standard input
    #[arg(required_unless_present = "expression", conflicts_with = "expression", value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// The program, given directly
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub expression: Option<String>,
    #[arg(skip)]
    pub options: ViewOptions,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum TestFormat {
    #[default]
    Text,
    Json,
}

fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.map(Language::name))
        .map(|name| Language::named(&name).unwrap_or_default())
}

impl Arguments {
    /// The command, with each view's help listing only the options that it takes.
    pub fn definition() -> clap::Command {
        let settings = SETTINGS.iter().map(options::argument);
        let command = Arguments::command()
            .args(settings.map(|setting| setting.global(true).help_heading("Settings")));
        [View::Ast, View::Trace, View::Step, View::Type].into_iter().fold(
            command,
            |command, view| {
                let own = VIEW_OPTIONS
                    .iter()
                    .map(|option| options::argument(option).hide(!view.takes(option.name)));
                command.mut_subcommand(view.name(), |subcommand| subcommand.args(own))
            },
        )
    }

    /// Reads the process's arguments, or ends it with help or with a usage error.
    pub fn read() -> Arguments {
        let matches = Arguments::definition().get_matches();
        let mut arguments =
            Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        arguments.options = options::read(
            SETTINGS,
            &matches,
            Options { limits: native::limits(), ..Options::default() },
        );
        arguments.options.dialect.language = arguments.lang.unwrap_or_default();
        if let (
            Some(
                Command::Ast(program)
                | Command::Trace(program)
                | Command::Step(program)
                | Command::Type(program),
            ),
            Some((_, own)),
        ) = (&mut arguments.command, matches.subcommand())
        {
            program.options = options::read(VIEW_OPTIONS, own, ViewOptions::default());
        }
        let has_program = arguments.interactive
            || !arguments.files.is_empty()
            || !arguments.expressions.is_empty();
        if has_program && arguments.command.is_some() {
            let message = "files, `-e` and `-i` cannot come before a subcommand";
            Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }
}
