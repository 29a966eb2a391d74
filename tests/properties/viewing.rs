//! Every view, in every format and with every mix of its options, shows something or says why not.

use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::{budget, for_all_choices, in_each_language, source, watch};
use crate::language::syntax::Language;
use crate::program::files::{Text, read_file};
use crate::program::options::{Options, VIEW_OPTIONS, View, ViewOptions};
use crate::render::Format;
use crate::session::{Recorder, Session};
use crate::system::Disk;

/// Each mix of options that `view` accepts.
fn requests(view: View) -> Vec<ViewOptions> {
    let mut requests = vec![ViewOptions::default()];
    for option in VIEW_OPTIONS.iter().filter(|option| view.takes(option.name)) {
        let values = match option.name {
            "format" => option.accepts().words,
            "depth" => vec!["2"],
            _ if option.is_switch() => vec!["on"],
            _ => continue,
        };
        for mut request in requests.clone() {
            for value in &values {
                option.set(&mut request, value).expect("the value is listed");
                requests.push(request.clone());
            }
        }
    }
    requests.retain(|request| request.format.is_some() && view.format(request).is_ok());
    requests
}

/// Whether a page has a derivation, and each tag of that is closed, in the right order.
fn is_well_nested(page: &str) -> bool {
    const TAGS: [&str; 8] = ["details", "summary", "section", "span", "code", "p", "b", "a"];
    let markup = page.split("<script").next().unwrap_or(page);
    let mut open = Vec::new();
    for tag in markup.split('<').skip(1) {
        let name = tag.split([' ', '>']).next().unwrap_or(tag);
        if TAGS.contains(&name) {
            open.push(name);
        } else if let Some(name) = name.strip_prefix('/').filter(|name| TAGS.contains(name))
            && open.pop() != Some(name)
        {
            return false;
        }
    }
    open.is_empty() && markup.contains("<details")
}

/// Whether a page has the data of a run with at least one stop.
fn has_stops(page: &str) -> bool {
    let script =
        page.split_once("application/json\">").and_then(|(_, rest)| rest.split_once("</script>"));
    let run = script.and_then(|(json, _)| serde_json::from_str::<serde_json::Value>(json).ok());
    run.is_some_and(|run| run["stops"][0]["step"] == 0)
}

fn has_balanced_braces(latex: &str) -> bool {
    let unescaped = latex.replace("\\\\", "").replace("\\{", "").replace("\\}", "");
    unescaped.matches('{').count() == unescaped.matches('}').count()
}

#[test]
fn a_broken_page_is_noticed() {
    assert!(is_well_nested("<details><summary>1</summary></details>"));
    assert!(!is_well_nested("<details><summary>1</summary>"));
    assert!(!is_well_nested("<details><summary>1</details></summary>"));
    assert!(!is_well_nested("<p>nothing</p>"));
}

/// Gives the outline, if the view has one.
fn show_in_every_way(view: View, text: &Text, language: Language) -> Result<String, TestCaseError> {
    let mut outline = String::new();
    for request in requests(view) {
        let mut options = Options { limits: budget(400).limits, ..Options::default() };
        options.dialect.language = language;
        let mut host = Recorder { files: Box::new(Disk), ..Recorder::default() };
        let status = Session::new(options, watch()).view(view, &request, text.clone(), &mut host);
        let shown = host.results;
        let case = format!("{view:?} {request:?} of {}", text.text);
        prop_assert!(!shown.is_empty() || !host.messages.is_empty(), "nothing for {}", case);
        prop_assert!(status.is_err() || !shown.is_empty(), "no result for {}", case);
        let count = |part| shown.matches(part).count();
        let is_whole = match request.format {
            // The reader refuses deep nesting, which is no fault of the text.
            Some(Format::Json) => serde_json::from_str::<serde_json::Value>(&shown)
                .map_or_else(|error| error.to_string().contains("recursion limit"), |_| true),
            Some(Format::Latex) => {
                count("\\begin{") == count("\\end{") && has_balanced_braces(&shown)
            }
            Some(Format::Dot) => shown.starts_with("digraph") && shown.ends_with("}\n"),
            Some(Format::Svg) => shown.starts_with("<svg") && count("<text") == count("</text>"),
            Some(Format::Html) if request.shows_frames() => {
                count("<svg") == 1 && count("</svg>") == 1
            }
            Some(Format::Html) if view == View::Step => has_stops(&shown),
            Some(Format::Html) => is_well_nested(&shown),
            _ => true,
        };
        prop_assert!(shown.is_empty() || is_whole, "malformed {}:\n{}", case, shown);
        if request.format == Some(Format::Outline) && request.depth.is_none() {
            outline = shown;
        }
    }
    Ok(outline)
}

fn show_every_view(text: &Text, language: Language) -> TestCaseResult {
    let show = |view, text: &str| show_in_every_way(view, &Text::given("made", text), language);
    for view in View::all() {
        let outline = show_in_every_way(view, text, language)?;
        if !outline.is_empty() {
            show(View::Verify, &outline)?;
        }
    }
    show(View::Subst, &format!("({})[x := y z]", text.text))?;
    show(View::Equiv, &format!("{0} ;; {0}", text.text)).map(drop)
}

#[test]
#[ignore = "slow for its size; `.ci/run` runs it"]
fn every_view_of_every_example_is_whole() {
    let files = walkdir::WalkDir::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("programs"));
    let mut examples = 0;
    for path in files.into_iter().flatten().map(|entry| entry.into_path()) {
        let Some(language) = Language::of_path(&path) else { continue };
        let text = read_file(&Disk, &path).expect("it is there");
        show_every_view(&text, language).unwrap_or_else(|error| panic!("{error}"));
        examples += 1;
    }
    assert!(examples >= 30, "only {examples} examples were found");
}

in_each_language!(every_view_of_a_generated_program_is_whole);
fn every_view_of_a_generated_program_is_whole(language: Language) {
    for_all_choices(4, |choices| {
        show_every_view(&Text::given("generated", &source(language, choices)), language)
    });
}
