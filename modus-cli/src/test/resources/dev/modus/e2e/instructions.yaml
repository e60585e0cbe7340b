# Dockerfile instructions beside their Modusfile forms. InstructionsIT builds every case on every builder, and compares
# files, modes, owners, links, settings and the number of layers with what `docker buildx` makes of the Dockerfile.
# A run shows its mounts and its environment by writing them to a file.
#
#   image       the body of the case's rule
#   rules       other rules that it needs
#   files       more files for the build context of the Modusfile
#   dockerfile  the same for Docker
#   refused     who may refuse it before any work: docker20 (its BuildKit), docker (the Engine API) or embedded
#   makes-mount-points  true if it mounts on a missing directory, which Docker 20.10 leaves in the layer, with a warning
#   transpiles  false if the newest engine cannot build the transpiled Dockerfile
#
# InstructionInputs makes the files, and fills in these:
#
#   @ALPINE@    Alpine's stand-in          @BASE@    the same with variables, the user app and a SHELL
#   @WEB@       the web and git server     @SHA256@  the digest of /files/note.txt      @COMMIT@  the branch topic

expand:
  image: |
    from("@BASE@"),
    (
        set_env("PATH", "$APP_HOME/bin:$PATH"),
        set_env("DEFAULTS", "${NONE:-a} ${EMPTY:-b} ${EMPTY-c} ${APP_USER:+d} ${NONE:+e} [$NONE] \\$APP_HOME $SPACED"),
        set_env("PATTERNS", "${ARCHIVE%.*} ${ARCHIVE%%.*} ${ARCHIVE#*-} ${ARCHIVE##*.} ${ARCHIVE/./_} ${ARCHIVE//./_}"),
        set_env("FILE", "a.txt"),
        set_label("of.$APP_USER", "it's \"${APP_HOME}\""),
        copy("$FILE", "$APP_HOME/${APP_USER}s/")::chown("$APP_USER:staff"),
        write("$APP_HOME/plain", "$APP_USER\n"),
        write("$APP_HOME/expanded", "$APP_USER ${NONE:-x}\n", ["expand"]),
        set_expose("$PORTS"), set_volume("$APP_HOME/data"), set_stopsignal("$SIGNAL"), set_user("$APP_USER"),
        mkdir("$APP_HOME/work"), set_workdir("$APP_HOME/work")
    )::expand,
    set_env("PLAIN", "$APP_HOME")
  dockerfile: |
    FROM @BASE@
    ENV PATH=$APP_HOME/bin:$PATH
    ENV DEFAULTS="${NONE:-a} ${EMPTY:-b} ${EMPTY-c} ${APP_USER:+d} ${NONE:+e} [$NONE] \$APP_HOME $SPACED"
    ENV PATTERNS="${ARCHIVE%.*} ${ARCHIVE%%.*} ${ARCHIVE#*-} ${ARCHIVE##*.} ${ARCHIVE/./_} ${ARCHIVE//./_}"
    ENV FILE=a.txt
    LABEL of.$APP_USER="it's \"${APP_HOME}\""
    COPY --chown=$APP_USER:staff $FILE $APP_HOME/${APP_USER}s/
    COPY <<'EOF' $APP_HOME/plain
    $APP_USER
    EOF
    COPY <<EOF $APP_HOME/expanded
    $APP_USER ${NONE:-x}
    EOF
    EXPOSE $PORTS
    VOLUME $APP_HOME/data
    STOPSIGNAL $SIGNAL
    USER $APP_USER
    WORKDIR $APP_HOME/work
    ENV PLAIN='$APP_HOME'

expand-in-a-run:
  makes-mount-points: true
  image: |
    from("@BASE@"), set_user("root"),
    run("echo $(id -u) $PWD \"$SEEN\" >/tmp/seen")
        ::in_env("SEEN", "$SPACED in ${APP_HOME}")::in_user("$APP_USER")::in_workdir("${NONE:-/tmp}")::expand,
    (mount("tree", "/mnt/$APP_USER"), run("ls /mnt/app >/tmp/listed"))::expand
  dockerfile: |
    FROM @BASE@
    SHELL ["/bin/sh", "-c"]
    USER $APP_USER
    RUN cd /tmp; SEEN="$SPACED in $APP_HOME"; echo $(id -u) $PWD "$SEEN" >/tmp/seen
    USER root
    RUN --mount=source=tree,target=/mnt/$APP_USER,rw ls /mnt/app >/tmp/listed
    SHELL ["/bin/env", "SHELL_OF=base", "/bin/sh", "-c"]

