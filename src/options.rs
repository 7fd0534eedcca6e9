//! The choices that a user makes about a compilation.

/// Which phrases write their value. One that only defines names never does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Echo {
    /// Those whose text has no `print` or `println`
    #[default]
    Auto,
    /// All of them
    Always,
    /// None of them
    Never,
}

/// How a program is translated. Both schemes give the same output and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// The lecture's: boxed values in linked frames on the heap.
    #[default]
    Frames,
    /// Nothing boxed, allocated or looked up that need not be.
    Optimised,
}

/// Start from `Options::default()` and set what differs.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub scheme: Scheme,
    pub echo: Echo,
}
