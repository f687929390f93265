//! Bounds the work that a stranger's schema can cause on a server.
//!
//! A condition asks whether the fields that it reads apply, and so may theirs. A few hundred bytes can make that take years.
//! A pattern takes memory by its size times its groups, and time by its size times the text's.

/// Steps that are left. In a browser it is nothing, since an app's schema is its own.
#[derive(Clone, Debug, Default)]
pub(super) struct Fuel(
    #[cfg(not(target_family = "wasm"))] Option<std::sync::Arc<std::sync::atomic::AtomicUsize>>,
);

/// Schemas are equal as data.
impl PartialEq for Fuel {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[cfg(target_family = "wasm")]
impl Fuel {
    pub fn burn(&self, _steps: usize) -> bool {
        true
    }
}

#[cfg(not(target_family = "wasm"))]
mod on_a_server {
    use super::Fuel;
    use crate::form::{
        Problem, Schema,
        rule::{self, Around, Code, Kind},
    };
    use serde_json::Value;
    use std::sync::{
        Arc,
        atomic::{AtomicUsize, Ordering::Relaxed},
    };

    /// A pattern's size is taken to be the first of these that it compiles within.
    const PATTERN_SIZES: [usize; 5] = [4 << 10, 16 << 10, 64 << 10, 256 << 10, 1 << 20];
    /// A step of a match is this many bytes of the pattern against one of the text.
    const BYTES_IN_A_STEP: usize = 512;

    /// The check of a pattern, if it fits the bytes that are left.
    fn bounded_pattern(expression: &str, left: &mut usize) -> Option<Code> {
        for size in PATTERN_SIZES {
            *left = left.checked_sub(size)?;
            let Ok(compiled) = regex_lite::RegexBuilder::new(expression).size_limit(size).build() else {
                continue;
            };
            *left = left.checked_sub(size.checked_mul(compiled.captures_len())?)?;
            let Code::Quick(check) = rule::pattern(expression).code else { return None };
            return Some(Code::Quick(Arc::new(move |value: &Value, around: &Around| {
                let length = value.as_str().map_or(0, str::len);
                around.schema.fuel.burn(size / BYTES_IN_A_STEP * length);
                if around.schema.is_out_of_fuel() { None } else { check(value, around) }
            })));
        }
        None
    }

    impl Fuel {
        /// Says whether any was left.
        pub fn burn(&self, steps: usize) -> bool {
            let Some(left) = &self.0 else { return true };
            let before = left.load(Relaxed);
            left.store(before.saturating_sub(steps), Relaxed);
            before > 0
        }
    }

    #[doc(hidden)]
    impl Schema {
        /// As [`with_patterns`](Self::with_patterns), but they share these bytes and burn fuel.
        #[must_use]
        pub fn with_patterns_within(mut self, mut bytes: usize) -> Self {
            let unusable = |_: &Value, around: &Around| {
                let problem = Problem::new(around.path, "The form's pattern is wrong: {cause}");
                Some(problem.with("cause", "it is malformed, or too large"))
            };
            for it in self.rules_mut().filter(|it| it.rule == Kind::Pattern) {
                it.code =
                    bounded_pattern(&it.of, &mut bytes).unwrap_or_else(|| Code::Quick(Arc::new(unusable)));
            }
            self
        }

        /// All its checks together may take this many steps.
        #[must_use]
        pub fn with_fuel(mut self, steps: usize) -> Self {
            self.fuel = Fuel(Some(Arc::new(AtomicUsize::new(steps))));
            self
        }

        /// If so, the last check's result means nothing.
        pub fn is_out_of_fuel(&self) -> bool {
            !self.fuel.burn(0)
        }
    }
}
