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
fn a_file_that_cannot_run_leaves_the_old_definitions() {
    for (setting, broken, code) in [("", "let a = (", 3), (":set typed on", "let a = 1 + true", 4)]
    {
        let ran = edited("let a = 1\nlet b = 2", setting, broken, ":print a + b");
        assert_eq!(ran.fails(code, "nothing was loaded").lines().last(), Some(&"3"));
    }
}

#[test]
fn a_definition_that_fails_ends_a_reload_and_the_new_ones_before_it_stand() {
    let ran = edited("let a = 1\nlet b = 2", "", "let a = 5\nlet b = oops\nlet c = 3", ":env");
    assert!(ran.fails(1, "stopped at line 2").out.ends_with("defined a, b\na = 5\n"), "{ran:?}");
}

#[test]
fn a_reload_keeps_the_mend_although_an_expression_fails() {
    let mended = "fun inc with x = x + 1\ninc true\n#print inc Nil\nlet later = inc 1\nlater";
    let ran = edited("fun inc with x = x - 1", "", mended, "inc later");
    assert!(ran.out.ends_with("2\nLoaded a.lp: defined inc, later\n3\n"), "{ran:?}");
    ran.fails(1, "got a boolean").fails(1, "got a list");
}

#[test]
fn an_expected_error_is_left_to_test() {
    let text = "fun inc with x = x + 1\ninc true // expect: error\n\
                let two = inc 1 in two two // expect: error";
    for setting in ["", ":set typed on"] {
        let ran = edited("", setting, text, ":print inc two\n:test");
        assert!(ran.code == 0 && ran.out.ends_with("3\n2 passed, 0 failed\n"), "{ran:?}");
    }
}

#[test]
fn only_a_load_at_the_prompt_goes_on_after_an_error() {
    let folder = Folder::new();
    folder.write("lib.lp", "1 + true\nlet a = 2").write("main.lp", "#load lib.lp\na + 1");
    let at_prompt = folder.session(":load main.lp");
    assert_eq!(at_prompt.fails(1, "got a boolean").lines()[0], "3");
    assert_eq!(folder.run(&["main.lp"]).fails(1, "got a boolean").out, "");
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

#[test]
fn edit_opens_a_definition_or_the_last_error_at_its_line() {
    let folder = Folder::new();
    folder
        .write("lib.lp", "let a = 1\n\nfun inc with x =\n  x + a")
        .write("main.lp", "#load lib.lp");
    for editor in ["vim", "code", "unknown"] {
        folder.write(editor, "#!/bin/sh\necho \"$@\" >> opened");
    }
    folder.write("input", ":load main.lp\n:edit inc\ninc true\n:edit\n:edit\nlet b = 2\n:edit b");
    let ran = folder.shell(
        "chmod +x vim code unknown; for e in vim code unknown; do VISUAL=./$e lambdaplus < input; done",
    );
    assert_eq!(ran.out.matches("Loaded main.lp").count(), 3 * 4, "{ran:?}");
    assert!(ran.err.contains("`b` was not defined in a file"));
    let here = format!("{}/", folder.path().canonicalize().expect("it exists").display());
    assert_eq!(
        folder.read("opened").replace(&here, "").replace('\n', ", "),
        "+3 lib.lp, +4 lib.lp, main.lp, --goto lib.lp:3, --goto lib.lp:4, main.lp, lib.lp, lib.lp, main.lp, "
    );
}
