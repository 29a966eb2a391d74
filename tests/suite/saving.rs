//! `:save`.

use crate::support::{Folder, pipe};

#[track_caller]
fn survives_saving(language: &str, file: &str, inputs: &str) {
    let folder = Folder::new();
    let before =
        folder.session(&format!(":lang {language}\n{inputs}\n:save {file}\n:lang\n:env\n"));
    let after = folder.session(&format!(":load {file}\n:lang\n:env\n"));
    let definitions = |out: &str| {
        out.lines()
            .skip_while(|line| !line.starts_with("The language"))
            .filter(|line| !line.starts_with("it ="))
            .collect::<Vec<_>>()
            .join("\n")
    };
    assert!(
        before.code == 0 && after.code == 0 && definitions(&before.out).contains(" = "),
        "{before:?} {after:?}"
    );
    assert_eq!(definitions(&before.out), definitions(&after.out), "{}", folder.read(file));
}

#[test]
fn load_restores_what_was_saved() {
    survives_saving(
        "plus",
        "s.lp",
        "let x = 1\nfun f with y = x + y\nlet x = 2\nfun open with y = z\nlet z = 3",
    );
    survives_saving("plus", "s.lp", "1\nit + 1\nlet x = it\n5\nlet y = it :: x\n6");
    survives_saving(
        "plus",
        "s.lp",
        "let x = (lambda y. y // same\n)\nlet y = (x\n1)\nlet z = 3\n:undo",
    );
    survives_saving("plus", "s.lp", ":set strict on\nfun f with h = h + 1 :: Nil");
    survives_saving("k", "s.lambda", "letrec f x = f x\nlet y = -7 / 2");
    survives_saving("untyped", "s.ulc", "let l = cons (1 + 1) nil");
    survives_saving("typed", "s.tlc", "let p: Int * Bool = (1, true)");
}

#[test]
fn the_first_format_still_loads() {
    let saved = "// Definitions in λ+, saved by lambdaplus.\n\nlet it = 2;;\n\n\
        fun rec f with n =\n  if n = 0 then it else f (n - 1);;\n";
    let folder = Folder::new();
    folder.session("2\nfun rec f with n =\nif n = 0 then it else f (n - 1)\n:save new.lp\n");
    assert_eq!(folder.read("new.lp"), saved);
    folder.write("old.lp", saved).run(&["old.lp", "-e", "f 3"]).prints("2");
}

#[test]
fn a_file_saved_by_0_1_0_loads_whole() {
    let ran = pipe(&["-i", "tests/fixtures/0.1.0/saved.lp"], "answer :: fact 5 :: k größe 0\n");
    ran.prints("Loaded tests/fixtures/0.1.0/saved.lp: defined it, fact, größe, k, answer\n43 :: 120 :: 2 :: Nil");
}

#[test]
fn an_existing_file_needs_force() {
    let folder = Folder::new();
    folder.write("s.lp", "old").session("let x = 1\n:save s.lp\n").fails(2, "--force");
    assert_eq!(folder.read("s.lp"), "old");
    folder.session("let x = 1\n:save s.lp --force\n");
    assert!(folder.read("s.lp").contains("let x = 1"));
}

#[test]
fn an_unusable_path_is_reported() {
    let folder = Folder::new();
    folder.session(":save missing/s.lp\n").fails(2, "no such file or directory");
    folder.session(":save --force .\n").fails(2, "directory");
    folder.session(":save s.tlc\n").fails(2, "would be loaded as typed");
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("s.lp", "old");
    // A limit on file size fails the write as a full disk does, and needs no privileges.
    let ran = folder.shell(
        "trap '' XFSZ; ulimit -f 0; printf 'let x = 1\n:save --force s.lp\nx\n' | lambdaplus",
    );
    assert_eq!(ran.fails(2, "Cannot write s.lp").out, "x = 1\n1\n");
    folder.shell("chmod a-w s.lp; echo :save --force s.lp | lambdaplus").fails(2, "read-only");
    assert_eq!(
        (folder.read("s.lp").as_str(), folder.shell("ls -A").out.as_str()),
        ("old", "s.lp\n")
    );
}

#[test]
fn a_definition_that_is_reprinted_keeps_its_annotation() {
    let folder = Folder::new();
    folder.session("let l: List[Int] = 1+1::Nil\n:save s.lp\n");
    assert!(folder.read("s.lp").contains("let l: List[Int] = (1 + 1) :: Nil;;"));
}

#[test]
fn force_is_a_word_of_its_own() {
    let folder = Folder::new();
    folder
        .write("notes", "old")
        .session(":save notes--force\n:save \"notes --force\"\n:save --forcenotes");
    assert_eq!(folder.read("notes"), "old");
    for name in ["notes--force", "notes --force", "--forcenotes"] {
        assert!(folder.read(name).starts_with("// Definitions"));
    }
}

#[test]
fn saving_says_when_the_file_will_not_mean_the_same() {
    let folder = Folder::new();
    for (session, words) in [
        (":set strategy name\nlet z = 1 + true\n:set strategy value", "`--strategy name`"),
        (":set max-digits 2000000\nlet z = 1 + 1", "`--max-digits 2000000`"),
    ] {
        let ran = folder.session(&format!("{session}\n:save --force saved.lp\n"));
        assert!(ran.err.contains(words), "{ran:?}");
    }
    folder.write("a.lp", "fun g with x = y");
    let ran = folder.session(":load a.lp\nlet y = 1\nfun f with x = g x\n:reload\n:save y.lp\n");
    assert!(ran.err.contains("`y` is unbound in `f` now"), "{ran:?}");
    assert_eq!(folder.session("let z = 1 + 1\n:save --force saved.lp\n").err, "");
}
