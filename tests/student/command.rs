//! An interpreter such as a student hands in, for the tests of `compare`. It prints as the course's
//! do. Usage: `student [-typed] [-bug NAME] FILE`.

mod eval;
mod syntax;
mod types;

use std::sync::LazyLock;

use syntax::Node;

static ARGUMENTS: LazyLock<Vec<String>> = LazyLock::new(|| std::env::args().collect());

fn has_bug(name: &str) -> bool {
    ARGUMENTS.windows(2).any(|pair| pair == ["-bug", name])
}

fn todo() -> ! {
    eprintln!("Fatal error: exception Failure(\"TODO\")");
    std::process::exit(2)
}

fn main() {
    let text =
        std::fs::read_to_string(&ARGUMENTS[ARGUMENTS.len() - 1]).expect("the file can be read");
    let program = syntax::parse(&text);
    println!("Parsed: {}", text.trim().replace(" in ", " in\n  "));
    if ARGUMENTS.iter().any(|own| own == "-typed") {
        let mut inference = types::Inference::default();
        match inference.infer(&program, &[]) {
            Ok(ty) => println!("inferred type ==> {}", inference.show(&ty)),
            Err(types::IllTyped) => return eprintln!("Type error: cannot unify"),
        }
    }
    match eval::eval(&program).as_deref() {
        Ok(Node::Int(n)) => println!("{n}"),
        Ok(Node::Bool(truth)) => println!("{truth}"),
        Ok(other) => println!("{other:#?}"),
        Err(eval::Stuck) => println!("runtime error: no rule applies to\n  1"),
    }
}
