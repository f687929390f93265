//! `#[derive(Model)]`. It writes a type's description and its typed paths, and nothing else.

mod enums;
mod member;
mod naming;
mod serde_attributes;
mod structs;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result, parse_macro_input};

/// Gives a struct typed paths, a schema, inputs and columns. On an enum it gives options.
///
/// | `#[model(…)]` on a field | Effect |
/// |---|---|
/// | `key` | It tells records apart, has no input and never changes. The default is the field `id`. |
/// | `label = "…"`, `hint = "…"` | Its texts, in English. A variant takes `label` too. |
/// | `required`, `email`, `read_only`, `secret` | The rules of those names. |
/// | `length = ..=80`, `range = 1..=5`, `places = 2` | Likewise. |
/// | `file_size = 5_000_000`, `file_types = ["image/*"]` | Likewise, for attachments. |
/// | `rule = expression` | Any other rule. It may come several times. |
/// | `lines = 4` | Text of several lines, which has no column. |
/// | `unlisted` | It has no column. |
/// | `hidden` | It has neither an input nor a column. |
/// | `skip` | The model does not know it, so its type may be any. |
#[proc_macro_derive(Model, attributes(model))]
pub fn model(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    expand(&input, &quote!(::formwork::model)).unwrap_or_else(Error::into_compile_error).into()
}

/// The same as `formwork::Model`, for a crate that has only `formwork-core`.
#[proc_macro_derive(CoreModel, attributes(model))]
pub fn core_model(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    expand(&input, &quote!(::formwork_core::model)).unwrap_or_else(Error::into_compile_error).into()
}

/// `home` is the path of the `model` module.
fn expand(input: &DeriveInput, home: &TokenStream) -> Result<TokenStream> {
    if !input.generics.params.is_empty() {
        return Err(Error::new_spanned(
            &input.generics,
            "a model cannot be generic: give each use a type of its own",
        ));
    }
    if let Some(attribute) = input.attrs.iter().find(|attribute| attribute.path().is_ident("model")) {
        return Err(Error::new_spanned(attribute, "`#[model(…)]` goes on a field or a variant"));
    }
    match &input.data {
        Data::Struct(data) => structs::expand(input, &data.fields, home),
        Data::Enum(data) => enums::expand(input, data, home),
        Data::Union(_) => Err(Error::new_spanned(&input.ident, "a model is a struct or an enum")),
    }
}
