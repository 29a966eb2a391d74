//! The options, and the table through which `:set` shows and changes them.

use crate::limits::Limits;
use crate::syntax::Dialect;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    /// Check types before running, and show them at the prompt.
    pub typed: bool,
    pub engine: Engine,
    pub limits: Limits,
    /// Whether results and messages are coloured. `None` leaves it to each stream.
    pub color: Option<bool>,
}

/// From the fastest to the one that reads most like the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Engine {
    #[default]
    Env,
    Map,
    Subst,
}

pub(super) struct Setting {
    pub name: &'static str,
    pub about: &'static str,
    /// The values that it takes, apart from numbers.
    pub words: &'static [&'static str],
    pub show: fn(&Options) -> String,
    /// Gives `None` for a value that it does not take.
    pub change: fn(&mut Options, &str) -> Option<()>,
}

const SWITCH: &[&str] = &["on", "off"];

fn show_switch(is_on: bool) -> String {
    SWITCH[usize::from(!is_on)].into()
}

fn parse_switch(word: &str) -> Option<bool> {
    match word {
        "on" | "true" => Some(true),
        "off" | "false" => Some(false),
        _ => None,
    }
}

/// Reads a limit: a positive number, which may have `_` or `,` between its digits.
pub fn parse_limit(word: &str) -> Result<usize, &'static str> {
    word.replace(['_', ','], "")
        .parse()
        .ok()
        .filter(|&limit| limit > 0)
        .ok_or("expected a whole number, 1 or more")
}

pub(super) const SETTINGS: &[Setting] = &[
    Setting {
        name: "typed",
        about: "check types before running, and show them",
        words: SWITCH,
        show: |options| show_switch(options.typed),
        change: |options, word| parse_switch(word).map(|is_on| options.typed = is_on),
    },
    Setting {
        name: "strict",
        about: "accept the λ+ manual's grammar alone",
        words: SWITCH,
        show: |options| show_switch(options.dialect.strict),
        change: |options, word| parse_switch(word).map(|is_on| options.dialect.strict = is_on),
    },
    Setting {
        name: "engine",
        about: "evaluate with environments or by substitution",
        words: &["env", "map", "subst"],
        show: |options| ["env", "map", "subst"][options.engine as usize].into(),
        change: |options, word| {
            clap::ValueEnum::from_str(word, false).ok().map(|engine| options.engine = engine)
        },
    },
    Setting {
        name: "color",
        about: "colour results and messages",
        words: &["auto", "always", "never"],
        show: |options| {
            options.color.map_or("auto", |is_on| if is_on { "always" } else { "never" }).into()
        },
        change: |options, word| {
            options.color = match word {
                "auto" => None,
                "always" => Some(true),
                "never" => Some(false),
                _ => Some(parse_switch(word)?),
            };
            Some(())
        },
    },
    Setting {
        name: "max-steps",
        about: "calls in a run, or rule uses in a view",
        words: &["off"],
        show: |options| options.limits.steps.map_or("off".into(), |steps| steps.to_string()),
        change: |options, word| {
            options.limits.steps =
                if word == "off" { None } else { Some(parse_limit(word).ok()? as u64) };
            Some(())
        },
    },
    Setting {
        name: "max-depth",
        about: "calls that wait for a result at once",
        words: &[],
        show: |options| options.limits.depth.to_string(),
        change: |options, word| parse_limit(word).ok().map(|limit| options.limits.depth = limit),
    },
    Setting {
        name: "max-digits",
        about: "digits in an integer",
        words: &[],
        show: |options| options.limits.digits.to_string(),
        change: |options, word| parse_limit(word).ok().map(|limit| options.limits.digits = limit),
    },
    Setting {
        name: "max-memory",
        about: "memory, in MiB",
        words: &[],
        show: |options| options.limits.memory_mib.to_string(),
        change: |options, word| {
            parse_limit(word).ok().map(|limit| options.limits.memory_mib = limit)
        },
    },
];
