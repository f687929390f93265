CREATE TABLE public.accounts (
    id text NOT NULL,
    email text NOT NULL,
    password text NOT NULL,
    is_admin bigint NOT NULL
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
    rules text NOT NULL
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
    expires bigint NOT NULL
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
    outcome text NOT NULL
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
CREATE TABLE public.uploads (
    collection text NOT NULL,
    account text NOT NULL,
    expires bigint NOT NULL
);
INSERT INTO public.accounts VALUES ('tfyF5VdV-eDQMKEKtEKbay', 'ada@example.com', '$argon2id$v=19$m=19456,t=2,p=1$9zNQMjMQNvje6c7omsYHQg$0ZQ/eCzWb858B2RJDH1ViDmjH4XFo3HJLO/3GL+dKuQ', 1);
INSERT INTO public.accounts VALUES ('X_hgvxGQWWxxiKuFHbaR8P', 'bob@example.com', '$argon2id$v=19$m=19456,t=2,p=1$zlUXZOl+y7C72o+njRtWGw$kte88X9cavfD5ayeY5B1483tMEXbankkWFQdOHeimlQ', 0);
INSERT INTO public.attempts VALUES (' 127.0.0.1', 2, 1797869518352243);
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 1, 0, '0', 'c1', '', '"=saved"', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 1, 1, '068a65483fd400fcb2cbbeaa', 'fw:live', '', 'true', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 1, 2, '068a65483fd400fcb2cbbeaa', 'c0', '', '"Grace"', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 1, 3, '2', 'fw:live', '', 'false', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 2, 0, 'fw:about', 'column c0', '', '{"is_required":true,"kind":"text"}', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 2, 1, 'fw:about', 'rules', '', '{"fields":[],"format":1,"required":["c0"]}', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 3, 0, '1', 'c1', '', '"theirs"', 'applied');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 4, 0, '1', 'c1', '"theirs"', '"mine"', 'conflict');
INSERT INTO public.changes VALUES ('0eaef9f9a0037948afcf39d2', 5, 0, '1', 'c0', '"Alan"', '"proposed"', 'proposed');
INSERT INTO public.chunks VALUES ('0eaef9f9a0037948afcf39d2', 0, 3, 3, '\x01000000030000000300000004000000080000000c00000010000000150000001a0000001b0000001c0000001d0000005a6fc3ab416c616e476f6e654f736c6f4c65656473547572696e313233');
INSERT INTO public.collections VALUES ('0eaef9f9a0037948afcf39d2', '{"name":"table","fields":[{"id":"c0","title":"name","kind":"text"},{"id":"c1","title":"town","kind":"text"},{"id":"c2","title":"count","kind":{"number":"."}}],"chunks":[3]}', 3, 5, 1797868625331824, 1, '{"fields":[],"format":1,"required":["c0"]}');
INSERT INTO public.epoch VALUES ('6k78qmMFcSRBgSXdgP1CWPbE');
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', '0', 'c1', '"=saved"', 1);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', '068a65483fd400fcb2cbbeaa', 'fw:live', 'true', 1);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', '068a65483fd400fcb2cbbeaa', 'c0', '"Grace"', 1);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', '2', 'fw:live', 'false', 1);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', 'fw:about', 'column c0', '{"is_required":true,"kind":"text"}', 2);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', 'fw:about', 'rules', '{"fields":[],"format":1,"required":["c0"]}', 2);
INSERT INTO public.fields VALUES ('0eaef9f9a0037948afcf39d2', '1', 'c1', '"theirs"', 3);
INSERT INTO public.members VALUES ('0eaef9f9a0037948afcf39d2', 'tfyF5VdV-eDQMKEKtEKbay', 'ada@example.com', 'owner');
INSERT INTO public.members VALUES ('0eaef9f9a0037948afcf39d2', 'X_hgvxGQWWxxiKuFHbaR8P', 'bob@example.com', 'contributor');
INSERT INTO public.migrations VALUES (1);
INSERT INTO public.mutations VALUES ('0eaef9f9a0037948afcf39d2', 'tfyF5VdV-eDQMKEKtEKbay', 'd4c690cace14aa6be80196d4', 1, '{"number":1,"mark":{"version":1,"stamp":1797868622262089},"refused":[]}');
INSERT INTO public.mutations VALUES ('0eaef9f9a0037948afcf39d2', 'tfyF5VdV-eDQMKEKtEKbay', 'd4c690cace14aa6be80196d4', 2, '{"number":2,"mark":{"version":2,"stamp":1797868622697999},"refused":[]}');
INSERT INTO public.mutations VALUES ('0eaef9f9a0037948afcf39d2', 'X_hgvxGQWWxxiKuFHbaR8P', '6013c257053b35fbe2b17b23', 1, '{"number":1,"mark":{"version":3,"stamp":1797868624193217},"refused":[]}');
INSERT INTO public.mutations VALUES ('0eaef9f9a0037948afcf39d2', 'tfyF5VdV-eDQMKEKtEKbay', 'd4c690cace14aa6be80196d4', 3, '{"number":3,"mark":{"version":4,"stamp":1797868624425424},"refused":[{"place":0,"refusal":{"kind":"conflict","theirs":"theirs"}}]}');
INSERT INTO public.mutations VALUES ('0eaef9f9a0037948afcf39d2', 'X_hgvxGQWWxxiKuFHbaR8P', '6013c257053b35fbe2b17b23', 2, '{"number":2,"mark":{"version":5,"stamp":1797868625331824},"is_proposed":true,"refused":[]}');
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 0, 1797868621021938, 'ada@example.com', 'creation', 0);
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 1, 1797868622262089, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 2, 1797868622697999, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 3, 1797868624193217, 'bob@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 4, 1797868624425424, 'ada@example.com', 'save', 0);
INSERT INTO public.revisions VALUES ('0eaef9f9a0037948afcf39d2', 5, 1797868625331824, 'bob@example.com', 'proposal', 0);
INSERT INTO public.sessions VALUES ('4jzX0tHCM_nYgdVMWz-0rfGqlfnQsaG4OvwhhhppPcI', 'tfyF5VdV-eDQMKEKtEKbay', 1800460618440007);
INSERT INTO public.sessions VALUES ('euEnwhPt374BHWNKz4Owxoa0soI5_J4GtIH0h4tTl7M', 'X_hgvxGQWWxxiKuFHbaR8P', 1800460619859111);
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
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT revisions_pkey PRIMARY KEY (collection, version);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT uploads_pkey PRIMARY KEY (collection);
CREATE INDEX changes_by_record ON public.changes USING btree (collection, record, version);
CREATE INDEX fields_by_version ON public.fields USING btree (collection, version);
CREATE INDEX members_by_account ON public.members USING btree (account);
CREATE INDEX open_proposals ON public.revisions USING btree (collection, version) WHERE (kind = 'proposal'::text);
CREATE INDEX sessions_by_account ON public.sessions USING btree (account);
