package org.upstate.core.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.upstate.core.Disk;

/**
 * How a recording that Upstate wrote compares with its checksums.
 *
 * @param checked whether it has any; one from an earlier release has none
 * @param closed whether its writer closed it
 * @param damaged the stretches that were synced, and have since changed or gone
 * @param checkedS how much of it the checksums cover
 * @param untrustedS how much follows the last sample that they vouch for, or was set aside for that reason
 */
public record Integrity(
        boolean checked,
        boolean closed,
        List<Recording.Gap> damaged,
        boolean markersChanged,
        double checkedS,
        double untrustedS) {

    /** Reads all of {@code name.eeg}, and changes nothing. */
    public static Integrity of(Path folder, String name) throws IOException {
        BrainVisionText header = new BrainVisionText(folder.resolve(name + ".vhdr"));
        double bytesPerS = Float.BYTES
                * header.required("Common Infos", "NumberOfChannels").number()
                * 1e6
                / header.required("Common Infos", "SamplingInterval").number();
        Path data = folder.resolve(name + ".eeg");
        Checksums checksums = new Checksums(data);
        Checksums.Sum last = checksums.lastSound();
        if (last == null) {
            return new Integrity(false, false, List.of(), false, 0, 0);
        }
        List<Recording.Gap> damaged = new ArrayList<>();
        long checkedBytes = 0;
        long damagedTo = -1;
        for (Checksums.Sum sum : checksums.sums.subList(0, checksums.sums.lastIndexOf(last) + 1)) {
            checkedBytes += sum.toByte() - sum.fromByte();
            if (sum.toByte() > sum.fromByte() && !sum.matchesData(data)) {
                double fromS = sum.fromByte() == damagedTo
                        ? damaged.remove(damaged.size() - 1).onsetS()
                        : sum.fromByte() / bytesPerS;
                damaged.add(new Recording.Gap(fromS, sum.toByte() / bytesPerS - fromS));
                damagedTo = sum.toByte();
            }
        }
        long untrustedBytes = Math.max(0, size(data) - last.toByte()) + size(Disk.torn(data));
        Path markers = folder.resolve(name + ".vmrk");
        return new Integrity(
                true,
                checksums.closed(),
                List.copyOf(damaged),
                !last.matchesMarkers(markers) || (checksums.closed() && size(markers) > last.markerBytes()),
                checkedBytes / bytesPerS,
                untrustedBytes / bytesPerS);
    }

    private static long size(Path file) throws IOException {
        return Files.exists(file) ? Files.size(file) : 0;
    }
}
