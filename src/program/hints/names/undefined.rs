//! Hints for an unbound name that has no definition at the top level: it is misspelt, it is local to
//! another place, or it was meant to be defined right here.

use rustc_hash::FxHashMap;

use super::{NameHint, STEPS_PER_COMPARISON, UnboundName};
use crate::language::syntax::{Edit, Language, LinePosition, Token, TokenKind, code_tokens};
use crate::language::term::{Constructor, Kind, Name, Span, Term};
use crate::program::hints::hint::{Advice, hints, say};
use crate::program::names::name_in;

pub const HINTS: &[NameHint] = hints![
    pairs_under_strict,
    call_with_continuation,
    command_without_colon,
    equation_as_definition,
    assignment_as_local_definition,
    library_function,
    letters_run_together,
    two_similar_names,
    misspelt_name,
    unused_similar_local,
    pattern_name_in_first_arm,
    local_to_another_definition,
];

/// Functions that come with other languages.
const LIBRARY: &str = "abs append concat even filter fold fold_left fold_right foldl foldr id len \
    length map max min nth odd pow pred range reduce rev reverse sort sqrt succ sum take zip";

/// `fst` or `snd` under `--strict`, which has no pairs.
///
/// ```text
/// > :set strict on
/// > fst
/// says: `--strict` leaves out
/// ```
fn pairs_under_strict(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name.as_str();
    let is_strict = unbound.language() == Language::Plus && unbound.context.analyser.dialect.strict;
    if !is_strict || !matches!(name, "fst" | "snd") {
        return None;
    }
    say(format!("`{name}` belongs to pairs, an extension that `--strict` leaves out"))
}

/// `callcc`, which later parts of the K tutorial add to LAMBDA.
///
/// ```text
/// > :lang k
/// > callcc (lambda k . k 1)
/// says: has no `callcc`
/// ```
fn call_with_continuation(unbound: &UnboundName) -> Option<Advice> {
    if unbound.name.as_str() != "callcc" {
        return None;
    }
    say(format!("{} has no `callcc`, and no other control operator", unbound.language().title()))
}

/// Names of one letter with no space between them, as on paper.
///
/// ```text
/// > (λx.xx) 1
/// says: `x x`
///
/// > (λxy.x) 1
/// says: `λx y.`
/// ```
fn letters_run_together(unbound: &UnboundName) -> Option<Advice> {
    advice_on_letters(unbound.name, &unbound.scope.locals)
}

/// `locals` are the names that are bound around the unbound `name`.
pub fn advice_on_letters(name: &Name, locals: &[&Name]) -> Option<Advice> {
    const MAX_LETTERS: usize = 4;
    let letters = |name: &Name| name.as_str().chars().map(String::from).collect::<Vec<_>>();
    let is_local = |letter: &String| locals.iter().any(|local| local.as_str() == letter);
    let used = letters(name);
    if (2..=MAX_LETTERS).contains(&used.len()) && used.iter().all(is_local) {
        return say(format!(
            "`{name}` is one name; a call has a space in it: `{}`",
            used.join(" ")
        ));
    }
    // In `λxs.x`, the `x` is more likely a slip for `xs`.
    let parameter = locals.iter().find(|local| {
        let declared = letters(local);
        (2..=MAX_LETTERS).contains(&declared.len())
            && used.iter().all(|letter| declared.contains(letter))
            && declared.iter().all(|letter| "abcfgmnpqxyz".contains(letter.as_str()))
    })?;
    let spaced = letters(parameter).join(" ");
    say(format!(
        "`{parameter}` is one name; several parameters have spaces between them: `λ{spaced}.`"
    ))
}

/// A word that asks for help or leaves at other prompts.
///
/// ```text
/// > exit
/// says: `:quit`
/// ```
fn command_without_colon(unbound: &UnboundName) -> Option<Advice> {
    if !matches!(unbound.name.as_str(), "help" | "quit" | "exit") {
        return None;
    }
    say("commands start with a colon: `:help`, `:quit`")
}

/// A definition that is written as an equation, as in Haskell or Python.
///
/// ```text
/// > f x = x + 1
/// says: Try `fun f with x = x + 1`
///
/// > x = 1
/// says: `let x = …`
///
/// > xs = 1 :: Nil
/// says: Try `let xs = 1 :: Nil`
///
/// > f 0 = 1
/// says: one definition
///
/// | width = 10
/// | width * 5
/// says: Try `let width = 10`
/// ```
fn equation_as_definition(unbound: &UnboundName) -> Option<Advice> {
    let context = unbound.context;
    let Equation { left, whole } = equation_around(unbound)?;
    if left.iter().any(|token| token.kind != TokenKind::Name) {
        return say("`=` alone compares; a function has one definition, `fun rec f with x = …`, \
             whose body tells the cases apart with `if` or `match`");
    }
    let words: Vec<&str> = left.iter().map(|token| context.text(token.span)).collect();
    let (&defined, parameters) = words.split_first()?;
    // `widht = 3` may be a comparison with a misspelt name.
    let resembles_name = || unbound.similar_word().is_some_and(|word| !is_keyword(word, unbound));
    if parameters.is_empty() && resembles_name() {
        return None;
    }

    let form = if unbound.language() == Language::Plus && !parameters.is_empty() {
        let right = whole.kind().children()[1];
        let rec = if right.free_variables().contains(&Name::new(defined)) { "rec " } else { "" };
        format!("fun {rec}{defined} with {} =", parameters.join(", "))
    } else {
        let lambdas: String = parameters.iter().map(|name| format!(" lambda {name}.")).collect();
        format!("let {defined} ={lambdas}")
    };
    let header_length = context.text(whole.span()).find('=')? + 1;
    let header = Span { end: whole.span().start + header_length as u32, ..whole.span() };
    let words = format!("`=` alone compares; to define it, write `{form} …`");
    unbound.checker()?.suggest(&words, &[Edit::replace(header, form)])
}

/// Lines of the form `y = …` in the body of a function.
///
/// ```text
/// | fun f with x =
/// |   y = x + 1
/// |   z = y * 2
/// |   z
/// | f 2
/// says: Try `let y = x + 1 in let z = y * 2 in`
///
/// | fun f with x =
/// |   y = x + 1 in
/// |   y
/// | f 2
/// says: Try `let y = x + 1 in`
/// ```
fn assignment_as_local_definition(unbound: &UnboundName) -> Option<Advice> {
    let checker = unbound.checker()?;
    if !checker.can_check() {
        return None;
    }
    let tokens = checker.tokens(checker.source_text(), checker.phrase);
    let lines = tokens.chunk_by(|_, next| next.position == LinePosition::Later);
    let mut assigns_the_name = false;
    let mut edits = Vec::new();
    for line in lines.skip(1) {
        let [name, equal, .., last] = line else { continue };
        if name.kind != TokenKind::Name || equal.kind != TokenKind::Equal {
            continue;
        }
        if unbound.context.text(name.span) == unbound.name.as_str() {
            assigns_the_name = true;
        }
        edits.push(Edit::before(name.span, "let "));
        if last.kind != TokenKind::In {
            edits.push(Edit::replace(last.span.after(), " in"));
        }
    }
    if !assigns_the_name {
        return None;
    }
    checker.suggest("`=` alone compares; a local definition is `let x = … in`", &edits)
}

/// A call of a function that other languages have in their library.
///
/// ```text
/// > len Nil
/// says: no standard library
///
/// > fun rec length with l = len l
/// says: there is your `length`
/// ```
fn library_function(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name.as_str();
    if !LIBRARY.split_whitespace().any(|function| function == name) || !unbound.is_called() {
        return None;
    }
    if unbound.similar_word().is_some_and(|similar| similar.eq_ignore_ascii_case(name)) {
        return None;
    }
    let title = unbound.language().title();
    let mut words =
        format!("{title} has no standard library, and no `{name}` has been defined yet");
    let visible = unbound.visible_names();
    if name.len() > 2
        && let Some(own) = visible.iter().find(|own| own.to_lowercase().contains(name))
    {
        words += &format!("; there is your `{own}`");
    }
    say(words)
}

/// A name that is equally close to two others.
///
/// ```text
/// > fun f with list1, list2 = list
/// says: `list1` or `list2`?
/// ```
fn two_similar_names(unbound: &UnboundName) -> Option<Advice> {
    let name = unbound.name.as_str();
    let similar = unbound.similar_word()?;
    let distance = strsim::osa_distance(name, similar);
    for other in unbound.visible_names() {
        unbound.context.analyser.budget.charge(STEPS_PER_COMPARISON + other.len() / 4).ok()?;
        if other != similar && strsim::osa_distance(name, other) == distance {
            let first = similar.min(other);
            let second = similar.max(other);
            return say(format!("did you mean `{first}` or `{second}`?"));
        }
    }
    None
}

/// A name that is close to another, or to a keyword.
///
/// ```text
/// > let length = 1
/// > lenght
/// says: did you mean `length`?
/// ```
fn misspelt_name(unbound: &UnboundName) -> Option<Advice> {
    let similar = unbound.similar_word()?;
    let words = format!("did you mean `{similar}`?");
    unbound.checker()?.suggest(&words, &[replace_name(unbound, similar)])
}

/// A name that is a longer or shorter form of a local one, which is itself never used.
///
/// ```text
/// > match 1 :: Nil with Nil -> 0 | hd :: tl -> h end
/// says: did you mean `hd`
///
/// > match 1 :: Nil with Nil -> Nil | h :: t -> tl end
/// says: did you mean `t`
///
/// > fun rec stepDown with n = if n = 0 then 0 else step (n - 1)
/// > stepDown 2
/// never says: never used
/// ```
fn unused_similar_local(unbound: &UnboundName) -> Option<Advice> {
    let checker = unbound.checker()?;
    if !checker.can_check() {
        return None;
    }
    let mut occurrences: FxHashMap<&str, usize> = FxHashMap::default();
    for token in checker.tokens(checker.source_text(), checker.phrase) {
        *occurrences.entry(unbound.context.text(token.span)).or_default() += 1;
    }
    let name = unbound.name.as_str();
    let is_candidate = |local: &&str| {
        (local.starts_with(name) || name.starts_with(local)) && occurrences.get(local) == Some(&1)
    };
    let locals = unbound.scope.locals.iter().map(|local| local.as_str());
    let [local] = locals.filter(is_candidate).collect::<Vec<_>>()[..] else { return None };
    let words = format!("did you mean `{local}`, which nothing here uses?");
    checker.suggest(&words, &[replace_name(unbound, local)])
}

/// The head or the tail of a list, used in the arm for `Nil`.
///
/// ```text
/// > match Nil with Nil -> h | h :: t -> h end
/// says: only in the second arm
/// ```
fn pattern_name_in_first_arm(unbound: &UnboundName) -> Option<Advice> {
    let UnboundName { name, span, .. } = *unbound;
    let is_in_first_arm = unbound.path().iter().any(|term| {
        let Kind::MatchList { on_nil, pattern, .. } = term.kind() else { return false };
        on_nil.span().contains(span) && pattern.iter().any(|binder| binder.name() == name)
    });
    if !is_in_first_arm {
        return None;
    }
    say(format!("`{name}` has a value only in the second arm; `Nil` has no head or tail"))
}

/// A name that is defined inside another definition.
///
/// ```text
/// > fun f with n = fun go with m = m in go n
/// > go 1
/// says: local to `f`
/// ```
fn local_to_another_definition(unbound: &UnboundName) -> Option<Advice> {
    let UnboundName { name, context, .. } = *unbound;
    for definition in context.definitions.iter().rev() {
        context.analyser.budget.charge(definition.value.size()).ok()?;
        if !definition.value.subterms().any(|term| is_let_of(term, name)) {
            continue;
        }
        let owner = definition.binder.name();
        if unbound.user() == Some(owner) {
            return None;
        }
        return say(format!(
            "the `{name}` in `{owner}` is local to `{owner}`, and cannot be used outside it"
        ));
    }
    None
}

/// Whether `term` is a `let` that defines `name`, or the lambda that such a `let` stands for.
fn is_let_of(term: &Term, name: &Name) -> bool {
    match term.kind() {
        Kind::Let(binder, ..) => binder.name() == name,
        Kind::Lambda(binder, _) => binder.is_from_let() && binder.name() == name,
        _ => false,
    }
}

fn is_keyword(word: &str, unbound: &UnboundName) -> bool {
    unbound.language().keywords().any(|(keyword, _)| keyword == word)
}

/// Puts `word` in place of the name, and keeps any parentheses around it.
fn replace_name(unbound: &UnboundName, word: &str) -> Edit {
    let text = unbound.context.source_text(unbound.span);
    Edit::replace(name_in(text, unbound.span, unbound.language()), word)
}

/// A phrase such as `f(x, y) = …`, which is read as a comparison.
struct Equation<'a> {
    /// The tokens before the `=`, without parentheses and commas. The first is a name.
    left: Vec<Token>,
    whole: &'a Term,
}

/// The equation on whose left side the name stands.
fn equation_around<'a>(unbound: &UnboundName<'a>) -> Option<Equation<'a>> {
    if unbound.user().is_some() {
        return None;
    }
    let whole = *unbound.path().first()?;
    // In `f x = a < b`, the first `=` is not the outermost operator.
    let mut left = whole;
    loop {
        left = match left.kind() {
            Kind::Binary(op, ..) if op.is_arithmetic() => return None,
            Kind::Binary(_, operand, _) | Kind::Build(Constructor::Cons, operand, _) => operand,
            _ => break,
        };
    }
    let after_left = unbound.context.text(Span { start: left.span().end, ..whole.span() });
    if !after_left.trim_start().starts_with('=') || !left.span().contains(unbound.span) {
        return None;
    }
    let text = unbound.context.source_text(unbound.span);
    let mut tokens = code_tokens(text, left.span(), unbound.language());
    tokens.retain(|token| {
        !matches!(token.kind, TokenKind::OpenParen | TokenKind::CloseParen | TokenKind::Comma)
    });
    if tokens.first()?.kind != TokenKind::Name {
        return None;
    }
    Some(Equation { left: tokens, whole })
}
