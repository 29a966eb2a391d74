//! JSON messages on the standard streams, framed as the protocols of editors frame them:
//!
//! ```text
//! Content-Length: 17\r\n
//! \r\n
//! {"method":"exit"}
//! ```
//!
//! After a damaged message, reading goes on at the next header, so nothing that a client sends ends
//! the server.

use std::io::{self, BufRead, Read, Write};

use serde::Serialize;
use serde_json::Value;

use crate::language::limits::MAX_SOURCE_BYTES;

/// Room for the largest source, with escapes.
const MAX_MESSAGE_BYTES: u64 = 6 * MAX_SOURCE_BYTES as u64;

#[derive(Debug, thiserror::Error)]
pub enum FrameError {
    #[error("the message is too long")]
    TooLong,
    #[error(transparent)]
    NotJson(#[from] serde_json::Error),
}

/// The next message, or `None` once the stream has ended.
pub fn receive(input: &mut impl BufRead) -> Option<Result<Value, FrameError>> {
    let length = read_header(input)?;
    if length > MAX_MESSAGE_BYTES {
        // Waiting for such a body would swallow later messages. `read_header` skips it next time.
        return Some(Err(FrameError::TooLong));
    }
    let mut bytes = Vec::new();
    input.take(length).read_to_end(&mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let message = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&replace_lone_surrogates(&text)));
    Some(message.map_err(FrameError::from))
}

/// Reads up to the first empty line after a `Content-Length`, and gives that length.
fn read_header(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).to_lowercase();
        // After a wrong length, the rest of a body stands before the next header, on its line.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

/// An editor's text may hold half of a surrogate pair, which a Rust string cannot. U+FFFD is also
/// one UTF-16 unit long, so positions stay right.
fn replace_lone_surrogates(json: &str) -> String {
    const ESCAPE_LENGTH: usize = r"\ud835".len();
    let mut replaced = String::new();
    let mut rest = json;
    while let Some(start) = rest.find('\\') {
        replaced += &rest[..start];
        rest = &rest[start..];
        let next_unit = rest.get(ESCAPE_LENGTH..).and_then(escaped_unit);
        let kept = match (escaped_unit(rest), next_unit) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => 2 * ESCAPE_LENGTH,
            (Some(0xd800..=0xdfff), _) => {
                replaced.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[ESCAPE_LENGTH..];
                continue;
            }
            _ => rest.ceil_char_boundary(2),
        };
        replaced += &rest[..kept];
        rest = &rest[kept..];
    }
    replaced + rest
}

/// The UTF-16 unit of the `\uXXXX` that `text` starts with.
fn escaped_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4)?;
    u16::from_str_radix(digits, 16).ok()
}

/// Writes one message to standard output. Messages of several threads do not mix.
pub fn send(message: &impl Serialize) {
    let Ok(body) = serde_json::to_string(message) else { return };
    let mut out = io::stdout().lock();
    // If the client has gone, its end of the input closes next.
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn reading_goes_on_after_any_damage() {
        let stream = concat!(
            "junk\r\n\r\n",
            "Content-Length: 2\r\n\r\n{\"a\":1}",
            "content-length: 1\r\nContent-Type: x\r\n\r\n7",
            "Content-Length: x\r\n\r\n",
            "Content-Length: 99999999999\r\n\r\n[",
            "Content-Length: 1\r\n\r\n8",
        );
        let mut input = stream.as_bytes();
        let messages = std::iter::from_fn(|| receive(&mut input).map(Result::ok));
        assert_eq!(messages.collect::<Vec<_>>(), [None, Some(json!(7)), None, Some(json!(8))]);
    }

    #[test]
    fn only_half_of_a_pair_is_replaced() {
        assert_eq!(
            replace_lone_surrogates(r"\ud835\udf06 \ud835x \\ud835 \udf06\λ\"),
            "\\ud835\\udf06 \u{fffd}x \\\\ud835 \u{fffd}\\λ\\"
        );
    }
}
