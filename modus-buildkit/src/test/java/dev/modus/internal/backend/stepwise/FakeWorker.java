package dev.modus.internal.backend.stepwise;

import dev.modus.internal.image.config.ImageConfig;
import dev.modus.plan.From;
import dev.modus.plan.Platform;
import dev.modus.plan.Run;
import dev.modus.plan.Setting;
import dev.modus.plan.Step;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A worker whose images are text: {@code alpine/amd64 a b} is that base after the commands {@code a} and {@code b}. */
final class FakeWorker implements StepWorker<String> {
    /** Runs inside each step, and may block or fail it. It is given the image that the step is about to make. */
    interface Hook {
        void during(String image) throws IOException, InterruptedException;
    }

    /** The image of each base, layer and probe, in the order in which their steps started. */
    final List<String> started = new CopyOnWriteArrayList<>();

    Hook hook = image -> {};

    @Override
    public String from(From from, Platform platform, StepReport report) throws IOException, InterruptedException {
        return make(from.reference() + "/" + platform.architecture());
    }

    @Override
    public ImageConfig config(String image) {
        return ImageConfig.scratch(Platform.host());
    }

    @Override
    public String set(Setting setting, String parent) {
        return parent + " " + setting.kind();
    }

    @Override
    public String layer(Step step, String parent, StepInputs<String> inputs, List<String> keys, StepReport report)
            throws IOException, InterruptedException {
        String work = step.action() instanceof Run run
                ? run.command()
                : "copy(" + inputs.image(step.inputs().get(1)) + ")";
        return make(parent + " " + work + (keys.isEmpty() ? "" : keys));
    }

    @Override
    public String probe(Step probe, String parent, StepReport report) throws IOException, InterruptedException {
        String command = ((Run) probe.action()).command();
        make(parent + " probe:" + command);
        return "output of " + command;
    }

    private String make(String image) throws IOException, InterruptedException {
        started.add(image);
        hook.during(image);
        return image;
    }
}
