/** Sockets that an interrupt or a stall ends, TLS from PEM files, and HTTP/1.1 over any of them. */
@NullMarked
package dev.modus.internal.transport.net;

import org.jspecify.annotations.NullMarked;
