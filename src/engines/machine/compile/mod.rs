//! From terms to instructions. Each variable gets its place here, once, so that the machine never
//! looks a name up.
//!
//! Slots are handed out like a stack. A term that is not in tail position leaves its value in the
//! slot that was the first free one when it started.

mod branches;
mod calls;
mod emit;
mod functions;
mod operators;
mod ownership;
mod variables;

use std::rc::Rc;

use super::code::{Address, Bytecode, Mentioned, Position, Role, Segment, Slot, Variable};
use super::{Captured, Datum, Definitions};
use crate::language::limits::{Budget, Stop};
use crate::language::term::{Binder, Kind, Name, Scopes, Term};
use variables::{FramePlan, Local};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A phrase. Its last call is no tail call, so that an error can show it.
    Outermost,
    /// Code that stands in for a function's body.
    Inner,
}

/// A term to compile as a function of `variables`.
pub struct CompilationUnit<'a> {
    pub term: &'a Term,
    pub name: Option<&'a Name>,
    pub variables: &'a [Variable],
    pub definitions: Definitions<'a>,
    pub mode: Mode,
}

type Compiled<T = ()> = Result<T, Stop>;

struct Compiler<'a> {
    program: &'a mut Bytecode,
    budget: &'a Budget,
    definitions: Definitions<'a>,
    /// The definitions mentioned so far, which is all that this unit's closures need to keep.
    mentioned: Mentioned,
    /// What each function holds until that list is complete.
    nothing_mentioned: Rc<Mentioned>,
    locals: Scopes<Local>,
    /// The recursive function being compiled, if it is a constant.
    outermost: Option<Captured>,
    frame: FramePlan,
    /// The frames of the functions around the current one, outermost first.
    enclosing: Vec<FramePlan>,
    last_poll: Address,
    /// The latest address that a jump leads to.
    last_landing: Address,
}

/// Adds the unit's code to `program` and gives its entry.
pub fn compile(
    program: &mut Bytecode,
    unit: CompilationUnit,
    budget: &Budget,
) -> Compiled<Address> {
    let entry = program.code.len();
    let first_function = program.functions.len();
    let first_constant = program.constants.len();
    let mut compiler = Compiler {
        program,
        budget,
        definitions: unit.definitions,
        mentioned: Mentioned::default(),
        nothing_mentioned: Rc::default(),
        locals: Scopes::default(),
        outermost: None,
        frame: FramePlan::new(),
        enclosing: Vec::new(),
        last_poll: entry as Address,
        last_landing: entry as Address,
    };
    let outcome = compiler.unit(&unit);
    let mentioned = compiler.mentioned;
    if outcome.is_err() {
        program.code.truncate(entry);
        program.sites.truncate(entry);
        program.functions.truncate(first_function);
        program.constants.truncate(first_constant);
        program.code.shrink_to_fit();
        program.sites.shrink_to_fit();
    } else if program.functions.len() > first_function {
        program.segments.push(Segment {
            code: entry..program.code.len(),
            constants: first_constant..program.constants.len(),
            functions: first_function..program.functions.len(),
        });
        let definitions = Rc::new(mentioned);
        for function in &mut program.functions[first_function..] {
            function.definitions = definitions.clone();
        }
    }
    outcome.map(|()| entry as Address)
}

