/** Provides interruptible sockets, TLS from PEM files, and HTTP/1.1 over any socket. */
@NullMarked
package dev.modus.internal.transport.net;

import org.jspecify.annotations.NullMarked;
