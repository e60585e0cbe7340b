/** gRPC over connections that are already open, which is how BuildKit is always reached. */
@NullMarked
package dev.modus.internal.backend.buildkit.rpc;

import org.jspecify.annotations.NullMarked;
