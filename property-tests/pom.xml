<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sinkhorn4j</groupId>
    <artifactId>sinkhorn4j-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sinkhorn4j-property-tests</artifactId>
  <name>Sinkhorn4j property tests</name>

  <dependencies>
    <dependency>
      <groupId>io.github.sinkhorn4j</groupId>
      <artifactId>sinkhorn4j</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.jgrapht</groupId>
      <artifactId>jgrapht-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
