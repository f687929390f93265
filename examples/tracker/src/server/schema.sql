-- For SQLite and PostgreSQL alike, but for the type of a key. `version` counts a row's changes. A list is stored as JSON.
CREATE TABLE IF NOT EXISTS projects (
  id $KEY,
  version BIGINT NOT NULL DEFAULT 0,
  name TEXT NOT NULL UNIQUE,
  lead TEXT
);
CREATE TABLE IF NOT EXISTS issues (
  id $KEY,
  version BIGINT NOT NULL DEFAULT 0,
  title TEXT NOT NULL,
  project TEXT NOT NULL REFERENCES projects (name) ON UPDATE CASCADE,
  status TEXT NOT NULL,
  priority TEXT NOT NULL,
  due TEXT,
  hours BIGINT NOT NULL DEFAULT 0,
  review TEXT,
  description TEXT NOT NULL DEFAULT '',
  labels TEXT NOT NULL DEFAULT '[]',
  components TEXT NOT NULL DEFAULT '[]',
  attachments TEXT NOT NULL DEFAULT '[]'
);
CREATE TABLE IF NOT EXISTS comments (
  id $KEY,
  version BIGINT NOT NULL DEFAULT 0,
  issue BIGINT NOT NULL REFERENCES issues (id) ON DELETE CASCADE,
  text TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS comments_by_issue ON comments (issue);
CREATE TABLE IF NOT EXISTS components (
  id TEXT NOT NULL UNIQUE,
  parent TEXT NOT NULL,
  name TEXT NOT NULL
);
