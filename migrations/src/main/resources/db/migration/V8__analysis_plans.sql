-- Every version is kept. sighted says whether its author could already see the results.
create table analysis_plan (
    id       uuid primary key default gen_random_uuid(),
    study_id uuid        not null references study,
    number   integer     not null,
    format   integer     not null,
    plan     jsonb       not null,
    author   text        not null,
    reason   text,
    sighted  boolean     not null,
    saved_at timestamptz not null default now(),
    unique (study_id, number)
);
create trigger append_only before update or delete or truncate on analysis_plan for each statement execute function refuse_change();
call audit_table('analysis_plan');

-- A study's latest group EEG. inputs is a hash of the plan and of all that it read, by which a stale one is known.
create table group_eeg (
    study_id         uuid primary key references study,
    format           integer     not null,
    asked_by         text        not null,
    inputs           text,
    software_version text,
    computed_at      timestamptz,
    answers          json
);

-- Each protocol as a bed was given it, with its overrides, so that a night's hash leads to what it ran.
create table protocol_text (
    sha256 text primary key,
    yaml   text not null
);
