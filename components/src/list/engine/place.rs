//! Keeps the scroll position as control state, so that it comes back after a reload or Back.
//!
//! It is the JSON `[index, past, key]` at the list's own path. The browser's own JSON reads and
//! writes it, so that a page with only a list does not carry serde.

use super::state::{Engine, Kept, Link};
use crate::{browser::keep_alive, state::Node};
use formwork_core::{
    path::Id,
    state::{Entry, Keep, Origin},
};
use js_sys::{Array, JSON};
use leptos::prelude::*;
use std::panic::Location;

fn parse(json: &str) -> Option<(usize, f64, Option<Id>)> {
    let parts = Array::from(&JSON::parse(json).ok().filter(Array::is_array)?);
    Some((parts.get(0).as_f64()? as usize, parts.get(1).as_f64()?, parts.get(2).as_string().map(Id::from)))
}

pub(super) fn follow(link: &Link) {
    let link = link.clone();
    let node = Node::current();
    keep_alive(RenderEffect::new(move |_| {
        let path = node.path();
        let kept = path.as_ref().and_then(|path| node.runtime.read_exactly(path)).map(|entry| entry.json);
        link.act(move |engine| {
            // The list lies in a recycled row, which now shows another item.
            if engine.place.path != path && engine.place.path.is_some() {
                engine.keep_place();
                engine.place = Kept {
                    sought: Some((0, 0.0, None)),
                    path: None,
                    is_forgone: false,
                    written: None,
                    node: engine.place.node.clone(),
                };
            }
            engine.place.path = path;
            if !engine.place.is_forgone && kept != engine.place.written {
                engine.place.sought = kept.as_deref().and_then(parse);
            }
            if engine.place.sought.is_some() {
                engine.seek_place();
                engine.update();
            }
        });
    }));
}

impl Engine {
    pub(super) fn seek_place(&mut self) {
        let Some((index, past, key)) = self.place.sought.clone().filter(|_| self.len > 0) else { return };
        let is_loaded = index >= self.len || self.rows().key(index).is_some();
        let index = key
            .filter(|_| is_loaded && self.rows().is_complete())
            .and_then(|key| self.index_of(&key, index))
            .unwrap_or(index);
        self.viewport.set_place(index / self.lanes, past);
        // With no known total, the end loads the next page, and so on until the place is there.
        if self.rows().is_complete() || (index < self.len && !self.viewport.is_at_end()) {
            self.place.sought = None;
        }
    }

    pub(super) fn keep_place(&mut self) {
        let Some(path) = self.place.path.clone() else { return };
        if self.place.sought.is_some() || !self.place.is_forgone || self.len == 0 {
            return;
        }
        let (line, past) = self.viewport.place();
        let index = line * self.lanes;
        let key = self.slots.showing(index).and_then(|slot| slot.shows.key.as_ref()).map(Id::as_str);
        let is_default =
            if self.options.stick_to_end { self.viewport.is_at_end() } else { self.viewport.offset() <= 0.0 };
        let json = JSON::stringify(&Array::of3(&(index as f64).into(), &past.into(), &key.into())).ok();
        self.place.written = json.filter(|_| !is_default).map(|json| String::from(json).into());
        let entry = self.place.written.clone().map(|json| Entry { json, keep: Keep::Control });
        self.place.node.runtime.write(vec![(path, entry)], Origin::Code(Location::caller()));
    }
}
