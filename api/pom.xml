<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sinkhorn4j</groupId>
    <artifactId>sinkhorn4j-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sinkhorn4j-api-checks</artifactId>
  <name>Sinkhorn4j compatibility and documentation checks</name>

  <dependencies>
    <dependency>
      <groupId>io.github.sinkhorn4j</groupId>
      <artifactId>sinkhorn4j-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.sinkhorn4j</groupId>
      <artifactId>sinkhorn4j-spark</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <proc>none</proc>
        </configuration>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <configuration>
          <java>
            <includes>
              <include>src/**/*.java</include>
              <include>consumer/src/**/*.java</include>
            </includes>
          </java>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
