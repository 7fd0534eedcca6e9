//! What is wrong with a program, as a value.

use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub(crate) title: String,
}

impl Diagnostic {
    pub(crate) fn error(title: impl Into<String>) -> Diagnostic {
        Diagnostic { title: title.into() }
    }
}
