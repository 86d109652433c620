# The server with a PostgreSQL of its own. Set UPSTATE_DATABASE_PASSWORD (letters and digits), then:
#   docker compose up --build
services:
  server:
    build: .
    environment:
      UPSTATE_DATABASE_URL: jdbc:postgresql://postgres:5432/upstate?user=upstate&password=${UPSTATE_DATABASE_PASSWORD:?choose a password}
    # Loopback only: beds on other machines come through a proxy with TLS.
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - recordings:/data
    depends_on:
      postgres:
        condition: service_healthy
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
  database:
