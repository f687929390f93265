//! What takes time. It runs in short slices or in pages, and can be cancelled.

pub mod duplicates;
pub mod export;
pub mod print;
pub mod range_sum;
pub mod reading;
pub mod replace;
pub mod requests;
pub mod seek;
