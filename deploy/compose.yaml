# Replicas behind HAProxy. See docs/deployment.md.
name: hullfatigue

services:
  replica:
    image: hullfatigue
    build: ..
    environment:
      HULLFATIGUE_TOKEN: ${HULLFATIGUE_TOKEN:?set it to a long random string, which callers must send}
      HULLFATIGUE_METRICS_LISTEN: 0.0.0.0:9090
      # Long enough for the proxy's health check to notice.
      HULLFATIGUE_DRAIN_S: "3"
    deploy:
      replicas: 3
      resources:
        limits: { cpus: "2", memory: 4G }
    # The drain, the 25 s that calls in flight may take, and a margin.
    stop_grace_period: 35s
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  proxy:
    image: docker.io/library/haproxy:lts
    environment:
      PROXY_LISTEN: :50051
      PROXY_METRICS_LISTEN: :9090
      REPLICAS: replica:50051
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    # Set PROXY_TLS_PEM before you publish this beyond loopback.
    ports: ["127.0.0.1:50051:50051"]
    depends_on:
      replica: { condition: service_healthy }
    restart: unless-stopped
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
