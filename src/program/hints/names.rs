//! Why a name is unbound.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::hint::{Advice, Hint, first, hint, say, when};
use super::scene::{Neighbours, Scene};
use super::symbols::DIVISION;
use crate::language::syntax::{Definition, Dialect, Edit, Language, TokenKind, code_tokens};
use crate::language::term::{Kind, Name, Span};
use crate::render::closest;
use crate::render::messages::warnings::recursive_form;

/// A use of a name that nothing binds.
pub struct Unbound<'a> {
    name: &'a Name,
    span: Span,
    scene: &'a Scene<'a>,
    neighbours: Neighbours<'a>,
    /// The definitions of the whole text, later ones too.
    in_text: OnceCell<Vec<Definition>>,
}

type NameHint = Hint<fn(&Unbound) -> Option<Advice>>;

pub fn for_unbound(name: &Name, span: Span, scene: &Scene) -> Option<Advice> {
    let unbound =
        Unbound { name, span, scene, neighbours: scene.neighbours(span), in_text: OnceCell::new() };
    first(HINTS, |recognise| recognise(&unbound))
}

#[rustfmt::skip]
pub const HINTS: &[NameHint] = &[
    hint(&["fun f with n = f n => `fun rec f with …`", "let v = v + 1 => `v` has no value yet"], |at| {
        let (name, sources) = (at.name, at.scene.analyser.sources);
        let around = at.neighbours.being_defined.iter().rfind(|around| around.binder.name() == name)?;
        let is_argument = matches!(at.scene.path_to(at.span)[..], [.., parent, _] if matches!(parent.kind(), Kind::App(_, argument) if argument.span() == at.span));
        let or_in = if is_argument { "; or is an `in` missing before it?" } else { "" };
        if !around.value.is_function() {
            return say(format!("`{name}` has no value yet: a definition sees only the ones before it{or_in}"));
        }
        let binder = around.binder.span();
        let follows_fun = sources.slice(Span { start: 0, end: binder.start, ..binder }).trim_end().ends_with("fun");
        let text = format!("`{name}` cannot see itself unless it is recursive: write `{}`{or_in}", recursive_form(name, at.language()));
        Some(Advice { text, fix: Vec::from_iter(follows_fun.then(|| Edit::before(binder, "rec "))) })
    }),
    hint(&["fun e with n = o n⏎fun o with n = e n⏎e 1 => define one inside the other"], |at| {
        let (name, user, later) = (at.name, at.user()?, at.below().or(at.entered())?);
        let all: Vec<&Definition> = at.scene.definitions.iter().copied().chain(at.in_text()).collect();
        let form = match at.language() {
            Language::Plus => format!("fun rec {user} with x = fun rec {name} with y = … in …"),
            Language::K => format!("letrec {user} x = letrec {name} y = … in …"),
            _ => format!("fix (lambda {user}. lambda x. let {name} = … in …)"),
        };
        when(leads_to(later, user, &all), format!("`{user}` and `{name}` call each other, so neither can come first; for mutual recursion, define one inside the other: `{form}`"))
    }),
    hint(&["file let a = b⏎let b = 1 => below, on line 2"], |at| {
        let (name, line) = (at.name, at.scene.analyser.sources.line(at.below()?.span));
        say(format!("`{name}` is defined below, on line {line}, and code sees only earlier definitions; move `{name}` up, above this"))
    }),
    hint(&["fun f with x = g⏎let g = 1⏎f 1 => enter this code again"], |at| {
        when(at.entered().is_some(), format!("`{}` was defined after this code, which sees only earlier definitions; enter this code again", at.name))
    }),
    hint(&["let y = 1 in y⏎y => `in` made `y` local"], |at| {
        let was_local = at.scene.analyser.known.was_local(at.name) || at.in_text().iter().any(|link| link.binder.name() == at.name);
        when(was_local, format!("`in` made `{}` local to the expression after it; to keep a definition, leave the `in` out", at.name))
    }),
    hint(&["True => write `true`"], |at| {
        let keyword = at.keywords().find(|keyword| keyword.eq_ignore_ascii_case(at.name.as_str()))?;
        Some(at.replace(keyword, format!("capitals matter: write `{keyword}`")))
    }),
    hint(&[
        ":set strict on⏎fst => `--strict` leaves out", "not true => no `not`", ":lang typed⏎and => `&&` for `and`",
        "or => no `and` or `or`", "mod => no division", "exit => `:quit`", "print 1 => no `print`",
        "return 1 => no `return`", "def => `fun f with", "var x = 3 => `let x = …`", "isnil Nil => no `isnil`",
        "hd Nil => take a list apart", ":lang untyped⏎then => `if c a b`",
    ], |at| foreign_word(at.name, at.scene.analyser.dialect)),
    hint(&["f x = x + 1 => `fun f with x = …`", "x = 1 => `let x = …`"], |at| {
        let form = match &at.equation()?[..] {
            [_] if at.similar().is_some() => return None,
            [function, parameters @ ..] if at.language() == Language::Plus && !parameters.is_empty() => format!("fun {function} with {} = …", parameters.join(", ")),
            [function, parameters @ ..] => format!("let {function} = {}…", parameters.iter().map(|name| format!("lambda {name}. ")).collect::<String>()),
            [] => return None,
        };
        say(format!("`=` alone compares; to define it, write `{form}`"))
    }),
    hint(&["let length = 1⏎lenght => did you mean `length`?"], |at| {
        at.similar().map(|similar| at.replace(similar, format!("did you mean `{similar}`?")))
    }),
];

