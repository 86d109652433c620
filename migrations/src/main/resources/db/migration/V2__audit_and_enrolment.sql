-- The audit trail. Triggers write it as each transaction commits, so no change can go round it.
-- hash is the SHA-256, in hexadecimal, of the previous entry's hash followed by content.
create table audit_entry (
    number    bigint primary key,
    at        timestamptz not null,
    actor     text        not null,
    action    text        not null,
    subject   text        not null,
    record_id uuid,
    study_id  uuid,
    site_id   uuid,
    content   text        not null,
    hash      text        not null
);
create index on audit_entry (study_id, number);
create index on audit_entry (record_id, number);
create extension if not exists pg_trgm;
create index on audit_entry using gin (content gin_trgm_ops);

create function refuse_change() returns trigger language plpgsql as $$
begin
    raise exception '% is append-only', tg_table_name;
end $$;

create trigger append_only before update or delete or truncate on audit_entry
    for each statement execute function refuse_change();

-- Arguments: the columns whose values must not be written down.
create function audit_change() returns trigger language plpgsql as $$
declare
    old_row jsonb := case when tg_op = 'INSERT' then '{}' else to_jsonb(old) end;
    new_row jsonb := case when tg_op = 'DELETE' then '{}' else to_jsonb(new) end;
    whole   jsonb := old_row || new_row;
    changes jsonb;
    entry   audit_entry;
    last    audit_entry;
    person  record;
