//! Tests that `lambdaplus grade` finds a student's work, however it is handed in.

use fastrand::Rng;

use crate::grade::{Mark, RIGHT, class, marks};
use crate::support::Folder;

/// The mark for a folder of these files, each of which is a name and a text.
fn handed_in(files: &[(&str, &str)], options: &[&str]) -> Mark {
    let folder = class();
    for (name, text) in files {
        folder.write(&format!("ann/{name}"), text);
    }
    marks(&folder, &[&["ann"], options].concat()).remove(0)
}

#[track_caller]
fn assert_full_marks(files: &[(&str, &str)], options: &[&str]) {
    let mark = handed_in(files, options);
    assert!(mark.score == 4.5 && !mark.needs_attention && mark.says(""), "{files:?}: {mark:?}");
}

#[test]
fn right_work_gets_full_marks_however_it_is_packed() {
    let double = "fun double with n = 2 * n";
    let half = "fun half with n = 2";
    for files in [
        &[("p1.lp", double), ("deep/p2.LP", half), ("report.pdf", "%PDF")][..],
        &[
            ("my hw (1).lp.txt", RIGHT),
            ("._hw.lp", "\0"),
            ("__MACOSX/hw.lp", "("),
            ("hw.lp~", "("),
            ("#hw.lp", "("),
        ],
        &[("hw.lp", RIGHT), ("hw (1).lp", "fun double with m = 2 * m")],
        &[("Double.lp", "let k = 2 in lambda n. k * n"), ("half.lp", "// mine\nlambda n. 2")],
        &[("hw.lp", RIGHT), ("double.lp", "double 4")],
        &[
            ("hw.lp", "    fun double with n = 2 * n\n\n    let two = 2"),
            ("half", half),
            ("README", "("),
        ],
        &[
            ("a.lp", "let two = 2\nfun double with n = k * n"),
            ("b.lp", "let k = two\nfun half with n = k"),
        ],
        &[
            ("a.lp", "#load lib.lp\nfun half with n = 2"),
            ("lib.lp", "fun double with n = 2 * n\nlet half = 0"),
        ],
    ] {
        assert_full_marks(files, &[]);
    }
    assert_full_marks(&[("HW (2).lp.txt", RIGHT), ("old.lp", "(")], &["--file=hw.lp"]);
}

#[test]
fn what_could_not_be_read_is_kept_apart_from_a_wrong_answer() {
    let broken = "fun double with n = 2 * n\nlet x = (1 +\nfun half with n = 2\n";
    for (files, options, score, is_flagged, words) in [
        (&[("hw.lp", "fun double with n = n")][..], &[][..], 0.0, false, "passes no check"),
        (&[("hw.zip", "PK")], &[], 0.0, true, "unpack it"),
        (&[("hw.lp", "\0\0\u{1}")], &[], 0.0, true, "hw.lp"),
        (&[("hw.lp", broken)], &[], 0.0, true, "hw.lp:"),
        (&[("hw.lp", broken)], &["--partial"], 4.5, false, "hw.lp:"),
        (
            &[(
                "hw.lp",
                "fun double with n = 2 * n in // one\nfun bad with = 1 in\nfun half with n = 2 in\nhalf 2",
            )],
            &["--partial"],
            4.5,
            false,
            "hw.lp:2",
        ),
        (
            &[("a.lp", "fun double with n = 2 * n"), ("b.lp", "fun half with")],
            &[],
            3.5,
            true,
            "b.lp:1",
        ),
        (&[("hw.lp", "let half = 0"), ("hw (1).lp", RIGHT)], &[], 4.5, true, "differently"),
        (
            &[("hw.lp", "fun double with n = 2 * n\n(* two *)\nfun half with n = 2")],
            &["--partial"],
            4.5,
            false,
            "hw.lp:2",
        ),
        (
            &[("a.lp", "let half = 0"), ("b.lp", RIGHT)],
            &[],
            4.5,
            true,
            "a.lp and b.lp define `half` differently",
        ),
    ] {
        let mark = handed_in(files, options);
        assert!(
            mark.score == score && mark.needs_attention == is_flagged && mark.says(words),
            "{files:?}: {mark:?}"
        );
    }
}

#[test]
fn every_format_says_who_needs_attention() {
    let folder = class();
    folder.write("ann.zip", "PK");
    for (format, words) in [
        ("text", "deserve:\n  ann.zip\n"),
        ("csv", "Needs attention: ann.zip"),
        ("gradescope", "Needs attention"),
    ] {
        assert!(
            folder.run(&["grade", "--format", format, "checks.lp", "ann.zip"]).out.contains(words)
        );
    }
}

