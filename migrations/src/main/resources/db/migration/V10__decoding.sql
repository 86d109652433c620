-- One run of a study's decoding. Its row holds unblinded results, so the trail gets a note in place of its changes.
create table decoding (
    id               uuid primary key,
    study_id         uuid        not null references study,
    format           integer     not null,
    asked_by         text        not null,
    asked_at         timestamptz not null default clock_timestamp(),
    choices          json        not null,
    -- Each participant's recordings, or why there are none; kept even when the run then fails.
    roll             json,
    software_version text,
    computed_at      timestamptz,
    report           json,
    predictor        bytea
);
create index on decoding (study_id, asked_at);

-- A predictor that a study's protocols may name. Its content is in cue_content, and beds fetch it with the sounds.
create table cue_predictor (
    id       uuid primary key default gen_random_uuid(),
    study_id uuid   not null references study,
    path     text   not null,
    sha256   text   not null references cue_content,
    bytes    bigint not null,
    unique (study_id, path)
);
create trigger append_only before update or delete or truncate on cue_predictor
    for each statement execute function refuse_change();
call audit_table('cue_predictor');
