package dev.modus.internal.backend.attest;

import dev.modus.build.ProgressListener;
import dev.modus.build.Task;
import dev.modus.internal.backend.InputListener;
import dev.modus.internal.concurrent.ForwardingListener;
import dev.modus.internal.files.context.BuildContext;
import dev.modus.internal.files.tree.FileTree;
import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.Image;
import dev.modus.plan.Platform;
import dev.modus.plan.Step;
import dev.modus.source.Diagnostic;

/** Passes on the events of a build with scans, so that a listener does not take a scan for an answer. */
final class ScanListener extends ForwardingListener implements InputListener {
    private final ScanPlans scans;
    private final InputListener inputs;

    ScanListener(ScanPlans scans, ProgressListener progress) {
        super(progress);
        this.scans = scans;
        this.inputs = InputListener.of(progress);
    }

    /** An answer is built only when its scan is. */
    @Override
    public void built(Image image, Platform platform) {
        Image answer = scans.answerOf(image);
        if (answer != null) {
            super.built(answer, platform);
        }
    }

    /** A warning about the scanner's own layer is of no use, since that layer is in no image. */
    @Override
    public void notice(Diagnostic notice) {
        if (!scans.isAt(notice.span())) {
            super.notice(notice);
        }
    }

    @Override
    public void foundImage(Step base, Platform platform, ImageConfig config) {
        inputs.foundImage(base, platform, config);
    }

    @Override
    public void foundFiles(Step base, FileTree files, String origin) {
        inputs.foundFiles(base, files, origin);
    }

    @Override
    public void missed(Task task) {
        inputs.missed(task);
    }

    @Override
    public BuildContext opened(BuildContext directory) {
        return inputs.opened(directory);
    }
}
