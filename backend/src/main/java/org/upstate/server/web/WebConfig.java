package org.upstate.server.web;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.web.reactive.config.BlockingExecutionConfigurer;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import reactor.core.scheduler.Schedulers;
import reactor.netty.NettyPipeline;

@Configuration(proxyBeanMethods = false)
class WebConfig implements WebFluxConfigurer {
    /** Controller methods with a plain result may block: this moves them off the event loop. */
    @Override
    public void configureBlockingExecution(BlockingExecutionConfigurer configurer) {
        configurer.setExecutor(
                new TaskExecutorAdapter(task -> Schedulers.boundedElastic().schedule(task)));
    }

    /** Event loops of this server's own: closing the JVM's shared ones would stop any other server in it. */
    @Bean
    ReactorResourceFactory eventLoops() {
        ReactorResourceFactory loops = new ReactorResourceFactory();
        loops.setUseGlobalResources(false);
        loops.setShutdownQuietPeriod(Duration.ZERO);
        return loops;
    }

    @Bean
    NettyServerCustomizer frameRates() {
        return server -> server.doOnChannelInit((observer, channel, address) -> channel.pipeline()
                .addBefore(NettyPipeline.ReactiveBridge, "frameRate", new FrameRate(System::nanoTime)));
    }

    @Bean
    OpenAPI openApi() {
        return new OpenAPI()
                .info(new Info().title("Upstate").version("v1"))
                .servers(List.of(new Server().url("/")))
                .components(new Components()
                        .addSecuritySchemes("user", httpScheme("basic"))
                        .addSecuritySchemes("token", httpScheme("bearer"))
                        .addSecuritySchemes("bed", httpScheme("bearer")))
                .addSecurityItem(new SecurityRequirement().addList("user"))
                .addSecurityItem(new SecurityRequirement().addList("token"));
    }

    private static SecurityScheme httpScheme(String scheme) {
        return new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme(scheme);
    }
}
