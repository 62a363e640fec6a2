-- Readers use the views in the schema fertility. The release's own tables and their views are made from its Parquet files.

CREATE SCHEMA IF NOT EXISTS fertility;
CREATE SCHEMA IF NOT EXISTS fertility_data;

CREATE TABLE fertility_cluster.published_release (
    is_the_row boolean PRIMARY KEY DEFAULT true CHECK (is_the_row),
    id text NOT NULL,
    created timestamptz NOT NULL,
    published timestamptz NOT NULL,
    program_version text NOT NULL,
    store text NOT NULL
);

-- What each table holds, as the hashes of its parts, so that an unchanged one is not loaded again.
CREATE TABLE fertility_cluster.published_tables (
    name text PRIMARY KEY,
    content text NOT NULL
);

CREATE VIEW fertility.release AS SELECT id, created, published, program_version FROM fertility_cluster.published_release;
