//! The pool of row elements.

use super::{
    options::{Bind, Item, Options, Role, Shown, Sizing},
    scroller::{Scroller, px},
};
use crate::{
    browser::Scrolling,
    state::{Node, Registration},
};
use formwork_core::list::{Assignment, Occupant, Wanted, assign};
use leptos::{prelude::*, tachys::view::any_view::AnyViewState};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlElement, ResizeObserver};

#[wasm_bindgen]
extern "C" {
    /// Each string that crosses from wasm must be decoded, which is much of what a row costs.
    /// A property needs none for its name, nor for a number.
    type Reflected;
    #[wasm_bindgen(method, setter = ariaPosInSet)]
    fn set_position(this: &Reflected, position: usize);
    #[wasm_bindgen(method, setter = ariaRowIndex)]
    fn set_row_index(this: &Reflected, index: usize);
    #[wasm_bindgen(method, catch, js_name = moveBefore)]
    fn move_before(this: &Reflected, node: &HtmlElement, next: &JsValue) -> Result<(), JsValue>;
    #[wasm_bindgen(method, setter = transform)]
    fn set_transform(this: &Reflected, transform: &str);
}

pub(super) struct Slot {
    pub element: HtmlElement,
    /// `None` while it is parked: hidden, and out of reach of lookups.
    pub index: Option<usize>,
    pub shows: Wanted,
    /// The user has acted in it, so it may hold input that no state knows of.
    pub is_touched: bool,
    pub is_selected: bool,
    pub needs_measuring: bool,
    /// Its position and lane, and whether it sticks, as last written.
    placed: Option<(f64, usize, bool)>,
    set_size: Option<usize>,
    style: web_sys::CssStyleDeclaration,
    bind: Option<Bind>,
    shown: Option<Shown>,
    _view: AnyViewState,
    owner: Owner,
    _nursery: Owner,
    scope: Registration,
    observer: ResizeObserver,
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.observer.unobserve(&self.element);
        self.element.remove();
        // So that no clean-up wakes an effect whose signals have gone.
        self.owner.pause();
        self.owner.cleanup();
    }
}

impl Slot {
    pub fn place(&mut self, scroller: &Scroller, position: f64, lane: usize, sticks: bool) {
        let before = self.placed.replace((position, lane, sticks));
        if before.is_some_and(|(.., stuck)| stuck) != sticks {
            _ = self.element.toggle_attribute_with_force("data-fw-stuck", sticks);
        }
        if before != self.placed {
            self.style.unchecked_ref::<Reflected>().set_transform(&scroller.translation(position, lane));
        }
    }

    pub fn forget_place(&mut self) {
        self.placed = self.placed.map(|(_, lane, sticks)| (f64::NAN, lane, sticks));
    }

    fn park(&mut self) {
        if self.index.take().is_some() {
            _ = self.style.set_property("display", "none");
            self.scope.rebind(None);
        }
    }

    /// Writes what the row's element says of its item.
    fn label(&mut self, index: usize, size: Option<f64>, options: &Options) {
        let element: &Reflected = self.element.unchecked_ref();
        if self.index != Some(index) && options.role == Role::Grid {
            element.set_row_index(index + 2);
            _ = self.element.set_attribute("data-row", &index.to_string());
        } else if self.index != Some(index) && options.role.is_flat() {
            element.set_position(index + 1);
        }
        if let Some(size) = size {
            _ = self.style.set_property(options.axis.size_property(), &px(size));
        }
        if let Some(shown) = &self.shown {
            shown.set((index, self.shows.key.clone()));
        }
        self.index = Some(index);
        self.needs_measuring = true;
    }

    fn rebind(&mut self, item: Item, options: &Options) {
        if self.index.is_none() {
            _ = self.style.remove_property("display");
        }
        if self.index.is_none() || self.shows != item.wanted {
            self.shows = item.wanted.clone();
            self.scope.rebind(self.shows.key.clone());
        }
        self.label(item.index, item.size, options);
        if let Some(bind) = &self.bind {
            bind(item);
        }
    }
}

pub(super) struct Slots {
    /// In the DOM's order.
    pub all: Vec<Slot>,
    spacer: HtmlElement,
    owner: Option<leptos::reactive::owner::WeakOwner>,
    /// With the number of rows built under it.
    nursery: Option<(Owner, u8)>,
    node: Node,
    /// One serves the scroller, its header and all rows.
    observer: ResizeObserver,
    _on_resize: Closure<dyn Fn(js_sys::Array)>,
}

