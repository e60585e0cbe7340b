package dev.modus.internal.backend.stepwise.embedded;

import dev.modus.internal.concurrent.Parallel;
import dev.modus.internal.files.layer.ImageTree;
import dev.modus.internal.files.layer.TarItem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The layers of an image. They are read only when its files are asked for, and once for all the stacks above. */
final class LayerStack {
    static final LayerStack EMPTY = new LayerStack(null, ImageTree.EMPTY);

    private static final int READ_AT_ONCE = 4;

    private record Top(StoredLayer layer, LayerStack below) {}

    private final @Nullable Top top;
    private volatile @Nullable ImageTree files;

    private LayerStack(@Nullable Top top, @Nullable ImageTree files) {
        this.top = top;
        this.files = files;
    }

    LayerStack plus(StoredLayer layer) {
        return new LayerStack(new Top(layer, this), null);
    }

    /** Lists the layers from the bottom up. */
    List<StoredLayer> layers() {
        Deque<StoredLayer> layers = new ArrayDeque<>();
        for (Top each = top; each != null; each = each.below.top) {
            layers.push(each.layer);
        }
        return List.copyOf(layers);
    }

    ImageTree files(LayerStore store) throws InterruptedException {
        Deque<LayerStack> unread = new ArrayDeque<>();
        Deque<StoredLayer> layers = new ArrayDeque<>();
        LayerStack stack = this;
        ImageTree tree = files;
        while (tree == null) {
            Top next = Objects.requireNonNull(stack.top);
            unread.push(stack);
            layers.push(next.layer);
            stack = next.below;
            tree = stack.files;
        }
        for (List<TarItem> items : Parallel.map(List.copyOf(layers), READ_AT_ONCE, store::items)) {
            tree = tree.with(items);
            unread.pop().files = tree;
        }
        return tree;
    }
}