platforms:
  rules: |
    built_here :- from("@ALPINE@", "build"), target_platform(Os, Arch, Variant), build_platform(BuildOs, BuildArch),
        write("/platforms", f"${Os} ${Arch} [${Variant}] ${BuildOs} ${BuildArch}\n").
  image: from("scratch"), built_here::copy("/platforms", "/"), from("@ALPINE@", "linux/amd64")::copy("/etc/passwd", "/")
  dockerfile: |
    FROM --platform=$BUILDPLATFORM @ALPINE@ AS here
    ARG TARGETOS TARGETARCH TARGETVARIANT BUILDOS BUILDARCH
    RUN echo "$TARGETOS $TARGETARCH [$TARGETVARIANT] $BUILDOS $BUILDARCH" >/platforms
    FROM --platform=linux/amd64 @ALPINE@ AS pinned
    FROM scratch
    COPY --from=here /platforms /
    COPY --from=pinned /etc/passwd /

mount:
  makes-mount-points: true
  rules: |
    mounted :- from("scratch"), copy("tree", "/stage/tree")::chown("12:34"), set_workdir("/stage").
  image: |
    from("@ALPINE@"), mkdir("/src"), set_workdir("/src"),
    mount("tree", "."), mount("b.txt", "/etc/b"), mounted::mount("tree/sub", "/mnt/sub"),
    run("find . /etc/b /mnt/sub | sort | xargs stat -c '%N %a %u:%g' >/seen; echo x >new; echo x >>/etc/b; rm /mnt/sub/deep"),
    run("ls -A /src /etc/b /mnt/sub >/after 2>&1 || true")
  dockerfile: |
    FROM scratch AS mounted
    COPY --chown=12:34 tree /stage/tree
    FROM @ALPINE@
    WORKDIR /src
    RUN --mount=source=tree,target=.,rw --mount=source=b.txt,target=/etc/b,rw \
        --mount=from=mounted,source=/stage/tree/sub,target=/mnt/sub,rw \
        find . /etc/b /mnt/sub | sort | xargs stat -c '%N %a %u:%g' >/seen; echo x >new; echo x >>/etc/b; rm /mnt/sub/deep
    RUN ls -A /src /etc/b /mnt/sub >/after 2>&1 || true

mount-read-only:
  image: |
    from("@ALPINE@"), mount("tree", "/home", ["ro"]), run("cat /home/top >/seen; touch /home/new || echo refused >>/seen")
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=source=tree,target=/home cat /home/top >/seen; touch /home/new || echo refused >>/seen
  refused: [docker20]

download:
  image: |
    from("scratch"),
    download("http://@WEB@/files/note.txt")::copy("/", "/plain/"),
    download("http://@WEB@/files/note.txt", "sha256:@SHA256@")::copy("note.txt", "/checked")::chmod("755")::chown("1:2"),
    download("http://@WEB@/latest?from=here")::copy("/", "/redirected/"),
    download("http://@WEB@/files/two%20words")::copy("/", "/decoded/"),
    download("http://@WEB@/files/a.tar.gz")::unpack("a.tar.gz", "/unpacked"),
    download("http://user:hunter2@@WEB@/private/key.txt")::copy("/", "/private/")
  dockerfile: |
    FROM scratch
    ADD http://@WEB@/files/note.txt /plain/
    ADD --checksum=sha256:@SHA256@ --chmod=755 --chown=1:2 http://@WEB@/files/note.txt /checked
    ADD http://@WEB@/latest?from=here /redirected/
    ADD http://@WEB@/files/two%20words /decoded/
    ADD --unpack=true http://@WEB@/files/a.tar.gz /unpacked
    ADD http://user:hunter2@@WEB@/private/key.txt /private/

