package dev.modus.e2e;

import java.nio.file.Path;

/** A second Java, made from this one with jlink, and the images that stand in for Temurin's and Maven's. */
final class JavaStandIn {
    static final String RUNTIME_IMAGE = "eclipse-temurin:17-jre";
    static final String MAVEN_IMAGE = "maven:3.9-eclipse-temurin-17";

    /** Where the stand-in's Maven looks for artifacts, on the engine's own loopback. */
    static final String REPOSITORY = "127.0.0.1:8099";

    private static Path root;
    private static boolean imported;

    private JavaStandIn() {}

    /** A {@code JAVA_HOME} other than that of the tests. */
    static synchronized Path home() {
        if (root == null) {
            Path made = Io.tempDir();
            Command.of(Path.of(System.getProperty("java.home"), "bin/jlink"), "-J-XX:TieredStopAtLevel=1")
                    .args("--add-modules", "java.se,jdk.compiler,jdk.unsupported,jdk.zipfs,jdk.crypto.ec,jdk.net")
                    .args("--output", made.resolve("opt/java/openjdk"))
                    .succeeds();
            root = made;
        }
        return root.resolve("opt/java/openjdk");
    }

    /** An engine that has both images, which are BusyBox with that Java, this machine's Maven and its C library. */
    static synchronized Engine engine() {
        Engine engine = Engine.of(Flavour.NEWEST);
        if (!imported) {
            Command.shell("""
                    export PATH=$PATH:/sbin
                    for library in $(ldd "$JAVA"/lib/server/libjvm.so "$JAVA"/lib/lib{jli,zip,net}.so | grep -oP '\\s\\K/\\S+(?= \\()') \\
                        $(ldconfig -p | grep -oE '/.*/lib(pthread|dl|rt)\\.so\\.[0-9]$'); do
                      [[ $library == "$JAVA"/* ]] || cp -L --parents "$library" .
                    done
                    cp -R --parents /usr/lib/locale/C.utf8 .
                    cp -RL "$MAVEN" opt/maven
                    echo "<settings><mirrors><mirror><id>local</id><mirrorOf>*</mirrorOf><url>http://$REPOSITORY</url>
                      </mirror></mirrors></settings>" >opt/maven/conf/settings.xml
                    container=$(docker create busybox)
                    docker export "$container" | tar -x
                    docker rm "$container"
                    ln -s /bin/env usr/bin/env
                    tar -c . | docker import -c 'ENV JAVA_HOME=/opt/java/openjdk MAVEN_OPTS=-XX:TieredStopAtLevel=1' \\
                      -c 'ENV PATH=/opt/java/openjdk/bin:/opt/maven/bin:/usr/local/bin:/usr/bin:/bin' - "$RUNTIME_IMAGE"
                    docker tag "$RUNTIME_IMAGE" "$MAVEN_IMAGE"
                    """)
                    .env("JAVA", home())
                    .env("MAVEN", System.getProperty("maven.home"))
                    .env("REPOSITORY", REPOSITORY)
                    .env("RUNTIME_IMAGE", RUNTIME_IMAGE)
                    .env("MAVEN_IMAGE", MAVEN_IMAGE)
                    .in(root)
                    .on(engine)
                    .succeeds();
            imported = true;
        }
        return engine;
    }
}
