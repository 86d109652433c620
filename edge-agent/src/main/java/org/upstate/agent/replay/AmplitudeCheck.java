package org.upstate.agent.replay;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.upstate.agent.source.FileSource;
import org.upstate.core.BadInputException;
import org.upstate.core.signal.SampleBlock;

/** Refuses a file whose EEG cannot be in the unit that it claims. */
public final class AmplitudeCheck {
    private static final double LEAST_SD_UV = 0.3;
    private static final double MOST_SD_UV = 1000;
    private static final double WINDOW_S = 2;
    /** A night may begin with loose electrodes, so this many plausible windows anywhere are enough. */
    private static final int ENOUGH_WINDOWS = 30;

    private AmplitudeCheck() {}

    /** Passes when most of the channels are plausible: one dead electrode is for the gate to deal with. */
    public static void require(Path file, List<String> labels) throws IOException {
        try (FileSource source = FileSource.open(file, labels::contains)) {
            int channels = source.info().channels().size();
            SampleBlock block = new SampleBlock(
                    channels, (int) Math.ceil(WINDOW_S * source.info().rateHz()));
            double[] sdUv = new double[channels];
            int windows = 0;
            int plausible = 0;
            int varying = 0;
            double logSum = 0;
            while (plausible < ENOUGH_WINDOWS && source.read(block)) {
                Arrays.setAll(sdUv, channel -> deviationUv(block, channel));
                Arrays.sort(sdUv);
                double medianUv = sdUv[channels / 2];
                windows++;
                if (medianUv >= LEAST_SD_UV && medianUv <= MOST_SD_UV) {
                    plausible++;
                } else if (medianUv > 0) {
                    varying++;
                    logSum += Math.log(medianUv);
                }
            }
            if (plausible < Math.min(ENOUGH_WINDOWS, Math.max(1, windows / 2))) {
                throw new BadInputException(file + ": " + String.join(", ", labels) + " " + trouble(varying, logSum));
            }
        }
    }

    private static String trouble(int varying, double logSum) {
        if (varying == 0) {
            return "is flat: check the electrode, and that volts were not stored as microvolts";
        }
        double typicalUv = Math.exp(logSum / varying);
        return String.format(
                Locale.ROOT,
                "has a standard deviation of %.3g uV, where EEG has %s to %.0f uV: check the file's unit (%s?)",
                typicalUv,
                LEAST_SD_UV,
                MOST_SD_UV,
                typicalUv < LEAST_SD_UV
                        ? "volts or millivolts stored as microvolts"
                        : "microvolts stored as volts or millivolts");
    }

    private static double deviationUv(SampleBlock block, int channel) {
        double first = block.uv()[channel];
        double sum = 0;
        double squares = 0;
        for (int frame = 0; frame < block.frames(); frame++) {
            double uv = block.uv()[frame * block.channels() + channel] - first;
            sum += uv;
            squares += uv * uv;
        }
        double mean = sum / block.frames();
        return Math.sqrt(Math.max(0, squares / block.frames() - mean * mean));
    }
}
