/** Sockets that an interrupt or a stall ends, TLS from PEM files, and HTTP/1.1 over any of them. Internal. */
@NullMarked
package dev.modus.net;

import org.jspecify.annotations.NullMarked;
