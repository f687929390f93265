CREATE TABLE public.accounts (
    id text NOT NULL,
    email text NOT NULL,
    password text NOT NULL,
    is_admin bigint NOT NULL,
    quota bigint DEFAULT '-1'::integer NOT NULL,
    is_disabled bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.actions (
    account text NOT NULL,
    name text NOT NULL,
    call_key text NOT NULL,
    reply text NOT NULL,
    started bigint NOT NULL
);
CREATE TABLE public.attempts (
    what text NOT NULL,
    tries bigint NOT NULL,
    expires bigint NOT NULL
);
CREATE TABLE public.changes (
    collection text NOT NULL,
    version bigint NOT NULL,
    place bigint NOT NULL,
    record text NOT NULL,
    field text NOT NULL,
    old_value text NOT NULL,
    new_value text NOT NULL,
    fate text NOT NULL
);
CREATE TABLE public.chunks (
    collection text NOT NULL,
    number bigint NOT NULL,
    row_count bigint NOT NULL,
    column_count bigint NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE public.collections (
    id text NOT NULL,
    manifest text NOT NULL,
    row_count bigint NOT NULL,
    version bigint NOT NULL,
    stamp bigint NOT NULL,
    proposals bigint NOT NULL,
    rules text NOT NULL,
    payer text DEFAULT ''::text NOT NULL,
    bytes bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.deletions (
    collection text NOT NULL
);
CREATE TABLE public.epoch (
    id text NOT NULL
);
CREATE TABLE public.fields (
    collection text NOT NULL,
    record text NOT NULL,
    field text NOT NULL,
    value text NOT NULL,
    version bigint NOT NULL
);
CREATE TABLE public.invitations (
    token text NOT NULL,
    expires bigint NOT NULL,
    email text DEFAULT ''::text NOT NULL,
    author text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.members (
    collection text NOT NULL,
    account text NOT NULL,
    email text NOT NULL,
    role text NOT NULL
);
CREATE TABLE public.migrations (
    version bigint NOT NULL
);
CREATE TABLE public.mutations (
    collection text NOT NULL,
    account text NOT NULL,
    client text NOT NULL,
    number bigint NOT NULL,
    outcome text NOT NULL,
    digest text DEFAULT ''::text NOT NULL,
    stamp bigint DEFAULT 0 NOT NULL,
    first_number bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.notices (
    number bigint NOT NULL,
    payload text NOT NULL
);
CREATE TABLE public.parts (
    collection text NOT NULL,
    start bytea NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE public.revisions (
    collection text NOT NULL,
    version bigint NOT NULL,
    stamp bigint NOT NULL,
    author text NOT NULL,
    kind text NOT NULL,
    target bigint NOT NULL
);
CREATE TABLE public.sessions (
    token text NOT NULL,
    account text NOT NULL,
    expires bigint NOT NULL
);
CREATE TABLE public.settled (
    collection text NOT NULL,
    account text NOT NULL,
    client text NOT NULL,
    below bigint NOT NULL
);
CREATE TABLE public.snapshots (
    collection text NOT NULL,
    version bigint NOT NULL,
    tried bigint NOT NULL,
    folder text NOT NULL
);
CREATE TABLE public.stamps (
    collection text NOT NULL,
    block bigint NOT NULL,
    bytes bytea NOT NULL
);
CREATE TABLE public.tokens (
    token text NOT NULL,
    account text NOT NULL,
    name text NOT NULL,
    is_read_only bigint NOT NULL,
    created bigint NOT NULL
);
CREATE TABLE public.uploads (
    collection text NOT NULL,
    account text NOT NULL,
    expires bigint NOT NULL
);
INSERT INTO public.accounts VALUES ('tfyF5VdV-eDQMKEKtEKbay', 'ada@example.com', '$argon2id$v=19$m=19456,t=2,p=1$QbGBCs9QV92o48bSxhcG3g$BTyJvEXDnPezWHtbhVQVwgDvNWqBGIqXFAapIsxG8P0', 1, -1, 0);
INSERT INTO public.accounts VALUES ('X_hgvxGQWWxxiKuFHbaR8P', 'bob@example.com', '$argon2id$v=19$m=19456,t=2,p=1$TdLqfmNGoGilu9rbrCwonQ$btQQJzMzrxOz8QNbdFbXKIoi53p0gmCNh96Pbr4cMPM', 0, -1, 0);
INSERT INTO public.attempts VALUES (' 127.0.0.1', 2, 1798781566618528);
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 1, 0, '0', 'c1', '', '"=saved"', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 1, 1, '068b3ebb38c8009c5ee9025d', 'fw:live', '', 'true', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 1, 2, '068b3ebb38c8009c5ee9025d', 'c0', '', '"Grace"', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 1, 3, '2', 'fw:live', '', 'false', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 2, 0, 'fw:about', 'column c0', '', '{"is_required":true,"kind":"text"}', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 2, 1, 'fw:about', 'rules', '', '{"fields":[],"format":1,"required":["c0"]}', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 3, 0, '1', 'c1', '', '"theirs"', 'applied');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 4, 0, '1', 'c1', '"theirs"', '"mine"', 'conflict');
INSERT INTO public.changes VALUES ('b777bcbddce9eca597d46a16', 5, 0, '1', 'c0', '"Alan"', '"proposed"', 'proposed');
INSERT INTO public.chunks VALUES ('b777bcbddce9eca597d46a16', 0, 3, 3, '\x01000000030000000300000004000000080000000c00000010000000150000001a0000001b0000001c0000001d0000005a6fc3ab416c616e476f6e654f736c6f4c65656473547572696e313233');
INSERT INTO public.collections VALUES ('b777bcbddce9eca597d46a16', '{"name":"table","fields":[{"id":"c0","title":"name","kind":"text"},{"id":"c1","title":"town","kind":"text"},{"id":"c2","title":"count","kind":{"number":"."}}],"chunks":[3]}', 3, 5, 1798780671398139, 1, '{"fields":[],"format":1,"required":["c0"]}', 'tfyF5VdV-eDQMKEKtEKbay', 1343);
INSERT INTO public.epoch VALUES ('d-gX9xLMn_QhbEFe_9WNwqXo');
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', '0', 'c1', '"=saved"', 1);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', '068b3ebb38c8009c5ee9025d', 'c0', '"Grace"', 1);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', '068b3ebb38c8009c5ee9025d', 'fw:live', 'true', 1);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', '2', 'fw:live', 'false', 1);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', 'fw:about', 'column c0', '{"is_required":true,"kind":"text"}', 2);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', 'fw:about', 'rules', '{"fields":[],"format":1,"required":["c0"]}', 2);
INSERT INTO public.fields VALUES ('b777bcbddce9eca597d46a16', '1', 'c1', '"theirs"', 3);
INSERT INTO public.members VALUES ('b777bcbddce9eca597d46a16', 'tfyF5VdV-eDQMKEKtEKbay', 'ada@example.com', 'owner');
INSERT INTO public.members VALUES ('b777bcbddce9eca597d46a16', 'X_hgvxGQWWxxiKuFHbaR8P', 'bob@example.com', 'contributor');
INSERT INTO public.migrations VALUES (1);
INSERT INTO public.migrations VALUES (2);
INSERT INTO public.mutations VALUES ('b777bcbddce9eca597d46a16', 'tfyF5VdV-eDQMKEKtEKbay', '8aa91d1fd0a7d6c821ecdad4', 1, '{"number":1,"mark":{"version":1,"stamp":1798780669721896},"refused":[]}', '0mG5z2ApvbUftCW1HKcaBZ', 1798780669721904, 1);
INSERT INTO public.mutations VALUES ('b777bcbddce9eca597d46a16', 'tfyF5VdV-eDQMKEKtEKbay', '8aa91d1fd0a7d6c821ecdad4', 2, '{"number":2,"mark":{"version":2,"stamp":1798780669999572},"refused":[]}', 'OrWbFyllVC9R46qAoh9AVi', 1798780669999580, 2);
INSERT INTO public.mutations VALUES ('b777bcbddce9eca597d46a16', 'X_hgvxGQWWxxiKuFHbaR8P', '7c68761ea2bc0ad046ff9c89', 1, '{"number":1,"mark":{"version":3,"stamp":1798780670820669},"refused":[]}', 'IfNvJQ6XqLgqd72zzuUQPx', 1798780670820678, 1);
INSERT INTO public.mutations VALUES ('b777bcbddce9eca597d46a16', 'tfyF5VdV-eDQMKEKtEKbay', '8aa91d1fd0a7d6c821ecdad4', 3, '*{"number":3,"mark":{"version":4,"stamp":1798780670914005},"refused":[{"place":0,"refusal":{"kind":"conflict","theirs":"theirs"}}]}', 'wl8y5g5mnZ15J00NKr7w2k', 1798780670914012, 3);
INSERT INTO public.mutations VALUES ('b777bcbddce9eca597d46a16', 'X_hgvxGQWWxxiKuFHbaR8P', '7c68761ea2bc0ad046ff9c89', 2, '{"number":2,"mark":{"version":5,"stamp":1798780671398139},"is_proposed":true,"refused":[]}', '8gD8Y5M5A_j89lx5O7Thuv', 1798780671398145, 2);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 0, 1798780668849387, 'ada@example.com', 'creation', 0);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 1, 1798780669721896, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 2, 1798780669999572, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 3, 1798780670820669, 'bob@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 4, 1798780670914005, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('b777bcbddce9eca597d46a16', 5, 1798780671398139, 'bob@example.com', 'proposal', 0);
INSERT INTO public.sessions VALUES ('nCjKstYnmCqabHa3BoLQ8-EDGK7qLYzU3EFTOuWOePU', 'tfyF5VdV-eDQMKEKtEKbay', 1801372666783670);
INSERT INTO public.sessions VALUES ('Ri-LuFBVoaTPpivJpEnQhwo7Ld8DdIQBbKxah5UtAOE', 'X_hgvxGQWWxxiKuFHbaR8P', 1801372668044455);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_email_key UNIQUE (email);
ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_pkey PRIMARY KEY (account, name, call_key);
ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT attempts_pkey PRIMARY KEY (what);
ALTER TABLE ONLY public.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (collection, version, place);
ALTER TABLE ONLY public.chunks
    ADD CONSTRAINT chunks_pkey PRIMARY KEY (collection, number);
ALTER TABLE ONLY public.collections
    ADD CONSTRAINT collections_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.deletions
    ADD CONSTRAINT deletions_pkey PRIMARY KEY (collection);
ALTER TABLE ONLY public.fields
    ADD CONSTRAINT fields_pkey PRIMARY KEY (collection, record, field);
ALTER TABLE ONLY public.invitations
    ADD CONSTRAINT invitations_pkey PRIMARY KEY (token);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (collection, account);
ALTER TABLE ONLY public.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.mutations
    ADD CONSTRAINT mutations_pkey PRIMARY KEY (collection, account, client, number);
ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.parts
    ADD CONSTRAINT parts_pkey PRIMARY KEY (collection, start);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_pkey PRIMARY KEY (collection, version);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token);
ALTER TABLE ONLY public.settled
    ADD CONSTRAINT settled_pkey PRIMARY KEY (collection, account, client);
ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (collection);
ALTER TABLE ONLY public.stamps
    ADD CONSTRAINT stamps_pkey PRIMARY KEY (collection, block);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (token);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT uploads_pkey PRIMARY KEY (collection);
CREATE INDEX changes_by_record ON public.changes USING btree (collection, record, version) WHERE (place >= 0);
CREATE INDEX collections_by_payer ON public.collections USING btree (payer);
CREATE INDEX fields_by_version ON public.fields USING btree (collection, version) WHERE (version > 0);
CREATE INDEX invalid_changes ON public.changes USING btree (collection, record, field) WHERE (fate = 'invalid'::text);
CREATE INDEX members_by_account ON public.members USING btree (account);
CREATE INDEX open_proposals ON public.revisions USING btree (collection, version) WHERE (kind = 'proposal'::text);
CREATE INDEX sessions_by_account ON public.sessions USING btree (account);
CREATE INDEX tokens_by_account ON public.tokens USING btree (account);
