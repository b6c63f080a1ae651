<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linchpin</groupId>
    <artifactId>linchpin-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>linchpin-connectors</artifactId>
  <description>File and change-event formats, JSON records, Kafka clients and shared settings.</description>

  <dependencies>
    <dependency><groupId>dev.linchpin</groupId><artifactId>linchpin-engine</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>dev.linchpin</groupId><artifactId>linchpin-engine</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
    <dependency><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-databind</artifactId></dependency>
  </dependencies>
</project>
