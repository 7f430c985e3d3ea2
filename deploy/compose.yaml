# Two replicas behind one port, and the PostgreSQL that they share. See docs/deployment.md.
name: sellthrough

services:
  proxy:
    image: docker.io/library/nginx:1.28-alpine
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
    user: nginx
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    stop_grace_period: 330s
    depends_on:
      sellthrough:
        condition: service_healthy

  sellthrough:
    build: ..
    environment:
      SELLTHROUGH_DATABASE: postgresql://sellthrough@postgres/sellthrough
      PGPASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
      SELLTHROUGH_WRITE_KEYS: ${SELLTHROUGH_WRITE_KEYS:?set it in deploy/.env}
      SELLTHROUGH_READ_KEYS: ${SELLTHROUGH_READ_KEYS:-}
    init: true
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # A backtest may take five minutes.
    stop_grace_period: 330s
    deploy:
      replicas: 2
      resources:
        limits:
          cpus: "2"
          memory: 2G
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: docker.io/library/postgres:17
    environment:
      POSTGRES_USER: sellthrough
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in deploy/.env}
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      # Over TCP, which stays shut while the first start sets the database up.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=sellthrough]
      interval: 5s
      start_period: 60s

volumes:
  postgres:
