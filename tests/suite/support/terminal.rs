//! The binary on a real pseudo-terminal, seen through a terminal emulator.

use std::io::{Read, Write};
use std::num::NonZero;
use std::path::Path;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use super::BINARY;

const PATIENCE: Duration = Duration::from_secs(60);

pub struct Terminal {
    emulator: vt100::Parser,
    /// Everything received, escape codes included.
    pub raw: Vec<u8>,
    output: Receiver<Vec<u8>>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    _master: Box<dyn MasterPty + Send>,
}

impl Terminal {
    /// Starts in `home`, on 80 columns.
    pub fn start(
        home: &Path,
        rows: u16,
        arguments: &[&str],
        variables: &[(&str, &str)],
    ) -> Terminal {
        Terminal::sized(
            home,
            PtySize { rows, cols: 80, ..PtySize::default() },
            arguments,
            variables,
        )
    }

    pub fn narrow(home: &Path, cols: u16) -> Terminal {
        Terminal::sized(
            home,
            PtySize { rows: 50, cols, ..PtySize::default() },
            &[],
            &[("NO_COLOR", "1")],
        )
    }

    fn sized(
        home: &Path,
        window: PtySize,
        arguments: &[&str],
        variables: &[(&str, &str)],
    ) -> Terminal {
        let pty = native_pty_system().openpty(window).expect("a pseudo-terminal");
        let mut command = CommandBuilder::new(BINARY);
        command.args(arguments);
        command.cwd(home);
        command.env("HOME", home);
        command.env("TERM", "xterm");
        command.env_remove("NO_COLOR");
        command.env_remove("XDG_DATA_HOME");
        for (name, value) in variables {
            command.env(name, value);
        }
        let child = pty.slave.spawn_command(command).expect("the binary starts");

        let mut screen = pty.master.try_clone_reader().expect("its output");
        // Bounded, so that a long print waits for the test as it would for a real terminal.
        let (sender, output) = sync_channel(64);
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = screen.read(&mut buffer) {
                if sender.send(buffer[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        let size = |cells| NonZero::new(cells).expect("the terminal has a size");
        let keyboard = pty.master.take_writer().expect("its input");
        Terminal {
            emulator: vt100::Parser::new(size(window.rows), size(window.cols), 0),
            raw: Vec::new(),
            output,
            keyboard,
            child,
            _master: pty.master,
        }
    }

    pub fn press(&mut self, keys: impl AsRef<[u8]>) -> &mut Terminal {
        self.keyboard.write_all(keys.as_ref()).expect("the terminal is open");
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// The screen's rows, without the spaces at their ends.
    pub fn text(&self) -> String {
        self.screen()
            .rows(0, 80)
            .map(|row| format!("{}\n", row.trim_end()))
            .collect::<String>()
            .trim_end()
            .into()
    }

    /// Whether the line editor has the terminal. It asks for bracketed paste exactly then.
    pub fn is_editing(&self) -> bool {
        self.screen().bracketed_paste()
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_so: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while !is_so(self) {
            let left = deadline.checked_duration_since(Instant::now());
            let Some(bytes) = left.and_then(|left| self.output.recv_timeout(left).ok()) else {
                panic!("never saw {what:?} in:\n{}", self.text());
            };
            self.emulator.process(&bytes);
            self.raw.extend(bytes);
        }
        self
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Terminal {
        self.wait_until(text, |terminal| terminal.text().contains(text))
    }

    /// Waits until the editor is reading, and the screen ends with `text`.
    #[track_caller]
    pub fn ends_with(&mut self, text: &str) -> &mut Terminal {
        self.wait_until(text, |terminal| terminal.is_editing() && terminal.text().ends_with(text))
    }

    /// Types a line, and waits for `answer` and the next prompt.
    #[track_caller]
    pub fn enter(&mut self, line: &str, answer: &str) -> &mut Terminal {
        self.press(line).press("\r").ends_with(&format!("{answer}\nλ+>"))
    }

    #[allow(dead_code, reason = "only the benchmark asks")]
    pub fn process_id(&self) -> Option<u32> {
        self.child.process_id()
    }

    /// The name of the signal that ends it.
    pub fn signal(&mut self) -> Option<String> {
        self.child.wait().expect("it ends").signal().map(Into::into)
    }

    pub fn exit_code(&mut self) -> u32 {
        self.child.wait().expect("it ends").exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.child.kill();
    }
}
