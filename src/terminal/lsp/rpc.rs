//! JSON-RPC: what sort of message has come, and the responses and notifications that go back.

use serde::{Deserialize, Serialize};
use serde_json::{Number, Value};

use crate::terminal::transport::{FrameError, send};

const VERSION: &str = "2.0";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum RequestId {
    Number(Number),
    String(String),
}

#[derive(Debug, PartialEq)]
pub enum Incoming {
    Request { id: RequestId, method: String, params: Value },
    Notification { method: String, params: Value },
    Response,
    Invalid { id: Option<RequestId> },
}

impl From<Value> for Incoming {
    /// The sort of a message depends on which keys it has, even if their values are `null`.
    fn from(message: Value) -> Incoming {
        let Value::Object(mut fields) = message else { return Incoming::Invalid { id: None } };
        let id = fields.remove("id").map(RequestId::deserialize);
        let params = fields.remove("params").unwrap_or_default();
        match (fields.remove("method"), id) {
            (Some(Value::String(method)), Some(Ok(id))) => Incoming::Request { id, method, params },
            (Some(Value::String(method)), None) => Incoming::Notification { method, params },
            _ if fields.contains_key("result") || fields.contains_key("error") => {
                Incoming::Response
            }
            (_, id) => Incoming::Invalid { id: id.and_then(Result::ok) },
        }
    }
}

#[derive(Clone, Copy)]
pub enum ErrorCode {
    NotJson = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    NotInitialized = -32002,
    Cancelled = -32800,
    RequestFailed = -32803,
}

#[derive(Serialize)]
pub struct ResponseError {
    code: i32,
    message: String,
}

impl ResponseError {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> ResponseError {
        ResponseError { code: code as i32, message: message.into() }
    }

    pub fn missing(parameter: &str) -> ResponseError {
        ResponseError::new(
            ErrorCode::InvalidParams,
            format!("`{parameter}` is missing or malformed"),
        )
    }
}

impl From<FrameError> for ResponseError {
    fn from(error: FrameError) -> ResponseError {
        let code = match error {
            FrameError::TooLong => ErrorCode::InvalidRequest,
            FrameError::NotJson(_) => ErrorCode::NotJson,
        };
        ResponseError::new(code, error.to_string())
    }
}

pub type ResponseResult = Result<Value, ResponseError>;

/// The result of a request that has succeeded.
pub fn success(result: impl Serialize) -> ResponseResult {
    serde_json::to_value(result)
        .map_err(|error| ResponseError::new(ErrorCode::RequestFailed, error.to_string()))
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outgoing<'a, Params> {
    Success { jsonrpc: &'a str, id: Option<&'a RequestId>, result: Value },
    Failure { jsonrpc: &'a str, id: Option<&'a RequestId>, error: ResponseError },
    Notification { jsonrpc: &'a str, method: &'a str, params: Params },
}

/// There is no `id` if the message was too damaged to have one.
pub fn respond(id: Option<&RequestId>, result: ResponseResult) {
    let response: Outgoing<()> = match result {
        Ok(result) => Outgoing::Success { jsonrpc: VERSION, id, result },
        Err(error) => Outgoing::Failure { jsonrpc: VERSION, id, error },
    };
    send(&response);
}

pub fn notify(method: &str, params: impl Serialize) {
    send(&Outgoing::Notification { jsonrpc: VERSION, method, params });
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_message_is_sorted_by_its_keys() {
        let sort = Incoming::from;
        assert!(matches!(sort(json!({ "id": "a", "method": "m" })), Incoming::Request { .. }));
        assert!(matches!(sort(json!({ "method": "m" })), Incoming::Notification { .. }));
        assert_eq!(sort(json!({ "id": 1, "result": null })), Incoming::Response);
        assert_eq!(sort(json!({ "id": null, "method": "m" })), Incoming::Invalid { id: None });
        assert_eq!(sort(json!([1, "m"])), Incoming::Invalid { id: None });
        let id = Some(RequestId::Number(1.into()));
        assert_eq!(sort(json!({ "id": 1, "method": 2 })), Incoming::Invalid { id });
    }
}
