//! Links as Rust values.

use super::guard::Guards;
use crate::master::use_site;
use leptos::prelude::*;
use leptos_router::{
    NavigateOptions,
    hooks::{use_location, use_navigate},
};

/// A route with its parameters. [`routes!`](crate::routes) implements this.
pub trait Link: Clone + PartialEq + Send + Sync + 'static {
    /// The address from the site's root, such as `/orders/7`.
    fn href(&self) -> String;

    /// The link that such an address stands for.
    fn parse(address: &str) -> Option<Self>;
}

/// Declares an app's routes as an enum that is a [`Link`].
///
/// A field's type needs `Display` and `FromStr`. A field that the path does not name goes in
/// the query. One in the query or at the path's end may be an `Option`. Where several routes fit an
/// address, the one with the most fixed parts wins, and of those the one that takes the most fields from it.
///
/// ```
/// # use formwork::prelude::*;
/// routes! {
///     pub enum Shop {
///         Home = "/",
///         Order { id: u64 } = "/orders/:id",
///         Search { text: String, page: Option<u32> } = "/search",
///     }
/// }
/// assert_eq!(Shop::Search { text: "a&b".into(), page: None }.href(), "/search?text=a%26b");
/// assert_eq!(Shop::parse("/orders/7"), Some(Shop::Order { id: 7 }));
/// assert_eq!(Shop::parse("/orders/seven"), None);
/// ```
///
/// A link with a wrong parameter does not compile:
///
/// ```compile_fail,E0308
/// # use formwork::prelude::*;
/// routes! { enum Shop { Order { id: u64 } = "/orders/:id" } }
/// Shop::Order { id: "seven" }.href();
/// ```
///
/// Nor does a path that names no field:
///
/// ```compile_fail,E0080
/// # use formwork::prelude::*;
/// routes! { enum Shop { Order { id: u64 } = "/orders/:number" } }
/// ```
///
/// Nor does an `Option` in the middle of a path:
///
/// ```compile_fail,E0080
/// # use formwork::prelude::*;
/// routes! { enum Shop { Lines { id: Option<u64> } = "/orders/:id/lines" } }
/// ```
#[macro_export]
macro_rules! routes {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $name:ident {
            $($(#[$route_attribute:meta])* $route:ident $({ $($field:ident : $type:ty),* $(,)? })? = $pattern:literal),* $(,)?
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        $visibility enum $name {
            $($(#[$route_attribute])* $route $({ $($field: $type),* })?),*
        }

        $(const _: () = assert!(
            $crate::__link::is_sound($pattern, &[$($(stringify!($field)),*)?]),
            concat!("the path of `", stringify!($route), "` must start with `/`, have no query, and name only its fields"),
        );)*

        #[allow(unused_imports, unused_variables)]
        const _: () = {
            use $crate::__link::Required as _;

            $($($(assert!(
                !(<$crate::__link::Parameter<$type>>::IS_OPTIONAL && $crate::__link::is_in_middle($pattern, stringify!($field))),
                concat!("`", stringify!($field), "` is an `Option`, so it must be in the query or at the end of the path"),
            );)*)?)*

            impl $crate::Link for $name {
                fn href(&self) -> String {
                    let (pattern, fields): (&str, &[(&str, Option<String>)]) = match self {
                        $(Self::$route $({ $($field),* })? => {
                            ($pattern, &[$($((stringify!($field), <$crate::__link::Parameter<$type>>::write($field))),*)?])
                        })*
                    };
                    let given: Vec<_> = fields.iter().filter_map(|(name, text)| Some((*name, text.clone()?))).collect();
                    $crate::__link::fill(pattern, &given)
                }

                fn parse(address: &str) -> Option<Self> {
                    let fitting = [$($crate::__link::parameters($pattern, address).and_then(|found| {
                        let link = Self::$route $({ $(
                            $field: <$crate::__link::Parameter<$type>>::read($crate::__link::text_of(&found, stringify!($field)))?
                        ),* })?;
                        let fields: &[&str] = &[$($(stringify!($field)),*)?];
                        let taken = fields.iter().filter_map(|name| $crate::__link::text_of(&found, name)).count();
                        Some(((std::cmp::Reverse($pattern.matches("/:").count()), taken), link))
                    })),*];
                    fitting.into_iter().flatten().rev().max_by_key(|(rank, _)| *rank).map(|(_, link)| link)
                }
            }
        };
    };
}

/// An address from the site's root. A static host's `index.html` is its folder.
pub(super) fn local_address(base: &str, path: &str, search: &str) -> Option<String> {
    let path = path.strip_prefix(base).filter(|path| path.is_empty() || path.starts_with('/'))?;
    let path = path.strip_suffix("/index.html").unwrap_or(path).trim_end_matches('/');
    Some(
        [if path.is_empty() { "/" } else { path }, if search.is_empty() { "" } else { "?" }, search].concat(),
    )
}

/// The present address from the site's root. It needs a `Router` above.
pub(super) fn use_address() -> Memo<Option<String>> {
    let site = use_site();
    let location = use_location();
    Memo::new(move |_| local_address(&site.base, &location.pathname.read(), &location.search.read()))
}

/// An `<a>` to a typed link, marked `aria-current` while its page shows. It needs a `Router` above.
#[component]
pub fn LinkTo<L: Link>(
    /// Where it leads.
    link: L,
    children: Children,
) -> impl IntoView {
    let href = use_site().base.clone() + &link.href();
    let address = use_address();
    let is_current = move || address.read().as_deref().and_then(L::parse).as_ref() == Some(&link);
    view! { <a href=href aria-current=move || is_current().then_some("page")>{children()}</a> }
}

/// Goes to typed links from code, if the page's guard agrees. It needs a `Router` above.
pub fn use_go<L: Link>() -> Callback<L> {
    let site = use_site();
    let guards = Guards::current();
    let navigate = StoredValue::new(crate::browser::browser_only(use_navigate));
    Callback::new(move |link: L| {
        if guards.may_leave() {
            let options = NavigateOptions { resolve: false, ..NavigateOptions::default() };
            navigate.try_with_value(|it| {
                it.as_ref().map(|navigate| navigate(&(site.base.clone() + &link.href()), options))
            });
        }
    })
}
