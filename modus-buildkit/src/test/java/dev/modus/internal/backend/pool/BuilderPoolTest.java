package dev.modus.internal.backend.pool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.BuilderAddress;
import dev.modus.build.CacheLocation;
import dev.modus.build.ProgressListener;
import dev.modus.build.StepFailure;
import dev.modus.internal.backend.Backend;
import dev.modus.internal.backend.Batch;
import dev.modus.internal.backend.Feature;
import dev.modus.internal.backend.Product;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import dev.modus.source.ModusException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class BuilderPoolTest {
    private static final Plan PLAN = Program.parse("""
                    name("a"). name("b"). name("c"). name("d").
                    app(X) :- name(X), from("alpine"), run(X).
                    """)
            .query("app(X)")
            .platform(Platform.parse("linux/amd64"))
            .plan();

    private final FakeBackend one = new FakeBackend("one");
    private final FakeBackend two = new FakeBackend("two");
    private final BuildOptions options = BuildRequest.of(Path.of("."), PLAN);
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @TempDir
    Path temp;

    @Test
    void sharesTheAnswersAmongBuildersThatWorkAtOnce() throws InterruptedException {
        CountDownLatch both = new CountDownLatch(2);
        one.onBuild = two.onBuild = () -> {
            both.countDown();
            both.await();
        };

        assertThat(ids(build())).containsExactlyInAnyOrder("a@one", "b@two", "c@one", "d@two");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aPlatformThatNoneRunsNativelyGoesToTheBuildersThatListIt() throws InterruptedException {
        Platform arm = Platform.parse("linux/arm64");
        two.platforms = List.of(two.platform(), arm);
        BuildRequest request = options.request().withPlans(List.of(new Plan(arm, PLAN.images(), PLAN.steps())));

        Batch batch = PooledBatch.build(
                List.of(one, two), request, Map.of("TMPDIR", temp.toString()), ProgressListener.SILENT);

        assertThat(ids(batch)).containsExactlyInAnyOrder("a@two", "b@two", "c@two", "d@two");
    }

    @Test
    void movesTheShareOfABuilderThatDies() throws InterruptedException {
        one.onBuild = one::die;

        assertThat(ids(build())).containsExactlyInAnyOrder("a@two", "b@two", "c@two", "d@two");
        assertThat(warnings).containsExactly("one has stopped answering; the other builders take its 2 images");
    }

    @Test
    void aStepThatADyingBuilderKilledIsNoFailure() throws InterruptedException {
        one.failingAnswers = Set.of("a");
        one.alive = false;

        Batch batch = build();

        assertThat(batch.failures()).isEmpty();
        assertThat(ids(batch)).containsExactlyInAnyOrder("a@two", "b@two", "c@two", "d@two");
    }

    @Test
    void rebuildsWhatABuilderDiedWhileExporting() throws InterruptedException {
        options.push(true);
        one.onExport = one::die;

        try (Batch batch = build()) {
            List<String> manifests = batch.export(batch.products(), null, ProgressListener.SILENT).stream()
                    .map(image -> new String(image.blobs().read(image.descriptor()), UTF_8))
                    .toList();
            assertThat(manifests).isEqualTo(ids(batch)).containsExactlyInAnyOrder("a@two", "b@two", "c@two", "d@two");
        }
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void failsAndCleansUpWhenEveryBuilderHasDied() {
        options.push(true);
        one.onExport = one::die;
        two.onExport = two::die;

        assertThatThrownBy(this::build).hasMessageContaining("has stopped answering, and no builder is left");
        assertThat(temp).isEmptyDirectory();
    }

    @Test
    void anErrorFromALiveBuilderIsNotTriedElsewhere() {
        one.onBuild = () -> {
            throw new ModusException(Diagnostic.error(null, "the context is unreadable"));
        };

        assertThatThrownBy(this::build).hasMessageContaining("the context is unreadable");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aFailedStepInterruptsTheOtherBuilders() throws InterruptedException {
        one.failingAnswers = Set.of("a");
        two.onBuild = () -> new CountDownLatch(1).await();

        Batch batch = build();

        assertThat(batch.failures()).extracting(StepFailure::cause).containsExactly("exit 1");
        assertThat(ids(batch)).containsExactly("c@one");
    }

    @Test
    void aFailedStepInAMovedShareEndsTheBuildToo() throws InterruptedException {
        AtomicReference<Thread> moved = new AtomicReference<>();
        two.failingAnswers = Set.of("a");
        two.onBuild = () -> {
            // Its own share waits to be interrupted. The moved share runs on the thread that saw the first builder die.
            if (!Thread.currentThread().equals(moved.get())) {
                new CountDownLatch(1).await();
            }
        };
        one.onBuild = () -> {
            moved.set(Thread.currentThread());
            one.die();
        };

        assertThat(ids(build())).containsExactly("c@two");
    }

    @Test
    void keepingGoingLetsTheOtherBuildersFinish() throws InterruptedException {
        options.keepGoing(true);
        one.failingAnswers = Set.of("a");

        Batch batch = build();

        assertThat(batch.failures()).hasSize(1);
        assertThat(ids(batch)).containsExactlyInAnyOrder("b@two", "c@one", "d@two");
    }

    @Test
    void leavesOutABuilderThatCannotBeReached() throws InterruptedException {
        assertThat(ids(build(open("gone", "two")))).containsExactly("a@two", "b@two", "c@two", "d@two");
        assertThat(warnings).containsExactly("cannot reach unix:///gone");
    }

    @Test
    void namesEveryBuilderWhenNoneCanBeReached() {
        assertThatThrownBy(() -> open("gone", "lost"))
                .isInstanceOfSatisfying(
                        ModusException.class,
                        e -> assertThat(e.diagnostics())
                                .extracting(Diagnostic::message)
                                .containsExactly("cannot reach unix:///gone", "cannot reach unix:///lost"));
    }

    @Test
    void hasOnlyTheFeaturesOfAllItsBuildersAndClosesThemAll() {
        two.lacking = Set.of(Feature.SSH);

        try (BuilderPool pool = open("one", "two")) {
            assertThat(pool.lacks(Feature.RUN)).isEmpty();
            assertThat(pool.lacks(Feature.SSH).map(Backend.Lack::reason)).contains("two is too old");
            BuildRequest writing = BuildRequest.of(Path.of("."), List.of())
                    .cacheTo(List.of(new CacheLocation(CacheLocation.Type.GHA, "", false)))
                    .request();
            assertThatThrownBy(() -> pool.build(writing, ProgressListener.SILENT))
                    .hasMessageContaining("would overwrite");
        }
        assertThat(List.of(one, two)).allMatch(builder -> builder.closed);
    }

    private BuilderPool open(String... names) {
        List<BuilderAddress> addresses = Stream.of(names)
                .map(name -> BuilderAddress.of("unix:///" + name))
                .toList();
        return BuilderPool.open(addresses, this::connect, Map.of("TMPDIR", temp.toString()));
    }

    private Backend connect(BuilderAddress address) {
        return Stream.of(one, two)
                .filter(builder -> address.address().endsWith("/" + builder.description()))
                .findFirst()
                .orElseThrow(() -> new ModusException(Diagnostic.error(null, "cannot reach " + address.address())));
    }

    private Batch build() throws InterruptedException {
        return build(open("one", "two"));
    }

    private Batch build(BuilderPool pool) throws InterruptedException {
        return pool.build(options.request(), new ProgressListener() {
            @Override
            public void notice(Diagnostic notice) {
                warnings.add(notice.message());
            }
        });
    }

    private static List<String> ids(Batch batch) {
        return batch.products().stream().map(Product::id).toList();
    }
}
