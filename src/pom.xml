<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sinkhorn4j</groupId>
    <artifactId>sinkhorn4j-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>sinkhorn4j</artifactId>
  <name>Sinkhorn4j</name>

  <dependencies>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- After "package", so that the launcher's build does not wait for them. -->
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <doclint>all,-missing</doclint>
          <detectOfflineLinks>false</detectOfflineLinks>
          <quiet>true</quiet>
        </configuration>
        <executions>
          <execution>
            <phase>verify</phase>
            <goals>
              <goal>jar</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Mutation testing of the solvers and the model: see docs/development.md. -->
    <profile>
      <id>mutation</id>
      <properties>
        <mutation.classes>io.github.sinkhorn4j.*</mutation.classes>
        <mutation.perClass>1000</mutation.perClass>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <configuration>
              <targetClasses>${mutation.classes}</targetClasses>
              <targetTests>io.github.sinkhorn4j.*Test</targetTests>
              <excludedClasses>*.internal.kernel.*,*.internal.sweep.*</excludedClasses>
              <excludedTestClasses>*.internal.kernel.*,*.ArchitectureTest</excludedTestClasses>
              <features>+CLASSLIMIT(limit[${mutation.perClass}])</features>
              <!-- Scalar kernels spare each short-lived JVM the compilation of vector code. -->
              <parseSurefireArgLine>false</parseSurefireArgLine>
              <jvmArgs>-Dtest.kernel=scalar,-XX:+UseSerialGC</jvmArgs>
              <outputFormats>HTML,CSV</outputFormats>
            </configuration>
            <executions>
              <execution>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>

    <!-- Reruns the kernels' tests at each vector width, unless particular tests are asked for. -->
    <profile>
      <id>widths</id>
      <activation>
        <property>
          <name>!test</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-surefire-plugin</artifactId>
            <executions>
              <execution>
                <id>vectors-128</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <test>*KernelsTest</test>
                  <reportNameSuffix>128</reportNameSuffix>
                  <argLine>${test.jvm.flags} -Dsinkhorn4j.vectorBits=128</argLine>
                </configuration>
              </execution>
              <execution>
                <id>vectors-256</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <test>*KernelsTest</test>
                  <reportNameSuffix>256</reportNameSuffix>
                  <argLine>${test.jvm.flags} -Dsinkhorn4j.vectorBits=256</argLine>
                </configuration>
              </execution>
              <execution>
                <id>vectors-512</id>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <test>*KernelsTest</test>
                  <reportNameSuffix>512</reportNameSuffix>
                  <argLine>${test.jvm.flags} -Dsinkhorn4j.vectorBits=512</argLine>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
