package org.upstate.agent.stimulus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.jtransforms.fft.DoubleFFT_1D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.core.protocol.Range;
import org.upstate.core.protocol.Sound;

class ClipTest {
    @TempDir
    Path folder;

    private static Clip clip(Sound.Source source) {
        return Clip.of(new Sound("test", source, Double.NaN, 1, null));
    }

    private static Clip steady(Sound.Timbre timbre) {
        return clip(new Sound.Synthesised(timbre, 1, 0.01, 0, 0));
    }

    private static double rms(Clip clip, double fromS, double untilS) {
        return Math.sqrt(IntStream.range((int) (fromS * Clip.RATE_HZ), (int) (untilS * Clip.RATE_HZ))
                .mapToDouble(i -> Math.pow(clip.sample(i), 2))
                .average()
                .orElseThrow());
    }

    private static double amplitudeAt(Clip clip, double hertz) {
        return Math.sqrt(power(clip, hertz, hertz));
    }

    private static double power(Clip clip, double lowHz, double highHz) {
        double[] bins =
                IntStream.range(0, clip.frames()).mapToDouble(clip::sample).toArray();
        new DoubleFFT_1D(bins.length).realForward(bins);
        return IntStream.rangeClosed(
                        (int) Math.round(lowHz * clip.durationS()), (int) Math.round(highHz * clip.durationS()))
                .mapToDouble(k -> Math.pow(2 * Math.hypot(bins[2 * k], bins[2 * k + 1]) / bins.length, 2))
                .sum();
    }

    private Path wav(float rateHz, int bits, int channels, double amplitude) throws IOException {
        int frames = (int) (rateHz / 2);
        int width = bits / 8;
        byte[] bytes = new byte[frames * channels * width];
        for (int i = 0; i < bytes.length; i++) {
            int frame = i / width / channels;
            long value = Math.round(amplitude * Math.pow(2, bits - 1) * Math.sin(2 * Math.PI * 1000 * frame / rateHz));
            bytes[i] = (byte) (value >> (8 * (i % width)));
        }
        Path file = folder.resolve("cue.wav");
        AudioFormat format = new AudioFormat(rateHz, bits, channels, true, false);
        AudioSystem.write(
                new AudioInputStream(new ByteArrayInputStream(bytes), format, frames),
                AudioFileFormat.Type.WAVE,
                file.toFile());
        return file;
    }

    /** The weights are those of IEC 61672. */
    @ParameterizedTest
    @CsvSource({"250,-8.6", "500,-3.2", "1000,0", "4000,1.0"})
    void tonesAreMatchedByTheirAWeightedLevel(double hertz, double weightDb) {
        Clip tone = steady(new Sound.Partials(hertz, 0, 1, 1));
        assertThat(20 * Math.log10(rms(tone, 0.2, 0.8))).isCloseTo(-weightDb, within(0.3));
    }

    @Test
    void harmonicsRunEvenlyFromTheFirstAmplitudeToTheLast() {
        Clip complex = steady(new Sound.Partials(543, 11, 1, 0.1));
        assertThat(amplitudeAt(complex, 543 * 12) / amplitudeAt(complex, 543)).isCloseTo(0.1, within(0.001));
        assertThat(amplitudeAt(complex, 543 * 13)).isLessThan(1e-3);
    }

    @Test
    void noiseKeepsToItsBandAndPinkNoiseHasTheSamePowerInEveryOctave() {
        Clip band = steady(new Sound.Noise(new Range(100, 1000), false));
        assertThat(power(band, 1100, 20_000) / power(band, 100, 1000)).isLessThan(1e-4);
        Clip pink = steady(new Sound.Noise(new Range(20, 20_000), true));
        assertThat(power(pink, 1000, 2000) / power(pink, 8000, 16_000)).isCloseTo(1, within(0.1));
    }

    @Test
    void rampsAreLinearAndModulationDipsToWhatIsAsked() {
        Clip tone = clip(new Sound.Synthesised(new Sound.Partials(4000, 0, 1, 1), 0.1, 0.01, 0, 0));
        assertThat(rms(tone, 0.0045, 0.0055) / rms(tone, 0.04, 0.06)).isCloseTo(0.5, within(0.02));
        Clip modulated = clip(new Sound.Synthesised(new Sound.Partials(4000, 0, 1, 1), 2, 0, 15, 0.8));
        assertThat(rms(modulated, 1.0995, 1.1005) / rms(modulated, 0.9995, 1.0005))
                .isCloseTo(0.2, within(0.01));
    }

    @ParameterizedTest
    @CsvSource({"48000,16,1,0.9", "44100,16,2,0.05", "22050,8,1,0.9", "96000,24,2,0.5", "44100,32,1,0.5"})
    void wavFilesKeepTheirPitchAndLengthAndAreMatchedInLoudness(float rateHz, int bits, int channels, double amplitude)
            throws IOException {
        Clip read = clip(new Sound.Wav(wav(rateHz, bits, channels, amplitude)));
        assertThat(read.durationS()).isCloseTo(0.5, within(0.001));
        assertThat(amplitudeAt(read, 1000)).isCloseTo(Math.sqrt(2), within(0.03));
    }

    @Test
    void aBadSoundFileIsRefusedWithItsCause() throws IOException {
        Path file = wav(44_100, 16, 1, 0);
        assertThatThrownBy(() -> clip(new Sound.Wav(file))).hasMessage(file + ": is silent");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(wav(44_100, 16, 1, 0.5)), 5000));
        assertThatThrownBy(() -> clip(new Sound.Wav(file))).hasMessageContaining("is cut off");
        String framesOfNoBytes = "524946466c00000057415645666d742028000000feff020044ac00009809040000001800"
                + "16001800030000000100000000001000800000aa00389b716461746130000000";
        Files.write(file, HexFormat.of().parseHex(framesOfNoBytes));
        assertThatThrownBy(() -> clip(new Sound.Wav(file))).hasMessageContaining("not an uncompressed WAV");
        Files.writeString(file, "ID3 an MP3 under another name");
        assertThatThrownBy(() -> clip(new Sound.Wav(file))).hasMessageContaining("not an uncompressed WAV");
    }
}
