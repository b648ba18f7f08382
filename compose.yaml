services:
  thicket:
    build: .
    init: true
    restart: unless-stopped
    # Only this machine can connect. Put a proxy with TLS in front of it.
    ports:
      - 127.0.0.1:3000:3000
    # THICKET_URL and the other variables of docs/settings.md go in this file.
    env_file:
      - path: thicket.env
        required: false
    environment:
      THICKET_BACKUP_DIR: /backups
    volumes:
      - data:/data
      - backups:/backups

volumes:
  data:
  backups:
