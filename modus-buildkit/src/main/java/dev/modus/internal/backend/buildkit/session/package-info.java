/** What BuildKit asks of its client during a build: files, logins, secrets, the SSH agent and blobs. */
@NullMarked
package dev.modus.internal.backend.buildkit.session;

import org.jspecify.annotations.NullMarked;
