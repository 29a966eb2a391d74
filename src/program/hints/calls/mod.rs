//! Finds a call that was written wrongly, such as `f n-1` or `add(1, 2)`.
//!
//! The error may show far from such a call. So every hint looks at every term of the program, and
//! proposes repairs. The likeliest of those are tried, and the first that cures the program is given.

pub mod arguments;
pub mod parentheses;
mod shapes;

pub use self::shapes::is_name;
use super::context::ErrorContext;
use super::hint::{Advice, Hint};
use super::repair::{RepairChecker, Symptom};
use crate::language::syntax::{Edit, Language, edited};
use crate::language::term::{Span, Term};
use crate::render::one_short_line;

/// How many repairs are tried for one error.
const MAX_TRIED: usize = 24;
/// What it costs a search to make one edit, besides copying its text.
const STEPS_PER_EDIT: usize = 4;

/// A hint that looks at the root of one term.
type CallHint = Hint<fn(&Term, &ErrorContext) -> Option<Mistake>>;

/// Makes a hint's words from what was written, and from the same text repaired.
type Wording = fn(&str, &str) -> String;

/// What a hint takes to be wrong with a term.
pub struct Mistake {
    kind: MistakeKind,
    /// Each is a repair by itself.
    repairs: Vec<Repair>,
    wording: Wording,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MistakeKind {
    Slip,
    /// Whoever makes it once makes it throughout, so all its places are also repaired together.
    Habit,
    /// Its repair can work by chance, so it must lie at the error.
    Guess,
}

struct Repair {
    edits: Vec<Edit>,
    /// The part of the source to quote.
    quoted: Span,
    /// Whether the text itself shows the mistake, even in a program that has a type.
    is_obvious: bool,
    /// Other repairs of the same place. If one of them works too, it is unclear which was meant.
    alternatives: Vec<Edit>,
}

impl Repair {
    fn new(edits: Vec<Edit>, quoted: Span) -> Repair {
        Repair { edits, quoted, is_obvious: false, alternatives: Vec::new() }
    }
}

/// A repair that could be tried, and the hint that proposed it.
struct Candidate {
    hint: &'static CallHint,
    kind: MistakeKind,
    /// Whether it only moves parentheses.
    regroups: bool,
    wording: Wording,
    repair: Repair,
}

/// Advice on a program that has `symptom`. `places` are where things went wrong.
pub fn for_calls(symptom: Symptom, places: &[Span], context: &ErrorContext) -> Option<Advice> {
    let checker = RepairChecker::for_program(context)?;
    let terms = written_terms(&checker, context);
    let mut candidates = Vec::new();
    for (table, regroups) in [(parentheses::HINTS, true), (arguments::HINTS, false)] {
        for hint in table {
            candidates.extend(candidates_of(hint, regroups, &terms, context)?);
        }
    }

    // An odd value that has a type was probably meant, and that a run ends sooner proves nothing.
    let must_be_obvious = symptom == Symptom::Endless
        || (symptom == Symptom::OddValue && checker.has_type(context.subject));
    if must_be_obvious {
        candidates.retain(|candidate| candidate.repair.is_obvious);
    } else {
        candidates.retain(|candidate| !candidate.is_guess() || candidate.is_at(places));
    }
    candidates.sort_by_cached_key(|candidate| (candidate.is_guess(), !candidate.is_at(places)));
    candidates.truncate(MAX_TRIED);
    let cure = candidates.into_iter().find(|one| one.cures(symptom, &checker, context))?;
    Some(cure.into_advice(context))
}

/// The terms of the program, without those that a macro has brought in from elsewhere.
fn written_terms<'a>(checker: &RepairChecker<'a>, context: &ErrorContext<'a>) -> Vec<&'a Term> {
    let mut terms = Vec::new();
    for phrase in checker.terms(context.subject) {
        terms.extend(phrase.subterms().filter(|term| phrase.span().contains(term.span())));
    }
    terms
}

/// The repairs that one hint proposes for any of `terms`, or `None` if the search runs out of steps.
fn candidates_of(
    hint: &'static CallHint,
    regroups: bool,
    terms: &[&Term],
    context: &ErrorContext,
) -> Option<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for term in terms {
        context.analyser.budget.charge(1).ok()?;
        let Some(Mistake { kind, repairs, wording }) = (hint.recogniser)(term, context) else {
            continue;
        };
        for repair in repairs {
            for edit in &repair.edits {
                context.analyser.charge(STEPS_PER_EDIT);
                context.analyser.charge_for_text(&edit.text);
            }
            candidates.push(Candidate { hint, kind, regroups, wording, repair });
        }
    }
    if let Some(together) = all_together(&candidates) {
        candidates.push(together);
    }
    Some(candidates)
}

/// For a habit that shows in several places, the repair of them all. It quotes the first in the text.
fn all_together(candidates: &[Candidate]) -> Option<Candidate> {
    let [first, _, ..] = candidates else { return None };
    if first.kind != MistakeKind::Habit {
        return None;
    }
    let mut edits = Vec::new();
    let mut quoted = first.repair.quoted;
    for Candidate { repair, .. } in candidates {
        edits.extend_from_slice(&repair.edits);
        let Span { start, end, .. } = repair.quoted;
        if start < quoted.start || (start == quoted.start && end > quoted.end) {
            quoted = repair.quoted;
        }
    }
    let repair = Repair { is_obvious: first.repair.is_obvious, ..Repair::new(edits, quoted) };
    Some(Candidate { repair, ..*first })
}

impl Candidate {
    fn is_guess(&self) -> bool {
        self.kind == MistakeKind::Guess
    }

    fn is_at(&self, places: &[Span]) -> bool {
        places.iter().any(|&place| self.repair.quoted.overlaps(place))
    }

    /// Whether this repair cures the program, and none of its alternatives does.
    fn cures(&self, symptom: Symptom, checker: &RepairChecker, context: &ErrorContext) -> bool {
        // That an error goes away proves little, unless the text itself shows the mistake.
        let is_doubtful = self.is_guess() || !self.repair.is_obvious;
        let needs_type =
            self.is_guess() || (is_doubtful && checker.language() != Language::Untyped);
        let cures = |edits: &[Edit]| checker.cures(context.subject, edits, symptom, needs_type);
        if !cures(&self.repair.edits) {
            return false;
        }
        // New parentheses regroup the code, and may give a right function some other meaning.
        if self.regroups && is_doubtful && checker.is_in_typed_definition(self.repair.quoted) {
            return false;
        }
        if self.repair.alternatives.iter().any(|edit| cures(std::slice::from_ref(edit))) {
            return false;
        }
        // An alternative may have failed only for lack of steps.
        context.analyser.can_search()
    }

    fn into_advice(self, context: &ErrorContext) -> Advice {
        let Repair { edits, quoted, .. } = self.repair;
        let repaired = one_short_line(&edited(context.source_text(quoted), quoted, &edits));
        let mut text = (self.wording)(&context.quote(quoted), &repaired);
        if edits.iter().any(|edit| !quoted.contains(edit.span)) {
            text += ", and the other calls likewise";
        }
        self.hint.note_for_tests();
        Advice { words: text.into(), fix: edits }
    }
}
