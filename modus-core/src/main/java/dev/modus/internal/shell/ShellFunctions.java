package dev.modus.internal.shell;

/**
 * The functions that a merge script calls. They stick to POSIX {@code sh}, and any line can be joined to the next with a
 * space. They run in subshells, so their variables never reach a {@code run}.
 */
final class ShellFunctions {
    private ShellFunctions() {}

    /** {@code failed N} ends the script with the status of part N. */
    static final String FAILED = """
            failed() { set -- "$1" $?; echo "modus: part $1 of the merge failed" >&2; exit "$2"; };
            """;

    /**
     * {@code follow PATH} sets {@code $to} to where a link leads, and {@code directory PATH} creates what is missing, for
     * {@code $owner}. Both go through dangling links, as BuildKit does and {@code mkdir -p} does not.
     */
    static final String DIRECTORIES = """
            refuse() { echo "modus: $1; move this step out of the merge" >&2; exit 1; };
            tool() (
              PATH=/bin:/usr/bin:$PATH;
              command -v "$1" >/dev/null || refuse "the image has no $1, which a merge with a run needs here";
              exec "$@"
            );
            follow() {
              to=$1; hops=0;
              while [ -h "$to" ] && [ ! -d "$to" ]; do
                [ $((hops += 1)) -le 40 ] || refuse "$1 is a loop of links";
                link=$(tool readlink "$to") || exit;
                case $link in /*) to=${link%/};; *) to=${to%/*}/${link%/};; esac;
              done;
            };
            directory() {
              [ -d "$1/" ] && return;
              follow "$1"; set -- "$to"; directory "${1%/*}";
              [ -d "$1" ] || tool mkdir "$1" || refuse "cannot create $1";
              [ -z "$owner" ] || tool chown "$owner" "$1" || exit;
            };
            """;

    /** Takes the place of {@link #DIRECTORIES} where people read the script, and only runs need a directory. */
    static final String BRIEF_DIRECTORIES = """
            directory() { [ -d "$1/" ] || mkdir -p "$1"; };
            """;

    /** {@code workdir PATH OWNER} makes the image's working directory. A name that the image lacks is passed over. */
    static final String WORKDIR = """
            known() {
              case $1 in *[!0-9]*) ;; *) return 0;; esac;
              [ -f "$2" ] && while IFS=: read -r name rest || [ -n "$name" ]; do
                [ "$name" = "$1" ] && return 0;
              done <"$2";
              return 1;
            };
            workdir() (
              user=${2%%:*}; group=${2#*:};
              known "$group" /etc/group || group=;
              known "$user" /etc/passwd || { user=0; group=${group:-0}; };
              owner=${2:+$user:$group}; directory "$1"
            );
            """;

    /**
     * {@code settle} ends what a run left in the background, as the end of its container would. It does nothing unless the
     * script is process 1, because some engines let a run see the processes of their host.
     */
    static final String SETTLE = """
            settle() { [ $$ != 1 ] || kill -9 -1 2>/dev/null; :; };
            """;

    /** {@code ungrouped PATH} refuses a missing directory that would inherit another group than the process has. */
    static final String UNGROUPED = """
            ungrouped() {
              above=$1; while [ ! -d "$above/" ]; do above=${above%/*}; done;
              [ "$above" = "$1" ] || [ ! -g "$above/" ] || [ -G "$above/" ] ||
                { echo "modus: $1 would get the group of $above; make it before the merge" >&2; exit 1; };
            };
            """;

    /** {@code enter PATH} goes to a run's working directory. */
    static final String ENTER = """
            enter() { (owner=; directory "$1") && cd -P "$1/" && unset OLDPWD; };
            """;

