//! What `#[serde(…)]` says about a type's JSON. Serde itself reports what is wrong there.

use syn::{Attribute, Error, Expr, ExprLit, Lit, Meta, Result, Token, punctuated::Punctuated};

pub struct SerdeAttributes(Vec<Meta>);

impl SerdeAttributes {
    pub fn of(attributes: &[Attribute]) -> Self {
        let ours = attributes.iter().filter(|attribute| attribute.path().is_ident("serde"));
        let lists = ours.flat_map(|it| it.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated));
        Self(lists.flatten().collect())
    }

    pub fn find(&self, names: &[&str]) -> Option<&Meta> {
        self.0.iter().find(|meta| names.iter().any(|name| meta.path().is_ident(name)))
    }

    pub fn has(&self, names: &[&str]) -> bool {
        self.find(names).is_some()
    }

    pub fn is_skipped(&self) -> bool {
        self.has(&["skip", "skip_serializing", "skip_deserializing"])
    }

    /// The text of `name = "…"`.
    pub fn text(&self, name: &str) -> Result<Option<String>> {
        match self.find(&[name]) {
            None => Ok(None),
            Some(Meta::NameValue(pair)) => match &pair.value {
                Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Ok(Some(text.value())),
                _ => Ok(None),
            },
            Some(other) => Err(Error::new_spanned(
                other,
                format!(
                    "a model is read as it is written, so it needs one name for both: write `{name} = \"…\"`"
                ),
            )),
        }
    }
}
