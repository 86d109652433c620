package org.upstate.server;

import java.time.Clock;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

@SpringBootApplication(proxyBeanMethods = false)
class ServerApplication {
    @Bean
    Clock clock() {
        return Clock.systemUTC();
    }
}
