-- These tables are the truth about runs. Hangfire's queue only delivers the ids of jobs that are ready.

CREATE TABLE fertility_cluster.runs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind text NOT NULL,
    store text NOT NULL,
    method_version text NOT NULL,
    -- Runs of one kind in one store take turns, in the order of their submission.
    state text NOT NULL CHECK (state IN ('waiting', 'running', 'done', 'partial', 'failed', 'refused', 'cancelled')),
    is_active boolean GENERATED ALWAYS AS (state IN ('waiting', 'running')) STORED,
    request text,
    replaces boolean NOT NULL DEFAULT false,
    -- The release that was current at submission.
    base_release text,
    -- For a scheduled run, its pipeline file's name and the time at which it fell due.
    pipeline text,
    due timestamptz,
    reported boolean NOT NULL DEFAULT false,
    submitted timestamptz NOT NULL DEFAULT now(),
    ended timestamptz,
    round integer NOT NULL DEFAULT 0,
    -- Jobs that are ready, queued or running. At 0 the round has settled.
    open_jobs integer NOT NULL DEFAULT 0,
    planned_jobs integer NOT NULL DEFAULT 0,
    ended_jobs integer NOT NULL DEFAULT 0,
    last_job text,
    release text,
    result text,
    fault text
);
CREATE INDEX ON fertility_cluster.runs (store, kind, id);
CREATE INDEX ON fertility_cluster.runs (id) WHERE is_active;

CREATE TABLE fertility_cluster.jobs (
    run bigint NOT NULL,
    number integer NOT NULL,
    name text NOT NULL,
    -- The engine's job as JSON. Null for the job that plans a round or, with nothing left to do, publishes.
    definition text,
    address text,
    state text NOT NULL CHECK (state IN ('waiting', 'ready', 'queued', 'running', 'done', 'failed', 'dropped')),
    waiting_for integer NOT NULL DEFAULT 0,
    successors integer[] NOT NULL DEFAULT '{}',
    not_before timestamptz NOT NULL DEFAULT '-infinity',
    -- The id of its job in Hangfire.
    ticket bigint,
    goes_first boolean NOT NULL DEFAULT false,
    attempts integer NOT NULL DEFAULT 0,
    lost_workers integer NOT NULL DEFAULT 0,
    worker text,
    lease timestamptz,
    started timestamptz,
    ended timestamptz,
    computed boolean NOT NULL DEFAULT false,
    fault text,
    faulty_since timestamptz,
    country text,
    observations text,
    PRIMARY KEY (run, number)
);
CREATE INDEX ON fertility_cluster.jobs (goes_first DESC, run, number) WHERE state = 'ready';
CREATE INDEX ON fertility_cluster.jobs (ticket) WHERE state = 'queued';
CREATE INDEX ON fertility_cluster.jobs (worker) WHERE state = 'running';
CREATE INDEX ON fertility_cluster.jobs (run) WHERE fault IS NOT NULL;

-- Observations are the only artifacts that a worker cannot make again, so an active run keeps a copy.
CREATE TABLE fertility_cluster.observations (
    run bigint NOT NULL,
    address text NOT NULL,
    artifact bytea NOT NULL,
    -- In the order of their tables' names.
    files bytea[] NOT NULL,
    PRIMARY KEY (run, address)
);
ALTER TABLE fertility_cluster.observations ALTER files SET STORAGE EXTERNAL;

CREATE TABLE fertility_cluster.workers (
    name text PRIMARY KEY,
    machine text NOT NULL,
    method_version text NOT NULL,
    threads integer NOT NULL,
    seen timestamptz NOT NULL
);

-- A scheduled pipeline is known by its store. Its next run is its first occurrence after covered_until.
CREATE TABLE fertility_cluster.schedules (
    store text PRIMARY KEY,
    covered_until timestamptz NOT NULL
);