/// For a name that means something in languages that students know, or in an older λ+.
#[rustfmt::skip]
pub fn foreign_word(name: &Name, Dialect { language, strict }: Dialect) -> Option<Advice> {
    let (title, is_plus) = (language.title(), language == Language::Plus);
    match name.as_str() {
        "fst" | "snd" => when(is_plus && strict, format!("`{name}` belongs to pairs, an extension that `--strict` leaves out")),
        "not" => when(is_plus, "λ+ has no `not`; write `if b then false else true`"),
        "and" | "or" if language == Language::Typed => say("write `&&` for `and`, and `||` for `or`"),
        "and" | "or" => when(language != Language::Untyped, format!("{title} has no `and` or `or`; write `if a then b else false`, or `if a then true else b`")),
        "mod" | "div" => when(is_plus, format!("λ+ has no {DIVISION}")),
        "help" | "quit" | "exit" => say("commands start with a colon: `:help`, `:quit`"),
        "print" => say("there is no `print`: the value of each expression is printed"),
        "return" => say("there is no `return`: a function gives the value of its body"),
        "def" | "function" | "fn" => when(is_plus, "a function is defined as `fun f with x, y = …`"),
        "var" | "val" | "const" => say("a name is defined as `let x = …`"),
        "isnil" => when(is_plus, "this λ+ has no `isnil`; test a list with `match l with | Nil -> true | h :: t -> false end`"),
        "head" | "tail" | "hd" | "tl" => when(is_plus, "take a list apart with `match l with | Nil -> … | h :: t -> … end`"),
        "then" | "else" => say("a conditional is `if c a b` here, with no `then` or `else`"),
        _ => None,
    }
}

impl Unbound<'_> {
    fn language(&self) -> Language {
        self.scene.analyser.dialect.language
    }

    fn keywords(&self) -> impl Iterator<Item = &str> {
        self.language().keywords().map(|(keyword, _)| keyword)
    }

    fn replace(&self, meant: &str, text: String) -> Advice {
        Advice { text, fix: vec![Edit::replace(self.scene.analyser.name_in(self.span), meant)] }
    }

    /// The outermost definition in which the name is used.
    fn user(&self) -> Option<&Name> {
        self.neighbours.being_defined.first().map(|around| around.binder.name())
    }

    fn in_text(&self) -> &[Definition] {
        self.in_text.get_or_init(|| {
            let program = self.scene.analyser.read_again(self.span.source, self.language());
            let phrases = program.iter().flat_map(|program| &program.phrases);
            phrases.flat_map(|phrase| phrase.definitions()).cloned().collect()
        })
    }

    /// A definition of the name further down in the text.
    fn below(&self) -> Option<&Definition> {
        let mut later = self.in_text().iter().filter(|later| later.span.start > self.span.start);
        later.find(|later| later.binder.name() == self.name)
    }

    /// A definition of the name that stands now, but did not when the use was entered.
    fn entered(&self) -> Option<&Definition> {
        self.scene.definitions.iter().copied().rfind(|made| made.binder.name() == self.name)
    }

    fn similar(&self) -> Option<&str> {
        let defined = self.scene.definitions.iter().map(|definition| definition.binder.name());
        let names = self.neighbours.in_scope.iter().copied().chain(defined).map(Name::as_str);
        closest(self.name.as_str(), names.chain(self.keywords()))
    }

    /// The names of `f x y = …`, if the whole phrase is that and this name is one of them.
    fn equation(&self) -> Option<Vec<&str>> {
        use TokenKind::*;
        let whole = *self.scene.path_to(self.span).first().filter(|_| self.user().is_none())?;
        let Kind::Binary(op, left, _) = whole.kind() else { return None };
        let sources = self.scene.analyser.sources;
        let mut head = code_tokens(sources.text(self.span.source), left.span(), self.language());
        head.retain(|token| !matches!(token.kind, OpenParen | CloseParen | Comma));
        (op.token() == Equal
            && left.span().contains(self.span)
            && head.iter().all(|token| token.kind == Name))
        .then(|| head.iter().map(|name| sources.slice(name.span)).collect())
    }
}

/// Whether `start` uses the name `goal`, directly or through others of `all`.
fn leads_to(start: &Definition, goal: &Name, all: &[&Definition]) -> bool {
    let mut reached: FxHashSet<&Name> = start.value.free_variables().iter().collect();
    for definition in all.iter().rev().chain(all) {
        if reached.contains(definition.binder.name()) {
            reached.extend(definition.value.free_variables().iter());
        }
    }
    reached.contains(goal)
}
