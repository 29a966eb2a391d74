//! Showing a value with the functions inside it by their names, where that means the same.

use super::runner::Runner;
use crate::language::limits::Stop;
use crate::language::syntax::{Fold, Printed, Printer};
use crate::language::term::{Kind, Name, Span, Term, alpha_equivalent};
use crate::render::messages::notices;

/// How much of a definition's value is read to compare it with a function.
const COMPARED_PARTS: usize = 100;

impl Runner<'_> {
    /// The start of `value`. A function inside it goes by its name, if the name still means it.
    pub fn print_by_name(&self, value: &Term, max_bytes: usize) -> Result<Printed, Stop> {
        let may_fold = |name: &Name, function: &Term| self.means(name, function).unwrap_or(false);
        let printer = Printer {
            fold: Fold::Inside,
            may_fold: Some(&may_fold),
            ..Printer::new(self.language())
        };
        printer.prefix(value, max_bytes, self.budget)
    }

    /// Whether `name` is now defined as `function`.
    fn means(&self, name: &Name, function: &Term) -> Result<bool, Stop> {
        let Some(current) = self.workspace.engines.bindings.get(name) else { return Ok(false) };
        let current = self.term_of(current, COMPARED_PARTS)?;
        if !function.is_function() || place_of_body(&current) != place_of_body(function) {
            return Ok(false);
        }
        // A value that was cut cannot be compared, so its source has to be enough.
        if is_cut(&current) || is_cut(function) {
            return Ok(true);
        }
        alpha_equivalent(&current, &function.unrolled(self.budget)?, self.budget)
    }

    /// If `expression` is a defined function, or a call of one that lacks arguments: what it waits for.
    pub fn missing_arguments(&self, expression: &Term) -> Option<String> {
        let mut head = expression;
        let mut given = 0;
        while let Kind::App(function, _) = head.kind() {
            head = function;
            given += 1;
        }
        let Kind::Var(name) = head.kind() else { return None };
        let function = self.term_of(self.workspace.engines.bindings.get(name)?, 1).ok()?;
        let mut parameters = Vec::new();
        let mut body = &function;
        while let Kind::Lambda(parameter, inner) = body.kind() {
            parameters.push(parameter.name());
            body = inner;
        }
        let missing = parameters.get(given..).filter(|missing| !missing.is_empty())?;
        Some(notices::waits_for(name, given, missing))
    }
}

/// Where the body of a function was written. Substitution moves the function itself, but not that.
fn place_of_body(function: &Term) -> Option<Span> {
    let lambda = function.kind().as_fixed_point().map_or(function, |(_, body)| body);
    let Kind::Lambda(_, body) = lambda.kind() else { return None };
    Some(body.span())
}

fn is_cut(value: &Term) -> bool {
    value.free_variables().contains(&Name::new("…"))
}
