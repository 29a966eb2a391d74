//! Links, streams, signals and the limits that the system sets.
#![cfg(unix)]

use crate::support::{Folder, pipe};

#[test]
fn out_writes_through_what_a_path_leads_to() {
    let folder = Folder::new();
    let script = "echo old > log; ln -s /dev/stdout out; lambdaplus type -e 1 --out out >> log; \
                  ln -s /dev/fd/3 three; lambdaplus type -e true --out three 3>> log; \
                  lambdaplus type -e Nil[Int] --out log >> log; test -L out && cat log";
    folder.shell(script).prints("old\nInt\nBool\nList[Int]");
    folder
        .shell(
            "ln -s new dangling; lambdaplus type -e 1 --out dangling; test -L dangling && cat new",
        )
        .prints("Int");
    folder.shell("ln new twin; lambdaplus type -e true --out twin; cat new").prints("Bool");
    folder
        .shell("echo 1 > a.lp; ln -s a.lp a.txt; lambdaplus type -e 1 --out a.txt")
        .fails(2, "will not overwrite");
    folder.shell("lambdaplus type -e 1 --out - && test ! -e ./-").prints("Int");
    folder.shell("lambdaplus trace -e 1 --out X.TEX; grep -c prooftree X.TEX").prints("2");
}

#[test]
fn a_path_may_be_pasted_as_terminals_write_it() {
    let folder = Folder::new();
    folder.write("hw (1).lp", "1").write("a /b.lp", "2").write("it's.lp", "3");
    let input = r#":load hw\ \(1\).lp
:load "a //b.lp" // a comment
:load 'it'\''s.lp'
:load it's.lp
"#;
    let ran = folder.session(input);
    assert_eq!(
        ran.lines().into_iter().step_by(2).collect::<Vec<_>>(),
        ["1", "2", "3", "3"],
        "{ran:?}"
    );
}

#[test]
fn colour_can_be_forced() {
    let folder = Folder::new();
    folder.shell("CLICOLOR_FORCE=1 lambdaplus -e 1").prints("\x1b[36m1\x1b[0m");
    folder
        .shell("CLICOLOR_FORCE=0 lambdaplus -e 1; NO_COLOR=1 CLICOLOR_FORCE=1 lambdaplus -e 2")
        .prints("1\n2");
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_fits_a_small_address_space() {
    let folder = Folder::new();
    folder.write(
        "input",
        "fun rec grow with l = grow (1 :: l)\ngrow Nil\ngrow Nil\n\
        :set engine map\nfix x is 1 + x\n7\n",
    );
    for kib in [300_000, 1_000_000] {
        let ran = folder.shell(&format!("ulimit -v {kib}; lambdaplus < input"));
        assert_eq!(ran.fails(5, "Memory use").lines().last(), Some(&"7"));
    }
}

#[test]
fn a_shared_value_stays_shared_between_engines() {
    for twice in ["l :: l", "lambda y. l l", "(l, l)"] {
        for [first, second] in [["subst", "env"], ["map", "env"], ["subst", "map"], ["env", "map"]]
        {
            let input = format!(
                ":set engine {first}\nfun rec dup with n, l = if n = 0 then l else dup (n - 1) ({twice})\n\
                 let big = dup 40 Nil\n:set engine {second}\n(lambda x. 1) big\n"
            );
            let ran = pipe(&["--max-memory=100"], input);
            assert_eq!((ran.code, ran.lines().last()), (0, Some(&"1")), "{twice}: {}", ran.err);
        }
    }
}

#[test]
fn test_follows_links_and_goes_on_past_what_it_cannot_read() {
    let folder = Folder::new();
    folder.write("elsewhere/a.lp", "1 // expect: 1").write("all/b.lp", "2 // expect: 2");
    let ran = folder.shell(
        "ln -s ../elsewhere all/link; ln -s . all/loop; ln -s gone all/c.lp; lambdaplus test all",
    );
    assert!(
        ran.code == 1 && ran.out.contains("all/c.lp") && ran.out.contains("2 passed, 1 failed"),
        "{ran:?}"
    );
}

#[test]
fn a_failed_test_exits_1_although_its_reader_has_left() {
    let folder = Folder::new();
    let ran = folder
        .write("a.lp", "1 // expect: 2\n".repeat(5000))
        .shell("(lambdaplus test a.lp; echo $? >&2) | head -1");
    assert_eq!(ran.err, "1\n");
}

#[test]
fn test_warns_of_a_load_that_could_mean_two_files() {
    let folder = Folder::new();
    folder
        .write("checks.lp", "#load hw.lp\nf // expect: 1")
        .write("hw.lp", "let f = 1")
        .write("student/hw.lp", "");
    let warning = folder
        .shell("cd student; lambdaplus test ../checks.lp")
        .prints("1 passed, 0 failed, in 1 file")
        .err
        .clone();
    assert!(
        warning.contains("student/hw.lp") && warning.matches("hw.lp").count() == 2,
        "{warning}"
    );
    assert_eq!(folder.run(&["test", "checks.lp"]).err, "");
}

#[test]
fn a_write_that_fails_midway_leaves_every_name_of_the_file_whole() {
    let old = "1+1;;\n".repeat(300);
    for command in ["fmt a.lp", "ast -e \"$(yes 1+ | head -400) 1\" --out a.txt", "< input"] {
        for links in ["cp a.lp a.txt", "ln a.lp a.txt"] {
            let folder = Folder::new();
            let input = format!("let a = {}\n:save --force a.lp", "7".repeat(5000));
            folder.write("a.lp", &old).write("input", input);
            folder
                .shell(&format!("{links}; ulimit -f 2; lambdaplus {command}"))
                .fails(2, "Cannot write a.");
            assert_eq!([folder.read("a.lp"), folder.read("a.txt")], [old.as_str(); 2]);
            folder.shell("ls -A").prints("a.lp\na.txt\ninput");
        }
    }
}

#[test]
fn a_written_file_keeps_its_owner_its_mode_and_its_links() {
    let folder = Folder::new();
    folder.write("a.lp", "1   +   1").write("b.lp", "2+2");
    // Only root can give a file away. For anyone else it stays their own.
    let before = folder
        .shell("chown 123:456 a.lp b.lp; chmod 4750 a.lp b.lp; ln a.lp twin; ls -ln a.lp b.lp");
    let after = folder.shell("lambdaplus fmt . && ls -ln a.lp b.lp");
    let identity = |line: &str| line.split_whitespace().take(4).collect::<Vec<_>>().join(" ");
    assert!(before.out.lines().map(identity).eq(after.out.lines().map(identity)), "{after:?}");
    assert_eq!([folder.read("twin"), folder.read("b.lp")], ["1 + 1\n", "2 + 2\n"]);
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let folder = Folder::new();
    // The command has set itself up by the time that it opens the pipe.
    let script = "mkfifo a.lp; trap '' INT; lambdaplus a.lp & { kill -INT $!; sleep 0.2; echo 7; } > a.lp; wait $!";
    folder.shell(script).prints("7");
    #[cfg(target_os = "linux")]
    folder
        .shell("trap '' HUP; lambdaplus compare -- sh -c 'kill -HUP $PPID; sleep 0.1'")
        .fails(2, "The set-up is wrong");
}

#[test]
fn fmt_follows_only_the_links_that_are_named() {
    let folder = Folder::new();
    folder.write("out/a.lp", "1+1").write("in/b.lp", "2+2");
    folder.shell("ln -s ../out in/link; ln -s ../out/a.lp in/a.lp; lambdaplus fmt in").prints("");
    assert_eq!([folder.read("out/a.lp"), folder.read("in/b.lp")], ["1+1", "2 + 2\n"]);
    folder
        .shell("lambdaplus fmt --check in/link; lambdaplus fmt in/a.lp; cat out/a.lp")
        .prints("in/link/a.lp\n1 + 1");
}
