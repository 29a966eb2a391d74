//! Rewrites a proof as a person would write it: `lambda f1, x2. f1 x2` becomes `lambda f, x. f x`.
//!
//! Each variable gets a name that suits its type. `typed` also gets its own pairs, and `case` in
//! place of `match`.

use crate::language::limits::{Budget, MAX_PRINTED_BYTES, Stop};
use crate::language::syntax::Language;
use crate::language::term::{Constructor, Kind, Name, Scopes, Term, TypeNode, TypeOperator};

const FUNCTION_NAMES: &[&str] = &["f", "g", "h", "k"];
const PAIR_NAMES: &[&str] = &["p", "q", "r"];
const SUM_NAMES: &[&str] = &["s", "t", "u"];
const OTHER_NAMES: &[&str] = &["x", "y", "z", "w", "v"];
const NAME_LISTS: [&[&str]; 4] = [FUNCTION_NAMES, PAIR_NAMES, SUM_NAMES, OTHER_NAMES];
/// A proof shares its parts, and renaming copies them. A larger one is refused before that.
const MAX_NODES: usize = MAX_PRINTED_BYTES / 16;

/// The letter with which the search must start the name of a variable of this type.
pub fn initial(ty: &TypeNode) -> &'static str {
    let TypeNode::Binary(operator, ..) = ty else { return OTHER_NAMES[0] };
    match operator {
        TypeOperator::Function => FUNCTION_NAMES[0],
        TypeOperator::Product => PAIR_NAMES[0],
        TypeOperator::Sum => SUM_NAMES[0],
    }
}

pub fn present(proof: &Term, language: Language, budget: &Budget) -> Result<Term, Stop> {
    if proof.size() > MAX_NODES {
        return Err(Stop::PrintedSize);
    }
    let mut presenter =
        Presenter { language, budget, new_names: Scopes::default(), in_use: [0; NAME_LISTS.len()] };
    presenter.rewrite(proof)
}

struct Presenter<'a> {
    language: Language,
    budget: &'a Budget,
    /// The new name of each variable in scope.
    new_names: Scopes<Name>,
    /// For each of the `NAME_LISTS`, how many of its names are in scope.
    in_use: [usize; NAME_LISTS.len()],
}

impl Presenter<'_> {
    fn rewrite(&mut self, term: &Term) -> Result<Term, Stop> {
        let mut kind = term.kind().clone();
        for (index, child) in term.kind().children().into_iter().enumerate() {
            let outer_scope = self.new_names.len();
            let outer_in_use = self.in_use;
            for binder in kind.binders_mut(index) {
                let name = self.next_name(binder.name());
                self.new_names.bind(binder.name(), name.clone());
                *binder = binder.renamed(name);
            }
            kind.set_child(index, self.budget.descend(|| self.rewrite(child))?);
            self.new_names.truncate(outer_scope);
            self.in_use = outer_in_use;
        }
        if let Kind::Var(name) = &kind
            && let Some(new_name) = self.new_names.get(name)
        {
            kind = Kind::Var(new_name.clone());
        }
        if self.language == Language::Typed {
            kind = as_in_typed(kind);
        }
        Ok(Term::synthetic(kind))
    }

    /// The next name of the list that `old` belongs to. After `f`, `g`, `h` and `k` comes `f1`.
    fn next_name(&mut self, old: &Name) -> Name {
        let list = NAME_LISTS.iter().position(|names| old.as_str().starts_with(names[0]));
        let list = list.unwrap_or(0);
        let names = NAME_LISTS[list];
        let position = self.in_use[list];
        self.in_use[list] += 1;
        match names.get(position) {
            Some(name) => Name::new(name),
            None => Name::new(&format!("{}{}", names[0], position + 1 - names.len())),
        }
    }
}

fn as_in_typed(kind: Kind) -> Kind {
    match kind {
        Kind::Build(_, first, second) => Kind::Build(Constructor::Pair, first, second),
        Kind::MatchSum { sum, left, on_left, right, on_right } => {
            let on_left = Term::synthetic(Kind::Lambda(left, on_left));
            let on_right = Term::synthetic(Kind::Lambda(right, on_right));
            Kind::Case(sum, on_left, on_right)
        }
        other => other,
    }
}