git:
  image: |
    from("scratch"),
    git("http://@WEB@/app.git", "")::copy("/", "/default"),
    git("http://@WEB@/app.git", "v1")::copy("/", "/tag"),
    git("http://@WEB@/app.git", "topic")::copy("sub", "/part"),
    git("http://@WEB@/app.git", "@COMMIT@", ["keep-git-dir"])::copy("/", "/commit")
  dockerfile: |
    FROM scratch
    ADD http://@WEB@/app.git /default
    ADD http://@WEB@/app.git#v1 /tag
    ADD http://@WEB@/app.git#topic:sub /part
    ADD --keep-git-dir=true http://@WEB@/app.git#@COMMIT@ /commit

context:
  image: context("image"), context("folder")::copy("/", "/named"), context("folder")::copy("sub/deep", "/deep")
  dockerfile: |
    FROM image
    COPY --from=folder / /named
    COPY --from=folder sub/deep /deep

unpack:
  image: |
    from("scratch"),
    unpack("archives/a.tar", "/plain"), unpack("archives/a.tar.gz", "/gzip/"), unpack("archives/a.tar.bz2", "/plain/bin"),
    unpack("archives/a.tar.xz", "/xz"), unpack("a.txt", "/no-archive/")
  dockerfile: |
    FROM scratch
    ADD archives/a.tar /plain
    ADD archives/a.tar.gz /gzip/
    ADD archives/a.tar.bz2 /plain/bin
    ADD archives/a.tar.xz /xz
    ADD a.txt /no-archive/

unpack-from-an-image:
  rules: |
    archives :- from("scratch"), copy("archives", "/archives").
  image: from("scratch"), archives::unpack("/archives/a.tar.gz", "/unpacked")
  dockerfile: |
    FROM scratch
    ADD archives/a.tar.gz /unpacked
  transpiles: false

mkdir:
  image: from("@BASE@"), set_user("app"), mkdir("/tmp"), mkdir("/srv/a/b"), mkdir("/srv/c")::chown("7")
  dockerfile: |
    FROM @BASE@
    USER app
    WORKDIR /tmp
    WORKDIR /srv/a/b
    USER 7
    WORKDIR /srv/c
    USER app
    WORKDIR /

unpack-zstd:
  image: from("scratch"), unpack("archives/a.tar.zst", "/zstd")
  dockerfile: |
    FROM scratch
    ADD archives/a.tar.zst /zstd
  refused: [docker20]

unpack-for-an-owner:
  image: from("scratch"), unpack("archives/a.tar", "/owned")::chown("5:6")
  dockerfile: |
    FROM scratch
    ADD --chown=5:6 archives/a.tar /owned
  refused: [docker20]

write-and-mkdir:
  image: |
    from("@BASE@"),
    write("/etc/new/motd", "EOF\n\t$HOME \\ 'é'\n\n"), write("/etc/passwd-", ""),
    write("/home/run", "#!/bin/sh\n")::chown("app")::chmod("750"),
    set_user("app"), mkdir("/srv/a/b"), set_workdir("/srv/a/b"), write("relative", "x\n"),
    set_user("7:8"), mkdir("c"), set_workdir("c")
  dockerfile: |
    FROM @BASE@
    COPY <<'END' /etc/new/motd
    EOF
    	$HOME \ 'é'

    END
    COPY <<END /etc/passwd-
    END
    COPY --chown=app --chmod=750 <<END /home/run
    #!/bin/sh
    END
    USER app
    WORKDIR /srv/a/b
    COPY <<END relative
    x
    END
    USER 7:8
    WORKDIR c

commands:
  image: |
    from("@ALPINE@"),
    run(["touch", "/$HOME", "/two words", "/*"]),
    script("echo one >/plain\necho \"$0\" >>/plain\n"),
    script("#!/bin/awk -f\nBEGIN { print \"awk\" >\"/interpreted\" }\n"),
    script("#!/bin/sh\necho $0 $(stat -c %a $0) >/named\n", "SETUP")
  dockerfile: |
    FROM @ALPINE@
    RUN ["touch", "/$HOME", "/two words", "/*"]
    RUN <<EOF
    echo one >/plain
    echo "$0" >>/plain
    EOF
    RUN <<EOF
    #!/bin/awk -f
    BEGIN { print "awk" >"/interpreted" }
    EOF
    RUN <<SETUP
    #!/bin/sh
    echo $0 $(stat -c %a $0) >/named
    SETUP

