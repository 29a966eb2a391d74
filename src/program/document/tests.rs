//! A `‸` in a text marks the cursor.

use super::*;
use crate::program::files::{NoFiles, Text};
use crate::program::options::Options;

fn open(language: Language, marked: &str) -> (Document, usize) {
    let mut options = Options::default();
    options.dialect.language = language;
    let text = Text::given("test", &marked.replace('‸', ""));
    let document = Document::new(text, &options, Types::Advisory, &NoFiles, &Watch::default());
    (document, marked.find('‸').unwrap_or(0))
}

fn messages(text: &str) -> Vec<String> {
    open(Language::Plus, text).0.diagnostics.into_iter().map(|found| found.message).collect()
}

#[test]
fn each_use_finds_its_binder() {
    for (language, marked, expected) in [
        (Language::Plus, "lambda x, x. (‸x) y", Some(10)),
        (Language::Plus, "fun rec f with n = ‸f n ;; f", Some(8)),
        (Language::Plus, "fun f with n = ‸f", None),
        (Language::Plus, "match l with Nil -> ‸x | x :: x -> x end", None),
        (Language::Plus, "match l with Nil -> x | x :: x -> ‸x end", Some(24)),
        (Language::Plus, "let a = 1\n#clear\n‸a", None),
        (Language::Plus, "let a = 1 in\nlet b = ‸a in\nb +", Some(4)),
        (Language::K, "letrec f x = f x in ‸f", Some(7)),
    ] {
        let (document, cursor) = open(language, marked);
        assert_eq!(document.definition(cursor).map(|binder| binder.start), expected, "{marked}");
    }
}

#[test]
fn a_broken_or_ill_typed_phrase_costs_only_itself() {
    let expected = [
        "Expected an expression, but found `)`",
        "Expected `Int`, but found `Bool`",
        "Expected `Bool`, but found `Int`",
    ];
    for ending in ["", " in"] {
        let text = "let z = 0#\nlet a = )#\nlet b = a + z + true#\nlet c = b#\nif z then a else a"
            .replace('#', ending);
        assert_eq!(messages(&text), expected);
    }
    assert_eq!(messages("#load missing.lp\nanything").len(), 1);
}

#[test]
fn hovering_gives_the_type_and_the_comment() {
    for (marked, expected) in [
        ("// Same.\nlet id = lambda x. x\n‸id 1", "id: 'a -> 'a Same."),
        ("// No.\nlet f = lambda ‸x. x < 1", "x: Int "),
        ("1 ‸< 2", "Bool "),
        ("let a = 1 + true in let b = 2 in ‸b", "b: Int "),
    ] {
        let (document, cursor) = open(Language::Plus, marked);
        let hover = document.hover(cursor).unwrap();
        assert_eq!(format!("{} {}", hover.signature, hover.comment), expected);
    }
}

#[test]
fn completion_offers_what_is_in_scope() {
    for (marked, expected) in [
        ("let a = lambda p. p\nlet b = lambda q. q‸\nlet c = 1", "q a snd fst"),
        ("let a = 1\nfun f with n = n + ‸", "f a snd fst n"),
        ("fun f with secret = 1\n‸", "f snd fst"),
        ("1 // ‸", ""),
    ] {
        let (document, cursor) = open(Language::Plus, marked);
        let names = document
            .completions(cursor)
            .into_iter()
            .filter(|offer| offer.sort != WordKind::Keyword);
        assert_eq!(names.map(|offer| offer.word).collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn renaming_refuses_to_capture() {
    for (marked, new, places) in [
        ("fun rec ‸f with x = f x\nf (lambda f. f)", "g", Some(3)),
        ("lambda ‸x. x (lambda y. y)", "y", Some(2)),
        ("lambda ‸x. lambda y. x", "y", None),
        ("lambda y. lambda ‸x. y", "y", None),
        ("lambda ‸x. free", "free", None),
        ("let ‸a = 1\nfst (a, a)", "fst", None),
        ("let ‸a = 1\nlet b = a +", "c", None),
        ("lambda ‸x. x", "if", None),
        ("lambda ‸x. x", "a b", None),
        ("‸fst", "first", None),
    ] {
        let (document, cursor) = open(Language::Plus, marked);
        let renamed = document.rename(document.definition(cursor).unwrap(), new);
        assert_eq!(renamed.ok().map(|spans| spans.len()), places, "{marked}");
    }
    let (document, cursor) = open(Language::K, "let ‸a = 5 in letrec f x = a in f 1");
    assert!(document.rename(document.definition(cursor).unwrap(), "$x").is_err());
}
