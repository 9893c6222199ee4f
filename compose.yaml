# formteams on MongoDB. Copy .env.example to .env and set FORMTEAMS_SECRET first.
services:
  formteams:
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 30s
    env_file: .env
    environment:
      HOST: 0.0.0.0
      PORT: "3000"
      FORMTEAMS_DATA: /data
      MONGODB_URI: mongodb://mongo:27017/formteams
      FORMTEAMS_SECRET: "${FORMTEAMS_SECRET:?set FORMTEAMS_SECRET in .env}"
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["data:/data"]
    depends_on:
      mongo:
        condition: service_healthy

  # It has no password, so it publishes no port: only the service above can reach it.
  mongo:
    image: mongo:8
    restart: unless-stopped
    volumes: ["mongo:/data/db"]
    healthcheck:
      test: ["CMD", "mongosh", "--quiet", "--eval", "db.runCommand({ping: 1})"]
      interval: 10s
      retries: 10

volumes:
  data:
  mongo:
