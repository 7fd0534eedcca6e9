//! The optimising scheme, `-O`: nothing is boxed, allocated or looked up that need not be.

mod calls;
mod closures;
mod emit;
mod ir;
mod lower;
mod passes;
mod types;

use crate::source::Source;
use crate::{cil, core, frames};
use calls::CallGraph;
use ir::Program;
use passes::simplify::Budget;
use passes::*;
use types::{Types, infer};

const MAX_ROUNDS: usize = 8;

pub fn compile(program: &core::Program, source: &Source) -> cil::Assembly {
    let mut optimiser = Optimiser::new(program, None);
    let (types, calls) = optimiser.run();
    // Linked frames stay linear in the rare program where flat closures would not.
    emit::assembly(&optimiser.program, &types, &calls, source)
        .unwrap_or_else(|| frames::compile(program, source))
}

/// The intermediate form after each pass that changed it, and last with its types.
pub fn trace(program: &core::Program) -> Vec<(&'static str, String)> {
    let mut optimiser = Optimiser::new(program, Some(Vec::new()));
    let (types, _) = optimiser.run();
    let mut trace = optimiser.trace.unwrap_or_default();
    trace.push(("types", ir::print::program(&optimiser.program, Some(&types))));
    trace
}

struct Optimiser {
    program: Program,
    trace: Option<Vec<(&'static str, String)>>,
    /// The size that no pass may make the program exceed.
    ceiling: usize,
}

impl Optimiser {
    fn new(program: &core::Program, trace: Option<Vec<(&'static str, String)>>) -> Optimiser {
        let program = lower::program(program);
        let ceiling = 3000 + 2 * program.main.size();
        let mut optimiser = Optimiser { program, trace, ceiling };
        optimiser.pass("lower", |_| ());
        optimiser
    }

    fn run(&mut self) -> (Types, CallGraph) {
        self.simplify(Budget::default());
        for _ in 0..MAX_ROUNDS {
            if !self.round() {
                break;
            }
        }
        self.simplify(Budget::default());

        let mut types = infer(&self.program);
        if self.pass("speculate", |program| speculate::run(program, &types)) {
            types = infer(&self.program);
        }
        if self.pass("refine", |program| refine::run(program, &types)) {
            self.simplify(Budget::default());
            types = infer(&self.program);
        }
        let calls = CallGraph::new(&self.program, &types);
        self.pass("guards", |program| guards::run(program, &types, &calls));
        (types, calls)
    }

    /// Tells whether another round may find more.
    fn round(&mut self) -> bool {
        let types = infer(&self.program);
        let mut changed = self.pass("results", |program| results::run(program, &types));
        changed |= self.pass("refine", |program| refine::run(program, &types));
        self.pass("loops", loops::run);
        let size = self.program.main.size();
        let budget =
            Budget { growth: self.ceiling.saturating_sub(size), effort: 20_000 + 2 * size };
        changed | self.simplify(budget)
    }

    fn simplify(&mut self, budget: Budget) -> bool {
        let inlined = self.pass("simplify", |program| simplify::run(program, budget));
        self.pass("regroup", regroup::run);
        self.pass("dead-code", dead_code::run);
        inlined
    }

    fn pass<T>(&mut self, name: &'static str, run: impl FnOnce(&mut Program) -> T) -> T {
        let result = run(&mut self.program);
        if cfg!(debug_assertions)
            && let Err(fault) = ir::check::program(&self.program)
        {
            panic!("the pass `{name}` broke the intermediate form: {fault}");
        }
        if let Some(trace) = &mut self.trace {
            let text = ir::print::program(&self.program, None);
            if trace.last().is_none_or(|(_, last)| *last != text) {
                trace.push((name, text));
            }
        }
        result
    }
}
