package dev.modus.internal.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParallelTest {
    private final Set<Integer> cleanedUp = ConcurrentHashMap.newKeySet();
    private final CountDownLatch waiting = new CountDownLatch(2);

    private void waitForever(int item) throws InterruptedException {
        try {
            waiting.countDown();
            new CountDownLatch(1).await();
        } finally {
            cleanedUp.add(item);
        }
    }

    @Test
    void keepsTheOrderOnNoMoreThreadsThanAllowed() throws InterruptedException {
        List<Integer> items = IntStream.range(0, 200).boxed().toList();
        Set<Thread> threads = ConcurrentHashMap.newKeySet();

        List<Integer> results = Parallel.map(items, 3, item -> {
            threads.add(Thread.currentThread());
            return item;
        });

        assertThat(results).isEqualTo(items);
        assertThat(threads).hasSizeBetween(1, 3);
    }

    @Test
    void aFaultStopsTheOthersAndStartsNoMore() {
        assertThatThrownBy(() -> Parallel.each(List.of(0, 1, 2, 3), 3, item -> {
                    if (item == 2) {
                        waiting.await();
                        throw new IllegalStateException("the first fault");
                    }
                    waitForever(item);
                }))
                .hasMessage("the first fault");
        assertThat(cleanedUp).containsExactlyInAnyOrder(0, 1);
    }

    @Test
    void aJobThatReturnsFalseStopsTheOthersWithoutAnError() throws InterruptedException {
        boolean finished = Parallel.eachWhile(List.of(0, 1, 2, 3), 3, item -> {
            if (item == 2) {
                waiting.await();
                return false;
            }
            waitForever(item);
            return true;
        });

        assertThat(finished).isFalse();
        assertThat(cleanedUp).containsExactlyInAnyOrder(0, 1);
        assertThat(Parallel.eachWhile(List.of(0, 1, 2), 2, item -> true)).isTrue();
    }

    @Test
    void anInterruptReturnsOnlyAfterTheJobsHaveCleanedUp() {
        Thread caller = Thread.currentThread();

        assertThatThrownBy(() -> Parallel.each(List.of(0, 1, 2), 3, item -> {
                    if (item == 2) {
                        waiting.await();
                        caller.interrupt();
                    } else {
                        waitForever(item);
                    }
                }))
                .isInstanceOf(InterruptedException.class);
        assertThat(cleanedUp).containsExactlyInAnyOrder(0, 1);
    }
}
