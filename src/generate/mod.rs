//! Random CALCF programs, for comparing engines. A seed and a level always give the same program.
//!
//! Generation is directed by types, so most programs run to their end; a minority have one faulty
//! spot. Three invariants keep every run short:
//!
//! - **Work has a budget.** A function's type bounds the calls and loop turns that one call makes,
//!   and its body must cost less than that. So not even a cell of functions can tie a knot.
//! - **Data grows by steps.** A string that is kept is joined only to short ones, and a record
//!   nests no deeper than its type, so nothing doubles in a loop.
//! - **Size is shared out.** An expression divides its `size` among its parts, and at 0 is a leaf.
//!
//! The text of every expression is a `postfix` of the grammar, so it can stand anywhere.

mod blocks;
mod expressions;
mod literals;
pub mod random;
mod recursion;
mod rules;
mod scope;
mod templates;
mod types;

use random::Random;
use scope::Variable;
use types::Type;

/// How much of the language a program may use. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// Integers and arithmetic.
    Calc,
    /// Names.
    Calci,
    /// Functions.
    Calcf,
    /// `if` and `declrec`.
    Recf,
    /// The whole language.
    Full,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Generated {
    pub source: String,
    /// What `readInt()` is to read.
    pub input: String,
}

pub fn program(seed: u64, level: Level) -> Generated {
    let mut generator = Generator::new(seed, level);
    let body = generator.main();
    let input = if level == Level::Full { generator.input() } else { String::new() };
    Generated { source: with_combinators(&body), input }
}

/// The calls and loop turns that one step of the main program may make.
const STEP_BUDGET: usize = 400;

struct Generator {
    random: Random,
    level: Level,
    scope: Vec<Variable>,
    /// Counts up to make names unique.
    serial: usize,
    /// The calls and loop turns left to one run of the code being written.
    budget: usize,
    /// How many expressions are to be written before the faulty one.
    fault_in: Option<usize>,
}

impl Generator {
    fn new(seed: u64, level: Level) -> Self {
        let mut random = Random::new(seed);
        let expressions = if level == Level::Full { 700 } else { 100 };
        let fault_in = random.percent(35).then(|| random.between(0, expressions));
        Self { random, level, scope: Vec::new(), serial: 0, budget: STEP_BUDGET, fault_in }
    }

    fn main(&mut self) -> String {
        match self.level {
            Level::Calc => self.expression(&Type::Int, 30),
            Level::Calci | Level::Calcf | Level::Recf => self.main_block(6),
            Level::Full => {
                let steps = self.random.between(4, 24);
                self.main_block(steps)
            }
        }
    }

    fn input(&mut self) -> String {
        let lines = (0..40).map(|_| self.several(10, Self::integer).join(" ") + "\n");
        lines.collect()
    }

    fn serial(&mut self) -> usize {
        self.serial += 1;
        self.serial
    }

    fn several<T>(&mut self, count: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..count).map(|_| make(self)).collect()
    }

    /// The size for one of an expression's `parts`.
    fn share(&mut self, size: usize, parts: usize) -> usize {
        let mean = size / parts.max(1);
        self.random.between(mean / 2, mean + mean / 2 + 1).min(size.saturating_sub(1))
    }

    /// Writes code that has a budget of its own, such as a function's body.
    fn with_budget<T>(&mut self, budget: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.budget, budget);
        let code = write(self);
        self.budget = outer;
        code
    }
}

/// Defines the combinators that `body` uses in front of it.
fn with_combinators(body: &str) -> String {
    let used = rules::COMBINATORS.iter().filter(|(name, _)| body.contains(name));
    let bindings: String = used.map(|(name, value)| format!("  {name} = {value}\n")).collect();
    if bindings.is_empty() {
        format!("{body}\n")
    } else {
        format!("decl\n{bindings}in\n{body}\nend\n")
    }
}
