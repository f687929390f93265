//! A component runtime for data-entry apps in [Leptos](https://leptos.dev).
//!
//! It makes two promises: what a person typed is never lost, and no list is too long. Both come
//! from one idea: every control has a *path*, and its state is kept by that path, outside the
//! component and the DOM.
//!
//! | To | Start at |
//! |---|---|
//! | Keep input through reloads | [`Formwork`], [`use_state`] |
//! | Lay out a site | [`Master`], [`MasterHost`], [`Site`](struct@Site) |
//! | Write pages | [`routes!`], [`Pages`], [`Page`], [`BasePage`] |
//! | Write and find controls | [`scoped`], [`Scope`](struct@Scope) |
//! | Show many items | [`VirtualList`](fn@VirtualList), [`Source`], [`DataGrid`](fn@DataGrid) |
//! | Share tables | [`SyncProvider`] |
//!
//! Every part works alone. The crate turns on none of Leptos's `csr`, `ssr` or `hydrate` features.
#![deny(missing_docs)]

mod ambient;
mod browser;
mod culture;
mod fresh;
mod grid;
#[cfg(feature = "inspector")]
mod inspector;
mod keep;
mod list;
mod lock;
mod master;
mod mistake;
mod page;
mod session;
mod source;
mod state;
mod sync;
mod update;

#[cfg(feature = "inspector")]
pub use inspector::*;
pub use {
    culture::*, grid::*, keep::*, list::*, master::*, page::*, session::*, source::*, state::*, sync::*,
    update::*,
};

#[doc(hidden)]
pub use formwork_core::link as __link;
pub use formwork_core::{
    cache::CachePolicy,
    list::{Align, Selection},
    path::{Id, Locator, Path},
    services::{Call, Service, ServiceError, Services},
    state::{ListError, LoadError, ManagedList, StateManager, Tracked},
    table::{MAX_FILE_BYTES, ReadError, Table, read_csv, write_csv},
    tree::LookupError,
};

/// The components and functions that most apps use. No name in it is also in Leptos's prelude.
pub mod prelude {
    pub use crate::{
        Align, BasePage, Breadcrumbs, Content, Culture, DataGrid, Draft, DraftNotice, Formwork, Id, Lasting,
        Layout, Link, LinkTo, LoadControl, Master, MasterHost, Menu, Messages, Page, Pages, Placeholder,
        Raised, Region, Repeater, Row, Scope, Services, Session, SessionKey, Site, SiteItem, SiteMap, Source,
        State, UpdatePanel, UpdateTrigger, ViewState, VirtualList, VirtualWrap, expose, guard_leaving,
        on_command, on_init, on_load, on_ready, on_unload, provide_master, routes, scoped, use_cache,
        use_culture, use_draft, use_go, use_managed, use_master, use_scope, use_service, use_session,
        use_site, use_state, use_updating, use_value,
    };
}

/// The manual's examples are compiled as tests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/lists.md")]
#[doc = include_str!("../../docs/pages.md")]
#[doc = include_str!("../../docs/state.md")]
struct Manual;
