-- A picture's bytes are in cue_content, where they stay for those who have begun with it.
create table task_picture (
    id       uuid primary key default gen_random_uuid(),
    study_id uuid not null references study,
    path     text not null,
    sha256   text not null references cue_content
);
create unique index on task_picture (study_id, lower(path));

-- A visit has one link at most. Revoking it deletes the row.
create table task_link (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid        not null references participant,
    booking_id     uuid        not null unique references booking,
    token_hash     text        not null unique,
    made_at        timestamptz not null default now()
);

-- Staff's word on whether the sleep is over, which outranks what the bed has reported.
create table task_morning (
    participant_id uuid    not null references participant,
    booking_id     uuid primary key references booking,
    open           boolean not null
);

-- What a participant learns around one night, fixed when they begin. The split is made once and never changes.
create table task_material (
    participant_id uuid    not null references participant,
    task           text    not null,
    night          text    not null,
    format         integer not null,
    content        jsonb   not null,
    split          jsonb,
    primary key (participant_id, task, night)
);

-- An upload that no import uses is deleted after a day.
create table result_file (
    id          uuid primary key default gen_random_uuid(),
    study_id    uuid        not null references study,
    name        text        not null,
    sha256      text        not null,
    content     bytea       not null,
    uploaded_by text        not null,
    uploaded_at timestamptz not null default now()
);

create table result_import (
    id          uuid primary key,
    study_id    uuid        not null references study,
    file_id     uuid        not null references result_file,
    file_name   text        not null,
    sha256      text        not null,
    task        text        not null,
    format      integer     not null,
    mapping     jsonb       not null,
    imported_by text        not null,
    imported_at timestamptz not null default now()
);
create index on result_import (study_id, task, imported_at);
create index on result_import (file_id);

-- One sitting, played in the browser or imported. spec is the task as it then stood; format covers its steps and trials too.
create table task_run (
    id             uuid primary key,
    participant_id uuid        not null references participant,
    task           text        not null,
    visit          text        not null,
    phase          text        not null,
    night          text        not null,
    format         integer     not null,
    spec           jsonb       not null,
    units          jsonb       not null default '{}',
    import_id      uuid references result_import,
    browsers       text[]      not null default '{}',
    quality        jsonb,
    started_at     timestamptz not null default now(),
    finished_at    timestamptz,
    voided_at      timestamptz
);
create unique index sitting_is_run_once on task_run (participant_id, task, visit, phase) where voided_at is null;
create index on task_run (import_id);

create table task_step (
    run_id uuid    not null references task_run,
    number integer not null,
    step   jsonb   not null,
    primary key (run_id, number)
);

-- answer is what the browser sent, with its timing.
create table task_trial (
    run_id uuid    not null references task_run,
    number integer not null,
    trial  jsonb   not null,
    answer jsonb,
    primary key (run_id, number)
);

-- Worked out again from the trials whenever one of the task's sittings is finished or voided.
create table task_score (
    participant_id   uuid    not null references participant,
    task             text    not null,
    format           integer not null,
    software_version text    not null,
    scores           jsonb   not null,
    primary key (participant_id, task)
);

create trigger append_only before update or delete or truncate on task_trial for each statement execute function refuse_change();
create trigger append_only before update or delete or truncate on task_step for each statement execute function refuse_change();

call audit_table('task_picture');
call audit_table('task_link', 'token_hash');
call audit_table('task_morning');
call audit_table('task_material', 'content', 'split');
call audit_table('result_import', 'mapping');
call audit_table('task_run', 'spec');