    /**
     * {@code copy STAGE DESTINATION OWNER} puts each staged item in place. Of a directory it copies the entries, since
     * {@code cp -a dir/.} would give an existing destination that directory's owner and mode. GNU's {@code cp} writes
     * through links unless told not to, in words that not every {@code cp} knows; BusyBox's writes through a dangling one
     * regardless, so those are removed first. A new destination in a setgid directory is made with {@code mkdir}, so that it
     * inherits the bit and the group.
     */
    static final String COPY = """
            present() { [ -e "$1" ] || [ -h "$1" ]; };
            put() {
              tool cp -af --remove-destination "$@" 2>/dev/null || tool cp -af "$@" ||
                refuse "cp failed, as it does on /etc/hosts and whatever else a running container has mounted";
            };
            unblock() {
              if [ -h "$2" ]; then [ -e "$2" ] || [ -d "$1" ] || tool rm "$2" || exit;
              elif [ -d "$2" ] && [ -d "$1" ] && [ ! -h "$1" ]; then
                for entry in "$1"/* "$1"/.[!.]* "$1"/..?*; do
                  present "$entry" && unblock "$entry" "${2%/}/${entry##*/}";
                done;
              fi;
            };
            pour() (
              unblock "$1" "$target/"; cd "$1" || exit; set --;
              for entry in dev/* dev/.[!.]* dev/..?*; do
                present "$entry" && [ "$target/dev" -ef /dev ] && refuse "/$entry would be lost, as /dev is in no layer";
              done;
              for pattern in './*' './.[!.]*' './..?*'; do
                for entry in $pattern; do present "$entry" && set -- "$@" $pattern; break; done;
              done;
              [ $# = 0 ] || put "$@" "$target/"
            );
            copy() {
              [ -O /dev ] || refuse "copies belong to root, but this merge runs as another user";
              owner=$3;
              for item in "$1"/.[!.]* "$1"/..?* "$1"/*; do
                present "$item" || continue;
                case $2 in */) [ -d "$item" ] || directory "${2%/}";; esac;
                follow "${2%/}"; target=$to;
                directory "${target%/*}";
                if [ -d "$item" ] && [ -g "${target%/*}/" ]; then directory "$target"; fi;
                if [ ! -d "$target/" ]; then put "$item" "$target";
                elif [ -d "$item" ]; then pour "$item" || exit;
                else unblock "$item" "$target/${item##*/}"; put "$item" "$target/";
                fi;
              done;
            };
            """;

    /**
     * {@code fresh STAGE DESTINATION} refuses to pour a directory into one that exists. An archive and {@code ::parents}
     * leave the owner of such a directory as it is, and {@code cp} would not.
     */
    static final String FRESH = """
            fresh() {
              for entry in "$1"/* "$1"/.[!.]* "$1"/..?*; do
                [ -d "$entry" ] && [ ! -h "$entry" ] && present "${2%/}/${entry##*/}" &&
                  refuse "${2%/}/${entry##*/} exists already, and a merge with a run cannot add to it here";
              done; :;
            };
            """;

    /** {@code give STAGE OWNER} sets an owner by name. It refuses set-id files, as chown would drop that bit. */
    static final String GIVE = """
            plain() {
              for entry; do
                if [ -h "$entry" ]; then :;
                elif [ -d "$entry" ]; then plain "$entry"/* "$entry"/.[!.]* "$entry"/..?*;
                elif [ -u "$entry" ] || [ -g "$entry" ]; then
                  refuse "${entry##*/} would lose its set-id bit, unless its owner is given as a number";
                fi;
              done;
            };
            give() { plain "$1"; ! present "$1" || tool chown -hR "$2" "$1" || exit; };
            """;

    /**
     * {@code matches STAGE DESTINATION OWNER PATTERN} copies wildcard matches that were staged together. A lone file whose
     * name fits the pattern is taken for the match itself, and so may be renamed.
     */
    static final String MATCHES = """
            matches() {
              count=0;
              for entry in "$1"/files/* "$1"/files/.[!.]* "$1"/files/..?*; do
                present "$entry" && count=$((count + 1)) && lone=$entry;
              done;
              if [ $count = 1 ] && [ ! -d "$lone" ]; then
                case ${lone##*/} in $4) set -- "$1/files" "$2" "$3";; esac;
              fi;
              copy "$1" "$2" "$3";
            };
            """;
}
