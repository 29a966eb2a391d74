//! The settings: the options that last for a session.

use super::description::{Choice, Description, option};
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

#[rustfmt::skip]
pub const SETTINGS: &[Description<Options>] = &[
    option("typed", "", |all| &mut all.typed, "check types before running, and show them"),
    option("typing", "RULES", |all| &mut all.typing, "with let-polymorphism, without, or with annotations"),
    option("strict", "", |all| &mut all.dialect.strict, "accept the λ+ manual's grammar alone"),
    option("engine", "NAME", |all| &mut all.engine, "evaluate with environments or by substitution"),
    option("strategy", "ORDER", |all| &mut all.strategy, "call by value, call by name, or normal order"),
    option("color", "WHEN", |all| &mut all.color, "colour results and messages"),
    option("max-steps", "N", |all| &mut all.limits.steps, "calls in a run, or rule uses in a view"),
    option("max-depth", "N", |all| &mut all.limits.depth, "calls that wait for a result at once"),
    option("max-digits", "N", |all| &mut all.limits.digits, "digits in an integer"),
    option("max-memory", "MIB", |all| &mut all.limits.memory_mib, "memory, in MiB"),
];
