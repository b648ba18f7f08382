services:
  thicket:
    build: .
    init: true
    restart: unless-stopped
    # Only this machine can connect. Readers come through Caddy, or through a proxy of your own.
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

  # HTTPS. This starts only if the file .env has COMPOSE_PROFILES=caddy. See docs/deployment.md.
  caddy:
    profiles: [caddy]
    image: caddy:2
    restart: unless-stopped
    # IPv4 only, because Docker would give every IPv6 reader the IP of this network's gateway.
    ports:
      - 0.0.0.0:80:80
      - 0.0.0.0:443:443
      - 0.0.0.0:443:443/udp
    environment:
      CADDY_DOMAIN: ${CADDY_DOMAIN:-localhost}
      CADDY_UPSTREAM: thicket:3000
      CADDY_TRUSTED_PROXIES: ${CADDY_TRUSTED_PROXIES:-}
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  data:
  backups:
  certificates:
