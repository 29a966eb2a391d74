//! What can be asked for: the settings of a session, and the views with their options.

mod description;
mod settings;
mod views;

pub use description::{Accepts, Description};
pub use settings::{Color, Engine, Options, SETTINGS};
pub use views::{VIEW_OPTIONS, View, ViewOptions, split_options};
