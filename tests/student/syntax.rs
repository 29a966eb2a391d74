//! A parser as strict as the course's: it refuses what one of their editions rejects or misreads.

use std::rc::Rc;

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
    let spaced = ["(", ")", "[", "]", ",", ".1", ".2"].iter().fold(
        text.replace(". ", " . ").replace(": ", " : ").replace(": :", "::"),
        |text, symbol| text.replace(symbol, &format!(" {symbol} ")),
    );
    let mut parser = Parser(spaced.split_whitespace().rev().map(String::from).collect());
    let program = parser.expression();
    assert!(parser.0.is_empty(), "syntax error at {:?}", parser.0.last());
    program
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
        assert!(self.takes(token), "syntax error: expected {token}, found {}", self.peek());
        self
    }

    fn name(&mut self) -> String {
        assert!(
            self.peek().chars().all(|c| c.is_ascii_alphanumeric()),
            "syntax error at {}",
            self.peek()
        );
        self.0.pop().expect("syntax error at the end")
    }

    fn annotation(&mut self) -> Option<Type> {
        self.takes(":").then(|| self.ty())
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
            Node::Let(self.name(), self.after("=").expression(), self.after("in").expression())
        } else if self.takes("if") {
            Node::If(
                self.expression(),
                self.after("then").expression(),
                self.after("else").expression(),
            )
        } else if let Some(tag) = ["$1", "$2"].into_iter().find(|own| self.takes(own)) {
            Node::Inject(tag == "$1", self.atom())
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
        let mut atom = if self.takes("(") { self.enclosed() } else { self.word() };
        while let Some(part) = [".1", ".2"].into_iter().find(|own| self.takes(own)) {
            atom = Rc::new(Node::Project(part == ".1", atom));
        }
        atom
    }

    fn enclosed(&mut self) -> Expr {
        let first = self.expression();
        let whole = match self.annotation() {
            Some(ty) => Rc::new(Node::Annotated(first, ty)),
            None if self.takes(",") => Rc::new(Node::Pair(first, self.expression())),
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
            "lambda" | "fix" | "let" | "if" | "match" | "fun" => panic!("syntax error at {word}"),
            _ => word.parse().map_or(Node::Var(word), Node::Int),
        })
    }
}
