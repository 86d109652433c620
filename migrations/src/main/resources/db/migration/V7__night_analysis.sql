-- db-scheduler's own table. Each row runs the job whose id is its task_instance.
create table scheduled_tasks (
    task_name            text        not null,
    task_instance        text        not null,
    task_data            bytea,
    execution_time       timestamptz not null,
    picked               boolean     not null,
    picked_by            text,
    last_success         timestamptz,
    last_failure         timestamptz,
    consecutive_failures integer,
    last_heartbeat       timestamptz,
    version              bigint      not null,
    priority             smallint,
    primary key (task_name, task_instance)
);
create index on scheduled_tasks (priority desc, execution_time);

-- attempts counts the starts that no orderly stop ended.
create table job (
    id         uuid primary key,
    number     bigint generated always as identity,
    kind       text             not null,
    subject    text             not null,
    state      text             not null default 'QUEUED' check (state in ('QUEUED', 'RUNNING', 'DONE', 'FAILED')),
    due_at     timestamptz      not null,
    attempts   integer          not null default 0,
    progress   double precision not null default 0,
    failure    text
);
create unique index job_waits_once on job (kind, subject) where state = 'QUEUED';
create index on job (kind, subject, number desc);

-- A person's hypnogram: uploaded as file_name, or scored in the browser. "counts" marks the one that is analysed.
create table scoring (
    id           uuid primary key,
    session_id   uuid        not null references session,
    study_id     uuid references study,
    site_id      uuid        not null references site,
    author       text        not null,
    created_at   timestamptz not null,
    finished_at  timestamptz,
    withdrawn_at timestamptz,
    counts       boolean     not null default false,
    file_name    text,
    file_sha256  text,
    reading      text,
    check (not counts or (finished_at is not null and withdrawn_at is null))
);
create index on scoring (session_id);
create unique index one_scoring_counts on scoring (session_id) where counts;
create unique index one_scoring_each on scoring (session_id, author) where file_name is null and withdrawn_at is null;
call audit_table('scoring');

-- Apart, so that a draft's every key is not an audit entry. A change to a finished scoring writes a note.
create table scoring_content (
    scoring_id uuid primary key references scoring,
    format     integer not null,
    stages     json    not null,
    notices    text[]  not null,
    file       bytea
);

-- An artefact, in one channel or in all; or, with no onset, a bad channel.
create table signal_mark (
    id         uuid primary key,
    session_id uuid not null references session,
    study_id   uuid references study,
    site_id    uuid not null references site,
    author     text not null,
    channel    text,
    onset_s    double precision,
    duration_s double precision,
    check ((onset_s is null) = (duration_s is null) and (onset_s is not null or channel is not null))
);
create index on signal_mark (session_id);
call audit_table('signal_mark');

-- How a person asked for a night to be analysed.
create table analysis_choice (
    id       uuid primary key references session,
    study_id uuid references study,
    site_id  uuid    not null references site,
    format   integer not null,
    choices  jsonb   not null
);
call audit_table('analysis_choice');

-- One run of the full analysis. The four large parts are gzipped, and only a session's newest row keeps them.
create table night_report (
    id               bigint generated always as identity primary key,
    session_id       uuid        not null references session,
    computed_at      timestamptz not null,
    format           integer     not null,
    software_version text        not null,
    inputs           json        not null,
    measures         json        not null,
    report           bytea,
    grids            bytea,
    spindles         bytea,
    slow_waves       bytea
);
create index on night_report (session_id);
create unique index one_current_report on night_report (session_id) where report is not null;
