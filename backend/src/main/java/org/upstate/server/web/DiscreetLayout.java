package org.upstate.server.web;

import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The log's layout. Libraries quote addresses and rejected values in their errors, and it leaves those out. */
public final class DiscreetLayout extends PatternLayout {
    private static final List<Pattern> PRIVATE = Stream.of(
                    // Queries hold links' tokens, searches for names, and the database's password.
                    "(?<=[\\w/]\\?)[\\w.-]+=\\S*[^\\s\"]",
                    "(?<=/feeds/)[^/\\s]+",
                    // PostgreSQL on a row or a value that it refused, and its driver on the batch.
                    "(?s)(?<=\\n  (?:Detail|Where): ).*?(?=\\n\\tat |\\z)",
                    "(?s)(?<=Batch entry \\d{1,9} ).*?(?= was aborted)",
                    "(?<=(?:invalid input|out of range|malformed)[^\\n\"]{0,60}\").*(?=\")")
            .map(Pattern::compile)
            .toList();

    @Override
    public String doLayout(ILoggingEvent event) {
        String text = super.doLayout(event);
        for (Pattern pattern : PRIVATE) {
            text = pattern.matcher(text).replaceAll("***");
        }
        return text.endsWith("\n") ? text : text + System.lineSeparator();
    }
}
