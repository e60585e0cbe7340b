/**
 * Seeded random images, each written both as a Modusfile rule and as a Dockerfile. {@link
 * dev.modus.e2e.generated.Fixtures} are the awkward files that they start from, a {@link
 * dev.modus.e2e.generated.Recipe} is one image, and a {@link dev.modus.e2e.generated.Listing} is what a builder made of
 * it. Nothing here talks to an engine; {@code GeneratedIT} does.
 */
package dev.modus.e2e.generated;