impl Drop for Slots {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

impl Slots {
    pub fn new(
        spacer: HtmlElement,
        scroller: &Scroller,
        on_resize: impl Fn(js_sys::Array) + 'static,
    ) -> Self {
        let on_resize = Closure::<dyn Fn(js_sys::Array)>::new(on_resize);
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).unwrap_throw();
        observer.observe(&scroller.root);
        for end in [spacer.previous_element_sibling(), scroller.sticky_footer()].into_iter().flatten() {
            observer.observe(&end);
        }
        Self {
            all: Vec::new(),
            spacer,
            owner: Owner::current().map(|owner| owner.downgrade()),
            nursery: None,
            node: Node::current(),
            observer,
            _on_resize: on_resize,
        }
    }

    pub fn showing(&self, index: usize) -> Option<&Slot> {
        self.all.iter().find(|slot| slot.index == Some(index))
    }

    pub fn holding(&self, node: &web_sys::Node) -> Option<&Slot> {
        self.all.iter().find(|slot| slot.element.contains(Some(node)))
    }

    pub fn touch(&mut self, node: &web_sys::Node) {
        for slot in self.all.iter_mut().filter(|slot| slot.element.contains(Some(node))) {
            slot.is_touched = true;
        }
    }

    /// For each slot, whether it has the focus or a part of the text selection.
    pub fn held(&self) -> Vec<bool> {
        let is_any_touched = self.all.iter().any(|slot| slot.is_touched);
        let focused = if is_any_touched { document().active_element() } else { None };
        let has_focus = |slot: &Slot| focused.is_some() && slot.element.contains(focused.as_deref());
        self.all.iter().map(|slot| slot.index.is_some() && (slot.is_selected || has_focus(slot))).collect()
    }

    /// The index of the stand-in that has the focus, which must go on to the row that replaces it.
    pub fn focused_stand_in(&self) -> Option<usize> {
        let mut stand_ins = self.all.iter().filter(|slot| slot.is_touched && slot.shows.key.is_none());
        stand_ins.find(|slot| slot.element.contains(document().active_element().as_deref()))?.index
    }

    /// Gives each item a row. `stays` tells the indexes whose rows are right as they are.
    ///
    /// A row that is left over keeps its item unless `is_stale`, since hiding it would cost a layout.
    pub fn fill(
        &mut self,
        items: Vec<Item>,
        stays: impl Fn(usize) -> bool,
        is_stale: bool,
        options: &Options,
    ) {
        let held = self.held();
        let free: Vec<usize> =
            (0..self.all.len()).filter(|&at| !self.all[at].index.is_some_and(&stays)).collect();
        let is_spent = |slot: &Slot| {
            slot.is_touched || slot.bind.is_none() || (!options.recycle && slot.shows.key.is_some())
        };
        let occupant = |&at: &usize| Occupant {
            shows: self.all[at].shows.clone(),
            is_reusable: !held[at] && !is_spent(&self.all[at]),
        };
        let wanted: Vec<Wanted> = items.iter().map(|item| item.wanted.clone()).collect();
        let assignments = assign(&free.iter().map(occupant).collect::<Vec<_>>(), &wanted);

        let mut is_left = vec![false; self.all.len()];
        for &at in &free {
            is_left[at] = true;
        }
        let mut unbuilt = Vec::new();
        for (item, assignment) in items.into_iter().zip(assignments) {
            match assignment {
                Assignment::Keep(at) | Assignment::Reuse(at) => {
                    is_left[free[at]] = false;
                    self.all[free[at]].rebind(item, options);
                }
                Assignment::Build => unbuilt.push(item),
            }
        }
        let mut fates = is_left.into_iter().zip(held);
        self.all.retain_mut(|slot| match fates.next() {
            Some((true, is_held)) if is_stale || !is_held => {
                if is_stale {
                    slot.park();
                }
                !is_spent(slot)
            }
            _ => true,
        });
        for item in unbuilt {
            self.build(item, options);
        }
    }

    /// An owner keeps a trace of every child that it ever had, so rows get a parent that can go with them.
    fn nursery(&mut self) -> Option<Owner> {
        self.nursery = match self.nursery.take() {
            Some((nursery, built @ ..250)) => Some((nursery, built + 1)),
            _ => Some((self.owner.as_ref()?.upgrade()?.child(), 0)),
        };
        self.nursery.as_ref().map(|(nursery, _)| nursery.clone())
    }

