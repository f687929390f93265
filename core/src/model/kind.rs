//! What a field holds, as types, so that an input of the wrong kind does not compile.

use std::marker::PhantomData;

/// Text.
pub struct Text;
/// A whole number, or one with a fraction.
pub struct Number;
/// A `bool`.
pub struct Tick;
/// A day.
pub struct Date;
/// A time of day.
pub struct Time;
/// A date with a time of day.
pub struct DateTime;
/// An attachment.
pub struct File;
/// An enum whose variants hold no data.
pub struct Choice;
/// A struct, or an enum with data.
pub struct Struct;
/// A vector of another kind.
pub struct List<Item>(PhantomData<Item>);
