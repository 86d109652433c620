package org.upstate.agent.device;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;

/** A TCP connection that sends each write at once. */
final class TcpLine implements Line {
    private static final int CONNECT_MS = 2000;

    private final Socket socket;

    /** Takes over a connected socket. */
    TcpLine(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
    }

    static TcpLine connect(InetSocketAddress endpoint) throws IOException {
        InetSocketAddress found = endpoint.isUnresolved()
                ? new InetSocketAddress(endpoint.getHostString(), endpoint.getPort())
                : endpoint;
        if (found.isUnresolved()) {
            throw new UnknownHostException("no computer is called " + endpoint.getHostString());
        }
        Socket socket = new Socket();
        try {
            socket.connect(found, CONNECT_MS);
            return new TcpLine(socket);
        } catch (IOException error) {
            socket.close();
            throw error;
        }
    }

    @Override
    public int read(byte[] into, int offset, int length, int waitMs) throws IOException {
        socket.setSoTimeout(Math.max(1, waitMs));
        try {
            int count = socket.getInputStream().read(into, offset, length);
            if (count < 0) {
                throw new EOFException("the other side hung up");
            }
            return count;
        } catch (SocketTimeoutException silence) {
            return 0;
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
