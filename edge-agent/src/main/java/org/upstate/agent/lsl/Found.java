package org.upstate.agent.lsl;

import java.net.InetAddress;

/**
 * A stream that answered a search.
 *
 * @param uid new each time that the sender starts
 */
public record Found(Description description, String uid, InetAddress host, int dataPort, int servicePort) {}
