//! Pairs, and other languages' uses of the dot and the comma, which here belong to pairs.

use super::idea::Idea;
use super::lists::TAKE_LIST_APART;
use super::site::{Habit, Site, StopAt};
use crate::language::syntax::TokenKind::*;
use crate::language::syntax::{Edit, Expected};
use crate::program::hints::hint::hints;

pub const HINTS: &[Habit] = hints![
    decimal_point,
    foreign_component_name,
    method_or_module,
    component_out_of_range,
    more_than_two_components,
    let_with_pair_pattern,
];

/// A number with a decimal point.
///
/// ```text
/// > 3.14
/// says: whole numbers
/// ```
fn decimal_point(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Component) || !site.is_after_sequence(&[Int, Dot]) {
        return None;
    }
    Some(Idea::fact("λ+ has whole numbers only"))
}

/// Another language's name for a component of a pair.
///
/// ```text
/// > p.fst
/// says: Try `p.1`
///
/// > p.second
/// says: Try `p.2`
///
/// > p.0
/// says: count from 1
/// ```
fn foreign_component_name(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Component) {
        return None;
    }
    let idea = Idea::fact("the parts of a pair count from 1: `p.1` and `p.2`");
    let component = match site.text_here() {
        "fst" | "first" | "left" | "_1" => "1",
        "snd" | "second" | "right" | "_2" => "2",
        // Whoever counts from 0 means something else by `p.1` too, so one edit is no repair.
        "0" => return Some(idea),
        _ => return None,
    };
    Some(idea.with_edit(site.replace_token(site.here, component)))
}

/// A method, a field, or a function of a module.
///
/// ```text
/// > xs.length
/// says: no methods
///
/// > List.length xs
/// says: no modules
///
/// > p.x
/// says: `p.1`
///
/// > let length = lambda l. 0
/// > xs.length
/// says: Try `length xs`
/// ```
fn method_or_module(site: &Site) -> Option<Idea> {
    let has_no_spaces = site.touches_previous(site.here) && site.touches_previous(site.back(1));
    if !site.expects(&Expected::Component) || !site.is_at(Name) || !has_no_spaces {
        return None;
    }
    let owner = site.back(2);
    let owner_text = site.text_at(owner);
    let member = site.text_here();
    let is_module = owner_text.starts_with(char::is_uppercase) || owner_text == "console";
    let what = if is_module { "modules or standard library" } else { "methods or fields" };
    let idea = Idea::fact(format!("λ+ has no {what}; {}", advice_for_member(site, member)));
    let is_method_call = !is_module && site.is_kind(site.here + 1, OpenParen);
    if is_method_call || !site.is_kind(owner, Name) || !(site.is_defined)(member) {
        return Some(idea);
    }
    let call = if is_module { member.into() } else { format!("{member} {owner_text}") };
    Some(idea.with_edit(site.replace(owner..site.here + 1, call)))
}

/// What to write in place of `x.member`.
fn advice_for_member(site: &Site, member: &str) -> String {
    match member {
        "head" | "tail" | "hd" | "tl" => TAKE_LIST_APART.into(),
        "log" | "printf" | "out" => "the value of each expression is printed".into(),
        _ if (site.is_defined)(member) => "a function comes before its arguments".into(),
        _ if member.len() == 1 => "the parts of a pair are `p.1` and `p.2`".into(),
        _ => format!(
            "`{member}` has to be a function that you define, and comes before its arguments"
        ),
    }
}

/// A component other than 1 or 2.
///
/// ```text
/// > p.3
/// says: two parts
/// ```
fn component_out_of_range(site: &Site) -> Option<Idea> {
    if !site.expects(&Expected::Component) || !site.is_at(Int) {
        return None;
    }
    Some(Idea::fact("`p.1` and `p.2` are the two parts of a pair"))
}

