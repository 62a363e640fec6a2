-- The machine that last published. Only there does a store that is gone from its path show that it was moved.
ALTER TABLE fertility_cluster.published_release ADD machine text;

-- Whether a release was ever seen in a scheduled pipeline's store. Without that, a lost store looks like a new one.
ALTER TABLE fertility_cluster.schedules ADD had_release boolean NOT NULL DEFAULT false;

-- What each part of a published table holds for each country, so that only the countries that change are written.
CREATE TABLE fertility_cluster.published_rows (
    name text NOT NULL,
    part text NOT NULL,
    country text NOT NULL,
    rows bigint NOT NULL,
    digest bigint NOT NULL
);
CREATE INDEX ON fertility_cluster.published_rows (name, part);

-- Each table in fertility_data calls this after any change. A publication then records the true content; after anyone
-- else's change the mark stays, and the next publication writes the whole table.
CREATE FUNCTION fertility_cluster.note_change() RETURNS trigger LANGUAGE plpgsql
SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE fertility_cluster.published_tables SET content = 'altered' WHERE name = TG_TABLE_NAME AND content <> 'altered';
    RETURN NULL;
END
$$;
REVOKE ALL ON FUNCTION fertility_cluster.note_change() FROM PUBLIC;

-- The sessions that publish or wait to, and when their processes were last heard from.
CREATE TABLE fertility_cluster.publishers (
    pid integer PRIMARY KEY,
    name text NOT NULL,
    seen timestamptz NOT NULL
);

-- The one whose turn it is.
CREATE VIEW fertility_cluster.publisher AS
SELECT pid, name, seen FROM fertility_cluster.publishers JOIN pg_locks USING (pid)
WHERE locktype = 'advisory' AND granted AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
    AND (classid::bigint << 32 | objid::bigint) = hashtextextended('fertility publication', 0);