impl Compiler<'_> {
    fn unit(&mut self, unit: &CompilationUnit) -> Compiled {
        for variable in unit.variables {
            let slot = self.allocate();
            self.bind(&variable.name, slot, variable.role, None);
        }
        if unit.mode == Mode::Inner {
            return self.whole_body(unit.term);
        }
        let (result, _) = self.push_named(unit.term, unit.name)?;
        self.finish(result, Position::Tail);
        self.end_body(0);
        Ok(())
    }

    fn term(&mut self, term: &Term, position: Position) -> Compiled {
        self.budget.descend(|| {
            self.make_room()?;
            match self.shared_value(term) {
                Some(value) => self.constant(value, position),
                None => self.construct(term, position)?,
            }
            Ok(())
        })
    }

    fn shared_value(&self, term: &Term) -> Option<Datum> {
        if self.program.shared.is_empty() {
            return None;
        }
        let value = self.program.shared.get(&term.key()?)?;
        let is_shadowed = term.free_variables().iter().any(|name| self.locals.get(name).is_some());
        if is_shadowed { None } else { Some(value.clone()) }
    }

    /// Evaluates `term` into the first free slot, which then stays taken.
    fn push(&mut self, term: &Term) -> Compiled<Slot> {
        let slot = self.frame.free;
        self.term(term, Position::Inner)?;
        Ok(slot)
    }

    /// A slot that holds the value of `term`: a variable's own, if it has one.
    fn operand(&mut self, term: &Term) -> Compiled<Slot> {
        match self.slot_of(term) {
            Some(slot) => Ok(slot),
            None => self.push(term),
        }
    }

    fn construct(&mut self, term: &Term, position: Position) -> Compiled {
        match term.kind() {
            Kind::Int(integer) => self.constant(integer.clone().into(), position),
            Kind::Bool(truth) => self.constant((*truth).into(), position),
            Kind::Unit => self.constant(Datum::Unit, position),
            Kind::Nil(_) => self.constant(Datum::Nil, position),
            Kind::Var(name) => self.variable(term, name, position),
            Kind::Annotated(inner, _) => self.term(inner, position)?,
            Kind::Lambda(..) | Kind::Fix(..) => self.function_value(term, position)?,
            Kind::Build(constructor, ..) if constructor.is_lazy() => {
                self.function_value(term, position)?;
            }
            kind if kind.as_fixed_point().is_some() => self.function_value(term, position)?,
            Kind::App(half, _) if term.as_letrec().is_some() => {
                self.self_application(term, half, position)?;
            }
            Kind::Let(..) => self.let_chain(term, position)?,
            Kind::App(..) if self.as_let(term).is_some() => self.let_chain(term, position)?,
            Kind::App(..) => self.application(term, position)?,
            Kind::Unary(op, operand) => self.unary(term, *op, operand, position)?,
            Kind::Binary(op, left, right) => self.binary(term, *op, [left, right], position)?,
            Kind::Build(constructor, first, second) => {
                self.build(*constructor, [first, second], position)?;
            }
            Kind::If(..) | Kind::MatchList { .. } | Kind::MatchSum { .. } | Kind::Case(..) => {
                self.branch(term, position)?;
            }
        }
        Ok(())
    }

    /// The parts of a `let`, or of a lambda that is applied on the spot and so needs no closure.
    fn as_let<'t>(&self, term: &'t Term) -> Option<(&'t Binder, &'t Term, &'t Term)> {
        match term.kind() {
            Kind::Let(binder, value, body) => Some((binder, value, body)),
            _ if term.as_letrec().is_some() => None,
            kind => kind.as_applied_lambda(),
        }
    }

    #[inline(never)]
    fn let_chain(&mut self, mut term: &Term, position: Position) -> Compiled {
        let result = self.frame.free;
        let scope = self.locals.len();
        while let Some((binder, value, body)) = self.as_let(term) {
            let is_named = matches!(term.kind(), Kind::Let(..)) || binder.is_from_let();
            let name = if is_named { Some(binder.name()) } else { None };
            let (slot, function) = self.push_named(value, name)?;
            self.bind(binder.name(), slot, Role::Value, function);
            term = body;
        }
        self.body(term, result, position)?;
        self.locals.truncate(scope);
        Ok(())
    }

    /// Compiles the last part of a construct whose value belongs in `result`.
    fn body(&mut self, term: &Term, result: Slot, position: Position) -> Compiled {
        let from = self.frame.free;
        self.term(term, position)?;
        self.settle(from, result, position);
        Ok(())
    }
}
