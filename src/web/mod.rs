//! The core as the page's workers call it: JSON in, JSON out. `page/protocol.ts` has the shapes.

mod debugging;
mod editing;
mod host;
mod running;

use std::alloc::System;
use std::time::Duration;

use cap::Cap;
use serde_json::Value;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::language::limits::{Limits, Platform, Stack, Watch};

/// WebAssembly's memory never shrinks, so its size does not say what is in use. This counts.
#[cfg_attr(target_arch = "wasm32", global_allocator)]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance)]
    fn now() -> f64;
}

#[wasm_bindgen]
pub fn answer(request: &str) -> String {
    let request: Value = serde_json::from_str(request).unwrap_or_default();
    let reply = match text(&request, "ask") {
        "enter" | "load" | "show" | "complete" | "debug" | "walk" | "why" | "answer" => {
            running::answer(&request)
        }
        _ => editing::answer(&request),
    };
    reply.to_string()
}

/// A file's bytes as text, unless it is binary.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Option<String> {
    crate::language::syntax::decode(bytes)
}

fn text<'a>(request: &'a Value, key: &str) -> &'a str {
    request[key].as_str().unwrap_or_default()
}

/// A worker's stack is small and cannot grow.
fn watch() -> Watch {
    let platform = Platform {
        clock: || Duration::from_secs_f64(now() / 1000.0),
        memory_in_use: || Some(ALLOCATOR.allocated()),
        stack: Stack::Fixed { levels: 1200 },
        max_nesting: 100,
    };
    Watch { platform, ..Watch::default() }
}

fn limits() -> Limits {
    Limits { depth: 2_000_000, memory_mib: 512, view_steps: 10_000, ..Limits::default() }
}
