//! Any bytes as a program: decoded, parsed and resolved, with each refusal drawn.

#![no_main]

use calcf2il::{Error, Options, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.calcf", bytes) else { return };
    if let Err(Error::Refused(diagnostics)) = calcf2il::check(&source, &Options::default()) {
        for diagnostic in diagnostics {
            diagnostic.render(&source, false);
        }
    }
});
