//! Lifecycle hooks. Any number can be added for each phase, and each runs once.

use super::frame::Frame;
use crate::{
    browser::{IN_BROWSER, after_settling, soon},
    context::ambient,
    master::Masters,
    state::{Node, Runtime, as_setup},
};
use formwork_core::tree::Tree;
use leptos::prelude::*;
use send_wrapper::SendWrapper;
use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
    sync::Arc,
};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Init,
    Load,
    Ready,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Page,
    Master,
    Control,
}

type Task = Cell<Option<Box<dyn FnOnce()>>>;

struct Hook {
    phase: Phase,
    role: Role,
    /// How many scopes or masters lie above.
    depth: isize,
    /// Dropped with its component.
    task: Weak<Task>,
}

impl Hook {
    /// Hooks of equal rank run in the order they were added, so a base page's come first.
    fn rank(&self) -> (u8, isize) {
        match (self.phase, self.role) {
            (Phase::Init, Role::Control) => (0, -self.depth),
            (_, Role::Page) => (1, 0),
            (_, Role::Master) => (2, -self.depth),
            (_, Role::Control) => (3, self.depth),
        }
    }
}

#[derive(Default)]
struct Queue {
    hooks: RefCell<Vec<Hook>>,
    is_due: Cell<bool>,
}

impl Queue {
    fn run(&self, phase: Phase) {
        let mut due: Vec<Hook> = self.hooks.borrow_mut().extract_if(.., |hook| hook.phase == phase).collect();
        due.sort_by_key(Hook::rank);
        for task in due.iter().filter_map(|hook| hook.task.upgrade()?.take()) {
            if phase == Phase::Init { as_setup(task) } else { task() }
        }
    }

    /// Takes the hooks that have gathered through all phases. Those added meanwhile get the next round.
    fn schedule(self: &Rc<Self>, runtime: Arc<Runtime>) {
        if self.is_due.replace(true) {
            return;
        }
        let queue = self.clone();
        after_settling(move || {
            queue.is_due.set(false);
            let round = Self { hooks: RefCell::new(queue.hooks.take()), ..Self::default() };
            round.run(Phase::Init);
            wasm_bindgen_futures::spawn_local(async move {
                runtime.restored().await;
                round.run(Phase::Load);
                soon(move || round.run(Phase::Ready));
            });
        });
    }
}

fn add(phase: Phase, hook: impl FnOnce() + 'static) {
    let Some(owner) = Owner::current().filter(|_| IN_BROWSER) else { return };
    let node = Node::current();
    let masters = use_context::<Masters>();
    let (role, depth) = match use_context::<Frame>() {
        Some(frame) if frame.scope == node.id => (Role::Page, 0),
        None if masters.as_ref().map_or(Tree::ROOT, |it| it.scope) == node.id => {
            (Role::Master, masters.map_or(0, |it| it.depth()))
        }
        _ => (Role::Control, node.runtime.tree.get().ancestors(node.id).len()),
    };
    let owner = owner.downgrade();
    let task: Rc<Task> = Rc::new(Cell::new(Some(Box::new(move || {
        if let Some(owner) = owner.upgrade() {
            owner.with(|| untrack(hook));
        }
    }))));
    let queue = ambient::or_provide(|| SendWrapper::new(Rc::<Queue>::default()));
    queue.hooks.borrow_mut().push(Hook { phase, role, depth: depth as isize, task: Rc::downgrade(&task) });
    queue.schedule(node.runtime);
    crate::browser::keep_alive(task);
}

/// Runs once everything is built: controls from the inside out, then the page, then its masters.
///
/// It is part of the set-up, so a write to state here changes the default and is not kept.
pub fn on_init(hook: impl FnOnce() + 'static) {
    add(Phase::Init, hook);
}

/// Runs once the draft is restored: the page, then its masters, then controls from the outside in.
///
/// A hook is a control's if it is added in a scope of its own. A control that is built later
/// gets its phases then.
pub fn on_load(hook: impl FnOnce() + 'static) {
    add(Phase::Load, hook);
}

/// Runs after the load hooks, in their order, when what they changed is in the DOM.
pub fn on_ready(hook: impl FnOnce() + 'static) {
    add(Phase::Ready, hook);
}

/// Runs when the component is removed, from the controls outward. It can still read state.
///
/// It does not run when the tab closes.
pub fn on_unload(hook: impl FnOnce() + 'static) {
    if IN_BROWSER {
        let hook = SendWrapper::new(hook);
        on_cleanup(move || untrack(hook.take()));
    }
}
