CREATE TABLE epoch (id TEXT NOT NULL);

-- A row here is what publishes a base. Its version counts the mutations that changed it.
CREATE TABLE collections (
    id TEXT PRIMARY KEY,
    manifest TEXT NOT NULL,
    version BIGINT NOT NULL
);

-- The base. A chunk with no collection is staged, and nobody can read it.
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
    collection TEXT NOT NULL REFERENCES collections (id),
    record TEXT NOT NULL,
    field TEXT NOT NULL,
    value TEXT NOT NULL,
    version BIGINT NOT NULL,
    PRIMARY KEY (collection, record, field)
);
CREATE INDEX fields_by_version ON fields (collection, version);

-- Every mutation received, refused edits included. It answers retries, and is the history.
CREATE TABLE mutations (
    client TEXT NOT NULL,
    number BIGINT NOT NULL,
    collection TEXT NOT NULL,
    edits TEXT NOT NULL,
    outcome TEXT NOT NULL,
    PRIMARY KEY (client, number)
);
