<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.linchpin</groupId>
    <artifactId>linchpin-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>linchpin-dashboard</artifactId>
  <description>The HTTP API, metrics, page and Alertmanager delivery.</description>

  <dependencies>
    <dependency><groupId>dev.linchpin</groupId><artifactId>linchpin-connectors</artifactId><version>${project.version}</version></dependency>
    <dependency><groupId>dev.linchpin</groupId><artifactId>linchpin-engine</artifactId><version>${project.version}</version><type>test-jar</type><scope>test</scope></dependency>
  </dependencies>
</project>
