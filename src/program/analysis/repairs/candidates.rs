//! Other ways to read a call, each as a change to the source.

use crate::language::syntax::{Edit, Sources};
use crate::language::term::{BinaryOp, Constructor, Kind, Span, Term};
use crate::render::messages::Mistake;

pub struct Candidate {
    pub mistake: Mistake,
    pub edits: Vec<Edit>,
    /// The part of the source to quote, once it is changed.
    pub shown: Span,
}

/// The candidates inside `phrase`, likelier kinds first.
pub fn candidates(phrase: &Term, sources: &Sources) -> Vec<Candidate> {
    let finder = Finder { sources };
    let mut found = Vec::new();
    for term in phrase.subterms().filter(|term| phrase.span().contains(term.span())) {
        match term.kind() {
            // The application that a macro makes has its argument in the middle of the text.
            Kind::App(function, argument) if function.span().end <= argument.span().start => {
                finder.call(function, argument, &mut found)
            }
            Kind::Binary(_, left, right) | Kind::Build(Constructor::Cons, left, right) => {
                finder.operator(term, left, right, &mut found)
            }
            _ => {}
        }
    }
    // Someone who writes `f n-1` once writes it throughout, and mending one is not enough.
    for mistake in [Mistake::CountingArgument, Mistake::PairedArguments] {
        let alike: Vec<_> = found.iter().filter(|own| own.mistake == mistake).collect();
        if let Some(first) = alike
            .iter()
            .min_by_key(|own| (own.shown.start, !own.shown.end))
            .filter(|_| alike.len() > 1)
        {
            let edits = alike.iter().flat_map(|own| own.edits.clone()).collect();
            found.push(Candidate { mistake, edits, shown: first.shown });
        }
    }
    found.sort_by_key(|candidate| candidate.mistake);
    found
}

struct Finder<'a> {
    sources: &'a Sources,
}

impl Finder<'_> {
    fn call(&self, function: &Term, argument: &Term, found: &mut Vec<Candidate>) {
        let shown = function.span().to(argument.span());
        let mut add = |mistake, edits| found.push(Candidate { mistake, edits, shown });
        if let Kind::Build(Constructor::LazyPair | Constructor::Pair, a, b) = argument.kind() {
            let gaps = [
                (function.span().end, a.span().start),
                (a.span().end, b.span().start),
                (b.span().end, shown.end),
            ];
            let ([open_a, close_a], [open_b, close_b]) = (self.brackets(a), self.brackets(b));
            let fillings = [format!(" {open_a}"), format!("{close_a} {open_b}"), close_b.into()];
            let edit = |((start, end), text)| Edit::replace(Span { start, end, ..shown }, text);
            add(Mistake::PairedArguments, gaps.into_iter().zip(fillings).map(edit).collect());
        }
        if let Kind::Int(_) = function.kind() {
            let gap = Span { end: argument.span().start, ..function.span().after() };
            add(Mistake::MissingOperator, vec![Edit::replace(gap, " * ")]);
        }
        let mut head = function;
        while let (Kind::App(inner, earlier), false) = (head.kind(), is_enclosed(head)) {
            if let Kind::Var(_) = earlier.kind() {
                add(Mistake::BareCall, Edit::parenthesise(earlier.span().to(shown)));
            }
            let [first, second] = [earlier, argument].map(|term| self.sources.slice(term.span()));
            let edits =
                vec![Edit::replace(earlier.span(), second), Edit::replace(argument.span(), first)];
            add(Mistake::SwappedArguments, edits);
            head = inner;
        }
    }

    fn operator(&self, whole: &Term, left: &Term, right: &Term, found: &mut Vec<Candidate>) {
        let (call, operand) = (last_operand(left), first_atom(right));
        let is_minus = matches!(whole.kind(), Kind::Binary(BinaryOp::Subtract, ..));
        let is_number = matches!(operand.kind(), Kind::Int(_));
        let gap = Span { end: operand.span().start, ..left.span().after() };
        let mut add = |mistake, span: Span| {
            let mut edits = Edit::parenthesise(span);
            // Set apart, the operator no longer looks like part of the argument.
            let spaced = format!(" {} ", self.sources.slice(gap).trim());
            edits
                .extend((mistake == Mistake::CountingArgument).then(|| Edit::replace(gap, spaced)));
            found.push(Candidate { mistake, edits, shown: call.span().to(span) });
        };
        if is_minus && is_number && self.sources.slice(gap) == " -" {
            add(Mistake::NegativeArgument, Span { start: gap.end - 1, ..operand.span() });
        }
        let (Kind::App(_, argument), false) = (call.kind(), is_enclosed(call)) else { return };
        let is_counting = is_number && (is_minus || self.sources.slice(gap) == "+");
        let mistake = if is_counting { Mistake::CountingArgument } else { Mistake::BareArgument };
        add(mistake, argument.span().to(operand.span()));
        if operand.span() != right.span() {
            add(Mistake::BareArgument, argument.span().to(right.span()));
        }
    }

    /// What goes around `term` to make it an argument.
    fn brackets(&self, term: &Term) -> [&'static str; 2] {
        let text = self.sources.slice(term.span());
        let is_atom = (term.kind().children().is_empty() && !text.starts_with('-'))
            || is_enclosed(term) && text.starts_with('(');
        if is_atom { ["", ""] } else { ["(", ")"] }
    }
}

/// Whether the term's span takes in more than its parts at both ends, as parentheses do.
fn is_enclosed(term: &Term) -> bool {
    let parts = term.kind().children();
    parts
        .iter()
        .all(|part| term.span().start < part.span().start && part.span().end < term.span().end)
}

/// The `f n` of `n * f n`.
fn last_operand(mut term: &Term) -> &Term {
    while let (Kind::Binary(_, _, right) | Kind::Build(Constructor::Cons, _, right), false) =
        (term.kind(), is_enclosed(term))
    {
        term = right;
    }
    term
}

/// The `1` of `1 acc * 2`.
fn first_atom(mut term: &Term) -> &Term {
    while let (
        Kind::Binary(_, left, _) | Kind::Build(Constructor::Cons, left, _) | Kind::App(left, _),
        false,
    ) = (term.kind(), is_enclosed(term))
    {
        term = left;
    }
    term
}
