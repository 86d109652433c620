package org.upstate.agent.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.upstate.agent.amplifier.Amplifiers;
import org.upstate.agent.marker.Markers;
import org.upstate.core.BadInputException;

class AddressTest {
    @Test
    void anAddressIsReadAsPeopleTypeIt() {
        Address address =
                new Address(" LSL://My Amp%3F?Labels=EOG+, 50%,A%26B&rate=512 Hz&timeout=1.5s&discover&mask=0xFF ");
        assertThat(address.scheme()).isEqualTo("lsl");
        assertThat(address.target("a name")).isEqualTo("My Amp?");
        assertThat(address.list("labels")).containsExactly("EOG+", "50%", "A&B");
        assertThat(address.positive("rate", 0, "Hz")).isEqualTo(512);
        assertThat(address.millis("timeout", 0, 0, 9999)).isEqualTo(1500);
        assertThat(address.flag("discover", false)).isTrue();
        assertThat(address.whole("mask", 0, 0, 999)).isEqualTo(255);
        assertThat(new Address("rda://[::1]/").endpoint(51_244).getPort()).isEqualTo(51_244);
        assertThat(new Address("cyton:COM3").target("a port")).isEqualTo("COM3");
        assertThat(new Address("cyton:///dev/ttyUSB0").target("a port")).isEqualTo("/dev/ttyUSB0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rda://localhost:1?lables=Fz | rda://localhost:1: unknown setting lables; allowed: labels,
            rda://localhost:99999 | with a port from 1 to 65535
            rda: | must be rda://HOST:PORT
            rda://localhost:1?timeout=5 | timeout cannot be "5"; allowed: a time with its unit
            rda://localhost:1?wait=1s&wait=2s | wait is given twice
            biosemi://localhost:1?channels=8 | needs the setting rate
            biosemi://localhost:1?channels=8&rate=512 | needs the setting reference
            biosemi://localhost:1?channels=2&rate=512&reference=M1 | reference names M1, but the channels are Ch1, Ch2
            nic://localhost:1?channels=2&labels=Fz,Cz,Pz | gives Pz to channel 3, but the stream has 2
            nic://localhost:1?channels=2&labels=Fz,fz | gives fz to two channels
            nic://localhost:1?channels=2&unit=g | unit cannot be "g"
            cyton:?gain=24 | lacks a serial port
            cyton:/no/port?gain=5 | gain cannot be "5"; allowed: 24, 12, 8, 6, 4, 2, 1
            egi://localhost:1 | is no amplifier's address; allowed: rda:, biosemi:
            """)
    void aMistakeIsNamedBeforeAnythingIsOpened(String address, String message) {
        assertThatThrownBy(() -> Amplifiers.open(address, notice -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void theSpeedThatStartsABootLoaderIsRefused() {
        assertThatThrownBy(() -> Markers.open("mmbts:/no/port?baud=1200"))
                .hasMessageContaining("baud cannot be \"1200\"");
    }

    @Test
    void everyKindKnowsItsExample() {
        assertThat(Amplifiers.kinds()).hasSize(6).allMatch(kind -> Amplifiers.knows(kind.example()));
        assertThat(Amplifiers.knows("file:rda.edf")).isFalse();
    }
}
