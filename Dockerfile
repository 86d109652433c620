FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -pl backend -am package

FROM eclipse-temurin:17-jre
RUN useradd --system upstate && install -d -o upstate /data
COPY --from=build /source/backend/target/quick/upstate-server.jar /opt/upstate-server.jar
USER upstate
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["java", "-jar", "/opt/upstate-server.jar", "server", "--host", "0.0.0.0", "--data-dir", "/data"]
