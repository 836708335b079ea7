#!/bin/sh
# Print running, success or failed for a job's number.
# A job records its own exit status. One that left the queue without doing so was killed.
set -eu
. "$(dirname "$0")/site.sh"
record=$records/$1

if [ -s "$record/status" ]; then
    if [ "$(cat "$record/status")" = 0 ]; then echo success; else echo failed; fi
elif [ ! -d "$record" ]; then
    echo failed
elif ! listing=$(queued) || echo "$listing" | grep -Eq "^ *$1([^0-9]|\$)"; then
    # A scheduler that does not answer says nothing about the job.
    rm -f "$record/missing"
    echo running
else
    [ -s "$record/missing" ] || date +%s >"$record/missing"
    if [ $(($(date +%s) - $(cat "$record/missing"))) -lt "$grace" ]; then
        echo running
    else
        # If the scheduler still holds the job, it must not start beside its retry.
        explain "$1" >>"$record/log" 2>/dev/null || true
        cancel "$1" >/dev/null 2>&1 || true
        echo failed
    fi
fi
