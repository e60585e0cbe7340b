#!/bin/sh
echo "Alpine $(cat /etc/alpine-release)"
