//! From types under construction to finished ones, with variables named in order of appearance.

use rustc_hash::FxHashMap;

use super::Typing;
use super::infer::{Premise, Record};
use super::unify::Arena;
use crate::language::limits::Stop;
use crate::language::syntax::Assumption;
use crate::language::term::{Name, Type, TypeBuilder, TypeIndex, TypeNode};

/// Types exported by one exporter agree on their variables' names.
pub struct Exporter<'a> {
    arena: &'a Arena<'a>,
    names: FxHashMap<TypeIndex, Name>,
    /// The names that were given, which no other variable may take.
    reserved: Vec<Name>,
    named: usize,
}

/// `'a` to `'z`, then `'a1` and so on.
pub(super) fn variable_name(index: usize) -> Name {
    let letter = char::from(b'a' + (index % 26) as u8);
    Name::new(&if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) })
}

impl<'a> Exporter<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Exporter { arena, names: FxHashMap::default(), reserved: Vec::new(), named: 0 }
    }

    /// Lets these variables keep their names.
    pub fn keeping(mut self, variables: &FxHashMap<Name, TypeIndex>) -> Self {
        self.reserved = variables.keys().cloned().collect();
        // Of two that have become one, the first name in the alphabet stays.
        self.reserved.sort_by(|a, b| b.as_str().cmp(a.as_str()));
        self.names = self
            .reserved
            .iter()
            .map(|name| (self.arena.find(variables[name]), name.clone()))
            .collect();
        self
    }

    pub fn export(&mut self, ty: TypeIndex) -> Result<Type, Stop> {
        let mut builder = TypeBuilder::default();
        self.part(ty, &mut builder, &mut FxHashMap::default())?;
        Ok(builder.finish())
    }

    fn part(
        &mut self,
        ty: TypeIndex,
        builder: &mut TypeBuilder,
        done: &mut FxHashMap<TypeIndex, TypeIndex>,
    ) -> Result<(), Stop> {
        let arena = self.arena;
        let ty = arena.find(ty);
        if done.contains_key(&ty) {
            return Ok(());
        }
        let node = match arena.node(ty) {
            None => TypeNode::Var(self.name(ty)),
            Some(node) => {
                for child in node.children() {
                    arena.budget.descend(|| self.part(child, builder, done))?;
                }
                node.map(|child| done[&arena.find(child)])
            }
        };
        done.insert(ty, builder.push(node));
        Ok(())
    }

    fn name(&mut self, unknown: TypeIndex) -> Name {
        let unused = || loop {
            self.named += 1;
            let name = variable_name(self.named - 1);
            if !self.reserved.contains(&name) {
                break name;
            }
        };
        self.names.entry(unknown).or_insert_with(unused).clone()
    }

    pub fn derivation(&mut self, record: Record) -> Result<Typing, Stop> {
        record.try_map(|premises, ty| {
            // The conclusion's type first, so that it reads as `:type` prints it.
            let ty = ty.map(|ty| self.export(ty)).transpose()?;
            let context = premises
                .into_iter()
                .map(|premise| self.assumption(premise))
                .collect::<Result<_, _>>()?;
            Ok((context, ty))
        })
    }

    fn assumption(&mut self, premise: Premise) -> Result<Assumption, Stop> {
        Ok(match premise {
            Premise::Local(name, local) => {
                let ty = self.export(local.ty)?;
                Assumption {
                    name,
                    quantified: local.general.iter().map(|&unknown| self.name(unknown)).collect(),
                    ty,
                }
            }
            Premise::Defined(assumption) => assumption,
        })
    }
}
