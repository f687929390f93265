//! One field, with its `#[model(…)]`.

use crate::{naming, serde_attributes::SerdeAttributes};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Expr, Field, Ident, LitStr, Result, ext::IdentExt, meta::ParseNestedMeta, spanned::Spanned};

const KNOWN: &str = "key, label, hint, required, email, read_only, secret, length, range, places, \
    file_size, file_types, rule, lines, unlisted, hidden and skip";

pub struct Member<'a> {
    pub field: &'a Field,
    pub ident: &'a Ident,
    /// In JSON.
    pub name: String,
    pub is_key: bool,
    pub is_flattened: bool,
    /// Serde writes it by a function of the app's.
    pub has_own_form: bool,
    label: String,
    is_skipped: bool,
    /// Statements that change a variable called `member`.
    settings: Vec<TokenStream>,
}

impl<'a> Member<'a> {
    /// The named fields that are not skipped.
    pub fn all(fields: &'a syn::Fields, rename_all: Option<&str>, home: &TokenStream) -> Result<Vec<Self>> {
        let mut members = Vec::new();
        for field in fields {
            let Some(ident) = &field.ident else { continue };
            let member = Self::read(field, ident, rename_all, home)?;
            if !member.is_skipped {
                members.push(member);
            }
        }
        Ok(members)
    }

    fn read(
        field: &'a Field,
        ident: &'a Ident,
        rename_all: Option<&str>,
        home: &TokenStream,
    ) -> Result<Self> {
        let serde = SerdeAttributes::of(&field.attrs);
        let in_rust = ident.unraw().to_string();
        let mut member = Self {
            field,
            ident,
            name: serde.text("rename")?.unwrap_or_else(|| naming::field_name(&in_rust, rename_all)),
            is_key: false,
            is_flattened: serde.has(&["flatten"]),
            has_own_form: serde.has(&["with", "serialize_with"]),
            label: naming::field_label(&in_rust),
            is_skipped: serde.is_skipped(),
            settings: Vec::new(),
        };
        for attribute in field.attrs.iter().filter(|attribute| attribute.path().is_ident("model")) {
            attribute.parse_nested_meta(|setting| member.take(&setting, home))?;
        }
        Ok(member)
    }

    fn take(&mut self, setting: &ParseNestedMeta, home: &TokenStream) -> Result<()> {
        let word = setting.path.require_ident()?;
        let value = || setting.value()?.parse::<Expr>();
        match word.to_string().as_str() {
            "key" => self.is_key = true,
            "skip" => self.is_skipped = true,
            "label" => self.label = setting.value()?.parse::<LitStr>()?.value(),
            "hidden" => self.settings.push(quote!(member.is_hidden = true;)),
            "unlisted" => self.settings.push(quote!(member.is_unlisted = true;)),
            "hint" | "lines" => {
                let value = value()?;
                self.settings.push(quote!(member.#word = ::core::option::Option::Some(#value);));
            }
            "required" | "email" | "read_only" | "secret" => {
                self.settings.push(quote!(member.rules.push(#home::derived::rule::#word());));
            }
            "length" | "range" | "places" | "file_size" | "file_types" => {
                let value = value()?;
                self.settings.push(quote!(member.rules.push(#home::derived::rule::#word(#value));));
            }
            "rule" => {
                let value = value()?;
                self.settings.push(quote!(member.rules.push(#value);));
            }
            _ => return Err(setting.error(format!("a model does not know `{word}`: it takes {KNOWN}"))),
        }
        Ok(())
    }

    /// Statements that add it to a vector called `members`. `more` may change `member` first.
    pub fn describing(&self, more: &TokenStream, home: &TokenStream) -> TokenStream {
        let Self { name, label, is_key, settings, .. } = self;
        let of_type = &self.field.ty;
        let describe = quote_spanned!(of_type.span()=> <#of_type as #home::ModelType>::describe);
        if self.is_flattened {
            return quote! {
                for mut member in #describe().members().iter().cloned() {
                    #more
                    members.push(member);
                }
            };
        }
        quote! {
            let mut member = #home::Member::new::<Self>(#name, #label, #describe);
            member.is_key = #is_key;
            #(#settings)*
            #more
            members.push(member);
        }
    }
}
