//! The settings: the options that last for a session.

use super::description::{Choice, Description};
use crate::engines::subst::Strategy;
use crate::language::limits::Limits;
use crate::language::syntax::Dialect;
use crate::language::types::Discipline;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dialect: Dialect,
    /// Check types before running, and show them at the prompt.
    pub typed: bool,
    pub typing: Discipline,
    pub engine: Engine,
    pub strategy: Strategy,
    pub limits: Limits,
    pub color: Color,
    /// Whether hints will not be shown, so that no time should go into trying repairs.
    pub is_terse: bool,
    /// Whether an error's open calls will not be shown, so that its run need not be repeated.
    pub omits_calls: bool,
}

impl Options {
    /// A setting that lets more programs run than the defaults do, as the command line writes it.
    pub fn lenient_setting(&self) -> Option<String> {
        let usual = Limits::default();
        let Limits { depth, digits, memory_mib, .. } = self.limits;
        if self.strategy != Strategy::Value {
            Some(format!("--strategy {}", self.strategy.word()))
        } else if depth > usual.depth {
            Some(format!("--max-depth {depth}"))
        } else if digits > usual.digits {
            Some(format!("--max-digits {digits}"))
        } else if memory_mib > usual.memory_mib {
            Some(format!("--max-memory {memory_mib}"))
        } else {
            None
        }
    }
}

/// From the fastest to the one that reads most like the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Env,
    Map,
    Subst,
}

impl Choice for Engine {
    const WORDS: &[(&str, Engine)] =
        &[("env", Engine::Env), ("map", Engine::Map), ("subst", Engine::Subst)];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Color {
    /// Each stream decides for itself.
    #[default]
    Auto,
    Always,
    Never,
}

impl Choice for Color {
    const WORDS: &[(&str, Color)] =
        &[("auto", Color::Auto), ("always", Color::Always), ("never", Color::Never)];
    const SYNONYMS: &[(&str, Color)] = &[
        ("on", Color::Always),
        ("true", Color::Always),
        ("off", Color::Never),
        ("false", Color::Never),
    ];
}

impl Choice for Strategy {
    const WORDS: &[(&str, Strategy)] =
        &[("value", Strategy::Value), ("name", Strategy::Name), ("normal", Strategy::Normal)];
}

impl Choice for Discipline {
    const WORDS: &[(&str, Discipline)] = &[
        ("poly", Discipline::Poly),
        ("mono", Discipline::Mono),
        ("annotated", Discipline::Annotated),
    ];
}

pub const SETTINGS: &[Description<Options>] = &[
    Description {
        name: "typed",
        placeholder: "",
        about: "check types before running, and show them",
        field: |options| &mut options.typed,
    },
    Description {
        name: "typing",
        placeholder: "RULES",
        about: "the typing rules; only `poly` has let-polymorphism",
        field: |options| &mut options.typing,
    },
    Description {
        name: "strict",
        placeholder: "",
        about: "accept only the grammar in the λ+ manual",
        field: |options| &mut options.dialect.strict,
    },
    Description {
        name: "engine",
        placeholder: "NAME",
        about: "the evaluator; `map` is the one that --env, --frames and the debugger show",
        field: |options| &mut options.engine,
    },
    Description {
        name: "strategy",
        placeholder: "ORDER",
        about: "call by value, call by name, or normal order",
        field: |options| &mut options.strategy,
    },
    Description {
        name: "color",
        placeholder: "WHEN",
        about: "colour results and messages",
        field: |options| &mut options.color,
    },
    Description {
        name: "max-steps",
        placeholder: "N",
        about: "stop after N calls, or N rules in `trace` or `step`",
        field: |options| &mut options.limits.steps,
    },
    Description {
        name: "max-depth",
        placeholder: "N",
        about: "the limit on call depth; tail calls do not count",
        field: |options| &mut options.limits.depth,
    },
    Description {
        name: "max-digits",
        placeholder: "N",
        about: "the limit on the digits of an integer",
        field: |options| &mut options.limits.digits,
    },
    Description {
        name: "max-memory",
        placeholder: "MIB",
        about: "the limit on memory, in MiB",
        field: |options| &mut options.limits.memory_mib,
    },
];
