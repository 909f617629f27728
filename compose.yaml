# Put PORTAL_URL, POSTGRES_PASSWORD, EMAIL_URL and EMAIL_FROM into .env; see docs/deployment.md.
# With STORAGE_URL and SECRET_KEY there too, files go into a bucket and no container needs the volume `data`.
x-portal: &portal
  image: amendment-portal
  pull_policy: never  # `migrate` builds it
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://portal@database/portal
    PGPASSWORD: ${POSTGRES_PASSWORD:?}  # apart from the address, where "%" would have a meaning
    REDIS_URL: redis://broker/0
  volumes: [data:/data]
  depends_on:
    migrate: {condition: service_completed_successfully}
    broker: {condition: service_started}

services:
  migrate:
    <<: *portal
    build: .
    command: amendment-portal migrate
    restart: "no"
    depends_on:
      database: {condition: service_healthy}
  web:
    <<: *portal
    ports: ["127.0.0.1:8000:8000"]
  worker:
    <<: *portal
    command: celery -A portal worker --concurrency 2
    deploy: {replicas: 2}
  beat:
    <<: *portal
    command: celery -A portal beat
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: portal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck: {test: pg_isready --host 127.0.0.1 --username portal, interval: 3s, retries: 20}
  broker:
    image: redis:7
    restart: unless-stopped
    command: redis-server --save ""

volumes:
  data:
  database:
