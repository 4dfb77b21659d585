# PostgreSQL, one worker that also publishes the page, and as many more as you like. From this folder:
#   export POSTGRES_PASSWORD=... STATIONS=KCLE,KBUF
#   docker compose run --rm page reviewer add NAME
#   docker compose up --detach --scale worker=3
name: roostcount

x-roostcount: &roostcount
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  restart: unless-stopped
  stop_grace_period: 60s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    database:
      condition: service_healthy
  environment:
    ROOSTCOUNT__DATABASE__POSTGRES: Host=database;Database=roostcount;Username=roostcount;Password='${POSTGRES_PASSWORD:?set it first}';GSS Encryption Mode=Disable
    ROOSTCOUNT__STATIONS: ${STATIONS:-}
    ROOSTCOUNT__REVIEW__PUBLICURL: ${PUBLIC_URL:-http://localhost:5080}
    ROOSTCOUNT__MONITORING__URL: http://0.0.0.0:9464

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: roostcount
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it first}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=roostcount]
      interval: 5s
      retries: 20

  page:
    <<: *roostcount
    # For other machines, put a TLS proxy in front: see docs/access.md.
    ports: ["127.0.0.1:5080:5080"]
    volumes: ["page:/data"]

  worker: *roostcount

volumes:
  database:
  page:
