#!/bin/sh
# Usage: fuzz.sh SECONDS [TARGET...]
# Runs each fuzz target, or those named, for that long. FUZZ_JOBS of them run at a time.
set -eu
cd "$(dirname "$0")/.."

folder=build/fuzz

# run_one SECONDS TARGET
run_one() {
    log=$folder/$2.log
    if "$folder/fuzz_$2" -max_total_time="$1" -max_len=8192 -timeout=25 \
        -artifact_prefix="$folder/$2-" "$folder/corpus/$2" >"$log" 2>&1; then
        echo "$2: $(tail -n 1 "$log")"
    else
        grep -v '^#[0-9]' "$log" | tail -n 60 >&2
        echo "$2: FAILED; see $log" >&2
        exit 1
    fi
}

if [ "$1" = --one ]; then
    run_one "$2" "$3"
    exit
fi

seconds=$1
shift
case $seconds in
'' | 0* | *[!0-9]*) echo "fuzz.sh: SECONDS is a whole number above 0, not '$seconds'" >&2 && exit 2 ;;
esac
targets=${*:-$(basename -s .c fuzz/targets/*.c)}

scripts/build.sh fuzz fuzzers
python3 -B fuzz/seeds.py "$folder/corpus"
echo "$targets" | xargs -n 1 -P "${FUZZ_JOBS:-$(nproc)}" scripts/fuzz.sh --one "$seconds"
