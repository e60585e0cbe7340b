# The parts of scripts/bench that measure builds with nothing or little to do.
# shellcheck shell=bash disable=SC2016,SC2154,SC2317 # ${N} belongs to the Modusfile; scripts/bench sets the sizes.

# expect_built COUNT: checks that the last build really skipped the others.
expect_built() { expect 'build --changed' "$(jq 'map(select(.built)) | length' "$work/out")" "$1"; }

unchanged() { build ours "$1" --backend buildkit --changed "${@:2}" && expect_built 0; }
unchanged_all() { unchanged "$images"; }
unchanged_one() { unchanged 1; }

# The second build lets the launcher complete its class-data archive.
settle() { build ours "$@" --backend buildkit --changed && unchanged "$@"; }

part_changed() {
  use_family 100 10000
  bake_file "$images"
  settle "$images"
  against "$images images, nothing changed, \`--changed\`" '`buildx bake`' 0.15 unchanged_all bake
  local runs=$((runs * 2))
  against 'one image, the same' '`buildx build`' 0.9 unchanged_one buildx
}

part_unchanged_context() {
  use_family "$files" 200
  settle 1
  against "a context of $files files, nothing changed, \`--changed\`" '`buildx build`' 0.5 unchanged_one buildx
}

# pushed_family COUNT: like `family`, but each image copies a file of its own, and the base has its registry's name.
pushed_family() {
  local n base=$TEST_REGISTRY/library/alpine
  make_context 100 10000
  mkdir own
  for ((n = 1; n <= $1; n++)); do echo "$n" >"own/$n"; done
  cat >Modusfile <<END
base :- from("$base"), run("echo shared > /shared"), copy("src", "/src").
img(N) :- base, copy(f"own/\${N}", "/file"), run("cp /file /own").
END
  printf '%s\n' "FROM $base" 'RUN echo peer > /shared' 'COPY src /src' 'ARG N' 'COPY own/$N /file' 'RUN cp /file /own' >Dockerfile
}

# A new runner has an empty engine, and none of what Modus noted about files.
new_runner() {
  docker system prune --all --force >/dev/null
  docker buildx prune --all --force >/dev/null
  rm -rf "$work/cache/modus"
}

push_all() { build ours "$images" --backend buildkit --changed --push -t "$TEST_REGISTRY/ours:\${N}"; }
change_one() { echo "$EPOCHREALTIME" >own/1; }
runner_unchanged() { new_runner && push_all && expect_built 0; }
runner_one_changed() { new_runner && change_one && push_all && expect_built 1; }
runner_bake() { new_runner && bake; }

part_runner() {
  engine "$flavour"
  pushed_family "$images"
  jq -n --argjson count "$images" --arg name "$TEST_REGISTRY/peer:" '[range(1; $count + 1) | tostring] | {
    group: {default: {targets: map("i" + .)}},
    target: (map({key: ("i" + .), value: {args: {N: .}, tags: [$name + .], output: ["type=registry"],
      "cache-from": [$name + .], "cache-to": ["type=inline"]}}) | from_entries)}' >docker-bake.json
  push_all
  push_all
  bake
  against "$images images, nothing changed, \`--changed --push\` on an emptied engine" '`buildx bake` with inline caches' 0.1 \
    runner_unchanged runner_bake
  against 'the same with one image changed' '`buildx bake` with inline caches' 0.3 runner_one_changed runner_bake
}

# status SERIES COUNT
status() {
  measure "$1" "$modus" status . "number_between(\"1\", \"$2\", N), img(N)" --registry --json -t "$TEST_REGISTRY/status:\${N}"
  expect status "$(jq 'map(select(.status == "current")) | length' "$work/out")" "$2"
}
status_many() { status ours $((images * 10)); }
status_few() { status theirs "$images"; }

part_status() {
  engine "$flavour"
  pushed_family $((images * 10))
  sed -i 's/, run([^)]*)//' Modusfile
  build ours $((images * 10)) --backend embedded --changed --push -t "$TEST_REGISTRY/status:\${N}"
  against "\`status --registry\` on $((images * 10)) images" "the same on $images" 12 status_many status_few
}
