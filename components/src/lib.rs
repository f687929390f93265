//! A component runtime for data-entry apps in [Leptos](https://leptos.dev).
//!
//! It makes two promises: what a user typed is never lost, and no list is too long. Both come
//! from one idea: every control has a *path*, and its state is kept by that path, outside the
//! component and the DOM.
//!
//! | To | Start at |
//! |---|---|
//! | Keep input through reloads | [`Formwork`], [`use_state`] |
//! | Write a form | [`Form`](fn@Form), [`Schema`], [`TextBox`](fn@TextBox), [`Wizard`](fn@Wizard) |
//! | Get forms and screens from a type | [`Model`](derive@Model), [`Fields`], [`Crud`], [`Records`] |
//! | Take files | [`FileBox`](fn@FileBox), [`FileUploads`] |
//! | Write an input of your own | [`input!`] |
//! | Lay out a site | [`Master`], [`MasterHost`], [`Site`](struct@Site) |
//! | Write pages | [`routes!`], [`Pages`], [`Page`], [`BasePage`] |
//! | Write and find controls | [`scoped`], [`Scope`](struct@Scope) |
//! | Show many items | [`VirtualList`](fn@VirtualList), [`Source`], [`DataGrid`](fn@DataGrid) |
//! | Show a tree | [`TreeView`](fn@TreeView) |
//! | Tell, ask and offer commands | [`use_toasts`], [`confirm`], [`MenuButton`](fn@MenuButton) |
//! | Speak other languages | [`Culture`](fn@Culture), [`languages`] |
//! | Let a server sort and filter | [`QuerySource`], [`query::Query`] |
//! | Share tables | [`SyncProvider`] |
//!
//! The grid, sync, tables and the inspector are Cargo features: `grid`, `sync`, `tables` and `inspector`.
//! The default feature, `exact-floats`, makes a float in state read back to its last bit.
//!
//! Every part works alone. The crate turns on none of Leptos's `csr`, `ssr` or `hydrate` features.
#![deny(missing_docs)]
// What only a feature uses is still checked, in the build that has them all.
#![cfg_attr(not(all(feature = "tables", feature = "prerender")), allow(dead_code, unused_imports))]

mod browser;
mod container;
mod context;
mod culture;
mod files;
mod form;
#[cfg(feature = "grid")]
mod grid;
#[cfg(feature = "inspector")]
mod inspector;
mod keep;
pub mod languages;
mod list;
mod login;
mod markup;
mod master;
mod overlay;
mod page;
mod prerender;
mod screens;
mod session;
mod source;
mod state;
#[cfg(feature = "sync")]
mod sync;
#[cfg(feature = "tables")]
mod tables;
mod tree;
mod update;

#[cfg(feature = "grid")]
pub use grid::*;
#[cfg(feature = "inspector")]
pub use inspector::*;
#[cfg(feature = "prerender")]
pub use prerender::*;
#[cfg(feature = "sync")]
pub use sync::*;
#[cfg(feature = "tables")]
pub use tables::*;
pub use {
    container::*, culture::*, files::*, form::*, keep::*, list::*, login::*, master::*, overlay::*, page::*,
    screens::*, session::*, source::*, state::*, tree::*, update::*,
};

#[doc(hidden)]
pub use formwork_core::link as __link;
pub use formwork_core::{
    cache::CachePolicy,
    form::{Attachment, Condition, Problem, Reply, Schema, SchemaError, Shape, rule},
    list::{Align, Selection},
    path::{Id, Locator, Path},
    services::{Service, ServiceCall, ServiceError, Services},
    state::{ListError, LoadError, ManagedList, StateManager, Tracked},
    sync::{Answer, Failure, Transport, Trouble, protocol, protocol::Role},
    table::{
        FileKind, Found, Guess, Kind, NoticeCause, Quoting, ReadError, ReadNotice, ReadOptions, Table,
        TableColumn, cell_text, read_csv, read_table, write_csv,
    },
    text::{Date, DateOrder, DateTime, Decimal, NotADate, NotATime, Time},
    tree::LookupError,
};

pub use model::Model;

