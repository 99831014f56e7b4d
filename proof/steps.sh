# shellcheck shell=bash
# What the proof's parts are made of. Each step adds a line of JSON to $log as it ends.
# A part runs in an empty folder, with bboltz on the path. On a device, "${on[@]}" are the options that choose it.

quoted() {
    printf '"%s"' "$(tr -d '\000-\010\013-\037' | sed 's/[\\"]/\\&/g; s/\t/\\t/g' |
        awk '{ printf "%s%s", (NR > 1 ? "\\n" : ""), $0 }')"
}

# record STEP passed|failed|skipped NOTE [MORE_JSON]
record() {
    printf '{"result":"%s","part":"%s","backend":%s,"device":%s,"step":%s,"note":%s%s}\n' \
        "$2" "$part" "$([[ -n $backend ]] && echo "\"$backend\"" || echo null)" "${device:-null}" \
        "$(quoted <<<"$1")" "$(quoted <<<"$3")" "${4:+,$4}" >>"$log"
    printf '%-8s%s%s\n' "$2" "$1" "${3:+: $3}"
    [[ $2 != failed ]]
}

skip() { record "$1" skipped "$2"; }

# sized FULL SMALL: the second is for a rehearsal on something slower than a GPU.
sized() { if [[ -n $small ]]; then echo "$2"; else echo "$1"; fi; }

# step NAME COMMAND...: passes if the command does, in the part's time. Its output is left in the file NAME.
step() {
    local name=$1 left=$((deadline - SECONDS)) start seconds status=0 output note
    shift
    ((left > 0)) || { record "$name" failed "Not run: the part's $limit s are spent."; return; }
    start=$(date +%s%3N)
    timeout --foreground -s KILL "$left" "$@" >"$name" 2>errors </dev/null || status=$?
    if [[ $(head -c 1 "$name") == '{' && $(tail -n 1 "$name") =~ ^(\{.*)?\}$ ]]; then
        output=$(sed 's/^ *//' "$name" | tr -d '\r\n')
    else
        output=$(quoted <"$name")
    fi
    seconds=$(awk -v ms=$(($(date +%s%3N) - start)) 'BEGIN { print ms / 1000 }')
    note=$(tail -n 20 errors)
    ((status == 0)) || note="Exit status $status$( ((SECONDS < deadline)) || echo ", when the part's $limit s were spent"). $note"
    record "$name" "$( ((status == 0)) && echo passed || echo failed)" "$note" \
        "\"command\":$(quoted <<<"$*"),\"seconds\":$seconds,\"output\":$output"
}

# field STEP NAME: each value that a step's JSON has under that name, one on a line.
field() { grep -o "\"$2\": *[^,}]*" "$1" | sed 's/^[^:]*: *//; s/"//g'; }

# expect NAME NOTE COMMAND...
expect() { record "$1" "$("${@:3}" && echo passed || echo failed)" "$2"; }

# agree STEP OTHER ERRORS: every mean is the other's, to 9 digits and so many standard errors of the difference.
agree() {
    local worst
    worst=$(paste <(field "$1" mean) <(field "$2" mean) <(field "$1" standardError) <(field "$2" standardError) |
        awk -v allowed="$3" '
        NF != 4 || $1 !~ /^-?[0-9]/ || $2 !~ /^-?[0-9]/ { missing = 1; next }
        { gap = $1 > $2 ? $1 - $2 : $2 - $1; room = 1e-9 * ($1 > 0 ? $1 : -$1) + allowed * sqrt($3 * $3 + $4 * $4) }
        gap > room && !apart { apart = $1 " against " $2 }
        END { print (missing || NR == 0 ? "a result is missing" : apart) }')
    expect "$1 agrees with $2" "$worst" test -z "$worst"
}

# beside_cpu NAME ERRORS ARGUMENTS...: solves on the device and on the CPU, with one seed.
beside_cpu() {
    step "$1" bboltz "${@:3}" "${on[@]}" --format json &&
        step "$1 on the CPU" bboltz "${@:3}" --backend cpu --format json || return
    expect "$1 ran on the device" '' test "$(field "$1" backend)" = "$backend"
    agree "$1" "$1 on the CPU" "$2"
}
