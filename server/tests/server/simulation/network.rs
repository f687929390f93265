//! Requests and replies that wait until the simulation delivers, doubles, delays or drops them, in any order.

use formwork_core::sync::{
    Answer, Failure, Transport,
    protocol::{Listing, Manifest, Mark, Pulled, Push, Pushed},
};
use formwork_server::{Server, User};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::{cell::RefCell, rc::Rc, task::Poll};

type Outcome = Result<Value, Failure>;

#[derive(Clone)]
enum Call {
    List,
    Push(String, Push),
    Pull(String, u64, Option<Mark>),
}

#[derive(Clone)]
enum Content {
    Request(User, Call),
    Reply(Outcome),
}

/// With where its caller waits. The first outcome to arrive there counts.
#[derive(Clone)]
struct Message(Content, Rc<RefCell<Option<Outcome>>>);

impl Message {
    fn end(&self, outcome: Outcome) {
        self.1.borrow_mut().get_or_insert(outcome);
    }
}

#[derive(Default)]
pub struct Network(RefCell<Vec<Message>>);

impl Network {
    fn pick(&self, place: usize, leaves_a_copy: bool) -> Option<Message> {
        let mut messages = self.0.borrow_mut();
        let at = place.checked_rem(messages.len())?;
        Some(if leaves_a_copy { messages[at].clone() } else { messages.remove(at) })
    }

    pub async fn deliver(&self, server: &Server, place: usize, doubles: bool) -> bool {
        let Some(message) = self.pick(place, doubles) else { return false };
        match &message.0 {
            Content::Reply(outcome) => message.end(outcome.clone()),
            Content::Request(user, call) => {
                let client = server.client(user.clone());
                let reply = match call {
                    Call::List => json!(client.list().await.unwrap()),
                    Call::Push(id, push) => json!(client.push(id, push).await.unwrap()),
                    Call::Pull(id, since, seen) => json!(client.pull(id, *since, *seen).await.unwrap()),
                };
                self.0.borrow_mut().push(Message(Content::Reply(Ok(reply)), message.1));
            }
        }
        true
    }

    pub fn lose(&self, place: usize) -> bool {
        self.pick(place, false).map(|message| message.end(Err(Failure::Unreachable("lost".into())))).is_some()
    }

    /// Its caller gives up and goes on, but the message is still on its way.
    pub fn delay(&self, place: usize) -> bool {
        self.pick(place, true).map(|message| message.end(Err(Failure::Unreachable("late".into())))).is_some()
    }
}

pub struct Line(pub Rc<Network>, pub User);

impl Line {
    fn call<T: DeserializeOwned>(&self, call: Call) -> Answer<'_, T> {
        let outcome = Rc::new(RefCell::new(None));
        self.0.0.borrow_mut().push(Message(Content::Request(self.1.clone(), call), outcome.clone()));
        let read =
            |outcome: Outcome| Poll::Ready(outcome.map(|reply| serde_json::from_value(reply).unwrap()));
        Box::pin(std::future::poll_fn(move |_| outcome.borrow().clone().map_or(Poll::Pending, read)))
    }
}

impl Transport for Line {
    fn list(&self) -> Answer<'_, Listing> {
        self.call(Call::List)
    }

    fn publish<'a>(&'a self, _: &'a str, _: &'a Manifest) -> Answer<'a, ()> {
        panic!("the collection is published from the start")
    }

    fn push<'a>(&'a self, id: &'a str, push: &'a Push) -> Answer<'a, Pushed> {
        self.call(Call::Push(id.into(), push.clone()))
    }

    fn pull<'a>(&'a self, id: &'a str, since: u64, seen: Option<Mark>) -> Answer<'a, Pulled> {
        self.call(Call::Pull(id.into(), since, seen))
    }
}
