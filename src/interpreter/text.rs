//! Strings. Each is a prefix of a shared buffer, so that adding to the newest takes no copy and a
//! loop that builds a string stays linear.

use std::cell::{Ref, RefCell};
use std::fmt::{self, Display, Formatter, Write};
use std::rc::Rc;

/// No compiled program can make a longer string, in bytes.
const LONGEST: usize = i32::MAX as usize;

#[derive(Clone)]
pub struct Text {
    buffer: Rc<RefCell<String>>,
    length: usize,
}

impl Text {
    /// The text of a value, or `None` if memory does not hold it.
    pub fn of(value: &impl Display) -> Option<Text> {
        let mut buffer = String::new();
        write!(Bounded(&mut buffer), "{value}").ok()?;
        Some(Text::from(buffer))
    }

    /// This text and then the value's, or `None` if memory does not hold them.
    pub fn join(&self, value: &impl Display) -> Option<Text> {
        // A copy, because the value may lie in the buffer that is about to grow.
        let suffix = Text::of(value)?;
        let is_newest = self.length == self.buffer.borrow().len();
        let Text { buffer, length } = if is_newest { self.clone() } else { Text::of(self)? };
        Bounded(&mut buffer.borrow_mut()).write_str(&suffix.content()).ok()?;
        Some(Text { buffer, length: length + suffix.length })
    }

    pub fn content(&self) -> Ref<'_, str> {
        Ref::map(self.buffer.borrow(), |buffer| &buffer[..self.length])
    }
}

impl From<String> for Text {
    fn from(content: String) -> Text {
        Text { length: content.len(), buffer: Rc::new(RefCell::new(content)) }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        *self.content() == *other.content()
    }
}

impl Display for Text {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.content())
    }
}

/// A string that refuses to grow where a plain one would abort the process.
struct Bounded<'a>(&'a mut String);

impl Write for Bounded<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        if self.0.len() + piece.len() > LONGEST || self.0.try_reserve(piece.len()).is_err() {
            return Err(fmt::Error);
        }
        self.0.push_str(piece);
        Ok(())
    }
}
