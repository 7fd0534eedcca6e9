//! The passes, one a file, each with one way in. All keep output, errors and their positions, the
//! space that tail calls take, and the depth that recursion may reach.

pub mod dead_code;
pub mod guards;
pub mod loops;
pub mod refine;
pub mod regroup;
pub mod results;
pub mod simplify;
pub mod speculate;
