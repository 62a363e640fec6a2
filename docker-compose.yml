# PostgreSQL, the scheduler and its workers on one machine. See docs/operations.md.
#   printf 'POSTGRES_PASSWORD=%s\nFERTILITY_PASSWORD=%s\n' "$(openssl rand -hex 24)" "$(openssl rand -hex 24)" >.env
#   docker compose up --build --detach --scale worker=3
name: fertility

x-fertility: &fertility
  build: {context: ., dockerfile: infra/Dockerfile}
  restart: unless-stopped
  init: true
  depends_on:
    postgres: {condition: service_healthy}
  logging: &logging
    driver: local

x-environment: &environment
  FERTILITY_DATABASE: Host=postgres;Database=fertility;Username=fertility
  PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
  # A name without a value is passed on if the shell or .env has it.
  AWS_ACCESS_KEY_ID:
  AWS_SECRET_ACCESS_KEY:
  AWS_SESSION_TOKEN:
  AWS_REGION:
  AWS_DEFAULT_REGION:
  AWS_ENDPOINT_URL:
  AWS_ENDPOINT_URL_S3:
  AWS_ENDPOINT_URL_STS:
  AWS_ROLE_ARN:
  AWS_ROLE_SESSION_NAME:
  AWS_WEB_IDENTITY_TOKEN_FILE:
  AWS_EC2_METADATA_DISABLED:

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: fertility
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    ports:
      - 127.0.0.1:${POSTGRES_PORT:-54329}:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fertility]
      interval: 5s
      retries: 12
    logging: *logging

  scheduler:
    <<: *fertility
    command: [serve, /srv/pipelines/nightly.yaml, --listen, "0.0.0.0:8080"]
    environment:
      <<: *environment
      FERTILITY_PASSWORD: ${FERTILITY_PASSWORD:?Set FERTILITY_PASSWORD, for the dashboard, in .env}
      FERTILITY_WEBHOOK: ${FERTILITY_WEBHOOK:-}
      HFD_USERNAME:
      HFD_PASSWORD:
    ports:
      - 127.0.0.1:8080:8080
    # Only the scheduler reads the sources.
    volumes:
      - ./pipelines:/srv/pipelines:ro
      - ./data:/srv/data:ro
      - store:/srv/out
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/health"]
      start_period: 30s

  worker:
    <<: *fertility
    command: [worker]
    environment: *environment
    volumes:
      - store:/srv/out
    stop_grace_period: 20s
    deploy:
      replicas: 2
    healthcheck:
      test: [CMD, fertility, worker, --check]
      interval: 60s
      start_period: 30s

volumes:
  postgres:
  store:
