//! Reading an outline: a judgement on each line, with its premises indented below it.

use super::Verifier;
use crate::language::limits::Stop;
use crate::language::syntax::{
    Assumption, Language, Layout, Phrase, Problem, Sources, SyntaxError, TokenKind, code_tokens,
    parse, parse_context, parse_type,
};
use crate::language::term::{Span, Term, Type};
use crate::render::messages::{self, verdicts};

const EVALUATES: [&str; 5] = ["==>", "=>", "⇓", "⇒", "↓"];
const TURNSTILES: [&str; 2] = ["|-", "⊢"];

pub(super) struct Line {
    /// From the judgement's start to the end of the rule's name.
    pub span: Span,
    /// What comes before that on its line.
    indentation: Span,
    /// What it says, or why that cannot be read.
    pub claim: Result<Claim, String>,
}

pub(super) struct Claim {
    pub rule: Option<String>,
    pub term: Term,
    pub says: Says,
}

pub(super) enum Says {
    Value(Term),
    Type(Typed),
}

pub(super) struct Typed {
    pub context: Vec<Assumption>,
    pub ty: Type,
}

/// The lines of a drawn tree count as indentation.
fn is_indentation(c: char) -> bool {
    c.is_whitespace() || "│├└\u{200b}\u{feff}".contains(c)
}

/// Each line that is not blank, without its comment: its indentation, and the rest.
fn lines(text: &str, whole: Span) -> impl Iterator<Item = (Span, Span)> {
    let mut offset = whole.start as usize;
    text[whole.range()].split_inclusive('\n').filter_map(move |line| {
        let start = std::mem::replace(&mut offset, 0);
        offset = start + line.len();
        let code = line.split("//").next().unwrap_or(line).trim_end();
        let begin = start + code.len() - code.trim_start_matches(is_indentation).len();
        let spans =
            [start..begin, begin..start + code.len()].map(|range| Span::new(whole.source, range));
        (begin < start + code.len()).then_some(spans.into())
    })
}

/// A line without its `[Rule]`, and the name in that. The brackets of `Nil[Int]` hold no rule.
fn split_rule(line: &str) -> (&str, Option<&str>) {
    let split = line.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let is_rule = |(before, name): &(&str, &str)| {
        let is_type = before.trim_end().ends_with("List")
            || (before.ends_with("Nil") && ["Int", "Bool"].contains(name));
        !is_type && name.chars().all(|c| c.is_alphanumeric() || "-_ ‐–".contains(c))
    };
    split.filter(is_rule).map_or((line, None), |(before, name)| (before, Some(name.trim())))
}

/// Where in `line` the first of `symbols` starts and ends.
fn find(line: &str, symbols: &[&str]) -> Option<[usize; 2]> {
    symbols.iter().find_map(|symbol| line.find(symbol).map(|start| [start, start + symbol.len()]))
}

/// Where the first judgement's line starts. What comes before is definitions.
pub fn derivation_start(text: &str, whole: Span, language: Language) -> u32 {
    let mut is_in_definitions = false;
    for (indentation, code) in lines(text, whole) {
        let line = &text[code.range()];
        let is_marked = find(line, &EVALUATES).or(find(line, &TURNSTILES)).is_some()
            || split_rule(line).1.is_some();
        let first = code_tokens(text, code, language).first().map(|token| token.kind);
        is_in_definitions |= first.is_some_and(|kind| {
            kind.begins_definition()
                || matches!(kind, TokenKind::Command | TokenKind::UnclosedComment)
        });
        if is_marked || (!is_in_definitions && first.is_some()) {
            return indentation.start;
        }
    }
    whole.end
}

impl Verifier<'_> {
    pub(super) fn read(&self, whole: Span) -> Result<Vec<Line>, Stop> {
        let line = |(indentation, span)| {
            let claim = match self.claim(span) {
                Ok(claim) => Ok(claim),
                Err(Some(SyntaxError { problem: Problem::Stopped(stop), .. })) => return Err(stop),
                Err(error) => {
                    let error = error.map(|error| {
                        messages::syntax_error(&error, self.sources, self.dialect.language)
                    });
                    Err(verdicts::unreadable(error.map(|error| error.message)))
                }
            };
            Ok(Line { span, indentation, claim })
        };
        lines(self.sources.text(whole.source), whole).map(line).collect()
    }

    /// An error of `None` is a line that has not the shape of a judgement.
    fn claim(&self, span: Span) -> Result<Claim, Option<SyntaxError>> {
        let (text, language) = (self.sources.text(span.source), self.dialect.language);
        let (line, rule) = split_rule(self.sources.slice(span));
        let part = |start: usize, end: usize| {
            Span::new(span.source, span.start as usize + start..span.start as usize + end)
        };
        let rule = rule.map(Into::into);
        let turnstile = find(line, &TURNSTILES);
        if let (Some([start, end]), None) = (find(line, &EVALUATES), turnstile) {
            let term = self.meanings.expand(&self.expression(part(0, start))?);
            let value = self.meanings.expand(&self.expression(part(end, line.len()))?);
            let stopped = |stop| Some(SyntaxError::stopped(stop, span));
            return Ok(Claim {
                rule,
                term: term.map_err(stopped)?,
                says: Says::Value(value.map_err(stopped)?),
            });
        }
        let [context_end, start] = turnstile.unwrap_or([0, 0]);
        let judged = part(start, line.len());
        // No type has a colon in it, so the last one is the judgement's.
        let colon = code_tokens(text, judged, language)
            .into_iter()
            .rfind(|token| token.kind == TokenKind::Colon)
            .ok_or(None)?
            .span;
        let context = parse_context(text, part(0, context_end), language.of_types(), self.budget)?;
        let term = self.expression(Span { end: colon.start, ..judged })?;
        let term = term
            .with_letrec_as_fix(self.budget)
            .map_err(|stop| SyntaxError::stopped(stop, span))?;
        let ty = parse_type(
            text,
            Span { start: colon.end, ..judged },
            language.of_types(),
            self.budget,
        )?
        .ty;
        Ok(Claim { rule, term, says: Says::Type(Typed { context, ty }) })
    }

    fn expression(&self, span: Span) -> Result<Term, Option<SyntaxError>> {
        let text = self.sources.text(span.source);
        let program =
            parse(text, span.range(), span.source, self.dialect, Layout::File, self.budget);
        match (program.errors.into_iter().next(), &program.phrases[..]) {
            (None, [Phrase::Expression(only)]) => Ok(only.whole.clone()),
            (error, _) => Err(error),
        }
    }
}

/// The trees that the indentation can mean, the plainest first: for each line, its premises.
/// Editors differ on the width of a tab, and people on whether one column matters.
pub(super) fn trees(lines: &[Line], sources: &Sources) -> Vec<Vec<Vec<usize>>> {
    let mut trees = Vec::new();
    for (tab, slack) in
        [(4, 0), (8, 0), (2, 0), (4, 1), (8, 1)].into_iter().filter(|_| !lines.is_empty())
    {
        let (mut premises, mut open) =
            (vec![Vec::new(); lines.len()], Vec::<(usize, usize)>::new());
        for (index, line) in lines.iter().enumerate() {
            let advance =
                |column: usize, c| if c == '\t' { (column / tab + 1) * tab } else { column + 1 };
            let column = sources.slice(line.indentation).chars().fold(0, advance);
            while open.pop_if(|(_, outer)| *outer + slack >= column).is_some() {}
            open.last().into_iter().for_each(|&(conclusion, _)| premises[conclusion].push(index));
            open.push((index, column));
        }
        if !trees.contains(&premises) {
            trees.push(premises);
        }
    }
    trees
}
