#!/bin/sh
# shellcheck source=/dev/null
. lib/log.sh
log billing "the next invoice is $(cat /var/billing/next-invoice)"
