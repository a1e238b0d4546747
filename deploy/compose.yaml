# Postern on PostgreSQL and Redis, for a reverse proxy on this machine. The values come from a file .env
# beside this one: docs/deployment.md shows how to write it.
name: postern

services:
  postern:
    build: ..
    restart: unless-stopped
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 15s
    ports: ["127.0.0.1:8420:8420"]
    networks: [front, storage]
    volumes: ["data:/data"]
    env_file: [.env]
    environment:
      POSTERN_URL: ${POSTERN_URL:?set the public address in .env}
      POSTERN_SECRET: ${POSTERN_SECRET:?set the master secret in .env}
      POSTERN_DATABASE_URL: postgres://postern:${POSTGRES_PASSWORD:?set it in .env}@postgres/postern
      POSTERN_REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis
      # What arrives through the published port comes from the gateway of "front".
      POSTERN_TRUSTED_PROXIES: 172.30.84.1
    depends_on:
      postgres: { condition: service_healthy }
      redis: { condition: service_healthy }

  postgres:
    image: postgres:17
    restart: unless-stopped
    networks: [storage]
    volumes: ["postgres:/var/lib/postgresql/data"]
    environment:
      POSTGRES_USER: postern
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    healthcheck:
      # Over TCP, since the server that runs while the database is first made has only a socket.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, postern]
      interval: 5s
      retries: 12

  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    networks: [storage]
    volumes: ["redis:/data"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    # So that a restart signs nobody out, and lifts no lockout.
    command:
      - sh
      - -c
      - exec redis-server --appendonly yes --maxmemory-policy noeviction --requirepass "$$REDISCLI_AUTH"
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      retries: 12

networks:
  front:
    ipam:
      config: [{ subnet: 172.30.84.0/24, gateway: 172.30.84.1 }]
  storage:
    internal: true

volumes:
  data:
  postgres:
  redis:
