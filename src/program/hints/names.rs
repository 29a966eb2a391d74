//! Why a name is unbound.

use rustc_hash::FxHashMap;

use super::context::{ErrorContext, Scope};
use super::habits;
use super::hint::{Advice, Hint, first, hint, say, when};
use crate::language::syntax::{
    Definition, Edit, Language, LinePosition, Phrase, Token, TokenKind, code_tokens,
};
use crate::language::term::{Constructor, Kind, Name, Span, Term};
use crate::program::names::name_in;
use crate::render::closest;
use crate::render::messages::warnings::recursive_form;

/// A use of a name that nothing binds.
pub struct Unbound<'a> {
    name: &'a Name,
    span: Span,
    context: &'a ErrorContext<'a>,
    neighbours: Scope<'a>,
}

type NameHint = Hint<fn(&Unbound) -> Option<Advice>>;

pub fn for_unbound(name: &Name, span: Span, context: &ErrorContext) -> Option<Advice> {
    let unbound = Unbound { name, span, context, neighbours: context.scope_at(span) };
    let (own, likely) = HINTS.split_at(BEFORE_FOREIGN_WORDS);
    let ask =
        |hints| first(hints, |recognise: &fn(&Unbound) -> Option<Advice>| recognise(&unbound));
    ask(own).or_else(|| for_foreign_word(span, context)).or_else(|| ask(likely))
}

/// For an error at `span`, on whose line a word from another language stands.
pub fn for_foreign_word(span: Span, context: &ErrorContext) -> Option<Advice> {
    habits::for_foreign_word(span, &context.checker_at(span)?)
}

/// The first rows are about a name that the student has defined somewhere.
const BEFORE_FOREIGN_WORDS: usize = 6;
/// Other languages come with these.
const LIBRARY: &str = "abs append concat even filter fold fold_left fold_right foldl foldr id len length map max min nth odd pow pred \
    range reduce rev reverse sort sqrt succ sum take zip";

