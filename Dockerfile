# Any Debian 12 image will do, or a later one. See docs/deployment.md.
ARG BASE_IMAGE=docker.io/library/debian:12-slim

FROM ${BASE_IMAGE} AS python
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates python3 \
    && rm -rf /var/lib/apt/lists/*

FROM python AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends g++ python3-dev python3-venv \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .
# "dask" makes an image that can also be a Dask scheduler or worker.
ARG EXTRAS=""
# The two secrets are optional. They name a package mirror and its certificate, and stay out of the image.
RUN --mount=type=secret,id=pip.conf,target=/etc/pip.conf --mount=type=secret,id=pip-ca.crt \
    python3 -m venv /opt/hullfatigue \
    && /opt/hullfatigue/bin/pip install --no-cache-dir ".${EXTRAS:+[$EXTRAS]}"

FROM python
COPY --from=build /opt/hullfatigue /opt/hullfatigue
# The health check has a plaintext port of its own, so that it still works when the main one needs TLS.
ENV PATH=/opt/hullfatigue/bin:/usr/bin:/bin \
    HOME=/tmp \
    HULLFATIGUE_LISTEN=0.0.0.0:50051 \
    HULLFATIGUE_HEALTH_LISTEN=127.0.0.1:50052
USER 10001:10001
EXPOSE 50051
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s CMD ["hullfatigue", "health"]
ENTRYPOINT ["hullfatigue"]
CMD ["serve"]
