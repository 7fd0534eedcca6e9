//! What any front end needs, whatever its language.

pub mod build;
pub mod scope;
pub mod spelling;
pub mod tokens;
