//! Questions about a run, answered from its record (`engines/map/record`). Nothing here changes a
//! definition or prints anything: the answers are data, which `render` draws.

mod backtrace;
mod call_tree;
mod debugger;
mod diagram;
mod frames_json;
mod identity;
mod labels;
mod replay;
mod show;
mod why;

pub use backtrace::{FailedRun, backtrace};
pub use call_tree::CallTree;
#[cfg(feature = "cli")]
pub use debugger::stack::{Variable, part_count};
pub use debugger::{Arrival, Breakpoint, Debugger, Movement};
pub use diagram::{BoxNumbers, DiagramRequest, MAX_FINISHED_FRAMES, diagram};
pub use frames_json::RunLog;
pub use replay::{EarlierDefinition, Ending, MOVES_FOR_DEFINITIONS, Recording, Replay};
pub use show::ValuePrinter;
pub use why::{ValueCheck, Why, WhyAnswer, WhyStep};
