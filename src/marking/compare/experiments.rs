//! Further programs that tell a mistake in one rule from a mistake in what the rules share.

use super::Halt;
use super::exam::{Exam, Verdict};
use crate::engines::subst::substitute;
use crate::language::term::{Binder, Constructor, Kind, Name, Term};

/// The name, the value and the body of a `let` or of an applied `lambda`.
pub fn binding(term: &Term) -> Option<(&Binder, &Term, &Term)> {
    let found = match term.kind() {
        Kind::Let(x, value, body) => Some((x, value, body)),
        kind => kind.as_applied_lambda(),
    };
    found.filter(|(_, value, _)| value.is_value() && value.free_variables().len() == 0)
}

/// `term` with the outermost parts that `change` has an answer for replaced.
fn rewritten(term: &Term, change: &dyn Fn(&Term) -> Option<Term>) -> Term {
    let children = term.kind().children().into_iter().enumerate();
    change(term).unwrap_or_else(|| {
        children.fold(term.clone(), |whole, (index, child)| {
            whole.with_child(index, rewritten(child, change))
        })
    })
}

/// Substitution is to blame if `let` and application both fail, and our own substitution mends it.
pub fn fails_under_either_binder(term: &Term, exam: &mut Exam) -> Result<bool, Halt> {
    let other_binder = rewritten(term, &|part| {
        let (x, value, body) = binding(part)?;
        Some(Term::synthetic(match part.kind() {
            Kind::Let(..) => {
                Kind::App(Term::synthetic(Kind::Lambda(x.clone(), body.clone())), value.clone())
            }
            _ => Kind::Let(x.clone(), value.clone(), body.clone()),
        }))
    });
    let mut substituted = term.clone();
    // The mistake may be in an inner binding.
    for _ in 0..3 {
        substituted = rewritten(&substituted, &|part| {
            binding(part)
                .and_then(|(x, value, body)| substitute(body, x.name(), value, exam.budget).ok())
        });
    }
    Ok(exam.gets(Verdict::Wrong, &other_binder)? && exam.gets(Verdict::Right, &substituted)?)
}

/// A term in which the types of two others must agree, or just one of the two.
type Meeting = fn(Term, Term) -> Term;

fn nil() -> Term {
    Term::synthetic(Kind::Nil(None))
}

fn name(text: &str) -> Binder {
    Binder::new(Name::new(text), None)
}

fn in_match(a: Term, b: Term) -> Term {
    Term::synthetic(Kind::MatchList {
        list: nil(),
        on_nil: a,
        pattern: [name("first"), name("rest")],
        on_cons: b,
    })
}

fn in_list(a: Term, b: Term) -> Term {
    let cons = |head, tail| Term::synthetic(Kind::Build(Constructor::Cons, head, tail));
    Term::synthetic(Kind::Let(name("both"), cons(a.clone(), cons(b, nil())), a))
}

fn without_ifs(term: &Term, meet: Meeting) -> Term {
    rewritten(term, &|part| {
        let Kind::If(test, a, b) = part.kind() else { return None };
        let [test, a, b] = [test, a, b].map(|child| without_ifs(child, meet));
        Some(match test.kind() {
            Kind::Bool(_) => meet(a, b),
            _ => Term::synthetic(Kind::Let(
                name("test"),
                meet(test, Term::synthetic(Kind::Bool(true))),
                meet(a, b),
            )),
        })
    })
}

/// Type equality or unification is to blame if the types that fail in an `if` also fail in a list and
/// in a `match`, in one order or the other, while each branch alone is typed rightly.
pub fn fails_in_every_rule(term: &Term, exam: &mut Exam) -> Result<bool, Halt> {
    let mut gets = |verdict, meet: Meeting| exam.gets(verdict, &without_ifs(term, meet));
    Ok((gets(Verdict::Wrong, in_match)? || gets(Verdict::Wrong, |a, b| in_match(b, a))?)
        && (gets(Verdict::Wrong, in_list)? || gets(Verdict::Wrong, |a, b| in_list(b, a))?)
        && gets(Verdict::Right, |a, _| a)?
        && gets(Verdict::Right, |_, b| b)?)
}
