# Any glibc image with Python 3.11 or later, venv and a shell will do.
ARG BASE_IMAGE=docker.io/library/python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS base
# Numba uses compiled kernels only on the CPU that they were made for; "generic" suits every one.
ENV PATH=/opt/venv/bin:$PATH \
    NUMBA_CPU_NAME=generic

FROM base AS build
WORKDIR /src
COPY . .
RUN python3 -m venv /opt/venv \
    && pip install --no-cache-dir --constraint constraints.txt '.[postgres]' \
    && pip uninstall --yes pip setuptools \
    && NUMBA_CACHE_DIR=/opt/kernels python -c "from sellthrough.warm_up import warm_up; warm_up()" \
    && chmod -R a+rX /opt/kernels

FROM base
COPY --from=build /opt /opt
# The default SQLite file goes here. Group 0 is that of any user id that the image does not know.
RUN install -d -o 10001 -g 0 -m 775 /data
WORKDIR /data
VOLUME /data
# No TMPDIR: if the root file system is read-only, Python falls back to /data.
ENV SELLTHROUGH_HOST=0.0.0.0 \
    SELLTHROUGH_PORT=8000
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=60s \
    CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ['SELLTHROUGH_PORT'])); c.request('GET', '/readyz'); exit(c.getresponse().status != 200)"]
# Numba ignores a cache folder that it cannot write to, so it gets one of links. /dev/shm is always
# writable, and the folder is new at each start because the containers of a pod share it.
ENTRYPOINT ["sh", "-ec", "NUMBA_CACHE_DIR=$(mktemp -d -p /dev/shm); export NUMBA_CACHE_DIR; cp -Rs /opt/kernels/* \"$NUMBA_CACHE_DIR\"; exec sellthrough \"$@\"", "--"]
CMD ["serve"]
