//! The types to which programs are generated. They are plain trees, since they are always small.

use std::rc::Rc;

use crate::language::term::{Annotation, Span, TypeBuilder, TypeIndex, TypeNode, TypeOperator};

#[derive(Clone, PartialEq)]
pub enum Ty {
    Int,
    Bool,
    Unit,
    List(Rc<Ty>),
    Binary(TypeOperator, Rc<Ty>, Rc<Ty>),
}

impl Ty {
    pub fn list(element: &Ty) -> Ty {
        Ty::List(Rc::new(element.clone()))
    }

    pub fn function(parameter: &Ty, result: &Ty) -> Ty {
        Ty::binary(TypeOperator::Function, parameter, result)
    }

    pub fn product(first: &Ty, second: &Ty) -> Ty {
        Ty::binary(TypeOperator::Product, first, second)
    }

    pub fn sum(left: &Ty, right: &Ty) -> Ty {
        Ty::binary(TypeOperator::Sum, left, right)
    }

    fn binary(operator: TypeOperator, left: &Ty, right: &Ty) -> Ty {
        Ty::Binary(operator, Rc::new(left.clone()), Rc::new(right.clone()))
    }

    pub fn annotation(&self) -> Annotation {
        let mut builder = TypeBuilder::default();
        self.add_to(&mut builder);
        Annotation { ty: builder.finish(), span: Span::NOWHERE }
    }

    fn add_to(&self, builder: &mut TypeBuilder) -> TypeIndex {
        let node = match self {
            Ty::Int => TypeNode::Int,
            Ty::Bool => TypeNode::Bool,
            Ty::Unit => TypeNode::Unit,
            Ty::List(element) => TypeNode::List(element.add_to(builder)),
            Ty::Binary(operator, left, right) => {
                TypeNode::Binary(*operator, left.add_to(builder), right.add_to(builder))
            }
        };
        builder.push(node)
    }
}
