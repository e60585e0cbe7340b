/** gRPC over connections that are already open, which is how BuildKit is always reached. Internal. */
@NullMarked
package dev.modus.rpc;

import org.jspecify.annotations.NullMarked;
