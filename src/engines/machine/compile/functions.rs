//! The constructs that make a closure: `lambda`, `fix`, and lazy pairs and cons cells.

use std::mem;
use std::rc::Rc;

use super::ownership::settle_ownership;
use super::variables::FramePlan;
use super::{Compiled, Compiler, Position};
use crate::engines::machine::code::{
    Function, FunctionId, Instruction, MAX_ARITY, Role, Shape, Slot, Source,
};
use crate::engines::machine::value::FlatClosure;
use crate::engines::machine::values::Values;
use crate::engines::machine::{Captured, Datum};
use crate::language::term::{Binder, Constructor, Kind, Name, Term};

/// A function's term, taken apart.
struct Outline<'t> {
    /// The name that a `fix` gives it.
    own_name: Option<&'t Binder>,
    parameters: Vec<&'t Binder>,
    body: &'t Term,
}

impl<'t> Outline<'t> {
    fn of(term: &'t Term) -> Self {
        let fixed_point = term.kind().as_fixed_point();
        let mut body = fixed_point.map_or(term, |(_, body)| body);
        let mut parameters = Vec::new();
        while let Kind::Lambda(parameter, inner) = body.kind()
            && parameters.len() < MAX_ARITY.into()
        {
            parameters.push(parameter);
            body = inner;
        }
        Outline { own_name: fixed_point.map(|(name, _)| name), parameters, body }
    }
}

impl Compiler<'_> {
    /// Like `push`, for a term that is being given `name`. Says which function it is, if it is one.
    pub(super) fn push_named(
        &mut self,
        term: &Term,
        name: Option<&Name>,
    ) -> Compiled<(Slot, Option<FunctionId>)> {
        let slot = self.frame.free;
        if !term.is_function() || self.shared_value(term).is_some() {
            let first_function = self.program.functions.len();
            self.push(term)?;
            if let Some((_, function)) = term.as_letrec() {
                for made in &mut self.program.functions[first_function..] {
                    if made.term.id() == function.id() {
                        made.name = name.cloned();
                    }
                }
            }
            return Ok((slot, None));
        }

        let function = self.budget.descend(|| self.closure(term, name))?;

        Ok((slot, Some(function)))
    }

    #[inline(never)]
    pub(super) fn function_value(&mut self, term: &Term, position: Position) -> Compiled {
        let slot = self.frame.free;
        self.closure(term, None)?;
        if term.kind().as_fixed_point().is_some() && !term.is_function() {
            self.force_fix(term, slot, position);
        }
        self.finish(slot, position);
        Ok(())
    }

    /// Makes a closure for `term` in the first free slot. Its code lies in line and is jumped over.
    fn closure(&mut self, term: &Term, name: Option<&Name>) -> Compiled<FunctionId> {
        let outline = Outline::of(term);
        let to = self.allocate();
        let id = self.program.functions.len() as FunctionId;
        let close = self.emit_allocating(Instruction::Close { to, function: id, next: 0 });
        let shape = match term.kind() {
            Kind::Build(constructor, ..) => {
                Shape::Lazy { is_list: *constructor == Constructor::LazyCons, second_entry: 0 }
            }
            _ if outline.parameters.is_empty() => Shape::Lazy { is_list: false, second_entry: 0 },
            _ => Shape::Closure { arity: outline.parameters.len() as u8 },
        };
        self.program.functions.push(Function {
            term: term.clone(),
            name: name.or(outline.own_name.map(Binder::name)).or(term.label()).cloned(),
            shape,
            entry: self.here(),
            captures: Vec::new(),
            sources: Vec::new(),
            outermost: self.outermost.clone(),
            definitions: self.nothing_mentioned.clone(),
            reads_closure: true,
        });
        let is_outermost = self.enclosing.is_empty() && self.locals.len() == 0;
        if is_outermost
            && let Some(own_name) = outline.own_name
            && let Shape::Closure { arity } = shape
        {
            self.make_constant(own_name.name(), id, arity);
        }

        self.enclosing.push(mem::replace(&mut self.frame, FramePlan::new()));
        let scope = self.locals.len();
        if let Kind::Build(_, first, second) = term.kind() {
            self.lazy_parts(id, [first, second])?;
        } else {
            self.function_body(id, term, &outline)?;
        }
        self.locals.truncate(scope);
        let frame = self.leave_function();
        if is_outermost {
            self.outermost = None;
        }

        let function = &mut self.program.functions[id as usize];
        function.captures = frame.captures;
        function.sources = frame.capture_places.into_iter().map(Source::from).collect();
        function.reads_closure = frame.reads_closure;
        self.complete_own_calls(id, frame.own_calls);
        self.land(close);
        Ok(id)
    }

    /// A recursive function with no variable around it captures nothing. So its name is a constant,
    /// which neither its calls nor the closures inside it have to pass on.
    fn make_constant(&mut self, name: &Name, function: FunctionId, arity: u8) {
        let closure = FlatClosure {
            function: function.into(),
            entry: self.here().into(),
            arity,
            given: 0,
            values: Values::default(),
        };
        self.outermost =
            Some(Captured::new(name, Role::Recursive, Datum::Closure(Rc::new(closure))));
        self.program.functions[function as usize].reads_closure = false;
    }

    /// Compiles all that a frame runs. The slots that are taken so far hold its arguments.
    pub(super) fn whole_body(&mut self, term: &Term) -> Compiled {
        let parameters = self.frame.free - 1;
        self.term(term, Position::Tail)?;
        self.end_body(parameters);
        Ok(())
    }

    pub(super) fn end_body(&mut self, parameters: Slot) {
        let body = mem::take(&mut self.frame.body);
        settle_ownership(self.program, &body, parameters as usize);
    }

    fn function_body(&mut self, id: FunctionId, term: &Term, outline: &Outline) -> Compiled {
        if let Some(name) = outline.own_name {
            if outline.parameters.is_empty() {
                self.bind(name.name(), 0, Role::Suspended, None);
            } else {
                self.bind(name.name(), 0, Role::Recursive, Some(id));
            }
        }
        for parameter in &outline.parameters {
            let slot = self.allocate();
            self.bind(parameter.name(), slot, Role::Value, None);
        }
        if outline.own_name.is_none() {
            self.open_closure(term);
        }
        self.whole_body(outline.body)
    }

    fn lazy_parts(&mut self, id: FunctionId, [first, second]: [&Term; 2]) -> Compiled {
        self.whole_body(first)?;
        (self.frame.free, self.frame.used) = (1, 1);
        let here = self.here();
        if let Shape::Lazy { second_entry, .. } = &mut self.program.functions[id as usize].shape {
            *second_entry = here;
        }
        self.whole_body(second)
    }
}