begin
    select jsonb_object_agg(key, case when key = any (tg_argv) then '{"concealed": true}'
                                      else jsonb_build_object('old', old_row -> key, 'new', new_row -> key) end)
    into changes
    from jsonb_object_keys(whole) key
    where key not in ('id', 'version', 'last_contact_at')
      -- Whether a concealed column is empty can give its meaning away.
      and (coalesce(old_row -> key, 'null') <> coalesce(new_row -> key, 'null')
           or (tg_op = 'INSERT' and key = any (tg_argv)));
    if changes is null then
        return null;
    end if;

    entry.record_id := coalesce(whole ->> 'participant_id', whole ->> 'id', whole ->> 'account_id', whole ->> 'study_id');
    entry.study_id := whole ->> case when tg_table_name = 'study' then 'id' else 'study_id' end;
    entry.site_id := whole ->> case when tg_table_name = 'site' then 'id' else 'site_id' end;
    select study_id, site_id, code into person from participant where id = entry.record_id;
    entry.study_id := coalesce(entry.study_id, person.study_id);
    entry.site_id := coalesce(entry.site_id, person.site_id, (select site_id from bed where id = (whole ->> 'bed_id')::uuid));

    -- Taken last and held to the commit, so the chain has one order and no transaction waits for it holding less.
    perform pg_advisory_xact_lock(7401);
    select * into last from audit_entry order by number desc limit 1;
    entry.number := coalesce(last.number, 0) + 1;
    entry.at := clock_timestamp();
    entry.actor := coalesce(nullif(current_setting('upstate.actor', true), ''), 'system');
    entry.action := lower(tg_op);
    entry.subject := tg_table_name;
    entry.content := jsonb_strip_nulls(jsonb_build_object(
        'number', entry.number, 'at', to_char(entry.at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"'),
        'actor', entry.actor, 'action', entry.action, 'subject', entry.subject, 'recordId', entry.record_id,
        'rowId', whole -> 'id', 'studyId', entry.study_id, 'siteId', entry.site_id, 'participant', person.code,
        'reason', nullif(current_setting('upstate.reason', true), ''), 'changes', changes))::text;
    entry.hash := encode(sha256(convert_to(coalesce(last.hash, '') || entry.content, 'UTF8')), 'hex');
    insert into audit_entry select entry.*;
    return null;
end $$;

-- Every table that people change is registered once: call audit_table('name', 'secret_column', ...).
create procedure audit_table(name text, variadic concealed text[] default '{}') language plpgsql as $$
begin
    execute format('drop trigger if exists audited on %I', name);
    execute format('create constraint trigger audited after insert or update or delete on %I'
                   ' deferrable initially deferred for each row execute function audit_change(%s)',
                   name, (select string_agg(quote_literal(c), ', ') from unnest(concealed) c));
end $$;

-- Something done that changes no other row, such as an export.
create table audit_note (
    id       uuid primary key default gen_random_uuid(),
    study_id uuid references study,
    site_id  uuid references site,
    what     text not null
);

create table study_site (
    study_id uuid    not null references study,
    site_id  uuid    not null references site,
    target   integer not null check (target >= 0),
    primary key (study_id, site_id)
);

-- The seed is sealed: only its SHA-256 is shown until the study is locked.
create table study_design (
    study_id  uuid primary key references study,
    version   bigint not null,
    design    jsonb  not null,
    seed      text   not null,
    frozen_at timestamptz,
    locked_at timestamptz
);

-- request_key makes a repeated request, such as a double click, add nobody.
alter table participant
    add attributes         jsonb       not null default '{}',
    add settings           text[]      not null default '{}',
    add added_at           timestamptz not null default now(),
    add request_key        uuid unique,
    add screening          jsonb,
    add eligible           boolean,
    add ineligible_because text,
    add consented_to       integer,
    add randomised_at      timestamptz,
    add left_as            text check (left_as in ('EXCLUDED', 'WITHDRAWN')),
    add left_because       text,
    add left_at            timestamptz,
    add identity_erased_at timestamptz;
create unique index participant_code on participant (study_id, lower(code));

create table participant_identity (
    participant_id uuid primary key references participant,
    name           text,
    email          text,
    phone          text,
    born_on        date
);

create table consent_form (
    id       uuid primary key default gen_random_uuid(),
    study_id uuid        not null references study,
    number   integer     not null,
    title    text        not null,
    wording  text        not null,
    added_at timestamptz not null default now(),
    unique (study_id, number)
);

create table consent (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid    not null references participant,
    form_number    integer not null,
    signed_on      date    not null,
    recorded_by    text    not null,
    unique (participant_id, form_number)
);

create table adverse_event (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid    not null references participant,
    happened_on    date    not null,
    description    text    not null,
    severity       text    not null check (severity in ('MILD', 'MODERATE', 'SEVERE')),
    serious        boolean not null,
    related        boolean not null,
    recorded_by    text    not null,
    unique (participant_id, happened_on, description)
);

create table sensation_rating (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid        not null references participant,
    rated_at       timestamptz not null default now(),
    itching        integer     not null check (itching between 0 and 10),
    heat           integer     not null check (heat between 0 and 10),
    tingling       integer     not null check (tingling between 0 and 10),
    recorded_by    text        not null
);
create index on sensation_rating (participant_id);

-- cell is a place in the design's full factorial. A replacement takes no slot of its own.
create table allocation (
    participant_id    uuid primary key references participant,
    study_id          uuid    not null references study,
    number            integer not null,
    strata            text[]  not null,
    slot              integer,
    cell              integer not null,
    replaces          uuid unique references allocation,
    to_replace_since  timestamptz,
    unique (study_id, number),
    unique (study_id, strata, slot),
    check ((slot is null) <> (replaces is null))
);

create table allocation_list (
    study_id uuid   primary key references study,
    sha256   text   not null,
    cells    jsonb  not null
);

create table unblinding (
    id             uuid primary key default gen_random_uuid(),
    participant_id uuid        not null references allocation,
    at             timestamptz not null default now(),
    by_whom        text        not null,
    reason         text        not null
);
create index on unblinding (participant_id);

create trigger append_only before update or delete on consent_form for each statement execute function refuse_change();
create trigger append_only before update or delete on unblinding for each statement execute function refuse_change();

call audit_table('study');
call audit_table('site');
call audit_table('account', 'password_hash');
call audit_table('role_grant');
call audit_table('bed', 'code_hash', 'token_hash');
call audit_table('booking', 'sham', 'seed', 'protocol_yaml');
call audit_table('audit_note');
call audit_table('study_site');
call audit_table('study_design', 'seed');
call audit_table('participant');
call audit_table('participant_identity', 'name', 'email', 'phone', 'born_on');
call audit_table('consent_form');
call audit_table('consent');
call audit_table('adverse_event');
call audit_table('sensation_rating');
call audit_table('allocation', 'cell', 'slot');
call audit_table('allocation_list', 'cells', 'sha256');
call audit_table('unblinding');
