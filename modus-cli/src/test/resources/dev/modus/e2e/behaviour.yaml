# What each operator does to an image. BehaviourIT builds every case on every builder, and compares files, modes,
# owners, links and settings with what `docker buildx` makes of the case's Dockerfile.
#
#   image       where the case starts; `base` is Alpine, or its stand-in
#   steps       layers to add to it
#   dockerfile  the same for Docker; $HOSTILE is the text of hostile/1, and $TRICKY that of tricky/1
#   layers      how many layers the image has in all
#   merged      the same with the steps in a ::merge, which is then built too
#   config      settings that must be exactly so, null and empty told apart
#   prints      the output of running the image
#   transpiles  false if no Dockerfile can say it

copy:
  image: base
  steps: |
    copy("a.txt", "/renamed"), copy("a.txt", "/new/parents/"), copy("b.txt", "/tmp"), copy("tree", "/tree"),
    copy("*.txt", "/texts/"), copy("./tree/../tool.sh", "/usr/local/bin/"), copy("b.txt", "/renamed"), copy("link", "/followed")
  dockerfile: |
    FROM $BASE
    COPY a.txt /renamed
    COPY a.txt /new/parents/
    COPY b.txt /tmp
    COPY tree /tree
    COPY *.txt /texts/
    COPY tool.sh /usr/local/bin/
    COPY b.txt /renamed
    COPY link /followed
  layers: 9
  merged: 2

copy-onto-scratch:
  image: from("scratch")::set_workdir("/srv")::set_workdir("app")
  steps: copy(".", "."), copy("a.txt", "../beside"), copy("b.txt", "b")::in_workdir("deep")::in_workdir("/opt")
  dockerfile: |
    FROM scratch
    WORKDIR /srv/app
    COPY . .
    COPY a.txt ../beside
    COPY b.txt /opt/deep/b
  layers: 3
  merged: 1

copy-between-images:
  image: from("scratch")
  steps: |
    stage::copy("tree", "/tree"), stage::copy("/stage/tree/s*", "/matched/"), stage::copy("owned", "/kept")::in_workdir("/x"),
    stage::copy("tree/relative", "/followed"), base::copy("/etc/passwd", "/etc/")
  dockerfile: |
    FROM $BASE AS base
    FROM scratch AS stage
    COPY tree /stage/tree
    COPY --chown=12:34 a.txt /stage/owned
    FROM scratch
    COPY --from=stage /stage/tree /tree
    COPY --from=stage /stage/tree/s* /matched/
    COPY --from=stage /stage/owned /kept
    COPY --from=stage /stage/tree/relative /followed
    COPY --from=base /etc/passwd /etc/
  layers: 5
  merged: 1

# A container has an /etc/hosts, a /dev and more that its image has not.
copy-a-whole-image:
  image: from("scratch")
  steps: (from("scratch"), copy("a.txt", "/etc/hosts"))::copy("/", "/root"), copy("a.txt", "/etc/mtab")
  dockerfile: |
    FROM scratch AS stage
    COPY a.txt /etc/hosts
    FROM scratch
    COPY --from=stage / /root
    COPY a.txt /etc/mtab
  layers: 2

copy-hostile-names:
  image: from("scratch")
  steps: copy("odd/-n", "/-rf"), copy("odd", "/a b/$(id)/"), copy("odd/größe", "/`ü`;&"), copy("odd/$HOME", "/$PATH")
  dockerfile: |
    FROM scratch
    COPY ["odd/-n", "/-rf"]
    COPY ["odd", "/a b/\\$(id)/"]
    COPY ["odd/größe", "/`ü`;&"]
    COPY ["odd/\\$HOME", "/\\$PATH"]
  layers: 4
  merged: 1

chown-and-chmod:
  image: base::set_user("nobody")
  steps: |
    copy("a.txt", "/roots"), copy("tree", "/made/tree")::chown("12:34"), copy("a.txt", "/named")::chown("nobody"),
    (copy("a.txt", "/both"), copy("b.txt", "/inner")::chmod("600"))::chmod("0750")::chown("7")
  dockerfile: |
    FROM $BASE
    USER nobody
    COPY a.txt /roots
    COPY --chown=12:34 tree /made/tree
    COPY --chown=nobody a.txt /named
    COPY --chown=7 --chmod=750 a.txt /both
    COPY --chown=7 --chmod=600 b.txt /inner
  layers: 6
  merged: 2

