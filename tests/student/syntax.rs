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
    Match(Expr, Expr, [String; 2], Expr),
    Pair(Expr, Expr),
    Project(bool, Expr),
    Inject(bool, Expr),
    Case(Expr, [(String, Expr); 2]),
    Annotated(Expr, Type),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Var(usize),
    /// `Int`, `Bool`, `List`, `->`, `*` or `+`, with its arguments.
    Named(&'static str, Vec<Type>),
}

pub fn parse(text: &str) -> Expr {
    let foreign: &[&str] = match has_habit("older") {
        _ if has_habit("functions-only") => &["<", ">", "::", "true", "Nil", ",", "$", ":"],
        true => &[" : ", "$", ".1", ".2"],
        false => &["{", "@"],
    };
    if foreign.iter().any(|symbol| text.contains(symbol)) {
        syntax_error();
    }
    let spaced = ["{", "}", "(", ")", "[", "]", ",", ".1", ".2"].iter().fold(
        text.replace(". ", " . ").replace(": ", " : ").replace(": :", "::"),
        |text, symbol| text.replace(symbol, &format!(" {symbol} ")),
    );
    let mut parser = Parser(spaced.split_whitespace().rev().map(String::from).collect());
    let program = parser.expression();
    if parser.0.is_empty() { program } else { syntax_error() }
}

/// The tokens that are left, last first.
struct Parser(Vec<String>);

impl Parser {
    fn peek(&self) -> &str {
        self.0.last().map_or("", String::as_str)
    }

    fn takes(&mut self, token: &str) -> bool {
        self.0.pop_if(|own| own == token).is_some()
    }

    fn after(&mut self, token: &str) -> &mut Parser {
        if self.takes(token) { self } else { syntax_error() }
    }

    fn name(&mut self) -> String {
        self.0
            .pop_if(|word| word.chars().all(|c| c.is_ascii_alphanumeric()))
            .unwrap_or_else(|| syntax_error())
    }

    fn annotation(&mut self) -> Option<Type> {
        (self.takes(":") || self.takes("@")).then(|| self.ty())
    }

    /// Two operators need parentheses between them.
    fn ty(&mut self) -> Type {
        let left = self.type_atom();
        let operator = ["->", "*", "+"].into_iter().find(|own| self.takes(own));
        operator
            .map_or(left.clone(), |operator| Type::Named(operator, vec![left, self.type_atom()]))
    }

    fn type_atom(&mut self) -> Type {
        if let Some(name) = ["Int", "Bool"].into_iter().find(|own| self.takes(own)) {
            return Type::Named(name, vec![]);
        }
        let is_list = self.takes("List");
        let inner = self.after(if is_list { "[" } else { "(" }).ty();
        self.after(if is_list { "]" } else { ")" });
        if is_list { Type::Named("List", vec![inner]) } else { inner }
    }

    fn expression(&mut self) -> Expr {
        Rc::new(if self.takes("lambda") {
            Node::Lambda(self.name(), self.annotation(), self.after(".").expression())
        } else if self.takes("fix") {
            Node::Fix(self.name(), self.annotation(), self.after("is").expression())
        } else if self.takes("let") {
            let (name, ty, value) = (self.name(), self.annotation(), self.after("=").expression());
            Node::Let(
                name,
                ty.map_or(value.clone(), |ty| Rc::new(Node::Annotated(value, ty))),
                self.after("in").expression(),
            )
        } else if self.takes("if") {
            Node::If(
                self.expression(),
                self.after("then").expression(),
                self.after("else").expression(),
            )
        } else if let Some(tag) = ["$1", "$2"].into_iter().find(|own| self.takes(own)) {
            Node::Inject(tag == "$1", self.atom())
        } else if let Some(word) =
            ["fst", "snd"].into_iter().find(|own| has_habit("older") && self.takes(own))
        {
            Node::Project(word == "fst", self.atom())
        } else if self.takes("match") {
            self.arms()
        } else {
            return self.operators(0);
        })
    }

    fn arms(&mut self) -> Node {
        let subject = self.expression();
        let node = if self.after("with").takes("Nil") {
            let on_nil = self.after("->").expression();
            Node::Match(
                subject,
                on_nil,
                [self.after("|").name(), self.after("::").name()],
                self.after("->").expression(),
            )
        } else {
            let left = (self.after("$1").name(), self.after("->").expression());
            Node::Case(
                subject,
                [left, (self.after("|").after("$2").name(), self.after("->").expression())],
            )
        };
        self.after("end");
        node
    }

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
        while let Some(part) = [".1", ".2"].into_iter().find(|own| self.takes(own)) {
            atom = Rc::new(Node::Project(part == ".1", atom));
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
            "Nil" => Node::Nil(self.takes("[").then(|| (self.ty(), self.after("]")).0)),
            "lambda" | "fix" | "let" | "if" | "match" | "fun" => syntax_error(),
            _ => word.parse().map_or(Node::Var(word), Node::Int),
        })
    }
}
