//! Accounts, and the members of collections.

use serde::{Deserialize, Serialize};

/// The fewest characters in a password.
pub const MIN_PASSWORD: usize = 8;

messages! {
    /// Someone who is signed in.
    #[non_exhaustive]
    pub struct User {
        /// Never changes, and is no other user's.
        pub id: String,
        /// What they signed in with.
        pub email: String,
        /// Such as `admin`. In a browser they only decide what is shown.
        pub roles: Vec<String>,
    }

    /// Who is asking.
    pub struct SignedIn {
        /// Null when nobody is signed in.
        pub user: Option<User>,
    }

    /// Lets one user register.
    pub struct Invitation {
        /// Goes in the link, as `/register?invitation=TOKEN`.
        pub token: String,
    }

    /// What a member may do. Each role can do all that those before it can.
    #[derive(Copy, PartialOrd, Ord, Hash)]
    #[serde(rename_all = "snake_case")]
    pub enum Role {
        /// Reads the records, the history and the members.
        Viewer,
        /// Saves proposals.
        Contributor,
        /// Saves changes, decides on proposals and reverts.
        Editor,
        /// Changes the members, and deletes the collection.
        Owner,
    }

    /// An account's place in a collection.
    pub struct Member {
        /// The account's address.
        pub email: String,
        /// Null takes the member out.
        pub role: Option<Role>,
    }

    /// A collection's members.
    pub struct Members {
        /// By address.
        pub members: Vec<Member>,
    }
}

/// Signs in, or registers. It has no `Debug`, so that no log gets the password.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Credentials {
    /// Its case does not matter.
    pub email: String,
    /// The password.
    pub password: String,
    /// For registering.
    #[serde(default)]
    pub invitation: Option<String>,
}

/// Changes a password.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct NewPassword {
    /// The present one.
    pub old: String,
    /// The next one.
    pub password: String,
}

impl User {
    /// A user with no role.
    pub fn new(id: impl Into<String>, email: impl Into<String>) -> Self {
        Self { id: id.into(), email: email.into(), roles: Vec::new() }
    }

    /// Adds a role.
    #[must_use]
    pub fn role(mut self, role: impl Into<String>) -> Self {
        self.roles.push(role.into());
        self
    }

    /// Whether they have a role.
    pub fn is(&self, role: &str) -> bool {
        self.roles.iter().any(|own| own == role)
    }
}

impl Role {
    /// From the least to the most.
    pub const ALL: [Self; 4] = [Self::Viewer, Self::Contributor, Self::Editor, Self::Owner];

    /// As in JSON.
    pub fn name(self) -> &'static str {
        ["viewer", "contributor", "editor", "owner"][self as usize]
    }

    /// The role of a [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|role| role.name() == name)
    }
}
