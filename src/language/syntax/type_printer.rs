//! Types to text, with the fewest parentheses.

use super::{Language, Parentheses};
use crate::language::term::{Type, TypeIndex, TypeNode, TypeOperator};

enum TypePiece {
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
    let mut pending = vec![TypePiece::Type(ty.root())];
    while out.len() <= max_bytes
        && let Some(piece) = pending.pop()
    {
        let index = match piece {
            TypePiece::Type(index) => index,
            TypePiece::Text(text) => {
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
                pending.extend([
                    TypePiece::Text("]"),
                    TypePiece::Type(element),
                    TypePiece::Text("List["),
                ]);
            }
            TypeNode::Binary(operator, left, right) => {
                let groups_right = operator == TypeOperator::Function;
                let operand = |pending: &mut Vec<TypePiece>, child: TypeIndex, may_repeat: bool| {
                    let needs_parentheses = match nodes[child] {
                        TypeNode::Binary(inner, ..) => {
                            parentheses == Parentheses::Cautious
                                || inner < operator
                                || (inner == operator && !may_repeat)
                        }
                        _ => false,
                    };
                    if needs_parentheses {
                        pending.extend([
                            TypePiece::Text(")"),
                            TypePiece::Type(child),
                            TypePiece::Text("("),
                        ]);
                    } else {
                        pending.push(TypePiece::Type(child));
                    }
                };
                operand(&mut pending, right, groups_right);
                pending.push(TypePiece::Text(match operator {
                    TypeOperator::Function => " -> ",
                    TypeOperator::Sum => " + ",
                    TypeOperator::Product => " * ",
                }));
                operand(&mut pending, left, !groups_right);
            }
        }
    }
}
