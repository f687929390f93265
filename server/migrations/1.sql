-- For PostgreSQL, BLOB becomes BYTEA. No column is null: empty text stands for "none".
-- Times are in microseconds since 1970.

-- One row, which names this database.
CREATE TABLE epoch (id TEXT NOT NULL);

CREATE TABLE accounts (
    id TEXT PRIMARY KEY,
    email TEXT NOT NULL UNIQUE,
    password TEXT NOT NULL,
    is_admin BIGINT NOT NULL
);

-- Tokens are stored as their SHA-256, so a copy of the database signs nobody in.
CREATE TABLE sessions (
    token TEXT PRIMARY KEY,
    account TEXT NOT NULL,
    expires BIGINT NOT NULL
);
CREATE INDEX sessions_by_account ON sessions (account);

CREATE TABLE invitations (
    token TEXT PRIMARY KEY,
    expires BIGINT NOT NULL
);

-- Tries at a password. They are here, so that all servers count together.
CREATE TABLE attempts (
    what TEXT PRIMARY KEY,
    tries BIGINT NOT NULL,
    expires BIGINT NOT NULL
);

-- A row here is what publishes a base. Every write to a collection holds its lock, so versions commit in order.
CREATE TABLE collections (
    id TEXT PRIMARY KEY,
    manifest TEXT NOT NULL,
    row_count BIGINT NOT NULL,
    version BIGINT NOT NULL,
    stamp BIGINT NOT NULL,
    proposals BIGINT NOT NULL,
    -- A copy of the overlay's field of this name, which every push needs.
    rules TEXT NOT NULL
);

-- An empty role is a membership that has ended. An empty account is the admin to come.
CREATE TABLE members (
    collection TEXT NOT NULL,
    account TEXT NOT NULL,
    email TEXT NOT NULL,
    role TEXT NOT NULL,
    PRIMARY KEY (collection, account)
);
CREATE INDEX members_by_account ON members (account);

-- Whose the chunks of an unpublished collection are.
CREATE TABLE uploads (
    collection TEXT PRIMARY KEY,
    account TEXT NOT NULL,
    expires BIGINT NOT NULL
);

CREATE TABLE chunks (
    collection TEXT NOT NULL,
    number BIGINT NOT NULL,
    row_count BIGINT NOT NULL,
    column_count BIGINT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (collection, number)
);

-- The overlay: each changed field's present value, as JSON.
CREATE TABLE fields (
    collection TEXT NOT NULL,
    record TEXT NOT NULL,
    field TEXT NOT NULL,
    value TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (collection, record, field)
);
CREATE INDEX fields_by_version ON fields (collection, version);

-- The retry guard: each mutation's answer, which commits with its effect.
CREATE TABLE mutations (
    collection TEXT NOT NULL,
    account TEXT NOT NULL,
    client TEXT NOT NULL,
    number BIGINT NOT NULL,
    outcome TEXT NOT NULL,
    PRIMARY KEY (collection, account, client, number)
);

-- `target` is the revision that this one approves, discards or reverts, or 0.
CREATE TABLE revisions (
    collection TEXT NOT NULL,
    version BIGINT NOT NULL,
    stamp BIGINT NOT NULL,
    author TEXT NOT NULL,
    kind TEXT NOT NULL,
    target BIGINT NOT NULL,
    PRIMARY KEY (collection, version)
);
CREATE INDEX open_proposals ON revisions (collection, version) WHERE kind = 'proposal';

-- An empty old value is the base's. In a proposal, it is the one that the author saw.
CREATE TABLE changes (
    collection TEXT NOT NULL,
    version BIGINT NOT NULL,
    place BIGINT NOT NULL,
    record TEXT NOT NULL,
    field TEXT NOT NULL,
    old_value TEXT NOT NULL,
    new_value TEXT NOT NULL,
    fate TEXT NOT NULL,
    PRIMARY KEY (collection, version, place)
);
CREATE INDEX changes_by_record ON changes (collection, record, version);

-- The reply is empty while the action runs.
CREATE TABLE actions (
    account TEXT NOT NULL,
    name TEXT NOT NULL,
    call_key TEXT NOT NULL,
    reply TEXT NOT NULL,
    started BIGINT NOT NULL,
    PRIMARY KEY (account, name, call_key)
);
