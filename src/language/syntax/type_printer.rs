//! Types to text, with the fewest parentheses.

use super::{Language, Parentheses};
use crate::language::term::{Type, TypeIndex, TypeNode, TypeOperator};

enum Piece {
    Text(&'static str),
    Type(TypeIndex),
}

/// Appends `ty` to `out`, and stops early once `out` is longer than `max_bytes`.
pub fn print_type(ty: &Type, language: Language, max_bytes: usize, out: &mut String) {
    print_type_with(ty, language, Parentheses::Fewest, max_bytes, out);
}

pub(super) fn print_type_with(
    ty: &Type,
    language: Language,
    parentheses: Parentheses,
    max_bytes: usize,
    out: &mut String,
) {
    let nodes = ty.nodes();
    let mut pending = vec![Piece::Type(ty.root())];
    while let Some(piece) = pending.pop().filter(|_| out.len() <= max_bytes) {
        let index = match piece {
            Piece::Type(index) => index,
            Piece::Text(text) => {
                out.push_str(text);
                continue;
            }
        };
        match nodes[index] {
            TypeNode::Int => out.push_str("Int"),
            TypeNode::Bool => out.push_str("Bool"),
            TypeNode::Unit => out.push_str(if language == Language::Typed { "Unit" } else { "()" }),
            TypeNode::Empty => out.push('!'),
            TypeNode::Var(ref name) => out.push_str(name.as_str()),
            TypeNode::List(element) => {
                pending.extend([Piece::Text("]"), Piece::Type(element), Piece::Text("List[")]);
            }
            TypeNode::Binary(operator, left, right) => {
                let groups_right = operator == TypeOperator::Function;
                let operand = |pending: &mut Vec<Piece>, child: TypeIndex, may_repeat: bool| {
                    let needs_parentheses = matches!(nodes[child], TypeNode::Binary(inner, ..)
                        if parentheses == Parentheses::Cautious || inner < operator || (inner == operator && !may_repeat));
                    pending.extend(needs_parentheses.then_some(Piece::Text(")")));
                    pending.push(Piece::Type(child));
                    pending.extend(needs_parentheses.then_some(Piece::Text("(")));
                };
                operand(&mut pending, right, groups_right);
                pending.push(Piece::Text(match operator {
                    TypeOperator::Function => " -> ",
                    TypeOperator::Sum => " + ",
                    TypeOperator::Product => " * ",
                }));
                operand(&mut pending, left, !groups_right);
            }
        }
    }
}
