//! `:why` names the function in which a bug was planted, when the right program gives the answers.

use std::path::{Path, PathBuf};

use super::{print, read, watch};
use crate::language::limits::Stop;
use crate::language::syntax::{Language, Sources};
use crate::language::term::{Kind, Term};
use crate::program::files::{Files, Text};
use crate::program::options::Options;
use crate::render::{Diagnostic, Screen};
use crate::session::{Host, Recorder, Session};
use crate::system::Disk;

/// Beyond log2 of the calls: those that the faulty call makes, the definitions that it uses, and bad luck.
const EXTRA_QUESTIONS: usize = 8;

/// Answers each question by running its call in the right program.
struct Oracle {
    right: Session,
    printed: String,
    questions: Vec<String>,
}

impl Oracle {
    fn value_of(&mut self, expression: &str) -> Option<String> {
        let mut host = Recorder::default();
        let status =
            self.right.run(Text::given("question", &format!("({expression}) ;; 0")), &mut host);
        assert!(!host.messages.contains("Syntax error"), "{expression} is no valid input");
        status.ok()?;
        host.results.lines().next().map(String::from)
    }

    fn gives(&mut self, expression: &str, claimed: &Term) -> bool {
        match claimed.kind() {
            Kind::Var(name) if name.as_str() == "unknown" => true,
            Kind::Var(name) if name.as_str() == "error" => self.value_of(expression).is_none(),
            Kind::Build(lazy, first, second) if lazy.is_lazy() => {
                self.gives(&format!("({expression}).1"), first)
                    && self.gives(&format!("({expression}).2"), second)
            }
            _ => self.value_of(expression) == Some(print(claimed, Language::Plus)),
        }
    }
}

impl Host for Oracle {
    fn screen(&self) -> Screen {
        Screen::default()
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.printed += text;
        Ok(())
    }

    fn report(&mut self, diagnostic: &Diagnostic, _: &Sources) {
        self.printed += &format!("{}\n", diagnostic.message);
    }

    fn files(&self) -> &dyn Files {
        &Disk
    }

    fn ask(&mut self, _: &str) -> Option<String> {
        let question = self.printed.lines().rev().nth(1)?.to_string();
        assert!(!self.questions.contains(&question), "{question} is asked twice");
        let (call, value) = question.split_once(" ⇓ ")?;
        let claimed =
            read(&value.replace('…', "unknown"), Language::Plus).expect("the value parses");
        let answer = if self.gives(call, &claimed) { "y" } else { "n" };
        self.questions.push(question);
        Some(answer.into())
    }
}

fn example(name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("programs/{name}.lp"));
    let text = std::fs::read_to_string(path).expect("the example is there");
    match text.split_once("#load lists.lp") {
        Some((_, rest)) => example("lists").replace("// expect: 50", "") + rest,
        None => text,
    }
}

fn loaded(text: &str, path: PathBuf) -> Session {
    std::fs::write(&path, text).expect("the folder is writable");
    let mut options = Options::default();
    options.limits.steps = Some(1_000_000);
    let mut session = Session::new(options, watch());
    let _ =
        session.load(&[path], None, &mut Recorder { files: Box::new(Disk), ..Recorder::default() });
    session
}

/// The number of calls in the run of the check that `:why` has announced.
fn calls_of_check(printed: &str, program: &str, session: &mut Session) -> usize {
    let quoted = printed.split('`').nth(1).expect("the check is named").trim_end_matches('…');
    let line = program.lines().find(|line| line.starts_with(quoted)).expect("it is on one line");
    let expression = line.split("//").next().unwrap_or(line);
    let mut host = Recorder::default();
    let _ = session.submit(&format!(":trace --calls --depth 100000 {expression}"), &mut host);
    host.results.lines().count().max(1)
}

#[test]
fn each_planted_bug_is_found_in_few_questions() {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let bugs: Vec<&str> = include_str!("planted_bugs.txt").lines().skip(1).collect();
    assert!(bugs.len() >= 30);
    let mut missed = Vec::new();
    for bug in bugs {
        let bug = bug.replace('⏎', "\n");
        let [file, function, right, wrong] = bug.split(" ;; ").collect::<Vec<_>>()[..] else {
            panic!("{bug}")
        };
        let text = example(file);
        assert_eq!(text.matches(right).count(), 1, "{bug}");
        let mut session = loaded(&text.replace(right, wrong), folder.path().join("wrong.lp"));
        let right = loaded(&text, folder.path().join("right.lp"));
        let mut oracle = Oracle { right, printed: String::new(), questions: Vec::new() };
        let status = session.submit(":why", &mut oracle);

        let printed = &oracle.printed;
        if status.is_err() || !printed.contains(&format!("\nThe mistake is in `{function}`.")) {
            missed.push(format!("{bug}\n{printed}"));
            continue;
        }
        let calls = calls_of_check(printed, &text, &mut session);
        let questions = oracle.questions.len();
        println!("{questions} questions for {calls} calls: {function}");
        if questions > calls.ilog2() as usize + EXTRA_QUESTIONS {
            missed.push(format!("{bug}\ntoo many questions for {calls} calls:\n{printed}"));
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}
