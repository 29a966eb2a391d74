//! The transcripts in the README, the docs and `:help` are what the binary really does.
#![cfg(unix)]

use std::path::{Path, PathBuf};

use crate::support::terminal::Terminal;
use crate::support::{Folder, ROOT, pipe};

const PROMPTS: [&str; 4] = ["λ+> ", "k> ", "untyped> ", "typed> "];

/// Whether `actual` is `expected`, where a line's final `…` may stand for the rest of that line
/// and a last line `…` for all the rest.
fn matches(expected: &[&str], actual: &[&str]) -> bool {
    let is_line = |(expected, actual): (&&str, &&str)| {
        expected == actual
            || expected.strip_suffix('…').is_some_and(|start| actual.starts_with(start))
    };
    let is_long_enough = expected.len() == actual.len()
        || (expected.last() == Some(&"…") && expected.len() < actual.len());
    is_long_enough && expected.iter().zip(actual).all(is_line)
}

fn language_of(transcript: &str) -> Option<&str> {
    let prompt = PROMPTS.into_iter().find(|prompt| transcript.starts_with(prompt))?;
    Some(if prompt == PROMPTS[0] { "plus" } else { prompt.trim_end_matches("> ") })
}

/// Types the rest of a line whenever the editor waits on it, and compares the whole screen.
fn replay(transcript: &str, terminal: &mut Terminal) {
    let expected: Vec<&str> = transcript.lines().collect();
    let first = usize::from(terminal.screen().cursor_position().0);
    loop {
        let (row, column) = terminal.screen().cursor_position();
        let Some(line) = expected.get(usize::from(row) - first) else { break };
        terminal.press(line.chars().skip(column.into()).collect::<String>()).press("\r");
        terminal.wait_until("the next prompt", |terminal| {
            let (new_row, new_column) = terminal.screen().cursor_position();
            terminal.is_editing() && new_row > row && new_column > 0
        });
    }
    let screen = terminal.text();
    let actual: Vec<&str> = screen.lines().skip(first).collect();
    assert!(
        matches(&expected, &actual[..actual.len() - 1]),
        "the docs say\n{transcript}\nbut the screen is\n{}",
        actual.join("\n")
    );
}

fn beside_the_examples() -> Folder {
    let folder = Folder::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("programs"), folder.path().join("programs"))
        .expect("a link");
    folder
}

/// Runs a page's `console` blocks. Those at a prompt share one session, and all share one folder.
/// A block whose first line is `// NAME.EXTENSION` is a file for the later ones.
fn check_page(path: &Path) -> usize {
    let page = std::fs::read_to_string(path).expect("the page is text");
    let folder = beside_the_examples();

    let mut terminal = None;
    let mut checked = 0;
    for (kind, block) in
        page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
    {
        if let Some(name) = block
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("// "))
            .filter(|name| name.contains('.') && !name.contains(' '))
        {
            folder.write(name, block);
        }
        if kind != "console" {
            continue;
        }
        checked += 1;
        if let Some(language) = language_of(block) {
            let terminal = terminal.get_or_insert_with(|| {
                Terminal::start(folder.path(), 500, &["--lang", language], &[("NO_COLOR", "1")])
            });
            replay(block, terminal.ends_with(">"));
            continue;
        }
        for step in format!("\n{block}").split("\n$ ").skip(1) {
            let lines: Vec<&str> = step.lines().collect();
            let ran = folder.shell(&format!("{} 2>&1", lines[0]));
            assert!(
                matches(&lines[1..], &ran.lines()),
                "the docs say\n{step}\nbut it prints\n{}",
                ran.out
            );
        }
        assert!(block.starts_with("$ "), "a transcript starts with a prompt:\n{block}");
    }
    checked
}

fn pages() -> Vec<PathBuf> {
    let files = walkdir::WalkDir::new(Path::new(ROOT).join("docs")).into_iter().flatten();
    let files = files.map(walkdir::DirEntry::into_path);
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// The anchor that a link to `heading` has.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.replace(|c: char| !c.is_alphanumeric() && c != '-', "")
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages().into_iter().chain([Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{page:?}: {link}");
            let target = std::fs::read_to_string(target).unwrap_or_default();
            let mut headings = target.lines().filter(|line| line.starts_with('#'));
            assert!(
                wanted.is_empty() || headings.any(|line| anchor(line) == wanted),
                "{page:?}: {link}"
            );
        }
    }
}

#[test]
fn the_transcripts_in_the_readme_and_the_docs_are_real() {
    let root = Path::new(ROOT);
    let pages = pages().into_iter();
    assert!(check_page(&root.join("README.md")) > 0);
    // Each page has a thread, so that one run reports on them all.
    let checks: Vec<_> = pages.map(|page| std::thread::spawn(move || check_page(&page))).collect();
    let checked: Vec<_> = checks.into_iter().map(|check| check.join().ok()).collect();
    assert!(checked.into_iter().sum::<Option<usize>>().is_some_and(|blocks| blocks > 15));
}

#[test]
fn every_help_page_has_an_example_that_runs() {
    let overview = pipe(&[], ":help").out;
    let commands = overview.split("  :").skip(1).filter_map(|rest| rest.split_whitespace().next());
    let others = overview
        .split("Other topics: ")
        .nth(1)
        .expect("it lists the topics")
        .split([',', ' ', '.', '\n']);
    let others = others.filter(|topic| !["", "and", "keys"].contains(topic));
    for topic in commands.chain(others).chain(["k", "untyped", "typed"]) {
        let page = pipe(&[], format!(":help {topic}")).out;
        let lines = page.lines().filter_map(|line| line.strip_prefix("  "));
        let example: Vec<&str> = lines.skip_while(|line| language_of(line).is_none()).collect();
        let language = example
            .first()
            .and_then(|line| language_of(line))
            .unwrap_or_else(|| panic!("`:help {topic}` has no example"));
        let (inputs, expected): (Vec<&str>, Vec<&str>) =
            example.iter().partition(|line| language_of(line).is_some());
        let input: String = inputs
            .iter()
            .filter_map(|line| line.split_once("> "))
            .map(|(_, input)| format!("{input}\n"))
            .collect();
        let ran = beside_the_examples().session(&format!(":lang {language}\n{input}"));
        assert!(ran.code == 0 && matches(&expected, &ran.lines()[1..]), "`:help {topic}`: {ran:?}");
    }
}
