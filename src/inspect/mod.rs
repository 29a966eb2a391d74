//! Questions about a run, answered from its record (`engines/map/record`). Nothing here changes a
//! definition or prints anything: the answers are data, which `render` draws.

mod backtrace;
mod call_tree;
mod identity;
mod labels;
mod show;

pub use backtrace::{FailedRun, backtrace};
pub use call_tree::CallTree;
pub use show::ValuePrinter;
