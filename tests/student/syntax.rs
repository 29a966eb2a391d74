//! A parser as strict as the course's: it refuses what one of their editions rejects or misreads.

use std::rc::Rc;

use crate::{has_habit, syntax_error};

pub type Expr = Rc<Node>;

#[derive(Debug)]
pub enum Node {
    Int(i64),
    Bool(bool),
    Var(String),
    Op(char, Expr, Expr),
    If(Expr, Expr, Expr),
    Lambda(String, Option<Type>, Expr),
    App(Expr, Expr),
    Let(String, Expr, Expr),
    Fix(String, Option<Type>, Expr),
    Nil(Option<Type>),
    Cons(Expr, Expr),
    /// `match e1 with Nil -> e2 | x :: y -> e3 end`
    Match(Expr, Expr, [String; 2], Expr),
    Pair(Expr, Expr),
    Project(Side, Expr),
    Inject(Side, Expr),
    /// `match e with $1 x -> e1 | $2 y -> e2 end`
    Case(Expr, [Arm; 2]),
    /// `match e with end`
    Absurd(Expr),
    Annotated(Expr, Type),
}

#[derive(Clone, Copy, Debug)]
pub enum Side {
    First,
    Second,
}

impl Side {
    pub fn pick<T>(self, first: T, second: T) -> T {
        match self {
            Side::First => first,
            Side::Second => second,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub name: String,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Var(usize),
    /// `Int`, `Bool`, `List`, `->`, `*` or `+`, with its arguments.
    Named(&'static str, Vec<Type>),
}

pub fn parse(text: &str) -> Expr {
    if unknown_symbols().iter().any(|symbol| text.contains(symbol)) {
        syntax_error();
    }
    let mut spaced = text.replace(". ", " . ").replace(": ", " : ").replace(": :", "::");
    for symbol in ["{", "}", "(", ")", "[", "]", ",", ".1", ".2"] {
        spaced = spaced.replace(symbol, &format!(" {symbol} "));
    }
    let mut parser = Parser { tokens: spaced.split_whitespace().rev().map(String::from).collect() };
    let program = parser.expression();
    if parser.tokens.is_empty() { program } else { syntax_error() }
}

/// What the lexer of this edition refuses.
fn unknown_symbols() -> &'static [&'static str] {
    if has_habit("functions-only") {
        &["<", ">", "::", "true", "Nil", ",", "$", ":"]
    } else if has_habit("older") {
        &[" : ", "$", ".1", ".2"]
    } else {
        &["{", "@"]
    }
}

struct Parser {
    /// The tokens that are left, last first.
    tokens: Vec<String>,
}

impl Parser {
    fn peek(&self) -> &str {
        self.tokens.last().map_or("", String::as_str)
    }

    /// Consumes `token` if it is next.
    fn takes(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    /// Consumes one of two tokens, and says which.
    fn takes_side(&mut self, first: &str, second: &str) -> Option<Side> {
        if self.takes(first) {
            Some(Side::First)
        } else if self.takes(second) {
            Some(Side::Second)
        } else {
            None
        }
    }

    /// Consumes `token`, which must be next.
    fn after(&mut self, token: &str) -> &mut Parser {
        if self.takes(token) { self } else { syntax_error() }
    }

    fn name(&mut self) -> String {
        self.tokens
            .pop_if(|word| word.chars().all(|c| c.is_ascii_alphanumeric()))
            .unwrap_or_else(|| syntax_error())
    }

    fn annotation(&mut self) -> Option<Type> {
        if self.takes(":") || self.takes("@") { Some(self.ty()) } else { None }
    }

    /// Two operators need parentheses between them.
    fn ty(&mut self) -> Type {
        let left = self.type_atom();
        for operator in ["->", "*", "+"] {
            if self.takes(operator) {
                return Type::Named(operator, vec![left, self.type_atom()]);
            }
        }
        left
    }

    fn type_atom(&mut self) -> Type {
        for name in ["Int", "Bool"] {
            if self.takes(name) {
                return Type::Named(name, vec![]);
            }
        }
        if self.takes("List") {
            return Type::Named("List", vec![self.type_between("[", "]")]);
        }
        self.type_between("(", ")")
    }

    fn type_between(&mut self, opener: &str, closer: &str) -> Type {
        let ty = self.after(opener).ty();
        self.after(closer);
        ty
    }

    fn expression(&mut self) -> Expr {
        Rc::new(if self.takes("lambda") {
            Node::Lambda(self.name(), self.annotation(), self.after(".").expression())
        } else if self.takes("fix") {
            Node::Fix(self.name(), self.annotation(), self.after("is").expression())
        } else if self.takes("let") {
            let name = self.name();
            let annotation = self.annotation();
            let mut value = self.after("=").expression();
            if let Some(ty) = annotation {
                value = Rc::new(Node::Annotated(value, ty));
            }
            Node::Let(name, value, self.after("in").expression())
        } else if self.takes("if") {
            Node::If(
                self.expression(),
                self.after("then").expression(),
                self.after("else").expression(),
            )
        } else if let Some(side) = self.takes_side("$1", "$2") {
            Node::Inject(side, self.atom())
        } else if has_habit("older")
            && let Some(side) = self.takes_side("fst", "snd")
        {
            Node::Project(side, self.atom())
        } else if self.takes("match") {
            self.rest_of_match()
        } else {
            return self.operators(0);
        })
    }

    fn rest_of_match(&mut self) -> Node {
        let matched = self.expression();
        let node = if self.after("with").takes("Nil") {
            let on_nil = self.after("->").expression();
            let pattern = [self.after("|").name(), self.after("::").name()];
            Node::Match(matched, on_nil, pattern, self.after("->").expression())
        } else if has_habit("void") && self.peek() == "end" {
            Node::Absurd(matched)
        } else {
            Node::Case(matched, [self.arm("$1"), self.after("|").arm("$2")])
        };
        self.after("end");
        node
    }

    fn arm(&mut self, tag: &str) -> Arm {
        Arm { name: self.after(tag).name(), body: self.after("->").expression() }
    }

    /// The operators of `level` and tighter ones. Level 0 is the loosest.
    fn operators(&mut self, level: usize) -> Expr {
        let Some(symbols) = ["=<>", "+-", "*"].get(level) else { return self.cons() };
        let mut left = self.operators(level + 1);
        while let Some(op) = symbols.chars().find(|op| self.takes(&op.to_string())) {
            left = Rc::new(Node::Op(op, left, self.operators(level + 1)));
        }
        left
    }

    fn cons(&mut self) -> Expr {
        let mut head = self.atom();
        let ends = |token: &str| ["in", "then", "else", "with", "end"].contains(&token);
        while self.peek().starts_with(|c: char| c.is_alphanumeric() || c == '(')
            && !ends(self.peek())
        {
            head = Rc::new(Node::App(head, self.atom()));
        }
        if self.takes("::") { Rc::new(Node::Cons(head, self.cons())) } else { head }
    }

    fn atom(&mut self) -> Expr {
        let mut atom = if self.takes("{") {
            let pair = Node::Pair(self.expression(), self.after(",").expression());
            self.after("}");
            Rc::new(pair)
        } else if self.takes("(") {
            self.enclosed()
        } else {
            self.word()
        };
        while let Some(side) = self.takes_side(".1", ".2") {
            atom = Rc::new(Node::Project(side, atom));
        }
        atom
    }

    fn enclosed(&mut self) -> Expr {
        let first = self.expression();
        let whole = match self.annotation() {
            Some(ty) => Rc::new(Node::Annotated(first, ty)),
            None if !has_habit("older") && self.takes(",") => {
                Rc::new(Node::Pair(first, self.expression()))
            }
            None => first,
        };
        self.after(")");
        whole
    }

    fn word(&mut self) -> Expr {
        let word = self.name();
        Rc::new(match word.as_str() {
            "true" | "false" => Node::Bool(word == "true"),
            "Nil" if self.peek() == "[" => Node::Nil(Some(self.type_between("[", "]"))),
            "Nil" => Node::Nil(None),
            "lambda" | "fix" | "let" | "if" | "match" | "fun" => syntax_error(),
            _ => word.parse().map_or(Node::Var(word), Node::Int),
        })
    }
}
