#!/bin/sh
send() { log mail "to $1"; }