copy-lists:
  rules: |
    listed :- from("scratch"), copy(["a.txt", "tree/sub", "b.*"], "/all/").
  image: listed, listed::copy(["/all/a.txt", "/all/deep"], "/two/")::chown("3")
  dockerfile: |
    FROM scratch AS listed
    COPY a.txt tree/sub b.* /all/
    FROM listed
    COPY --from=listed --chown=3 /all/a.txt /all/deep /two/

copy-exclude:
  image: from("scratch"), copy("tree", "/tree")::exclude(["**/*.md", "docs"]), copy("*.txt", "/texts/")::exclude(["b*"])
  dockerfile: |
    FROM scratch
    COPY --exclude=**/*.md --exclude=docs tree /tree
    COPY --exclude=b* *.txt /texts/
  refused: [docker20]

# The newest engine here lacks COPY --parents, so the Dockerfile spells out the result.
copy-parents:
  image: |
    from("scratch"), copy(["tree/sub/deep", "a.txt"], "/kept/")::parents, copy("tree/./**/*.md", "/pivot/")::parents
  dockerfile: |
    FROM scratch AS kept
    COPY tree/sub/deep /kept/tree/sub/
    COPY a.txt /kept/
    COPY tree/notes.md /pivot/
    COPY tree/sub/more.md /pivot/sub/
    FROM scratch
    COPY --from=kept /kept /kept
    COPY --from=kept /pivot /pivot
  refused: [docker20]
  transpiles: false

# Docker's classic store ignores --link, so the case copies to new directories, where that makes no difference.
copy-link:
  image: from("@ALPINE@"), copy("tree", "/opt/tree")::link, copy("a.txt", "/new/a")::link::chown("5:6")
  dockerfile: |
    FROM @ALPINE@
    COPY --link tree /opt/tree
    COPY --link --chown=5:6 a.txt /new/a
  refused: [docker20]

copy-symbolic-mode:
  image: from("scratch"), copy("tree", "/tree")::chmod("u=rwX,g=rX,o="), copy("b.txt", "/b")::chmod("a+x")
  dockerfile: |
    FROM scratch
    COPY --chmod=u=rwX,g=rX,o= tree /tree
    COPY --chmod=a+x b.txt /b
  refused: [docker20]

cache:
  image: |
    from("@ALPINE@"),
    run("stat -c '%n %a %u:%g' /home /root >/seen; echo kept >/home/file")
        ::with_cache("/home", ["id=instructions", "sharing=locked", "uid=1000", "gid=50", "mode=0750"])
        ::with_cache("/root", ["sharing=private"]),
    run("cat /var/file >>/seen; touch /var/new || echo refused >>/seen")
        ::with_cache("/var", ["id=instructions", "uid=1000", "gid=50", "mode=0750", "ro"])
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=cache,target=/home,id=instructions,sharing=locked,uid=1000,gid=50,mode=0750 \
        --mount=type=cache,target=/root,sharing=private \
        stat -c '%n %a %u:%g' /home /root >/seen; echo kept >/home/file
    RUN --mount=type=cache,target=/var,id=instructions,uid=1000,gid=50,mode=0750,ro \
        cat /var/file >>/seen; touch /var/new || echo refused >>/seen

secret:
  image: |
    from("@ALPINE@"),
    run("stat -c '%n %a %u:%g' /tmp/a /tmp/b >/seen; cat /tmp/a >>/seen; ls /tmp >>/seen")
        ::with_secret("token", "/tmp/a", ["uid=1000", "gid=50", "mode=0440"])::with_secret("token", "/tmp/b", [])
        ::with_secret("absent", "/tmp/c", ["required=false"])
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=secret,id=token,target=/tmp/a,uid=1000,gid=50,mode=0440 --mount=type=secret,id=token,target=/tmp/b \
        --mount=type=secret,id=absent,target=/tmp/c \
        stat -c '%n %a %u:%g' /tmp/a /tmp/b >/seen; cat /tmp/a >>/seen; ls /tmp >>/seen

