//! Any bytes as a listing: decoded, verified, explained and annotated.

#![no_main]

use calcf2il::{Source, verifier};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.il", bytes) else { return };
    let report = verifier::check(&source);
    report.render(&source, false);
    report.annotate(&source);
});
