//! Loading a file again, and `:edit`.
#![cfg(unix)]

use crate::support::{Folder, Ran};

/// Loads `first` as a.lp, types `between`, changes the file to `second`, and types `after`.
fn edited(first: &str, between: &str, second: &str, after: &str) -> Ran {
    let folder = Folder::new();
    folder.write("a.lp", first).write("b.lp", second);
    folder.write("input", format!(":load a.lp\n{between}\n:edit\n{after}\n"));
    folder.shell("VISUAL='cp b.lp' lambdaplus < input")
}

#[test]
fn old_definitions_do_not_mend_a_file() {
    let text = "fun top with x = helper x\nfun helper with x = x + 1";
    for again in [":reload", ":load ./a.lp"] {
        let ran = edited(text, again, text, "top 1");
        ran.fails(1, "Unbound variable helper").fails(1, "on line 2").fails(1, "move `helper` up");
    }
}

#[test]
fn what_has_left_the_file_is_forgotten() {
    let ran = edited("let a = 1\nlet b = 2", "", "let b = 3", ":env\na");
    assert!(ran.fails(1, "Unbound variable a").out.ends_with("and so forgotten: a\nb = 3\n"));
}

#[test]
fn later_definitions_keep_their_meaning() {
    let between = "fun f with x = a + x\nlet b = true";
    let after = "f 1\n:type (f, b)\n:save s.lp\n:reset\n:load s.lp\nf 2\n:undo\nb";
    let ran = edited("let a = 10\nlet b = 2", between, "let c = 0", after);
    assert!(
        ran.out.contains("\n11\n(Int -> Int) * Bool\n") && ran.out.contains("\n12\n"),
        "{ran:?}"
    );
}

#[test]
fn a_definition_that_the_file_hid_is_back() {
    let folder = Folder::new();
    folder
        .write("a.lp", "let a = 2")
        .write("b.lp", "")
        .write("input", "let a = 1\n:load a.lp\n:edit\na\n");
    assert_eq!(folder.shell("VISUAL='cp b.lp' lambdaplus < input").lines().last(), Some(&"1"));
}

#[test]
fn a_failed_reload_changes_nothing() {
    for (broken, code) in [("let a = (", 3), ("let a = 5\nlet b = oops", 1), ("#clear\noops", 1)] {
        let ran = edited("let a = 1\nlet b = 2", "", broken, "a + b");
        assert_eq!(ran.fails(code, "nothing was loaded").lines().last(), Some(&"3"));
    }
}

#[test]
fn edit_loads_only_what_the_editor_saved() {
    let folder = Folder::new();
    folder.write("b.lp", "let b = 2");
    let edit = |variables: &str| {
        folder.shell(&format!("echo ':edit my file.lp' | {variables} lambdaplus"))
    };
    edit("VISUAL=true").prints("my file.lp was not saved, so there is nothing to load.");
    edit("VISUAL=false").fails(2, "nothing was loaded");
    edit("VISUAL= EDITOR='cp b.lp'").prints("Loaded my file.lp: defined b");
    folder.session(":edit").fails(2, "use `:edit FILE`");
}