no-layers:
  image: from("scratch")::set_label("only", "settings")::append_path("/opt/bin")
  dockerfile: |
    FROM scratch
    LABEL only=settings
    ENV PATH=$PATH:/opt/bin
  layers: 0

settings:
  image: |
    base::set_env("A", "first")::set_env("B", "$PATH")::set_env("A", "second")::set_env("EMPTY", "")
        ::append_path("/opt/bin")::set_label("a.b", "c d")::set_user("nobody")::set_workdir("/usr")::set_workdir("local")
        ::set_entrypoint(["sh", "-c", "echo $0 $A $B ${PATH##*:} $(id -un) $PWD"])::set_cmd("argument")
  dockerfile: |
    FROM $BASE
    ENV A=second B=\$PATH EMPTY= PATH=$PATH:/opt/bin
    LABEL a.b="c d"
    USER nobody
    WORKDIR /usr/local
    ENTRYPOINT ["sh", "-c", "echo $0 $A $B ${PATH##*:} $(id -un) $PWD"]
    CMD ["argument"]
  layers: 1
  prints: "argument second $PATH /opt/bin nobody /usr/local\n"

entrypoint-clears-the-command:
  image: base::set_cmd(["unused"])::set_entrypoint("/bin/one word")
  dockerfile: |
    FROM $BASE
    ENTRYPOINT ["/bin/one word"]
  layers: 1
  config: {Cmd: null}

empty-command:
  image: base::set_cmd([])
  dockerfile: |
    FROM $BASE
    CMD []
  layers: 1
  config: {Cmd: []}

service-settings:
  image: |
    base::set_expose("80")::set_expose("53/udp")::set_volume("/data")::set_stopsignal("SIGINT")
        ::set_healthcheck(["CMD", "true"], ["interval=5s", "timeout=2s", "retries=4"])::set_shell(["/bin/sh", "-ec"])
  dockerfile: |
    FROM $BASE
    EXPOSE 80 53/udp
    VOLUME /data
    STOPSIGNAL SIGINT
    HEALTHCHECK --interval=5s --timeout=2s --retries=4 CMD ["true"]
    SHELL ["/bin/sh", "-ec"]
  layers: 1

tricky-settings:
  image: tricky(T), base::set_env("T", T)::set_label("t", T)::set_cmd([T, "two\nlines"])
  dockerfile: |
    FROM $BASE
    ARG TRICKY
    ENV T=$TRICKY
    LABEL t=$TRICKY
    CMD ["-n 'a' \"b\" $(id) `id` ${A} \\ * ; # é", "two\nlines"]
  layers: 1

settings-of-two-lines:
  image: hostile(H), base::set_env("H", H)::set_label("h", H)
  dockerfile: |
    FROM $BASE
    ARG HOSTILE
    ENV H=$HOSTILE
    LABEL h=$HOSTILE
  layers: 1
  transpiles: false

# Each run has a shell of its own, in a merge too.
run:
  image: base::set_env("A", "seen")::set_workdir("/made/here")::set_cmd(["cat", "log"])
  steps: |
    run("echo $A $PWD > log; ln -s log link; rm /etc/group; cd /tmp; export A=leaked; umask 077; exit 0"),
    run("echo $A $PWD >> log; touch plain # to the end of the line")
  dockerfile: |
    FROM $BASE
    ENV A=seen
    WORKDIR /made/here
    CMD ["cat", "log"]
    RUN echo $A $PWD > log; ln -s log link; rm /etc/group; echo $A $PWD >> log; touch plain
  layers: 3
  merged: 2
  prints: "seen /made/here\nseen /made/here\n"

run-nothing:
  image: base
  steps: (run(""), run("touch /after"))::merge
  dockerfile: |
    FROM $BASE
    RUN touch /after
  layers: 2

run-as-the-images-user:
  image: base::set_user("nobody")::set_entrypoint("/bin/false")
  steps: run("id -un > /tmp/who"), run("echo $HOME > /tmp/home")
  dockerfile: |
    FROM $BASE
    USER nobody
    ENTRYPOINT ["/bin/false"]
    RUN id -un > /tmp/who; echo $HOME > /tmp/home
  layers: 3
  merged: 2

