-- A study's protocol, with the text that is being edited.
create table protocol (
    id       uuid primary key default gen_random_uuid(),
    version  bigint not null default 0,
    study_id uuid   not null references study,
    name     text   not null,
    draft    text   not null,
    unique (study_id, name)
);

create table protocol_version (
    id           uuid primary key default gen_random_uuid(),
    study_id     uuid        not null,
    name         text        not null,
    number       integer     not null,
    yaml         text        not null,
    sha256       text        not null,
    published_by text        not null,
    published_at timestamptz not null default now(),
    foreign key (study_id, name) references protocol (study_id, name),
    unique (study_id, name, number)
);

-- A path is unique whatever its case, since the bedside's disk may ignore case.
create table cue_sound (
    id         uuid primary key default gen_random_uuid(),
    study_id   uuid             not null references study,
    path       text             not null,
    sha256     text             not null,
    bytes      bigint           not null,
    duration_s double precision not null
);
create unique index on cue_sound (study_id, lower(path));

create table cue_content (
    sha256  text primary key,
    content bytea not null
);

-- What a published protocol plays: a sound's path, or a folder's with a closing slash.
create table cue_use (
    study_id uuid not null references study,
    path     text not null,
    primary key (study_id, path)
);

create trigger append_only before update or delete or truncate on protocol_version
    for each statement execute function refuse_change();
create trigger append_only before update or delete or truncate on cue_use
    for each statement execute function refuse_change();

-- A browser's login holds while login_epoch is what it was at the sign-in. An empty password_hash admits nobody.
alter table account
    add disabled        boolean not null default false,
    add login_epoch     integer not null default 0,
    add link_hash       text unique,
    add link_expires_at timestamptz;

alter table role_grant add id uuid primary key default gen_random_uuid();

create table api_token (
    id         uuid primary key default gen_random_uuid(),
    account_id uuid        not null references account,
    name       text        not null,
    token_hash text        not null unique,
    made_at    timestamptz not null default now(),
    unique (account_id, name)
);

call audit_table('protocol');
call audit_table('protocol_version');
call audit_table('cue_sound');
call audit_table('account', 'password_hash', 'link_hash');
call audit_table('api_token', 'token_hash');

-- A study that named no sites ran at all of them.
insert into study_site
select study.id, site.id, 0 from study, site where not exists (select from study_site where study_id = study.id);
