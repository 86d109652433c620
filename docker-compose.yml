# The server, with TLS and a PostgreSQL of its own.
#   1. Put UPSTATE_DATABASE_PASSWORD (letters and digits) in .env, with any other setting of docs/operations.md.
#   2. Put cert.pem and key.pem in tls/, readable by user 10001.
#   3. docker compose up --build -d; docker compose logs server   # shows the set-up link
#   4. Open that link with your own host name in place of 127.0.0.1:8080.
# To back up: docker compose exec server upstate backup /backups --data-dir /data
# To restore, with the server stopped and the database empty:
#   docker compose run --rm --entrypoint upstate server restore /backups --data-dir /data
services:
  server:
    build: .
    env_file: .env
    environment:
      UPSTATE_DATABASE_URL: jdbc:postgresql://postgres:5432/upstate?user=upstate&password=${UPSTATE_DATABASE_PASSWORD:?choose a password}
      UPSTATE_TLS_CERT: /tls/cert.pem
      UPSTATE_TLS_KEY: /tls/key.pem
    ports:
      - "443:8080"
    volumes:
      - recordings:/data
      - backups:/backups
      - ./tls:/tls:ro
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      # The certificate names the public host, not loopback.
      test: ["CMD", "curl", "--fail", "--silent", "--insecure", "https://127.0.0.1:8080/health"]
      interval: 10s
      timeout: 5s
      start_period: 2m
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: upstate
      POSTGRES_PASSWORD: ${UPSTATE_DATABASE_PASSWORD:?choose a password}
    volumes:
      - database:/var/lib/postgresql
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "upstate"]
      interval: 3s
      retries: 20
    restart: unless-stopped

volumes:
  recordings:
  backups:
  database:
