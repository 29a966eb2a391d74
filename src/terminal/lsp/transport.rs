//! JSON-RPC on the standard streams. Nothing that a client sends ends the server.

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value, json};

use crate::language::limits::MAX_SOURCE_BYTES;

/// Room for the largest source, with escapes.
const MAX_MESSAGE_BYTES: u64 = 6 * MAX_SOURCE_BYTES as u64;

/// The protocol's error codes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorCode {
    NotJson = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
    Cancelled = -32800,
    RequestFailed = -32803,
}

#[derive(Debug, PartialEq)]
pub struct Refusal(pub ErrorCode, pub String);

pub type Answer = Result<Value, Refusal>;

/// The next message, until the stream ends.
pub fn receive(input: &mut impl BufRead) -> Option<Answer> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_MESSAGE_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        // After a wrong length, the rest of a body stands before the next header.
        let line = String::from_utf8_lossy(&line).to_lowercase();
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() && length.is_some() => break,
            None => {}
        }
    }
    // Waiting for such a body would swallow the messages after it. It is skipped on the way to the next header.
    if length? > MAX_MESSAGE_BYTES {
        return Some(Err(Refusal(ErrorCode::InvalidRequest, "the message is too long".into())));
    }
    let mut bytes = Vec::new();
    input.take(length?).read_to_end(&mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let message = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&with_whole_characters(&text)));
    Some(message.map_err(|error| Refusal(ErrorCode::NotJson, error.to_string())))
}

/// An editor's text may hold half of a surrogate pair, which Rust's cannot. The stand-in has its length.
fn with_whole_characters(json: &str) -> String {
    let half = |text: &str| {
        u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok().map(|unit| unit >> 10)
    };
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (length, stand_in) = match (half(rest), rest.get(6..).and_then(half)) {
            (Some(0x36), Some(0x37)) => (12, None),
            (Some(0x36 | 0x37), _) => (6, Some("\u{fffd}")),
            _ => (rest.ceil_char_boundary(2), None),
        };
        mended += stand_in.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

pub fn respond(id: &Value, answer: Answer) {
    send(match answer {
        Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
        Err(Refusal(code, message)) => {
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
        }
    });
}

pub fn notify(method: &str, parameters: Value) {
    send(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }));
}

fn send(message: Value) {
    let (body, mut out) = (message.to_string(), io::stdout().lock());
    // If the client has gone, its end of the input closes next.
    let _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reading_goes_on_after_any_damage() {
        let stream = "junk\r\n\r\nContent-Length: 2\r\n\r\n{\"a\":1}content-length: 1\r\nContent-Type: x\r\n\r\n7Content-Length: x\r\n\r\nContent-Length: 99999999999\r\n\r\n[Content-Length: 1\r\n\r\n8";
        let mut input = stream.as_bytes();
        let messages = std::iter::from_fn(|| receive(&mut input).map(Result::ok));
        assert_eq!(messages.collect::<Vec<_>>(), [None, Some(json!(7)), None, Some(json!(8))]);
    }

    #[test]
    fn only_half_of_a_pair_is_replaced() {
        assert_eq!(
            with_whole_characters(r"\ud835\udf06 \ud835x \\ud835 \udf06\λ\"),
            "\\ud835\\udf06 \u{fffd}x \\\\ud835 \u{fffd}\\λ\\"
        );
    }
}
