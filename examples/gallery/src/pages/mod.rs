//! Each file here is a page. Its first comment is the page's summary.

use crate::Gallery;
use leptos::prelude::*;

pub struct Demo {
    module: &'static str,
    source: &'static str,
    pub title: &'static str,
    pub view: fn() -> AnyView,
}

impl Demo {
    pub(crate) fn link(&self) -> Gallery {
        Gallery::Demo { name: self.module.replace('_', "-") }
    }

    pub fn summary(&self) -> String {
        self.source.lines().map_while(|line| line.strip_prefix("//!")).collect()
    }

    pub fn code(&self) -> &'static str {
        self.source.split_once("\n\n").map_or(self.source, |(_, code)| code)
    }
}

macro_rules! demo {
    ($module:ident, $title:literal) => {
        Demo {
            module: stringify!($module),
            source: include_str!(concat!(stringify!($module), ".rs")),
            title: $title,
            view: || $module::view().into_any(),
        }
    };
}

mod actions;
mod address;
mod auto_complete;
mod check_box;
mod check_list;
mod collection;
mod culture;
mod data_grid;
mod date_box;
mod dialog;
mod draft;
mod follow_account;
mod form;
mod inspector;
mod lifecycle;
mod list_box;
mod login;
mod lookup;
mod managed;
mod masters;
mod measured;
mod number_box;
mod order;
mod page;
mod panel;
mod quiz;
mod radio_group;
mod repeater;
mod select;
mod services;
mod sites;
mod source;
mod state;
mod tabs;
mod text_box;
mod update_panel;
mod virtual_list;
mod virtual_wrap;
mod wizard;

pub const DEMOS: &[Demo] = &[
    demo!(state, "State"),
    demo!(draft, "Draft layers"),
    demo!(managed, "Managed state"),
    demo!(inspector, "Inspector"),
    demo!(lookup, "Lookup"),
    demo!(repeater, "Repeater"),
    demo!(masters, "Masters"),
    demo!(sites, "Sites"),
    demo!(page, "Pages and links"),
    demo!(lifecycle, "Lifecycle"),
    demo!(services, "Services"),
    demo!(update_panel, "UpdatePanel"),
    demo!(culture, "Session and culture"),
    demo!(virtual_list, "VirtualList"),
    demo!(measured, "Measured rows"),
    demo!(list_box, "Listbox"),
    demo!(source, "Paged sources"),
    demo!(virtual_wrap, "VirtualWrap"),
    demo!(data_grid, "DataGrid"),
    demo!(text_box, "TextBox"),
    demo!(number_box, "NumberBox"),
    demo!(date_box, "DateBox"),
    demo!(check_box, "CheckBox"),
    demo!(radio_group, "RadioGroup"),
    demo!(check_list, "CheckList"),
    demo!(select, "Select"),
    demo!(auto_complete, "AutoComplete"),
    demo!(form, "Form"),
    demo!(panel, "Panel"),
    demo!(dialog, "Dialog"),
    demo!(tabs, "Tabs"),
    demo!(wizard, "Wizard"),
    demo!(login, "Login"),
    demo!(collection, "Collections"),
    demo!(follow_account, "Across devices"),
    demo!(actions, "Actions"),
    demo!(quiz, "Example: quiz"),
    demo!(order, "Example: long order"),
    demo!(address, "Example: two sites"),
];
