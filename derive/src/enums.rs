//! An enum's description. One with data is a struct of its tag and of all its variants' fields.

use crate::{member::Member, naming, serde_attributes::SerdeAttributes};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DataEnum, DeriveInput, Error, Fields, LitStr, Result, ext::IdentExt};

struct Variant<'a> {
    /// In JSON.
    name: String,
    label: String,
    members: Vec<Member<'a>>,
}

pub fn expand(input: &DeriveInput, data: &DataEnum, home: &TokenStream) -> Result<TokenStream> {
    let serde = SerdeAttributes::of(&input.attrs);
    if let Some(other_form) = serde.find(&["untagged", "content", "into", "from", "try_from"]) {
        let fix = "a form cannot edit an enum in this form: use `#[serde(tag = \"kind\")]` alone";
        return Err(Error::new_spanned(other_form, fix));
    }
    let tag = serde.text("tag")?;
    let mut variants = Vec::new();
    for variant in data.variants.iter().filter(|variant| !SerdeAttributes::of(&variant.attrs).is_skipped()) {
        check_fields(variant, tag.is_some())?;
        variants.push(read(variant, &serde, home)?);
    }

    let name = &input.ident;
    let options = variants
        .iter()
        .map(|Variant { name, label, .. }| quote!(#home::Variant { name: #name, label: #label }));
    let choice = quote!(#home::ValueKind::Choice(::std::vec![#(#options),*]));
    let (kind, value_kind) = match tag {
        None => (quote!(Choice), choice),
        Some(tag) => (quote!(Struct), tagged(&tag, &choice, &variants, home)),
    };
    Ok(quote! {
        #[automatically_derived]
        impl #home::ModelType for #name {
            type Kind = #home::kind::#kind;

            fn describe() -> #home::TypeInfo {
                #home::TypeInfo::of::<Self>(#value_kind)
            }
        }
    })
}

fn check_fields(variant: &syn::Variant, is_tagged: bool) -> Result<()> {
    let fix = match &variant.fields {
        fields if fields.iter().any(|field| SerdeAttributes::of(&field.attrs).is_skipped()) => {
            "a save would lose a variant's field that serde skips: move it out of the enum"
        }
        Fields::Unnamed(_) => "a variant's fields need names, which label their inputs",
        Fields::Named(_) if !is_tagged => {
            "an enum with data needs a tag: add `#[serde(tag = \"kind\")]` to it"
        }
        _ => return Ok(()),
    };
    Err(Error::new_spanned(&variant.fields, fix))
}

fn read<'a>(variant: &'a syn::Variant, of_enum: &SerdeAttributes, home: &TokenStream) -> Result<Variant<'a>> {
    let serde = SerdeAttributes::of(&variant.attrs);
    let in_rust = variant.ident.unraw().to_string();
    let by_rule = naming::variant_name(&in_rust, of_enum.text("rename_all")?.as_deref());
    let mut label = naming::variant_label(&in_rust);
    for attribute in variant.attrs.iter().filter(|attribute| attribute.path().is_ident("model")) {
        attribute.parse_nested_meta(|setting| {
            if !setting.path.is_ident("label") {
                return Err(setting.error("a variant takes only `label`"));
            }
            label = setting.value()?.parse::<LitStr>()?.value();
            Ok(())
        })?;
    }
    let rename_fields = serde.text("rename_all")?.or(of_enum.text("rename_all_fields")?);
    let members = Member::all(&variant.fields, rename_fields.as_deref(), home)?;
    Ok(Variant { name: serde.text("rename")?.unwrap_or(by_rule), label, members })
}

/// A field that several variants have is described by the first.
fn tagged(tag: &str, choice: &TokenStream, variants: &[Variant], home: &TokenStream) -> TokenStream {
    let mut described: Vec<&str> = Vec::new();
    let mut describing = Vec::new();
    for member in variants.iter().flat_map(|variant| &variant.members) {
        if described.contains(&member.name.as_str()) {
            continue;
        }
        described.push(&member.name);
        let has_it = |variant: &&Variant| variant.members.iter().any(|other| other.name == member.name);
        let names = variants.iter().filter(has_it).map(|variant| &variant.name);
        describing.push(member.describing(&quote!(member.only_in(#tag, &[#(#names),*]);), home));
    }
    let label = naming::field_label(tag);
    quote! {{
        struct Tag;
        let describe_tag = || #home::TypeInfo::of::<Tag>(#choice);
        #[allow(unused_mut)]
        let mut members = ::std::vec![#home::Member::new::<Self>(#tag, #label, describe_tag)];
        #(#describing)*
        #home::ValueKind::Struct(members)
    }}
}
