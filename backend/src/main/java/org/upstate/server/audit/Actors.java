package org.upstate.server.audit;

import java.lang.reflect.Method;
import java.util.Arrays;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.annotation.Transactional;

/** Tells the database who is acting: the {@link Actor} among the arguments of a transactional method. */
@Configuration(proxyBeanMethods = false)
class Actors {
    private static final ThreadLocal<@Nullable String> ACTING = new ThreadLocal<>();

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static Advisor actorAdvisor() {
        MethodInterceptor noteActor = call -> {
            String outer = ACTING.get();
            Arrays.stream(call.getArguments())
                    .filter(argument -> outer == null && argument instanceof Actor)
                    .findFirst()
                    .ifPresent(actor -> ACTING.set(((Actor) actor).auditName()));
            try {
                return call.proceed();
            } finally {
                ACTING.set(outer);
            }
        };
        DefaultPointcutAdvisor advisor = new DefaultPointcutAdvisor(
                new StaticMethodMatcherPointcut() {
                    @Override
                    public boolean matches(Method method, Class<?> type) {
                        return (AnnotatedElementUtils.hasAnnotation(type, Transactional.class)
                                        || AnnotatedElementUtils.hasAnnotation(method, Transactional.class))
                                && Arrays.stream(method.getParameterTypes()).anyMatch(Actor.class::isAssignableFrom);
                    }
                },
                noteActor);
        // Outside the transaction's own advice, so that the name still stands when that commits.
        advisor.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
        return advisor;
    }

    @Bean
    TransactionExecutionListener actorAtCommit(ObjectProvider<JdbcClient> sql) {
        return new TransactionExecutionListener() {
            @Override
            public void beforeCommit(TransactionExecution transaction) {
                String actor = ACTING.get();
                if (actor != null && !transaction.isReadOnly()) {
                    sql.getObject()
                            .sql("select set_config('upstate.actor', ?, true)")
                            .param(actor)
                            .query()
                            .singleValue();
                }
            }
        };
    }
}
