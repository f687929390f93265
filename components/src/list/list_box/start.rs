//! Gives a list its cursor, its keys and their ARIA attributes.

use super::{
    cursor::{Choice, Cursor, Mark},
    keys,
    settings::Settings,
};
use crate::{
    browser::{IN_BROWSER, keep_alive, random_id},
    culture::use_culture,
    list::{
        VirtualList,
        engine::{Axis, Options, Role},
    },
    source::Source,
};
use leptos::prelude::*;
use std::sync::Arc;

pub(super) fn install<T: Clone + Send + Sync>(
    settings: Settings<T>,
    list: VirtualList,
    source: Source<T>,
    options: &mut Options,
) {
    options.role = Role::ListBox;
    if !IN_BROWSER {
        return;
    }
    let cursor = start(settings, list, source, options);
    options.decorate = Some(Box::new(move |element, shown| {
        let element = element.clone();
        let cursor = cursor.clone();
        keep_alive(RenderEffect::new(move |_| {
            let (index, key) = shown.get();
            element.set_id(&cursor.element_id(index));
            _ = element.toggle_attribute_with_force("data-fw-cursor", cursor.is_at(index));
            if let Some(is_selected) = cursor.is_selected(key) {
                _ = element.set_attribute("aria-selected", if is_selected { "true" } else { "false" });
            }
        }));
    }));
}

/// Gives a list a cursor and its keys. The caller shows it in the rows.
pub(crate) fn start<T: Clone + Send + Sync>(
    settings: Settings<T>,
    list: VirtualList,
    source: Source<T>,
    options: &Options,
) -> Arc<Cursor<T>> {
    let is_multiple = settings.is_multiple;
    let axis = options.axis;
    let at = RwSignal::new(None::<Mark>);
    let cursor = Arc::new(Cursor {
        settings,
        list,
        source,
        rows: options.rows.clone(),
        at,
        prefix: format!("fw-{}-", random_id()),
        typed: StoredValue::default(),
        anchor: StoredValue::default(),
        pending: StoredValue::new(Choice::Keep),
        culture: use_culture(),
    });

    let following = cursor.clone();
    Effect::new(move || {
        following.rows.len();
        let cursor = following.clone();
        list.act_when_settled(move |engine| cursor.follow_data(engine));
    });
    let owner = Owner::current().map(|owner| owner.downgrade());
    let started = cursor.clone();
    list.act(move |engine| {
        let Some(owner) = owner.and_then(|owner| owner.upgrade()) else { return };
        let element = engine.rows_element();
        element.set_tab_index(0);
        if is_multiple {
            _ = element.set_attribute("aria-multiselectable", "true");
        }
        if axis == Axis::Horizontal {
            _ = element.set_attribute("aria-orientation", "horizontal");
        }
        owner.with(|| {
            keep_alive(keys::listen(&cursor, &element, axis));
            Effect::new(move || {
                _ = match at.get() {
                    Some((index, _)) => {
                        element.set_attribute("aria-activedescendant", &cursor.element_id(index))
                    }
                    None => element.remove_attribute("aria-activedescendant"),
                }
            });
        });
    });
    started
}