/// The lines of a submission in which each definition uses earlier ones, and some fail or are wrong.
fn random_definitions(rng: &mut Rng) -> Vec<String> {
    let mut lines = vec!["let v0 = 2".to_string()];
    for index in 1..8 {
        let a = rng.usize(..index);
        let b = rng.usize(..index);
        let value = match rng.usize(..8) {
            0..=1 => format!("v{a}"),
            2..=5 => format!("v{a} * v{b} - v{a}"),
            6 => format!("v{a} + v{b}"),
            _ => format!("v{a} true"),
        };
        lines.push(format!("let v{index} = {value}"));
    }
    lines.push(format!("fun double with n = v{} * n", rng.usize(..8)));
    lines.push("fun half with n = double 1 + v7 - v6".into());
    lines
}

fn scores(folder: &Folder, submissions: &[String]) -> Vec<f64> {
    let submissions: Vec<&str> = submissions.iter().map(String::as_str).collect();
    marks(folder, &submissions).iter().map(|mark| mark.score).collect()
}

#[test]
fn marks_depend_on_no_other_submission_no_order_and_no_split() {
    let mut rng = Rng::with_seed(1);
    let folder = class();
    let mut names = Vec::new();
    for number in 0..40 {
        let lines = random_definitions(&mut rng);
        folder.write(&format!("whole{number}/hw.lp"), lines.join("\n"));
        let mut files = vec![String::new(); 4];
        for line in &lines {
            files[rng.usize(..4)] += &format!("{line}\n");
        }
        for (part, text) in files.iter().enumerate() {
            folder.write(&format!("split{number}/{part}.lp"), text);
        }
        names.extend([format!("whole{number}"), format!("split{number}")]);
    }
    let all = scores(&folder, &names);
    assert!(all.contains(&4.5) && all.contains(&0.0));
    assert!(all.chunks(2).all(|pair| pair[0] == pair[1]), "{all:?}");
    for _ in 0..5 {
        let chosen: Vec<usize> = (0..rng.usize(1..30)).map(|_| rng.usize(..names.len())).collect();
        let class: Vec<String> = chosen.iter().map(|&index| names[index].clone()).collect();
        let expected: Vec<f64> = chosen.iter().map(|&index| all[index]).collect();
        assert_eq!(scores(&folder, &class), expected);
    }
}

/// The score under `--partial` of a file in which `rest` follows a bracket that is never closed.
fn score_after_open_bracket(rest: &str) -> f64 {
    let text = format!("let k = 2\nfun double with n = k * n\nlet x = (1 +\n{rest}");
    handed_in(&[("hw.lp", &text)], &["--partial"]).score
}

#[test]
fn partial_marks_recover_a_definition_after_an_open_bracket() {
    for rest in [
        "fun\thalf with n = 2",
        "fun\n  half with n = 2",
        "#let half = lambda n. 2",
        "fun half with n = 2;;",
        "fun half with n = 2\nhalf 4",
        "fun half with n = 2 in half 4",
        "fun half with n = 2 in\n  half 4",
        "fun half with n = 2 in\nhalf (4",
        "fun half with n = 2\n(* a test *)\nhalf 4",
        "fun half with n = 2\n/* a test */\nhalf 4",
        "fun half with n = 2\n/*\nfun half with n = 0\nlet y = 0\n*/",
        // A chain in the middle of a file hides no earlier definition.
        "let k = 5 in\nk\nfun half with n = k",
    ] {
        assert_eq!(score_after_open_bracket(rest), 4.5, "{rest}");
    }
}

#[test]
fn partial_marks_take_nothing_from_a_comment() {
    for rest in [
        "/*\nfun half with n = 2\nlet y = 0\n*/",
        "(*\nfun half with n = 2\nlet y = 0\n*)",
        "let y = 0 /* old:\nfun half with n = 2\n(* *)\n*/",
        "// fun half with n = 2",
    ] {
        assert_eq!(score_after_open_bracket(rest), 3.5, "{rest}");
    }
}

#[test]
fn partial_marks_leave_out_what_strict_refuses() {
    let text = "fun double with n = 2 * n\nfun half with n = (2, 1).1";
    assert_eq!(handed_in(&[("hw.lp", text)], &["--partial", "--strict"]).score, 3.5);
}

#[test]
fn the_later_file_counts_even_if_it_was_needed_first() {
    let earlier = "fun double with n = k * n\nlet half = 0";
    let later = "fun half with n = 2\nlet k = 2";
    assert_eq!(handed_in(&[("a.lp", earlier), ("b.lp", later)], &[]).score, 4.5);
}
