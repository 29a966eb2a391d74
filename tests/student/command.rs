//! An interpreter such as a student hands in, for the tests of `compare`. It has the habits of the
//! course's editions, to be switched on. Usage: `student [-typed] [-habit NAME] [-bug NAME] FILE`.

mod eval;
mod syntax;
mod types;

use std::sync::LazyLock;

use syntax::{Expr, Node};

static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| std::env::args().collect());

fn has_bug(name: &str) -> bool {
    ARGUMENTS.windows(2).any(|pair| pair == ["-bug", name])
}

fn has_habit(name: &str) -> bool {
    ARGUMENTS.windows(2).any(|pair| pair == ["-habit", name])
}

fn raise(exception: &str) -> ! {
    eprintln!("Fatal error: exception {exception}{}", "\nCalled from Eval.eval".repeat(12));
    std::process::exit(2)
}

fn todo() -> ! {
    raise("Failure(\"TODO\")")
}

/// Ends as the course's interpreters do after an error that they catch.
fn complain(message: &str) -> ! {
    eprintln!("{message}");
    std::process::exit(0)
}

fn syntax_error() -> ! {
    if has_habit("older") {
        complain("Syntax error: 1.0-1.1")
    } else {
        raise("Parser.ParseError(1)")
    }
}

fn value(program: &Expr) -> String {
    match eval::eval(program).as_deref() {
        _ if has_habit("eval-placeholder") => "-1000".into(),
        _ if has_habit("eval-todo") => todo(),
        Ok(Node::Int(n)) => n.to_string(),
        Ok(Node::Bool(truth)) => truth.to_string(),
        Ok(Node::Var(name)) => name.clone(),
        Ok(other) => format!("(Ast.{other:#?})").replace('\n', "\n "),
        Err(eval::Stuck) if has_habit("raises-stuck") => raise("Eval.Stuck(\"no rule\")"),
        Err(eval::Stuck) => {
            println!("runtime error: no rule applies to\n  1");
            std::process::exit(0)
        }
    }
}

fn main() {
    let is_typed = ARGUMENTS.iter().any(|own| own == "-typed");
    if is_typed && has_habit("untyped") {
        raise("Arg.Bad(\"unknown option '-typed'\")");
    }
    let text =
        std::fs::read_to_string(&ARGUMENTS[ARGUMENTS.len() - 1]).expect("the file can be read");
    let program = syntax::parse(&text);
    println!("Parsed: {}", text.trim().replace(" in ", " in\n  "));
    let early = has_habit("evaluates-first").then(|| value(&program));
    if is_typed || has_habit("infers") {
        let is_checker = is_typed && (has_habit("checks") || has_habit("infers"));
        let mut inference = types::Inference { is_checker, ..types::Inference::default() };
        let ty =
            inference.infer(&program, &[]).unwrap_or_else(|_| complain("Type error: cannot unify"));
        let mark = match (is_checker, has_habit("older")) {
            (true, _) => "<-- type:",
            (false, true) => "<-- inferred type:",
            (false, false) => "inferred type ==>",
        };
        println!("{mark} {}", inference.show(&ty));
    }
    println!("{}", early.unwrap_or_else(|| value(&program)));
    if has_habit("chatters") && text.contains("fix") {
        println!("unrolled it!");
    }
}
