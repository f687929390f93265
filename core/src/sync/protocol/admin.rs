//! What an admin sees and changes, and API tokens.

messages! {
    /// How much an account may store.
    #[derive(Copy)]
    #[serde(rename_all = "snake_case")]
    #[non_exhaustive]
    pub enum Quota {
        /// What the server allows every account.
        Default,
        /// Any amount.
        Unlimited,
        /// This many bytes, from 1.
        Bytes(u64),
    }

    /// A built-in account.
    pub struct Account {
        /// Never changes.
        pub id: String,
        /// What it signs in with.
        pub email: String,
        /// It may manage accounts and invitations.
        pub is_admin: bool,
        /// It cannot sign in.
        pub is_disabled: bool,
        /// The number of shared collections that it owns.
        pub tables: u64,
        /// What it stores, with histories and drafts.
        pub bytes: u64,
        /// Its own setting.
        pub quota: Quota,
        /// The bytes that this setting comes to. Null is no limit.
        pub limit: Option<u64>,
    }

    /// A page of accounts.
    pub struct AccountList {
        /// By address.
        pub accounts: Vec<Account>,
        /// Whether there are more after the last one's address.
        pub more: bool,
    }

    /// Changes an account. What is left out stays.
    #[derive(Default)]
    #[serde(default)]
    pub struct AccountChange {
        /// A new address to sign in with.
        pub email: Option<String>,
        /// The last admin cannot give it up.
        pub is_admin: Option<bool>,
        /// Disabling ends the account's sessions, tokens, streams and invitations.
        pub is_disabled: Option<bool>,
        /// How much it may store.
        pub quota: Option<Quota>,
    }

    /// Passes on all tables that an account owns.
    pub struct Handover {
        /// The address of their new owner.
        pub to: String,
    }

    /// The answer to a handover.
    pub struct HandedOver {
        /// How many were passed on.
        pub tables: u64,
    }

    /// Asks for an invitation.
    #[derive(Default)]
    #[serde(default)]
    pub struct NewInvitation {
        /// The only address that can register with it. Null is any.
        pub email: Option<String>,
    }

    /// An invitation that has not been used.
    pub struct OpenInvitation {
        /// Revokes it. It is not the token.
        pub id: String,
        /// The only address that can register with it. Null is any.
        pub email: Option<String>,
        /// When it ends, in milliseconds since 1970.
        pub expires: u64,
    }

    /// All open invitations.
    pub struct InvitationList {
        /// Newest first.
        pub invitations: Vec<OpenInvitation>,
    }

    /// Asks for an API token.
    pub struct NewToken {
        /// Says what it is for.
        pub name: String,
        /// It can change nothing.
        #[serde(default)]
        pub is_read_only: bool,
    }

    /// A new API token. The server keeps only its hash, so it is shown this once.
    pub struct IssuedToken {
        /// Revokes it.
        pub id: String,
        /// Goes in the header `Authorization: Bearer TOKEN`.
        pub token: String,
    }

    /// An API token, without its secret.
    pub struct Token {
        /// Revokes it.
        pub id: String,
        /// Says what it is for.
        pub name: String,
        /// It can change nothing.
        pub is_read_only: bool,
        /// When it was made, in milliseconds since 1970.
        pub created: u64,
    }

    /// An account's API tokens.
    pub struct TokenList {
        /// Newest first.
        pub tokens: Vec<Token>,
    }
}
