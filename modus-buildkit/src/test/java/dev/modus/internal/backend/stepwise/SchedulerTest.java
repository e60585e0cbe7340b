package dev.modus.internal.backend.stepwise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.modus.Program;
import dev.modus.build.BuildOptions;
import dev.modus.build.BuildRequest;
import dev.modus.build.ProgressListener;
import dev.modus.build.ProgressListener.Outcome;
import dev.modus.build.StepFailure;
import dev.modus.build.Task;
import dev.modus.plan.Image;
import dev.modus.plan.Plan;
import dev.modus.plan.Platform;
import dev.modus.source.Diagnostic;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SchedulerTest {
    private static final Platform AMD64 = Platform.parse("linux/amd64");
    private static final Platform ARM64 = Platform.parse("linux/arm64");
    private static final String TWO_BRANCHES = """
            app("a") :- from("alpine"), run("a1"), run("a2").
            app("b") :- from("alpine"), run("b1"), run("b2").
            """;

    private final List<String> notices = new CopyOnWriteArrayList<>();
    private final FakeWorker worker = new FakeWorker();
    private final Map<String, Outcome> outcomes = new ConcurrentHashMap<>();

    @Test
    void doesEachStepOnceAfterItsInputsAndAllBasesFirst() throws InterruptedException {
        var result = build(request("""
                tool :- from("golang"), run("compile").
                base :- from("alpine")::set_user("me"), run("shared").
                app("a") :- base, tool::copy("/x", "/x").
                app("b") :- base, run("b").
                """, AMD64), 4);

        String a = "alpine/amd64 USER shared copy(golang/amd64 compile)";
        String b = "alpine/amd64 USER shared b";
        assertThat(images(result)).containsExactly(a, b);
        assertThat(worker.started.subList(0, 2)).containsExactlyInAnyOrder("alpine/amd64", "golang/amd64");
        assertThat(worker.started.subList(2, worker.started.size()))
                .containsExactlyInAnyOrder("alpine/amd64 USER shared", "golang/amd64 compile", a, b);
    }

    @Test
    void doesStepsOnAPinnedPlatformOnceUnlessTheyReadATarget() throws InterruptedException {
        var result = build(request("""
                tool :- from("golang", "linux/s390x"), run("fetch"), from("libc")::copy("/x", "/x").
                app("a") :- from("alpine"), tool::copy("/x", "/x").
                """, AMD64, ARM64), 4);

        assertThat(worker.started).doesNotHaveDuplicates();
        assertThat(images(result))
                .containsExactly(
                        "alpine/amd64 copy(golang/s390x fetch copy(libc/amd64))",
                        "alpine/arm64 copy(golang/s390x fetch copy(libc/arm64))");
        assertThat(notices).isEmpty();
    }

    @Test
    void aSettingFailsIfItsVariablesCannotBeExpanded() throws InterruptedException {
        var result = build(request("app(\"a\") :- from(\"alpine\"), set_expose(\"$PATH\")::expand.", AMD64), 4);

        assertThat(failures(result)).singleElement().asString().contains("set_expose", "/usr/bin");
    }

    @Test
    void runsAsManyLayersAtOnceAsTheLimitAllows() throws InterruptedException {
        CountDownLatch three = new CountDownLatch(3);
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        worker.hook = image -> {
            if (image.contains(" ")) {
                threads.add(Thread.currentThread());
                three.countDown();
                three.await();
            }
        };

        var result = build(request("""
                digit("1"). digit("2"). digit("3").
                app(X) :- digit(A), digit(B), X = f"${A}${B}", from("alpine"), run(X).
                """, AMD64), 3);

        assertThat(result.built()).hasSize(9);
        assertThat(threads).hasSize(3);
    }

    @Test
    void aFailedBaseCostsNoLayer() throws InterruptedException {
        failAt("missing/amd64");

        var result = build(request("""
                app("a") :- from("alpine"), run("a").
                app("b") :- from("missing"), run("b").
                """, AMD64), 4);

        assertThat(failures(result)).containsExactly("from(\"missing\"): broken, needed by [app(\"b\")]");
        assertThat(worker.started).isSubsetOf("alpine/amd64", "missing/amd64");
        assertThat(result.built()).isEmpty();
    }

    @Test
    void aFailureCancelsTheRunningStepsAndStartsNoMore() throws InterruptedException {
        CountDownLatch running = new CountDownLatch(1);
        worker.hook = image -> {
            if (image.endsWith("a1")) {
                running.await();
                throw new IOException("broken");
            } else if (image.endsWith("b1")) {
                running.countDown();
                new CountDownLatch(1).await();
            }
        };

        var result = build(request(TWO_BRANCHES, AMD64), 2);

        assertThat(failures(result)).containsExactly("run(\"a1\"): broken, needed by [app(\"a\")]");
        assertThat(result.built()).isEmpty();
        assertThat(outcomes)
                .isEqualTo(Map.of(
                        "from(\"alpine\")", Outcome.DONE,
                        "run(\"a1\")", Outcome.FAILED,
                        "run(\"b1\")", Outcome.CANCELLED));
    }

    @Test
    void keepingGoingSkipsOnlyWhatNeedsTheFailedStep() throws InterruptedException {
        failAt("alpine/amd64 a1");

        var result = build(request(TWO_BRANCHES, AMD64).keepGoing(true), 1);

        assertThat(failures(result)).containsExactly("run(\"a1\"): broken, needed by [app(\"a\")]");
        assertThat(images(result)).containsExactly("alpine/amd64 b1 b2");
        assertThat(worker.started).noneMatch(image -> image.endsWith("a2"));
    }

    @Test
    void aSharedProbeRunsOnceAndItsOutputBecomesAKey() throws InterruptedException {
        var result = build(request("""
                app("a") :- from("alpine"), run("a")::cache_key_from("date")::cache_key("v2").
                app("b") :- from("alpine"), run("b")::cache_key_from("date").
                app("c") :- from("alpine"), run("date").
                """, AMD64), 4);

        assertThat(images(result))
                .containsExactly(
                        "alpine/amd64 a[v2, output of date]", "alpine/amd64 b[output of date]", "alpine/amd64 date");
        assertThat(worker.started).containsOnlyOnce("alpine/amd64 probe:date");
    }

    @Test
    void aFailedProbeKeepsItsLayerFromRunning() throws InterruptedException {
        failAt("alpine/amd64 probe:date");

        var result = build(request("""
                app("a") :- from("alpine"), run("a")::cache_key_from("date").
                """, AMD64).keepGoing(true), 4);

        assertThat(failures(result)).containsExactly("run(\"date\"): broken, needed by [app(\"a\")]");
        assertThat(worker.started).containsExactly("alpine/amd64", "alpine/amd64 probe:date");
    }

    @Test
    void anAnswerThatFailsOnOnePlatformIsDroppedOnAll() throws InterruptedException {
        failAt("alpine/arm64 a1 a2");

        var result = build(request(TWO_BRANCHES, ARM64, AMD64).keepGoing(true), 4);

        assertThat(images(result)).containsExactly("alpine/arm64 b1 b2", "alpine/amd64 b1 b2");
        assertThat(result.built())
                .extracting(built -> built.target().tags())
                .containsExactly(List.of(), List.of("app:b"));
        assertThat(outcomes)
                .containsEntry("run(\"a2\") for linux/arm64", Outcome.FAILED)
                .containsEntry("run(\"a2\") for linux/amd64", Outcome.DONE);
    }

    @Test
    void anAnswerNeedsOnlyThePlatformsThatHaveIt() throws InterruptedException {
        var result = build(request("""
                app("a") :- from("alpine").
                app("b") :- target_platform(_, "arm64"), from("debian").
                """, AMD64, ARM64), 4);

        assertThat(images(result)).containsExactly("alpine/amd64", "alpine/arm64", "debian/arm64");
    }

    @Test
    void anInterruptCancelsTheRunningStepsBeforeItReturns() {
        Thread caller = Thread.currentThread();
        CountDownLatch running = new CountDownLatch(1);
        worker.hook = image -> {
            if (image.endsWith("a1")) {
                running.await();
                caller.interrupt();
                new CountDownLatch(1).await();
            } else if (image.endsWith("b1")) {
                running.countDown();
                new CountDownLatch(1).await();
            }
        };

        assertThatThrownBy(() -> build(request(TWO_BRANCHES, AMD64).keepGoing(true), 2))
                .isInstanceOf(InterruptedException.class);
        assertThat(outcomes)
                .isEqualTo(Map.of(
                        "from(\"alpine\")", Outcome.DONE,
                        "run(\"a1\")", Outcome.CANCELLED,
                        "run(\"b1\")", Outcome.CANCELLED));
    }

    private void failAt(String failing) {
        worker.hook = image -> {
            if (image.equals(failing)) {
                throw new IOException("broken");
            }
        };
    }

    private static BuildOptions request(String modusfile, Platform... platforms) {
        var query = Program.parse(modusfile).query("app(X)").tags(List.of("app:${X}"));
        List<Plan> plans = Stream.of(platforms)
                .map(platform -> query.platform(platform).plan())
                .toList();
        return BuildRequest.of(Path.of("."), plans);
    }

    private Scheduler.Result<String> build(BuildOptions options, int limit) throws InterruptedException {
        ProgressListener progress = new ProgressListener() {
            @Override
            public void finished(Task task, Outcome outcome) {
                outcomes.put(task.name(), outcome);
            }

            @Override
            public void notice(Diagnostic notice) {
                notices.add(notice.message());
            }
        };
        return new Scheduler<>(options.request(), progress, worker, Map.of()).build(AMD64, limit);
    }

    private static List<String> images(Scheduler.Result<String> result) {
        return result.built().stream().map(Scheduler.Built::image).toList();
    }

    private static List<String> failures(Scheduler.Result<String> result) {
        return result.failures().stream().map(SchedulerTest::describe).toList();
    }

    private static String describe(StepFailure failure) {
        return failure.step() + ": " + failure.cause() + ", needed by "
                + failure.answers().stream().map(Image::literal).toList();
    }
}