run-as-another-user:
  image: base::set_user("nobody")
  steps: (run("id -u > /who"), run("mkdir /root/only"))::in_user("root")
  dockerfile: |
    FROM $BASE
    RUN id -u > /who; mkdir /root/only
    USER nobody
  layers: 3
  merged: 2

run-with-another-shell:
  image: base::set_shell(["/bin/env", "VIA=env", "sh", "-c"])
  steps: run("echo $VIA > /via"), copy("a.txt", "/")
  dockerfile: |
    FROM $BASE
    SHELL ["/bin/env", "VIA=env", "sh", "-c"]
    RUN echo $VIA > /via
    COPY a.txt /
  layers: 3
  merged: 2

run-on-scratch:
  image: (from("scratch"), base::copy("/bin", "/bin"), base::copy("/etc", "/etc"))::set_cmd(["cat", "/a.txt"])
  steps: copy("a.txt", "/"), run("echo more >> /a.txt")
  dockerfile: |
    FROM $BASE AS base
    FROM scratch
    COPY --from=base /bin /bin
    COPY --from=base /etc /etc
    CMD ["cat", "/a.txt"]
    COPY a.txt /
    RUN echo more >> /a.txt
  layers: 4
  merged: 3
  prints: "a\nmore\n"

# The inner scope wins, and none reaches a later step, the config or the source of a copy.
scopes:
  image: base::set_workdir("/usr")::set_env("A", "image")
  steps: |
    (
        run("echo $A $B $PWD > /inner")::in_env("A", "inner")::in_workdir("deep"),
        (base, run("echo ${A-unset} $PWD > /source"))::copy("source", "copied")
    )::in_env("A", "outer")::in_env("B", "outer")::in_workdir("new"),
    run("echo $A ${B-unset} $PWD > /after")
  dockerfile: |
    FROM $BASE
    WORKDIR /usr
    ENV A=image
    RUN mkdir -p new/deep && echo inner outer /usr/new/deep > /inner && echo unset / > new/copied \
     && echo image unset /usr > /after
  layers: 4
  merged: 2

hostile-runs:
  image: base
  steps: |
    hostile(H), shell_quote(H, Word),
    run("printf %s \"$H\" > /from-env; pwd > /where")::in_env("H", H)::in_workdir(f"/${H}"),
    run(f"printf %s ${Word} > /from-text\ncat > /lines <<'END'\n  $A \\\nEND"),
    copy("odd", "/-a 'b' $(id)/")
  dockerfile: |
    FROM $BASE
    ARG HOSTILE
    RUN mkdir "/$HOSTILE" && printf %s "$HOSTILE" | tee /from-env > /from-text && echo "/$HOSTILE" > /where \
     && printf '  $A \\\n' > /lines
    COPY ["odd", "/-a \\'b\\' \\$(id)/"]
  layers: 4
  merged: 2

# A copy between runs must not touch the directories that it lands in.
copies-among-runs:
  image: base
  steps: |
    run("mkdir -m 700 /private && chown 12:34 /private && ln -s private /alias && echo old > /private/tool.sh"),
    (copy("tool.sh", "/alias"), copy("tree", "/private"))::merge,
    copy("tree", "/tmp"), copy("*.txt", "/new/dir/"), stage::copy("owned", "/new/"), copy("a.txt", "/mine")::chown("5:6")::chmod("640"),
    run("/private/tool.sh > /said && rm -r /private/sub /new/dir/b.txt")
  dockerfile: |
    FROM $BASE
    RUN mkdir -m 700 /private && chown 12:34 /private && ln -s private /alias && echo old > /private/tool.sh
    COPY tool.sh /alias
    COPY tree /private
    COPY tree /tmp
    COPY *.txt /new/dir/
    COPY --chown=12:34 a.txt /new/owned
    COPY --chown=5:6 --chmod=640 a.txt /mine
    RUN /private/tool.sh > /said && rm -r /private/sub /new/dir/b.txt
  layers: 8
  merged: 2

copy-after-deletions:
  image: from("scratch")
  steps: |
    (base, copy("tree", "/t"), run("rm -r /t/sub /t/top && mkdir /t/sub && touch /t/sub/new"))::copy("/t", "/t")
  dockerfile: |
    FROM $BASE AS stage
    COPY tree /t
    RUN rm -r /t/sub /t/top && mkdir /t/sub && touch /t/sub/new
    FROM scratch
    COPY --from=stage /t /t
  layers: 1
  merged: 1
