ARG TAG=3.17
FROM example/base:$TAG
COPY --chmod=755 release.sh /opt/tools/release
ENV PATH=/opt/tools:$PATH
