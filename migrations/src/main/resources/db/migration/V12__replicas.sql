-- One start of a server. Adding the offset to its steady clock gives the database's clock.
create table replica (
    id             bigint primary key default (extract(epoch from clock_timestamp()) * 1e6)::bigint,
    store          text             not null,
    offset_ms      double precision not null default 0,
    uncertainty_ms double precision not null default 0,
    seen_at        timestamptz      not null default now()
);

-- When a task showed a trial, until the bed's agent has fetched it.
create table task_onset (
    number         bigint generated always as identity primary key,
    session_id     uuid             not null references session,
    task           text             not null,
    label          text             not null,
    trial          integer          not null,
    replica_id     bigint           not null references replica on delete cascade,
    server_ms      double precision not null,
    uncertainty_ms double precision not null,
    offered_at     timestamptz      not null default now()
);
create index on task_onset (session_id, number);

-- An agent that runs through this upgrade remembers a number in microseconds, and takes only higher ones.
select setval(pg_get_serial_sequence('task_onset', 'number'), (extract(epoch from now()) * 1e6)::bigint);
