<configuration>
  <!-- Standard output carries only the address and the logins. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder class="ch.qos.logback.core.encoder.LayoutWrappingEncoder">
      <layout class="org.upstate.server.web.DiscreetLayout">
        <pattern>%d{yyyy-MM-dd'T'HH:mm:ssXXX} %level %logger{0}: %msg%n</pattern>
      </layout>
    </encoder>
  </appender>
  <logger name="org.upstate" level="INFO"/>
  <!-- It warns that the description is served. It is, behind the login. -->
  <logger name="org.springdoc.core.events" level="ERROR"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
