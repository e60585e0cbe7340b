# Dockerfiles that DockerfileIT builds with `docker buildx`, with dockerfile(...) and from their imports. They have the
# placeholders and the context of instructions.yaml.

variables: |
  ARG GLOBAL=global-1.2.3 HIDDEN=hidden
  ARG PARENT=parent-${TARGETOS}
  FROM @BASE@ AS parent-linux
  ARG GLOBAL TARGETPLATFORM NO_VALUE EMPTY_VALUE=
  ARG FROM_BASE=$APP_HOME/bin DOLLAR='a$b\c'
  ENV SHARED=env
  ARG SHARED=arg MINOR=${GLOBAL%.*}
  RUN env | grep -v ^HOSTNAME= | sort >/env-parent
  ENV TOOL=/opt/tool PATH=$TOOL/bin:$PATH APP_USER=other BEFORE=$APP_USER
  ENV KEPT="$DOLLAR in $APP_HOME" QUOTED='$APP_HOME'
  ENV LEGACY two  "words"
  FROM $PARENT
  ARG APP_HOME
  LABEL home=$APP_HOME top=${APP_HOME%/*}
  ENV SHARED=again
  LABEL "a key"="${HIDDEN:-not seen} ${NO_VALUE:-default} ${MINOR#*-}" shared=$SHARED
  RUN echo 'one \
      # Not a part of the command.

      line' >/joined && \
      env | grep -v ^HOSTNAME= | sort >/env-child
  RUN ["/bin/sh", "-c", "echo ${SHELL_OF:-none} $GLOBAL >/exec-form"]
  EXPOSE $PORTS 8000-8001
  VOLUME ["$APP_HOME/data"]
  STOPSIGNAL $SIGNAL
  CMD echo kept
  SHELL ["/bin/sh", "-ec"]
  ENTRYPOINT exec server
  HEALTHCHECK --interval=1m30s --retries=2 CMD check || exit 1
  MAINTAINER The Team
  ONBUILD RUN later

files: |
  FROM @BASE@
  WORKDIR /build
  RUN mkdir out && echo built >out/tool
  FROM @BASE@ AS unused
  RUN false
  FROM @BASE@
  ARG SOURCE=/tree/sub NOTE=note.txt
  USER app
  WORKDIR $APP_HOME
  WORKDIR work
  COPY ../a.txt /b.txt ./
  WORKDIR /owned
  COPY --chown=0 --chmod=755 $SOURCE sub
  COPY --chmod=640 $SOURCE /made/for/it/
  COPY --from=0 build/out/ .
  COPY --chown=:staff a.txt group-only
  COPY --chown=app: a.txt user-only
  RUN --mount=source=tree ls >/tmp/mounted-at-the-working-directory
  ADD archives/a.tar.gz http://@WEB@/files/$NOTE tree/docs /mixed/
  COPY <<EOF <<-'RAW' /owned/
  $APP_USER $NOTE \$NOTE
  EOF
  	$APP_USER
  	RAW
  COPY <<note.txt /tmp
  In a directory that exists.
  note.txt
  WORKDIR /by-a-run
  RUN --mount=source=tree,target=/context --mount=from=@ALPINE@,source=etc,target=/other \
      --mount=type=secret,id=token,uid=1500 --mount=type=secret,id=absent --mount=type=tmpfs,target=/scratch \
      ls /context /other/passwd >listed && cat /run/secrets/token >>listed && ! touch /context/x
  RUN <<EOF
  #!/bin/sh
  echo $0 $NOTE >script
  EOF
  RUN cat <<A >first && cat <<"B" >second
  $NOTE
  A
  $NOTE
  B
