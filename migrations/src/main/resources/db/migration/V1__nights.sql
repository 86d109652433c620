-- A "version" column counts edits, so that a stale one is refused.

create table study (
    id      uuid primary key,
    version bigint not null,
    name    text   not null unique
);

create table site (
    id        uuid primary key,
    version   bigint not null,
    name      text   not null unique,
    time_zone text   not null
);

create table account (
    id            uuid primary key,
    version       bigint not null,
    username      text   not null unique,
    password_hash text   not null
);

-- Only an administrator's grant has no site. A grant with no study covers every study at its site.
create table role_grant (
    account_id uuid not null references account,
    role       text not null,
    site_id    uuid references site,
    study_id   uuid references study,
    check (site_id is not null or role = 'ADMINISTRATOR')
);
create index on role_grant (account_id);

-- Codes and tokens are kept as SHA-256 only.
create table bed (
    id              uuid primary key,
    version         bigint not null,
    site_id         uuid   not null references site,
    name            text   not null,
    code_hash       text unique,
    code_expires_at timestamptz,
    token_hash      text unique,
    paired_at       timestamptz,
    last_contact_at timestamptz,
    unique (site_id, name)
);

create table participant (
    id       uuid primary key,
    version  bigint not null,
    study_id uuid   not null references study,
    site_id  uuid   not null references site,
    code     text   not null,
    unique (study_id, code)
);

-- sham and seed go to the bed's agent and nowhere else.
create table booking (
    id             uuid primary key,
    version        bigint      not null,
    bed_id         uuid        not null references bed,
    participant_id uuid        not null references participant,
    starts_at      timestamptz not null,
    ends_at        timestamptz not null,
    cancelled_at   timestamptz,
    protocol_name  text        not null,
    protocol_yaml  text        not null,
    sham           boolean     not null,
    seed           bigint      not null
);
create index on booking (bed_id, ends_at);
create index on booking (participant_id);

-- One run of an agent. Events 1 to stored_through are in session_event.
create table session (
    id                 uuid primary key,
    version            bigint           not null,
    bed_id             uuid             not null references bed,
    booking_id         uuid references booking,
    started_at         timestamptz      not null,
    source             text             not null,
    simulated          boolean          not null,
    protocol_name      text             not null,
    protocol_sha256    text             not null,
    rate_hz            double precision not null,
    signal_channels    text[]           not null,
    reference_channels text[]           not null,
    state              text             not null check (state in ('RUNNING', 'UPLOADING', 'COMPLETE')),
    stored_through     bigint           not null,
    stimuli            integer          not null,
    duration_s         double precision
);
create index on session (bed_id, started_at desc);
create index on session (started_at desc);
create index on session (booking_id);

create table session_event (
    session_id uuid             not null references session,
    sequence   bigint           not null check (sequence > 0),
    type       text             not null,
    onset_s    double precision not null,
    duration_s double precision not null,
    decided_s  double precision not null,
    planned_s  double precision not null,
    condition  text,
    item       text,
    reason     text,
    figures    json             not null,
    primary key (session_id, sequence)
);

-- A file that the agent announced. Size and checksum are set once the upload is verified.
create table session_file (
    id         uuid primary key,
    version    bigint not null,
    session_id uuid   not null references session,
    name       text   not null,
    bytes      bigint,
    sha256     text,
    unique (session_id, name)
);

-- One run of the analysis. A session's newest row is its outcome.
create table outcome (
    id               uuid primary key,
    version          bigint      not null,
    session_id       uuid        not null references session,
    computed_at      timestamptz not null,
    format           integer     not null,
    software_version text        not null,
    inputs           json        not null,
    result           json,
    failure          text,
    check ((result is null) <> (failure is null))
);
create index on outcome (session_id, computed_at desc);
