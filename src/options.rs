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
