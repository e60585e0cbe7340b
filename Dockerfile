# The modus command as an image. It is also a BuildKit frontend: see docs/install.md.
# examples/modus/Modusfile builds the same.

# The jar is the same for every platform, so Maven runs once, without emulation.
FROM --platform=$BUILDPLATFORM maven:3.9-eclipse-temurin-17 AS package
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn -B -q -Dmaven.test.skip package && mkdir /out \
    && tar -xzf modus-cli/target/modus-*.tar.gz -C /out --strip-components 1

FROM eclipse-temurin:17-jre
COPY --from=package /out /opt/modus
# The first start makes the class-data archive.
RUN ln -s /opt/modus/bin/modus /usr/local/bin/modus && modus --version
LABEL moby.buildkit.frontend.network.none=true moby.buildkit.frontend.caps=moby.buildkit.frontend.contexts
WORKDIR /work
ENTRYPOINT ["/opt/modus/bin/modus"]
CMD ["--help"]
