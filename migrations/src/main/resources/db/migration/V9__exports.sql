-- How far back exports move a participant's dates. It is drawn once, and no page, route or audit entry shows it.
create table date_shift (
    participant_id uuid primary key references participant,
    days           integer not null check (days > 0)
);
