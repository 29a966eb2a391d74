//! An interpreter such as a student hands in, for the tests of `compare`.
//!
//! Usage: `student [-typed] [-poly] [-habit NAME]… [-bug NAME]… FILE`. A *habit* is something in which the
//! course's editions or its students differ, and which `compare` must accept. A *bug* is a mistake
//! that it must find.

mod eval;
mod subst;
mod syntax;
mod types;

use std::sync::LazyLock;

use syntax::{Expr, Node};
use types::TypeChecker;

static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| std::env::args().collect());

fn has_bug(name: &str) -> bool {
    ARGUMENTS.windows(2).any(|pair| pair == ["-bug", name])
}

fn has_habit(name: &str) -> bool {
    ARGUMENTS.windows(2).any(|pair| pair == ["-habit", name])
}

fn is_polymorphic() -> bool {
    has_habit("poly-flag") && ARGUMENTS.iter().any(|argument| argument == "-poly")
}

/// Ends as OCaml does after an exception that nothing catches.
fn raise(exception: &str) -> ! {
    eprintln!("Fatal error: exception {exception}{}", "\nCalled from Eval.eval".repeat(12));
    std::process::exit(2)
}

/// Ends as a placeholder in the homework's skeleton does.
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

/// The value of `program` as it is printed. If there is none, the process ends.
fn value_text(program: &Expr) -> String {
    match eval::eval(program).as_deref() {
        _ if has_habit("eval-placeholder") => "-1000".into(),
        _ if has_habit("arithmetic-placeholder") && matches!(**program, Node::Op(..)) => {
            "-1000".into()
        }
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

fn print_type(program: &Expr, has_typed_flag: bool) {
    let needs_annotations = has_typed_flag && (has_habit("checks") || has_habit("infers"));
    let mut checker = TypeChecker::new(needs_annotations);
    let Ok(ty) = checker.infer(program, &[]) else { complain("Type error: cannot unify") };
    let label = if needs_annotations {
        "<-- type:"
    } else if has_habit("older") {
        "<-- inferred type:"
    } else {
        "inferred type ==>"
    };
    println!("{label} {}", checker.show(&ty));
}

fn main() {
    let has_typed_flag = ARGUMENTS.iter().any(|argument| argument == "-typed");
    if has_typed_flag && has_habit("untyped") {
        raise("Arg.Bad(\"unknown option '-typed'\")");
    }
    let file = &ARGUMENTS[ARGUMENTS.len() - 1];
    let text = std::fs::read_to_string(file).expect("the file can be read");
    let program = syntax::parse(&text);
    println!("Parsed: {}", text.trim().replace(" in ", " in\n  "));

    let early_value = if has_habit("evaluates-first") { Some(value_text(&program)) } else { None };
    if has_typed_flag || has_habit("infers") {
        print_type(&program, has_typed_flag);
    }
    println!("{}", early_value.unwrap_or_else(|| value_text(&program)));
    if has_habit("chatters") && text.contains("fix") {
        println!("unrolled it!");
    }
}
