<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sinkhorn4j</groupId>
    <artifactId>sinkhorn4j-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sinkhorn4j-experiments</artifactId>
  <name>Sinkhorn4j experiments</name>

  <dependencies>
    <dependency>
      <groupId>io.github.sinkhorn4j</groupId>
      <artifactId>sinkhorn4j</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.sinkhorn4j</groupId>
      <artifactId>sinkhorn4j-cli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.knowm.xchart</groupId>
      <artifactId>xchart</artifactId>
      <version>3.8.8</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputFile>${project.build.directory}/classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