secret-env:
  image: |
    from("@ALPINE@"),
    run("echo \"$TOKEN|${ABSENT-unset}\" >/seen")
        ::with_secret_env("token", "TOKEN")::with_secret_env("absent", "ABSENT", ["required=false"]),
    run("echo ${TOKEN-unset} >>/seen")
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=secret,id=token,env=TOKEN --mount=type=secret,id=absent,env=ABSENT echo "$TOKEN|${ABSENT-unset}" >/seen
    RUN echo ${TOKEN-unset} >>/seen
  refused: [docker20]

ssh:
  image: |
    from("@ALPINE@"),
    run("stat -c '%n %F %a %u:%g' $SSH_AUTH_SOCK >/seen")::with_ssh(["target=/tmp/agent", "uid=1000", "mode=0660"])
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=ssh,target=/tmp/agent,uid=1000,mode=0660 stat -c '%n %F %a %u:%g' $SSH_AUTH_SOCK >/seen

tmpfs:
  image: |
    from("@ALPINE@"), run("stat -f -c %T /home >/seen; stat -c '%a %u:%g' /home >>/seen; touch /home/gone")::with_tmpfs("/home")
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=tmpfs,target=/home stat -f -c %T /home >/seen; stat -c '%a %u:%g' /home >>/seen; touch /home/gone

tmpfs-size:
  image: from("@ALPINE@"), run("stat -f -c %b /home >/seen")::with_tmpfs("/home", ["size=1m"])
  dockerfile: |
    FROM @ALPINE@
    RUN --mount=type=tmpfs,target=/home,size=1m stat -f -c %b /home >/seen
  refused: [docker20]

shell:
  image: |
    from("@BASE@"),
    run("echo ${SHELL_OF-none} >/before"), inherit_shell, run("echo $SHELL_OF >/after"),
    run("echo $SHELL_OF $A >/with-env")::in_env("A", "a")
  dockerfile: |
    FROM @BASE@
    RUN ["/bin/sh", "-c", "echo ${SHELL_OF-none} >/before"]
    RUN echo $SHELL_OF >/after
    RUN echo $SHELL_OF a >/with-env

shell-forms:
  image: |
    from("@BASE@"), set_shell_entrypoint("exec app \"$1\""), set_shell_cmd("echo $HOME"),
    set_onbuild("RUN echo $HOME"), set_author("The \"app\" team")
  dockerfile: |
    FROM @BASE@
    ENTRYPOINT exec app "$1"
    CMD echo $HOME
    ONBUILD RUN echo $HOME
    MAINTAINER The "app" team

folder:
  image: dockerfile("archives")
  files:
    archives/Dockerfile: |
      FROM scratch
      WORKDIR /app
      COPY *.gz .
      ADD a.tar unpacked
  dockerfile: |
    FROM scratch
    WORKDIR /app
    COPY archives/*.gz .
    ADD archives/a.tar unpacked

merge:
  image: |
    from("@ALPINE@"), set_user("root"),
    (
        write("/etc/new/motd", "hello\n")::chmod("600")::chown("5:6"), mkdir("/srv/a")::chown("7:8"),
        copy(["a.txt", "tree/sub/deep"], "/two/"), run(["cp", "/etc/new/motd", "/copied"]),
        script("#!/bin/sh\necho one >/scripts\n"), script("#!/bin/sh\necho two >>/scripts\n")
    )::merge
  dockerfile: |
    FROM @ALPINE@
    USER root
    RUN --mount=target=/home mkdir -p /etc/new /srv/a /two && echo hello >/etc/new/motd && chmod 600 /etc/new/motd && \
        cp /etc/new/motd /copied && chown -R 5:6 /etc/new && chown -R 7:8 /srv && cp /home/a.txt /home/tree/sub/deep /two && \
        printf 'one\ntwo\n' >/scripts

cleared:
  image: from("@ALPINE@"), set_entrypoint("a"), clear_entrypoint, set_cmd(["b"]), clear_cmd
  dockerfile: |
    FROM @ALPINE@
    ENTRYPOINT []
    CMD []