#[rustfmt::skip]
pub const HINTS: &[NameHint] = &[
    hint(&["file let l = 1 :: 2 ::⏎fst (l, 1) => ends in `::`", "file fun f with n = n *⏎f 2 => ends in `*`", "file fun f with n = if n = 0 then 1 else n *⏎f (n - 1) =/> ends in"], |at| {
        let around = at.neighbours.enclosing.iter().rfind(|around| around.binder.name() == at.name)?;
        let (before, line) = at.context.text(Span { start: around.binder.span().end, end: at.span.start, ..at.span }).rsplit_once('\n')?;
        let operator = ["::", "+", "-", "*"].into_iter().find(|operator| before.trim_end().ends_with(operator))?;
        when(!line.starts_with(char::is_whitespace) && !at.is_in_branch(), format!("the line above ends in `{operator}`, so this one is still part of the definition of `{}`", at.name))
    }),
    hint(&["fun f with n = f n => `fun rec f with …`", "let v = v + 1 => `v` has no value yet"], |at| {
        let (name, sources) = (at.name, at.context.analyser.sources);
        let around = at.neighbours.enclosing.iter().rfind(|around| around.binder.name() == name)?;
        let missing_in = at.context.checker_at(at.span).and_then(|checker| checker.suggest("an `in` is missing", &[Edit::before(at.span, "in ")]));
        if !around.value.is_function() {
            return missing_in.or_else(|| say(format!("`{name}` has no value yet: a definition sees only the ones before it")));
        }
        let binder = around.binder.span();
        let follows_fun = sources.slice(Span { start: 0, end: binder.start, ..binder }).trim_end().ends_with("fun");
        let text = format!("`{name}` cannot see itself unless it is recursive: write `{}`", recursive_form(name, at.language()));
        let fix = Vec::from_iter(follows_fun.then(|| Edit::before(binder, "rec ")));
        missing_in.filter(|_| !at.is_in_branch()).or(Some(Advice { text, fix }))
    }),
    hint(&["fun e with n = o n⏎fun o with n = e n⏎e 1 => define one inside the other"], |at| {
        let (name, user, later) = (at.name, at.user()?, at.below().or(at.entered())?);
        let all = at.context.definitions.iter().copied().chain(at.in_text());
        let form = match at.language() {
            Language::Plus => format!("fun rec {user} with x = fun rec {name} with y = … in …"),
            Language::K => format!("letrec {user} x = letrec {name} y = … in …"),
            _ => format!("fix (lambda {user}. lambda x. let {name} = … in …)"),
        };
        when(leads_to(later, user, all), format!("`{user}` and `{name}` call each other, so neither can come first; for mutual recursion, define one inside the other: `{form}`"))
    }),
    hint(&["file let a = b⏎let b = 1 => below, on line 2"], |at| {
        let (name, line) = (at.name, at.context.analyser.sources.line(at.below()?.span));
        say(format!("`{name}` is defined below, on line {line}, and code sees only earlier definitions; move `{name}` up, above this"))
    }),
    hint(&["fun f with x = g⏎let g = 1⏎f 1 => enter this code again", "fun f with x = g x⏎fun h with x = f x⏎fun h with x = x⏎fun g with x = h x⏎f 1 => enter this code again"], |at| {
        when(at.entered().is_some(), format!("`{}` was defined after this code, which sees only earlier definitions; enter this code again", at.name))
    }),
    hint(&["let y = 1 in y⏎y => `in` made `y` local"], |at| {
        let was_local = at.context.analyser.known.was_local(at.name) || at.in_text().any(|link| link.binder.name() == at.name);
        when(was_local, format!("`in` made `{}` local to the expression after it; to keep a definition, leave the `in` out", at.name))
    }),
    hint(&[":set strict on⏎fst => `--strict` leaves out"], |at| {
        let is_left_out = ["fst", "snd"].contains(&at.name.as_str()) && at.language() == Language::Plus && at.context.analyser.dialect.strict;
        when(is_left_out, format!("`{}` belongs to pairs, an extension that `--strict` leaves out", at.name))
    }),
    hint(&["exit => `:quit`"], |at| when(["help", "quit", "exit"].contains(&at.name.as_str()), "commands start with a colon: `:help`, `:quit`")),
    hint(&["f x = x + 1 => Try `fun f with x = x + 1`", "x = 1 => `let x = …`", "xs = 1 :: Nil => Try `let xs = 1 :: Nil`", "f 0 = 1 => one definition", "file width = 10⏎width * 5 => Try `let width = 10`"], |at| {
        let (head, whole) = at.equation()?;
        let words: Vec<&str> = head.iter().map(|token| at.context.text(token.span)).collect();
        let is_recursive = whole.kind().children()[1].free_variables().contains(&Name::new(words[0]));
        let form = match &words[..] {
            _ if !head.iter().all(|token| token.kind == TokenKind::Name) => return say("`=` alone compares; a function has one definition, `fun rec f with x = …`, whose body tells the cases apart with `if` or `match`"),
            [_] if at.similar().is_some_and(|similar| at.keywords().all(|keyword| keyword != similar)) => return None,
            [function, parameters @ ..] if at.language() == Language::Plus && !parameters.is_empty() => format!("fun {}{function} with {} =", if is_recursive { "rec " } else { "" }, parameters.join(", ")),
            [function, parameters @ ..] => format!("let {function} ={}", parameters.iter().map(|name| format!(" lambda {name}.")).collect::<String>()),
            [] => return None,
        };
        let header = Span { end: whole.span().start + at.context.text(whole.span()).find('=')? as u32 + 1, ..whole.span() };
        at.context.checker_at(at.span)?.suggest(&format!("`=` alone compares; to define it, write `{form} …`"), &[Edit::replace(header, &form)])
    }),
    hint(&["file fun f with x =⏎  y = x + 1⏎  z = y * 2⏎  z⏎f 2 => Try `let y = x + 1 in let z = y * 2 in`", "file fun f with x =⏎  y = x + 1 in⏎  y⏎f 2 => Try `let y = x + 1 in`"], |at| {
        let checker = at.context.checker_at(at.span)?;
        let tokens = code_tokens(at.context.analyser.sources.text(at.span.source), checker.phrase, at.language());
        let lines = tokens.chunk_by(|_, next| next.position == LinePosition::Later).skip(1);
        let assignments: Vec<&[Token]> = lines.filter(|line| matches!(line, [name, equal, _, ..] if (name.kind, equal.kind) == (TokenKind::Name, TokenKind::Equal))).collect();
        assignments.iter().find(|line| at.context.text(line[0].span) == at.name.as_str())?;
        let edits = assignments.iter().flat_map(|line| {
            let end = line.last().filter(|last| last.kind != TokenKind::In).map(|last| Edit::replace(last.span.after(), " in"));
            [Edit::before(line[0].span, "let ")].into_iter().chain(end)
        });
        checker.suggest("`=` alone compares; a local definition is `let x = … in`", &edits.collect::<Vec<_>>())
    }),
    hint(&["len Nil => no standard library", "fun rec length with l = len l => there is your `length`"], |at| {
        let name = at.name.as_str();
        let is_library = LIBRARY.split_whitespace().any(|known| known == name) && at.is_called();
        let own = at.visible().find(|own| name.len() > 2 && own.to_lowercase().contains(name)).map_or(String::new(), |own| format!("; there is your `{own}`"));
        when(is_library && at.similar().is_none_or(|similar| !similar.eq_ignore_ascii_case(name)), format!("{} has no standard library, and no `{name}` has been defined yet{own}", at.language().title()))
    }),
    hint(&["fun f with list1, list2 = list => `list1` or `list2`?"], |at| {
        let (similar, distance) = (at.similar()?, |other| strsim::osa_distance(at.name.as_str(), other));
        let rival = at.visible().find(|&other| other != similar && distance(other) == distance(similar))?;
        say(format!("did you mean `{}` or `{}`?", similar.min(rival), similar.max(rival)))
    }),
    hint(&["let length = 1⏎lenght => did you mean `length`?"], |at| {
        let (similar, place) = (at.similar()?, name_in(at.context.analyser.sources.text(at.span.source), at.span, at.language()));
        at.context.checker_at(at.span)?.suggest(&format!("did you mean `{similar}`?"), &[Edit::replace(place, similar)])
    }),
    hint(&["match 1 :: Nil with Nil -> 0 | hd :: tl -> h end => did you mean `hd`", "match 1 :: Nil with Nil -> Nil | h :: t -> tl end => did you mean `t`", "fun rec stepDown with n = if n = 0 then 0 else step (n - 1)⏎stepDown 2 =/> never used"], |at| {
        let (name, checker, text) = (at.name.as_str(), at.context.checker_at(at.span)?, at.context.analyser.sources.text(at.span.source));
        let tokens = code_tokens(text, checker.phrase, at.language());
        let is_unused = |local: &&str| tokens.iter().filter(|token| &text[token.span.range()] == *local).count() == 1;
        let locals = at.neighbours.locals.iter().map(|local| local.as_str()).filter(|local| local.starts_with(name) || name.starts_with(local));
        let [local] = locals.filter(is_unused).take(2).collect::<Vec<_>>()[..] else { return None };
        checker.suggest(&format!("did you mean `{local}`, which nothing in this phrase uses?"), &[Edit::replace(name_in(text, at.span, at.language()), local)])
    }),
    hint(&["match Nil with Nil -> h | h :: t -> h end => only in the second arm"], |at| {
        let is_in_first_arm = |term: &&Term| matches!(term.kind(), Kind::MatchList { on_nil, pattern, .. } if on_nil.span().contains(at.span) && pattern.iter().any(|binder| binder.name() == at.name));
        when(at.context.path_to(at.span).iter().any(is_in_first_arm), format!("`{}` has a value only in the second arm; `Nil` has no head or tail", at.name))
    }),
    hint(&["fun f with n = fun go with m = m in go n⏎go 1 => local to `f`"], |at| {
        let defines = |term: &Term| matches!(term.kind(), Kind::Let(binder, ..) | Kind::Lambda(binder, _) if binder.name() == at.name && (binder.is_from_let() || !term.is_lambda()));
        let owner = at.context.definitions.iter().rfind(|made| made.value.subterms().any(defines))?.binder.name();
        when(at.user() != Some(owner), format!("the `{}` in `{owner}` is local to `{owner}`, and cannot be used outside it", at.name))
    }),
];

