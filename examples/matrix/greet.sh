#!/bin/sh
echo "debug: reading /etc/greet.conf" # debug
echo "Hello, ${1:-world}, from $(cat /etc/greet.conf)"
