-- What a browser's cookie stands for. Each value in attributes is encrypted with a key that only the cookie gives.
create table browser_session (
    id_hash    text primary key,
    created_at timestamptz not null,
    seen_at    timestamptz not null,
    idle_s     bigint      not null,
    expires_at timestamptz not null,
    attributes jsonb       not null
);
create index on browser_session (expires_at);

-- The links that servers printed while there was no account.
create table setup_link (
    token_hash text primary key
);

-- Wrong guesses at a secret, by whoever or whatever key_hash stands for, in the period that ends at ends_at.
create table wrong_guess (
    key_hash text primary key,
    guesses  integer     not null,
    ends_at  timestamptz not null
);
create index on wrong_guess (ends_at);

-- A browser in which the account has signed in. Strangers' wrong passwords do not count against it.
create table known_browser (
    token_hash text        not null,
    username   text        not null,
    expires_at timestamptz not null,
    primary key (token_hash, username)
);

-- A second factor, or in place of a password an identity at an OpenID Connect provider.
alter table account
    add totp_secret     text,
    add recovery_hashes text[],
    add oidc_issuer     text,
    add oidc_subject    text,
    add unique (oidc_issuer, oidc_subject);
call audit_table('account', 'password_hash', 'link_hash', 'totp_secret', 'recovery_hashes', 'oidc_subject');

-- The last half minute whose code the account used. No code of that or an earlier one is taken again.
create table totp_use (
    account_id uuid primary key references account,
    step       bigint not null
);
