FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN ./upstate dist && mkdir /opt/upstate && tar xzf target/upstate-server-*.tar.gz --strip-components=1 -C /opt/upstate

FROM eclipse-temurin:17-jre
RUN apt-get update && apt-get install -y --no-install-recommends curl && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 upstate && install -d -o upstate -m 700 /data /backups
COPY --from=build /opt/upstate /opt/upstate
ENV PATH=/opt/upstate/bin:$PATH
USER upstate
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["upstate", "server", "--host", "0.0.0.0", "--data-dir", "/data"]
