//! A struct's description, its typed paths and its `Model`.

use crate::{member::Member, serde_attributes::SerdeAttributes};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DeriveInput, Error, Fields, Result, Type, ext::IdentExt};

pub fn expand(input: &DeriveInput, fields: &Fields, home: &TokenStream) -> Result<TokenStream> {
    let serde = SerdeAttributes::of(&input.attrs);
    if let Some(other_form) = serde.find(&["into", "from", "try_from"]) {
        let fix = "this type's JSON is not that of its fields: implement `ModelType` for it by hand";
        return Err(Error::new_spanned(other_form, fix));
    }
    let only_field = fields.iter().next().filter(|_| fields.len() == 1);
    match (fields, only_field) {
        (Fields::Unnamed(_), Some(field)) => return Ok(wrapper(input, &field.ty, home)),
        (_, Some(field)) if serde.has(&["transparent"]) => return Ok(wrapper(input, &field.ty, home)),
        (Fields::Named(_), _) => {}
        _ => return Err(Error::new_spanned(&input.ident, "a model's fields need names")),
    }

    let mut members = Member::all(fields, serde.text("rename_all")?.as_deref(), home)?;
    settle_key(&mut members)?;
    let name = &input.ident;
    let describing = members.iter().map(|member| member.describing(&quote!(), home));
    let named: Vec<&Member> = members.iter().filter(|member| !member.is_flattened).collect();
    let paths = named.iter().map(|member| typed_path(member, home));
    let values = named
        .iter()
        .filter(|member| !member.has_own_form)
        .map(|Member { name, ident, .. }| quote!(#name => #home::derived::json(&self.#ident),));
    let flattened = members.iter().filter(|member| member.is_flattened).map(|member| &member.field.ty);
    let is_unwritten = |field: &&syn::Field| SerdeAttributes::of(&field.attrs).is_skipped();
    let unwritten: Vec<_> = fields.iter().filter(is_unwritten).map(|field| &field.ident).collect();
    let written: Vec<_> = members.iter().map(|member| member.ident).collect();
    let key_name = match members.iter().find(|member| member.is_key) {
        Some(Member { name, .. }) => quote!(::core::option::Option::Some(#name)),
        None => quote! {
            ::core::option::Option::None
                #(.or_else(|| <#flattened as #home::ModelType>::describe().key().map(|key| key.name)))*
        },
    };
    Ok(quote! {
        #[automatically_derived]
        impl #home::ModelType for #name {
            type Kind = #home::kind::Struct;

            #[allow(unused_mut)]
            fn describe() -> #home::TypeInfo {
                let mut members = ::std::vec::Vec::new();
                #(#describing)*
                #home::TypeInfo::of::<Self>(#home::ValueKind::Struct(members))
            }

            #[allow(unused_variables)]
            fn take_unwritten(&mut self, saved: &Self) {
                #(::core::clone::Clone::clone_from(&mut self.#unwritten, &saved.#unwritten);)*
                #(#home::ModelType::take_unwritten(&mut self.#written, &saved.#written);)*
            }

            fn row_key(&self) -> ::core::option::Option<#home::derived::Id> {
                <Self as #home::Model>::key_name().map(|_| #home::Model::record_key(self))
            }
        }

        #[automatically_derived]
        impl #home::Model for #name {
            fn member_value(&self, name: &str) -> #home::derived::Value {
                match name {
                    #(#values)*
                    _ => #home::derived::json(self)[name].clone(),
                }
            }

            fn key_name() -> ::core::option::Option<&'static str> {
                #key_name
            }
        }

        #[allow(dead_code)]
        impl #name {
            #(#paths)*
        }
    })
}

fn settle_key(members: &mut [Member]) -> Result<()> {
    if let Some(second) = members.iter().filter(|member| member.is_key).nth(1) {
        return Err(Error::new_spanned(second.ident, "a model has one key, and this is the second"));
    }
    if !members.iter().any(|member| member.is_key)
        && let Some(id) = members.iter_mut().find(|member| member.ident == "id")
    {
        id.is_key = true;
    }
    Ok(())
}

fn typed_path(member: &Member, home: &TokenStream) -> TokenStream {
    let in_rust = member.ident.unraw().to_string();
    let constant = format_ident!("{}", in_rust.to_uppercase(), span = member.ident.span());
    let doc = format!("The path of `{in_rust}`.");
    let name = &member.name;
    let visibility = &member.field.vis;
    let of_type = &member.field.ty;
    quote! {
        #[doc = #doc]
        #visibility const #constant: #home::FieldOf<Self, #of_type> = #home::FieldOf::new(#name);
    }
}

/// It is edited as what it holds, and can have templates of its own.
fn wrapper(input: &DeriveInput, inner: &Type, home: &TokenStream) -> TokenStream {
    let name = &input.ident;
    quote! {
        #[automatically_derived]
        impl #home::ModelType for #name {
            type Kind = <#inner as #home::ModelType>::Kind;

            fn describe() -> #home::TypeInfo {
                let mut info = <#inner as #home::ModelType>::describe();
                info.id = ::core::any::TypeId::of::<Self>();
                info
            }
        }
    }
}
