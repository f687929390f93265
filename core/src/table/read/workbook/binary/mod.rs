//! Excel's binary workbooks, xls and xlsb.
//!
//! calamine gives their values. It leaves out each number's format and what is hidden, which `xls` and `xlsb` add.

mod looks;
mod xls;
mod xlsb;

pub(super) use {xls::open_xls, xlsb::open_xlsb};
