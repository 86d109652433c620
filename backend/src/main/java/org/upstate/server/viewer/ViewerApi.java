package org.upstate.server.viewer;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.upstate.server.access.Viewer;
import org.upstate.server.viewer.Signals.Mode;

@RestController
@Tag(name = "Viewer")
@RequestMapping("/api/v1/sessions/{id}")
class ViewerApi {
    private static final String PAGE = """
            A trace is CHANNEL_AGAINST_HIGHPASS_LOWPASS, such as 0_r_0.3_35. Channels are the layout's indexes. AGAINST is \
            a channel, r for the mean of the reference, or empty. A filter at 0 Hz is off. The answer holds, for each trace, a \
            little-endian int32 count and that many float32 values spread evenly over the page; NaN is missing or masked.""";

    private final Signals signals;

    ViewerApi(Signals signals) {
        this.signals = signals;
    }

    @GetMapping("/viewer/layout")
    @Operation(summary = "The night's channels, gaps and events; 403 for a blinded user")
    Signals.SignalLayout reviewLayout(Viewer viewer, @PathVariable UUID id) throws IOException {
        return signals.layout(viewer, id, Mode.REVIEW);
    }

    @GetMapping("/scoring/layout")
    @Operation(summary = "The channels, gaps and masks that a scorer is shown")
    Signals.SignalLayout scoringLayout(Viewer viewer, @PathVariable UUID id) throws IOException {
        return signals.layout(viewer, id, Mode.SCORING);
    }

    @GetMapping(path = "/viewer/signal", produces = MediaType.APPLICATION_OCTET_STREAM_VALUE)
    @Operation(summary = "A page of filtered signal; 403 for a blinded user", description = PAGE)
    byte[] reviewSignal(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "0") double fromS,
            @RequestParam(defaultValue = "30") double durationS,
            @RequestParam(defaultValue = "2000") int columns,
            @RequestParam(defaultValue = "") List<String> traces,
            @RequestParam(defaultValue = "") List<Integer> reference,
            @RequestParam(defaultValue = "0") double notchHz)
            throws IOException {
        return signals.page(
                viewer,
                id,
                Mode.REVIEW,
                offered -> PageRequest.checked(fromS, durationS, columns, traces, reference, notchHz, offered));
    }

    @GetMapping(path = "/scoring/signal", produces = MediaType.APPLICATION_OCTET_STREAM_VALUE)
    @Operation(summary = "A page of filtered signal, without the stretches under current", description = PAGE)
    byte[] scoringSignal(
            Viewer viewer,
            @PathVariable UUID id,
            @RequestParam(defaultValue = "0") double fromS,
            @RequestParam(defaultValue = "30") double durationS,
            @RequestParam(defaultValue = "2000") int columns,
            @RequestParam(defaultValue = "") List<String> traces,
            @RequestParam(defaultValue = "") List<Integer> reference,
            @RequestParam(defaultValue = "0") double notchHz)
            throws IOException {
        return signals.page(
                viewer,
                id,
                Mode.SCORING,
                offered -> PageRequest.checked(fromS, durationS, columns, traces, reference, notchHz, offered));
    }

    @GetMapping("/viewer/waves")
    @Operation(summary = "The spindles and slow waves that the analysis found in the channels with these labels")
    Map<String, Signals.ChannelWaves> waves(
            Viewer viewer, @PathVariable UUID id, @RequestParam(defaultValue = "") List<String> channels) {
        return signals.waves(viewer, id, channels);
    }
}
