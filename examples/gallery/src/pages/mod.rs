//! Each file here is a page. Its first comment is the page's summary.

use crate::Gallery;
use leptos::prelude::*;

pub struct Demo {
    module: &'static str,
    source: &'static str,
    pub title: &'static str,
    pub view: fn() -> AnyView,
    pub keys: crate::keys::Keys,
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
    ($module:ident, $title:literal, $keys:ident) => {
        Demo {
            module: stringify!($module),
            source: include_str!(concat!(stringify!($module), ".rs")),
            title: $title,
            keys: crate::keys::$keys,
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
mod crud;
mod culture;
mod data_grid;
mod date_box;
mod dialog;
mod draft;
mod file_box;
mod follow_account;
mod form;
mod inspector;
mod languages;
mod lifecycle;
mod list_box;
mod login;
mod lookup;
mod managed;
mod masters;
mod measured;
mod menus;
mod multi_select;
mod number_box;
mod order;
mod own_input;
mod page;
mod panel;
mod quiz;
mod radio_group;
mod remote_grid;
mod repeater;
mod select;
mod services;
mod sites;
mod source;
mod state;
mod tabs;
mod text_box;
mod time_box;
mod toasts;
mod tree_view;
mod update_panel;
pub mod virtual_list;
mod virtual_wrap;
mod wizard;

pub struct Group {
    pub title: &'static str,
    pub demos: &'static [Demo],
}

pub const GROUPS: &[Group] = &[
    Group {
        title: "Forms and models",
        demos: &[
            demo!(form, "Form", FORM),
            demo!(crud, "Models and Crud", FORM),
            demo!(wizard, "Wizard", WIZARD),
            demo!(login, "Login", FORM),
            demo!(quiz, "Example: quiz", CHOICE),
            demo!(order, "Example: long order", FORM),
            demo!(address, "Example: two sites", FORM),
        ],
    },
    Group {
        title: "Inputs",
        demos: &[
            demo!(text_box, "TextBox", TEXT),
            demo!(number_box, "NumberBox", TEXT),
            demo!(date_box, "DateBox", DATE),
            demo!(time_box, "TimeBox", DATE),
            demo!(check_box, "CheckBox", TICK),
            demo!(radio_group, "RadioGroup", CHOICE),
            demo!(check_list, "CheckList", TICK),
            demo!(select, "Select", CHOICE),
            demo!(auto_complete, "AutoComplete", COMBO_BOX),
            demo!(multi_select, "MultiSelect", TAGS),
            demo!(file_box, "FileBox", FILES),
            demo!(own_input, "An input of your own", CHOICE),
        ],
    },
    Group {
        title: "Lists, trees and grids",
        demos: &[
            demo!(virtual_list, "VirtualList", LIST),
            demo!(measured, "Measured rows", LIST),
            demo!(list_box, "Listbox", LIST_BOX),
            demo!(source, "Paged sources", LIST),
            demo!(virtual_wrap, "VirtualWrap", LIST),
            demo!(repeater, "Repeater", PLAIN),
            demo!(tree_view, "TreeView", TREE),
            demo!(data_grid, "DataGrid", GRID),
            demo!(remote_grid, "Remote grid", GRID),
        ],
    },
    Group {
        title: "Dialogs and menus",
        demos: &[
            demo!(dialog, "Dialog", DIALOG),
            demo!(tabs, "Tabs", TABS),
            demo!(panel, "Panel", FORM),
            demo!(menus, "Menus", MENU),
            demo!(toasts, "Toasts and questions", TOASTS),
        ],
    },
    Group {
        title: "State and drafts",
        demos: &[
            demo!(state, "State", PLAIN),
            demo!(draft, "Draft layers", PLAIN),
            demo!(managed, "Managed state", PLAIN),
            demo!(lookup, "Lookup", PLAIN),
            demo!(inspector, "Inspector", PLAIN),
        ],
    },
    Group {
        title: "Masters and pages",
        demos: &[
            demo!(masters, "Masters", PLAIN),
            demo!(page, "Pages and links", PLAIN),
            demo!(sites, "Sites", PLAIN),
            demo!(lifecycle, "Lifecycle", PLAIN),
            demo!(services, "Services", PLAIN),
            demo!(update_panel, "UpdatePanel", PLAIN),
            demo!(culture, "Session and culture", PLAIN),
            demo!(languages, "Languages", FORM),
        ],
    },
    Group {
        title: "Sync",
        demos: &[
            demo!(collection, "Collections", PLAIN),
            demo!(follow_account, "Across devices", FORM),
            demo!(actions, "Actions", FORM),
        ],
    },
];

pub fn demos() -> impl Iterator<Item = &'static Demo> {
    GROUPS.iter().flat_map(|group| group.demos)
}