/// A Rust type that knows its paths, and each one's kind, label and rules. See [`Model`](derive@Model).
pub mod model {
    pub use formwork_core::model::*;
    // It takes the place of the derive that names `formwork_core`.
    pub use formwork_derive::Model;
}

/// A sort, filters, a search, groups and totals as data, which a [`QuerySource`] answers.
pub mod query {
    pub use formwork_core::query::{
        Aggregate, Comparison, Filter, Group, MAX_GROUPS, Operand, Query, Sort, Subtotal, Test, Total,
        ValueCount,
    };
}

/// The components and functions that most apps use. No name in it is also in Leptos's prelude.
pub mod prelude {
    pub use crate::{
        ActionButton, Align, AutoComplete, BasePage, Breadcrumbs, CheckBox, CheckList, Condition, Content,
        CreateUserWizard, Culture, Date, DateBox, Decimal, Dialog, Draft, DraftNotice, Form, FormAction,
        FormStatus, Formwork, Id, Lasting, Layout, Link, LinkTo, LoadControl, Login, LoginView, Master,
        MasterHost, Menu, Messages, NumberBox, Page, Pages, Panel, Placeholder, RadioGroup, Raised, Region,
        Repeater, Reply, Row, Schema, Scope, Section, Select, Services, Session, SessionKey, SignInForm,
        Site, SiteItem, SiteMap, Source, State, Step, Submit, Tabs, TextBox, UpdatePanel, UpdateTrigger,
        ValidationSummary, ViewState, VirtualList, VirtualWrap, Wizard, expose, guard_leaving, on_command,
        on_init, on_load, on_ready, on_unload, provide_master, routes, scoped, use_cache, use_culture,
        use_draft, use_field, use_form, use_go, use_login, use_managed, use_master, use_rows, use_scope,
        use_service, use_session, use_site, use_state, use_updating, use_value,
    };
    pub use crate::{
        Attachment, ContextMenu, DateTimeBox, FieldEditor, FieldTemplates, FieldValues, Fields, FileBox,
        FileUploads, MenuButton, MenuItem, MenuSeparator, Model, MultiSelect, OneFileBox, RecordForm,
        Records, Templates, TimeBox, Toast, TreeBox, TreeSource, TreeView, confirm, use_toasts,
    };
    #[cfg(feature = "grid")]
    pub use crate::{Column, Crud, DataGrid, Kind};
    #[cfg(feature = "sync")]
    pub use crate::{
        ConflictList, FollowAccount, SyncIndicator, SyncProvider, UploadNotice, use_collections,
    };
}

/// The manual's examples are compiled as tests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/containers.md")]
#[doc = include_str!("../../docs/drafts.md")]
#[doc = include_str!("../../docs/forms.md")]
#[doc = include_str!("../../docs/grid.md")]
#[doc = include_str!("../../docs/groups.md")]
#[doc = include_str!("../../docs/inputs.md")]
#[doc = include_str!("../../docs/languages.md")]
#[doc = include_str!("../../docs/lists.md")]
#[doc = include_str!("../../docs/menus.md")]
#[doc = include_str!("../../docs/models.md")]
#[doc = include_str!("../../docs/navigation.md")]
#[doc = include_str!("../../docs/pages.md")]
#[doc = include_str!("../../docs/queries.md")]
#[doc = include_str!("../../docs/recipes/database-grid.md")]
#[doc = include_str!("../../docs/recipes/own-input.md")]
#[doc = include_str!("../../docs/recipes/tailwind.md")]
#[doc = include_str!("../../docs/recipes/translation.md")]
#[doc = include_str!("../../docs/recipes/uploads.md")]
#[doc = include_str!("../../docs/records.md")]
#[doc = include_str!("../../docs/services.md")]
#[doc = include_str!("../../docs/ssr.md")]
#[doc = include_str!("../../docs/start.md")]
#[doc = include_str!("../../docs/state.md")]
#[doc = include_str!("../../docs/sync.md")]
#[doc = include_str!("../../docs/trees.md")]
#[doc = include_str!("../../docs/uploads.md")]
#[doc = include_str!("../../docs/validation.md")]
#[doc = include_str!("../../docs/web-forms.md")]
struct Manual;