impl Unbound<'_> {
    fn language(&self) -> Language {
        self.context.analyser.dialect.language
    }

    fn keywords(&self) -> impl Iterator<Item = &str> {
        self.language().keywords().map(|(keyword, _)| keyword)
    }

    /// The outermost definition in which the name is used.
    fn user(&self) -> Option<&Name> {
        self.neighbours.enclosing.first().map(|around| around.binder.name())
    }

    fn in_text(&self) -> impl Iterator<Item = &Definition> {
        self.context.phrases_of(self.span.source).iter().flat_map(Phrase::definitions)
    }

    fn is_called(&self) -> bool {
        matches!(self.context.path_to(self.span)[..], [.., parent, _] if matches!(parent.kind(), Kind::App(function, _) if function.span() == self.span))
    }

    /// A recursive call is in a branch, or the recursion would never end.
    fn is_in_branch(&self) -> bool {
        self.context.path_to(self.span).iter().any(|term| {
            matches!(term.kind(), Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. })
        })
    }

    /// A definition of the name further down in the text.
    fn below(&self) -> Option<&Definition> {
        let mut later = self.in_text().filter(|later| later.span.start > self.span.start);
        later.find(|later| later.binder.name() == self.name)
    }

    /// A definition of the name that stands now, but did not when the use was entered.
    fn entered(&self) -> Option<&Definition> {
        self.context.definitions.iter().copied().rfind(|made| made.binder.name() == self.name)
    }

    fn visible(&self) -> impl Iterator<Item = &str> {
        let made = self.context.definitions.iter().filter(|made| !made.span.contains(self.span));
        let defined = made.map(|definition| definition.binder.name());
        self.neighbours.locals.iter().copied().chain(defined).map(Name::as_str)
    }

    fn similar(&self) -> Option<&str> {
        closest(
            self.name.as_str(),
            self.visible().chain(self.user().map(Name::as_str)).chain(self.keywords()),
        )
    }

    /// The left side of `f x y = …` without its punctuation, and the whole, if this name is on that side.
    fn equation(&self) -> Option<(Vec<Token>, &Term)> {
        use TokenKind::*;
        let whole = *self.context.path_to(self.span).first().filter(|_| self.user().is_none())?;
        // The first `=` of `f x = a < b` is not the outermost operator.
        let left = std::iter::successors(Some(whole), |term| {
            (matches!(term.kind(), Kind::Binary(op, ..) if !op.is_arithmetic())
                || matches!(term.kind(), Kind::Build(Constructor::Cons, ..)))
            .then(|| term.kind().children()[0])
        })
        .last()?;
        let text = self.context.analyser.sources.text(self.span.source);
        let mut head = code_tokens(text, left.span(), self.language());
        head.retain(|token| !matches!(token.kind, OpenParen | CloseParen | Comma));
        let is_equation =
            text[left.span().end as usize..whole.span().end as usize].trim_start().starts_with('=')
                && !matches!(left.kind(), Kind::Binary(..));
        (is_equation && left.span().contains(self.span) && head.first()?.kind == Name)
            .then_some((head, whole))
    }
}

/// Whether `start` uses the name `goal`, directly or through others of `all`, which come oldest first.
fn leads_to<'a>(
    start: &'a Definition,
    goal: &Name,
    all: impl Iterator<Item = &'a Definition>,
) -> bool {
    // A definition that has been replaced says nothing of what is meant now.
    let mut unvisited: FxHashMap<&Name, &Definition> =
        all.map(|made| (made.binder.name(), made)).collect();
    let mut pending = vec![start];
    while let Some(definition) = pending.pop() {
        let used = definition.value.free_variables();
        if used.contains(goal) {
            return true;
        }
        pending.extend(used.iter().filter_map(|name| unvisited.remove(name)));
    }
    false
}