/// Three or more items with commas between them: a list, nested pairs, or a call's arguments.
///
/// ```text
/// > fun add with a, b, c = a + b + c
/// > add(1, 2, 3)
/// says: Try `add 1 2 3`
///
/// > (1, 2, 3)
/// says: `(a, (b, c))`
///
/// > let l = {3, 1, 4}
/// says: `a :: b :: c :: Nil`
///
/// > let l = 1, 2, Nil
/// says: `a :: b :: c :: Nil`
///
/// > fun rec sum with l = match l with Nil -> 0 | h :: t -> h + sum t end
/// > sum (1, 2, 3)
/// says: Try `sum (1 :: 2 :: 3 :: Nil)`
/// ```
fn more_than_two_components(site: &Site) -> Option<Idea> {
    if !site.is_lambda_plus() || !site.is_at(Comma) {
        return None;
    }
    let is_after_whole_pair = site.allows(CloseParen) || site.allows(CloseBrace);
    if !is_after_whole_pair && !is_at_first_of_several_commas(site) {
        return None;
    }
    let idea = Idea::fact(
        "a pair has two parts; a list is `a :: b :: c :: Nil`, \
         arguments are separated by spaces, and pairs nest, as in `(a, (b, c))`",
    );
    let Some(open) = site.opener_index() else { return Some(idea) };
    let Some(items) = site.bracket_items(open) else { return Some(idea) };
    let items: Vec<String> = items.into_iter().map(|item| site.as_argument(item)).collect();
    let mut readings = vec![format!("({} :: Nil)", items.join(" :: ")), nested_pairs(&items)?];
    let may_be_call = site.is_kind(site.previous(open), Name);
    if may_be_call {
        readings.push(items.join(" "));
    }
    let bracket = open..site.skip_group(open);
    let space = site.missing_space_before(open);
    let edits =
        readings.iter().map(|reading| site.replace(bracket.clone(), format!("{space}{reading}")));
    Some(idea.with_only_working_edit(edits))
}

/// Whether the comma here is the first in `a, b, c`, and has no likelier meaning.
fn is_at_first_of_several_commas(site: &Site) -> bool {
    let is_after_call = site
        .operand_before(site.here, StopAt::AnyOperator)
        .is_some_and(|left| left.len() > 1 && site.is_kind(left.start, Name));
    let has_other_meaning = is_after_call
        || site.allows(Then)
        || site.is_after_sequence(&[Let, Name])
        || site.is_at_thousands_separator();
    let has_next_comma = site
        .operand_from(site.here + 1, StopAt::Separator)
        .is_some_and(|next| site.is_kind(next.end, Comma));
    site.is_after_operand() && has_next_comma && !has_other_meaning
}

/// `(a, (b, c))` for the items `a`, `b` and `c`.
fn nested_pairs(items: &[String]) -> Option<String> {
    let (last, others) = items.split_last()?;
    let mut pair = last.clone();
    for item in others.iter().rev() {
        pair = format!("({item}, {pair})");
    }
    Some(pair)
}

/// A `let` that takes a pair apart.
///
/// ```text
/// > let (a, b) = (1, 2) in a
/// says: Try `let a = (1, 2).1 in let b = (1, 2).2 in a`
///
/// > let a, b = p in a
/// says: one at a time
/// ```
fn let_with_pair_pattern(site: &Site) -> Option<Idea> {
    let keyword = if site.is_at(Comma) {
        site.back(2)
    } else if site.is_at_sequence(&[OpenParen, Name, Comma]) {
        site.back(1)
    } else {
        return None;
    };
    if !site.is_lambda_plus() || !site.is_kind(keyword, Let) {
        return None;
    }
    let equal = site.find_next(keyword, &["="])?;
    let words = "names are bound one at a time; the parts of a pair are `p.1` and `p.2`";
    Some(Idea::fact(words).with_optional_edit(split_into_two_lets(site, keyword, equal)))
}

/// Rewrites `let a, b = p` as two definitions, if it has exactly two names.
fn split_into_two_lets(site: &Site, keyword: usize, equal: usize) -> Option<Edit> {
    let names: Vec<&str> = (keyword..equal)
        .filter(|&index| site.is_kind(index, Name))
        .map(|index| site.text_at(index))
        .collect();
    let [first, second] = names[..] else { return None };
    let end = site.expression_end(equal + 1);
    let pair = site.as_argument(equal + 1..end);
    let separator = if site.is_kind(end, In) { "in" } else { ";;" };
    let definitions = format!("let {first} = {pair}.1 {separator} let {second} = {pair}.2");
    Some(site.replace(keyword..end, definitions))
}
