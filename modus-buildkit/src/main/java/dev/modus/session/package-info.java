/** What BuildKit asks of its client during a build: files, logins, secrets, the SSH agent and blobs. Internal. */
@NullMarked
package dev.modus.session;

import org.jspecify.annotations.NullMarked;
