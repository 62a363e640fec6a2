-- A held run has stored its release as a candidate, and has not made it current.

ALTER TABLE fertility_cluster.runs
    DROP CONSTRAINT runs_state_check,
    ADD CONSTRAINT runs_state_check CHECK (state IN ('waiting', 'running', 'done', 'partial', 'held', 'failed', 'refused', 'cancelled'));