    fn build(&mut self, item: Item, options: &Options) {
        let Ok(element) = document().create_element("div") else { return };
        let element: HtmlElement = element.unchecked_into();
        _ = element.set_attribute("role", options.role.of_row());
        let index = item.index;
        let shows = item.wanted.clone();
        let size = match options.sizing {
            Sizing::Fixed(size) | Sizing::Tiles(_, size) => Some(size),
            _ => item.size,
        };
        let shown = options.decorate.as_ref().map(|_| Shown::new((index, shows.key.clone())));
        let Some(nursery) = self.nursery() else { return };
        let owner = nursery.child();
        let (scope, bind, mut view) = owner.with(|| {
            let scope = self.node.add_row();
            scope.rebind(shows.key.clone());
            provide_context(scope.node.clone());
            let _boundary = use_context().map(leptos::error::set_error_hook);
            if let Some((decorate, shown)) = options.decorate.as_ref().zip(shown.clone()) {
                decorate(&element, shown);
            }
            let (bind, view) = options.rows.build(item);
            (scope, bind, view.build())
        });
        view.mount(&element, None);
        if self.spacer.append_child(&element).is_err() {
            return;
        }
        if matches!(options.sizing, Sizing::Measured(_)) {
            self.observer.observe(&element);
        }
        let style = element.style();
        let observer = self.observer.clone();
        let mut slot = Slot {
            element,
            index: None,
            shows,
            is_touched: false,
            is_selected: false,
            needs_measuring: true,
            placed: None,
            set_size: None,
            style,
            bind,
            shown,
            _view: view,
            _nursery: nursery,
            owner,
            scope,
            observer,
        };
        slot.label(index, size, options);
        self.all.push(slot);
    }

    /// Parks the rows that are neither wanted nor held.
    pub fn park_others(&mut self, is_wanted: impl Fn(usize) -> bool) {
        let held = self.held();
        for (slot, is_held) in self.all.iter_mut().zip(held) {
            if !is_held && !slot.index.is_some_and(&is_wanted) {
                slot.park();
            }
        }
    }

    /// Tells each row how many there are. `None` means that this is not known.
    pub fn count(&mut self, total: Option<usize>) {
        let marked = Some(total.unwrap_or(usize::MAX));
        for slot in self.all.iter_mut().filter(|slot| slot.set_size != marked) {
            slot.set_size = marked;
            _ = slot
                .element
                .set_attribute("aria-setsize", &total.map_or("-1".into(), |total| total.to_string()));
        }
    }

    /// Parks the rows that are left over, and puts the DOM in visual order around the held ones.
    pub fn tidy(&mut self, is_wanted: impl Fn(usize) -> bool) {
        self.park_others(is_wanted);
        let held = self.held();
        let mut slots: Vec<(Slot, bool)> = self.all.drain(..).zip(held).collect();
        slots.retain(|(slot, _)| !slot.is_touched || slot.index.is_some());
        if !slots.iter().filter_map(|(slot, _)| slot.index).is_sorted() {
            // Moving a node would end its focus or selection, so the others go around the held ones.
            sort_by_index(&mut slots);
            let mut next = None::<&web_sys::Node>;
            let mut scrolling = Scrolling::default();
            for (slot, is_held) in slots.iter().rev() {
                if slot.is_touched {
                    scrolling.note(&slot.element);
                }
                if !is_held {
                    let spacer: &Reflected = self.spacer.unchecked_ref();
                    // Where it exists, `moveBefore` keeps the row's frames. Firefox's does not keep its scrolling.
                    _ = spacer
                        .move_before(&slot.element, next.map_or(&JsValue::NULL, |next| next))
                        .or_else(|_| self.spacer.insert_before(&slot.element, next).map(drop));
                }
                next = Some(&slot.element);
            }
            scrolling.restore();
        }
        self.all = slots.into_iter().map(|(slot, _)| slot).collect();
    }
}

/// An insertion sort: there are few rows, and the standard sort would add 2 KB to every app.
fn sort_by_index(slots: &mut [(Slot, bool)]) {
    for next in 1..slots.len() {
        let place = slots[..next].partition_point(|(slot, _)| slot.index <= slots[next].0.index);
        for at in (place..next).rev() {
            slots.swap(at, at + 1);
        }
    }
}
