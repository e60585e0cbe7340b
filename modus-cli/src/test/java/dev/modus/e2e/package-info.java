/**
 * Tests of the packaged {@code modus} against real engines and registries, and their harness: a {@link
 * dev.modus.e2e.Project} is built on an {@link dev.modus.e2e.Engine} and read back as {@link
 * dev.modus.e2e.ImageContent}.
 */
package dev.modus.e2e;
