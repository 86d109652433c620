create extension if not exists btree_gist;

-- A booking is one of the design's visits, or, with no visit, a night assigned by hand. Only the latter holds its
-- protocol and arm: a visit's are looked up each time the bed asks.
alter table booking
    alter bed_id drop not null,
    alter protocol_name drop not null,
    alter protocol_yaml drop not null,
    alter sham drop not null,
    add visit         text,
    add technician_id uuid references account,
    add attended_at   timestamptz,
    add check (starts_at < ends_at),
    add check (visit is not null or (bed_id, protocol_name, protocol_yaml, sham) is not null),
    add constraint bed_is_free exclude using gist (bed_id with =, tstzrange(starts_at, ends_at) with &&)
        where (cancelled_at is null and bed_id is not null),
    add constraint technician_is_free exclude using gist (technician_id with =, tstzrange(starts_at, ends_at) with &&)
        where (cancelled_at is null and technician_id is not null),
    add constraint participant_is_free exclude using gist (participant_id with =, tstzrange(starts_at, ends_at) with &&)
        where (cancelled_at is null and visit is not null);
create unique index visit_is_booked_once on booking (participant_id, visit) where cancelled_at is null;
create index on booking (starts_at, id);
create index on booking (ends_at) where cancelled_at is null;

-- Each protocol that a bed was given for a booking. A bed that is offline may run any of them.
create table handout (
    booking_id      uuid not null references booking,
    bed_id          uuid not null references bed,
    protocol_sha256 text not null,
    primary key (booking_id, bed_id, protocol_sha256)
);

-- A missed visit has no row: it follows from the time.
create table deviation (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid not null references participant,
    booking_id     uuid not null references booking,
    kind           text not null,
    detail         text not null,
    unique (booking_id, kind, detail)
);
create index on deviation (participant_id);

create table calendar_feed (
    id         uuid primary key default gen_random_uuid(),
    account_id uuid        not null references account,
    site_id    uuid        not null references site,
    token_hash text        not null unique,
    made_at    timestamptz not null default now()
);

alter table site add mains_hz integer not null default 50 check (mains_hz in (50, 60));

create table amplifier (
    id      uuid primary key default gen_random_uuid(),
    site_id uuid not null references site,
    bed_id  uuid references bed,
    model   text not null,
    serial  text not null,
    unique (site_id, model, serial)
);

-- What the bed's agent last said of its bed.yaml, and since when it has said so.
create table bed_calibration (
    bed_id           uuid primary key references bed,
    full_scale_db    double precision,
    hardware_delay_s double precision not null,
    since            timestamptz      not null default now()
);

call audit_table('handout');
call audit_table('deviation');
call audit_table('calendar_feed', 'token_hash');
call audit_table('amplifier');
call audit_table('bed_calibration');
