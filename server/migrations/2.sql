-- PostgreSQL's planner takes any index that starts with `collection` for a table that it believes is
-- small, and then reads a whole collection for each edit. A partial index serves only the statements
-- that repeat its condition.
DROP INDEX fields_by_version;
CREATE INDEX fields_by_version ON fields (collection, version) WHERE version > 0;
DROP INDEX changes_by_record;
CREATE INDEX changes_by_record ON changes (collection, record, version) WHERE place >= 0;
CREATE INDEX invalid_changes ON changes (collection, record, field) WHERE fate = 'invalid';

-- `digest` is of the mutation's edits, or empty for one from before schema 2.
-- `first_number` began the push that brought it, so its client had the answers to all lower numbers.
ALTER TABLE mutations ADD COLUMN digest TEXT NOT NULL DEFAULT '';
ALTER TABLE mutations ADD COLUMN stamp BIGINT NOT NULL DEFAULT 0;
ALTER TABLE mutations ADD COLUMN first_number BIGINT NOT NULL DEFAULT 0;

-- A client's answers below this number have been pruned.
CREATE TABLE settled (
    collection TEXT NOT NULL,
    account TEXT NOT NULL,
    client TEXT NOT NULL,
    below BIGINT NOT NULL,
    PRIMARY KEY (collection, account, client)
);

-- The stamps of pruned revisions, by which a rollback is still noticed. See collections/stamps.rs.
CREATE TABLE stamps (
    collection TEXT NOT NULL,
    block BIGINT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (collection, block)
);

-- Collections that are deleted, and whose rows are still being removed.
CREATE TABLE deletions (collection TEXT PRIMARY KEY);

-- What a collection takes, and whose quota that counts against. A row counts 40 bytes beside its text.
ALTER TABLE collections ADD COLUMN payer TEXT NOT NULL DEFAULT '';
ALTER TABLE collections ADD COLUMN bytes BIGINT NOT NULL DEFAULT 0;
CREATE INDEX collections_by_payer ON collections (payer);
UPDATE collections SET
    payer = COALESCE(
        (SELECT account FROM members JOIN revisions ON revisions.collection = members.collection AND author = email
         WHERE members.collection = id AND revisions.version = 0 AND role = 'owner' LIMIT 1),
        (SELECT MIN(account) FROM members WHERE collection = id AND role = 'owner'),
        ''),
    bytes = octet_length(manifest)
        + (SELECT COALESCE(SUM(octet_length(chunks.bytes)), 0) FROM chunks WHERE collection = id)
        + (SELECT COALESCE(SUM(40 + octet_length(record) + octet_length(field) + octet_length(value)), 0)
           FROM fields WHERE collection = id)
        + (SELECT COALESCE(SUM(40 + octet_length(record) + octet_length(field) + octet_length(old_value) + octet_length(new_value)), 0)
           FROM changes WHERE collection = id);

-- A quota is in bytes. 0 is no limit, and -1 is the server's.
ALTER TABLE accounts ADD COLUMN quota BIGINT NOT NULL DEFAULT -1;
ALTER TABLE accounts ADD COLUMN is_disabled BIGINT NOT NULL DEFAULT 0;

-- An empty address lets anyone register. `author` is the admin who made it.
ALTER TABLE invitations ADD COLUMN email TEXT NOT NULL DEFAULT '';
ALTER TABLE invitations ADD COLUMN author TEXT NOT NULL DEFAULT '';

-- API tokens, as their SHA-256.
CREATE TABLE tokens (
    token TEXT PRIMARY KEY,
    account TEXT NOT NULL,
    name TEXT NOT NULL,
    is_read_only BIGINT NOT NULL,
    created BIGINT NOT NULL
);
CREATE INDEX tokens_by_account ON tokens (account);

-- What NOTIFY is on PostgreSQL: by these a command tells a running server of a change of access.
CREATE TABLE notices (
    number BIGINT PRIMARY KEY,
    payload TEXT NOT NULL
);

-- A table's parts hold all its changes up to `version`. `tried` is the version that the last fold
-- was to reach, and `folder` names that fold: an earlier one that still runs may write no more.
CREATE TABLE snapshots (
    collection TEXT PRIMARY KEY,
    version BIGINT NOT NULL,
    tried BIGINT NOT NULL,
    folder TEXT NOT NULL
);

-- `start` is bytes, so that both databases order it as the code does.
CREATE TABLE parts (
    collection TEXT NOT NULL,
    start BLOB NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (collection, start)
);
