package org.upstate.agent.lsl;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;

/** The few calls of liblsl's C interface that the tests need. */
final class Liblsl {
    /** In the order of liblsl's own numbers, from 1. */
    static final List<String> FORMATS = List.of("float32", "double64", "string", "int32", "int16", "int8", "int64");

    private static final double WAIT_S = 30;

    private final NativeLibrary library;

    Liblsl(String path) {
        library = NativeLibrary.getInstance(path, Map.of("string-encoding", "UTF-8"));
    }

    Function call(String name) {
        return library.getFunction("lsl_" + name);
    }

    double clockS() {
        return call("local_clock").invokeDouble(new Object[0]);
    }

    /** An outlet whose channels have these labels, in microvolts. */
    Pointer outlet(String name, String format, double rateHz, String... labels) {
        Pointer info = pointer(
                "create_streaminfo", name, "EEG", labels.length, rateHz, FORMATS.indexOf(format) + 1, name + "-id");
        Pointer channels = pointer("append_child", pointer("get_desc", info), "channels");
        for (String label : labels) {
            Pointer channel = pointer("append_child", channels, "channel");
            pointer("append_child_value", channel, "label", label);
            pointer("append_child_value", channel, "unit", "microvolts");
        }
        return pointer("create_outlet", info, 0, 360);
    }

    /** With a stamp of 0, liblsl takes the time itself. */
    void push(Pointer outlet, double stampS, double... values) {
        call("push_sample_dt").invokeInt(new Object[] {outlet, values, stampS});
    }

    void push(Pointer outlet, double stampS, String text) {
        call("push_sample_strt").invokeInt(new Object[] {outlet, new String[] {text}, stampS});
    }

    boolean hasConsumers(Pointer outlet) {
        return call("have_consumers").invokeInt(new Object[] {outlet}) != 0;
    }

    /** Finds the stream and opens its feed. The inlet recovers by itself when the stream restarts. */
    Pointer inlet(String property, String value) {
        Pointer[] found = new Pointer[1];
        assertThat(call("resolve_byprop").invokeInt(new Object[] {found, 1, property, value, 1, WAIT_S}))
                .isOne();
        Pointer inlet = pointer("create_inlet", found[0], 360, 0, 1);
        int[] error = new int[1];
        call("open_stream").invokeVoid(new Object[] {inlet, WAIT_S, error});
        assertThat(error).containsOnly(0);
        return inlet;
    }

    String fullXml(Pointer inlet) {
        return pointer("get_xml", pointer("get_fullinfo", inlet, WAIT_S, new int[1]))
                .getString(0);
    }

    /** What to add to the stream's stamps to get liblsl's own clock. */
    double correctionS(Pointer inlet) {
        int[] error = new int[1];
        double correctionS = call("time_correction").invokeDouble(new Object[] {inlet, WAIT_S, error});
        assertThat(error).containsOnly(0);
        return correctionS;
    }

    /** Gives the stamp, or 0 if nothing came in this time. */
    double pull(Pointer inlet, String[] text, double waitS) {
        Pointer[] value = new Pointer[1];
        double stampS = call("pull_sample_str").invokeDouble(new Object[] {inlet, value, 1, waitS, new int[1]});
        text[0] = stampS == 0 ? "" : value[0].getString(0, "UTF-8");
        return stampS;
    }

    double pull(Pointer inlet, float[] values) {
        return call("pull_sample_f").invokeDouble(new Object[] {inlet, values, values.length, WAIT_S, new int[1]});
    }

    private Pointer pointer(String name, Object... arguments) {
        return call(name).invokePointer(arguments);
    }
}
