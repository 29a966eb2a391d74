//! Tests of the questions that a site answers. A `‸` stands before the offending token.

use std::ops::Range;

use super::{Site, StopAt};
use crate::language::syntax::{Edit, Language, code_tokens, edited};
use crate::language::term::Span;

fn with_site<T>(marked: &str, ask: impl FnOnce(&Site) -> T) -> T {
    let offset = marked.find('‸').expect("the text has a mark");
    let text = &marked.replace('‸', "");
    let language = Language::Plus;
    let tokens = &code_tokens(text, whole(text), language);
    let here = tokens.partition_point(|token| (token.span.start as usize) < offset);
    let is_defined = &|_: &str| false;
    ask(&Site { text, language, tokens, here, expected: None, opener: None, is_defined })
}

fn whole(text: &str) -> Span {
    Span::new(Span::NOWHERE.source, 0..text.len())
}

/// The text of the tokens that `find` gives, or nothing if it gives none.
fn found(marked: &str, find: impl FnOnce(&Site) -> Option<Range<usize>>) -> String {
    with_site(marked, |site| find(site).map_or("", |tokens| site.text_of(tokens)).to_string())
}

fn after_edit(marked: &str, edit: impl FnOnce(&Site) -> Edit) -> String {
    with_site(marked, |site| edited(site.text, whole(site.text), &[edit(site)]))
}

#[test]
fn there_is_no_token_before_the_first_or_after_the_last() {
    with_site("‸x", |site| {
        assert_eq!(site.text_at(site.previous(0)), "");
        assert!(!site.is_after_operand());
        assert!(!site.touches_previous(0));
        assert!(!site.touches_previous(1));
    });
}

#[test]
fn a_symbol_is_found_from_any_of_its_tokens_but_not_across_a_space() {
    let not_equal = |site: &Site| site.find_symbol("!=");
    assert_eq!(found("a ‸!= b", not_equal), "!=");
    assert_eq!(found("a !‸= b", not_equal), "!=");
    assert_eq!(found("a != ‸b", not_equal), "");
    assert_eq!(found("a ‸! = b", not_equal), "");
    assert_eq!(found(">>‸> 1", |site| site.find_symbol(">>>")), ">>>");
}

#[test]
fn an_operand_ends_at_the_first_operator_that_stops_it() {
    let before = |stop_at| {
        found("if a || b && c < d + f (x, y) ‸?", |site| site.operand_before(site.here, stop_at))
    };
    assert_eq!(before(StopAt::AnyOperator), "f (x, y)");
    assert_eq!(before(StopAt::Comparison), "d + f (x, y)");
    assert_eq!(before(StopAt::And), "c < d + f (x, y)");
    assert_eq!(before(StopAt::Or), "b && c < d + f (x, y)");
    assert_eq!(before(StopAt::Separator), "a || b && c < d + f (x, y)");
}

#[test]
fn an_operand_ends_with_its_bracket_or_before_a_new_expression() {
    let operand = |site: &Site| site.operand_from(site.here, StopAt::And);
    assert_eq!(found("(‸f (a, b) c) d", operand), "f (a, b) c");
    assert_eq!(found("‸f a\ng b", operand), "f a");
    assert_eq!(found("‸a +\nb", operand), "a +\nb");
    assert_eq!(found("‸, a", operand), "");
}

#[test]
fn an_expression_holds_the_keywords_that_it_opens() {
    let expression = |site: &Site| Some(site.here..site.expression_end(site.here));
    assert_eq!(found("let a = ‸let b = 1 in b in a", expression), "let b = 1 in b");
    assert_eq!(found("‸if a then b else c else d", expression), "if a then b else c");
    assert_eq!(found("‸match l with a | b end | c", expression), "match l with a | b end");
    assert_eq!(found("‸if a then b in c", expression), "if a then b");
}

#[test]
fn only_the_first_equals_sign_or_dot_ends_a_header() {
    let is_header_end = |marked| with_site(marked, |site| site.is_header_end(site.here));
    assert!(is_header_end("let a ‸= b = c"));
    assert!(!is_header_end("let a = b ‸= c"));
    assert!(is_header_end("lambda p‸. p.1"));
    assert!(!is_header_end("lambda p. p‸.1"));
    assert!(!is_header_end("lambda p ‸= 1"));
}

#[test]
fn items_are_split_only_at_their_own_depth() {
    with_site("‸[a, (b, c); d,]", |site| {
        let items = site.bracket_items(site.here).expect("the bracket is closed");
        let texts: Vec<&str> = items.into_iter().map(|item| site.text_of(item)).collect();
        assert_eq!(texts, ["a", "(b, c)", "d"]);
    });
    with_site("‸[a, b", |site| assert_eq!(site.bracket_items(site.here), None));
}

#[test]
fn edits_add_only_the_spaces_and_parentheses_that_are_needed() {
    assert_eq!(after_edit("a‸?b", |site| site.replace_spaced(site.here, "then")), "a then b");
    assert_eq!(after_edit("x‸:x", |site| site.replace_spaced(site.here, ".")), "x. x");
    assert_eq!(after_edit("a\n‸b", |site| site.insert(site.here, " in")), "a in\nb");

    let sum = |site: &Site| site.replace_with_expression(site.here..site.here + 1, "1 + 2".into());
    assert_eq!(after_edit("let a = ‸x in a", sum), "let a = 1 + 2 in a");
    assert_eq!(after_edit("f ‸x", sum), "f (1 + 2)");
    assert_eq!(after_edit("‸x * 3", sum), "(1 + 2) * 3");
}
