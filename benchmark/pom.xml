<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.carleman</groupId>
    <artifactId>carleman</artifactId>
    <version>1.8.0</version>
  </parent>

  <artifactId>carleman-benchmark</artifactId>
  <name>Carleman benchmark</name>
  <description>Speed and memory, measured apart from the tests and the product</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- The harness that JMH generates is not marked as generated. -->
    <errorprone>-Xplugin:ErrorProne -XepExcludedPaths:.*/generated-sources/.* -Xep:ArrayRecordComponent:OFF</errorprone>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-numerics</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-forward</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-solver</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-reduction</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-imaging</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-app</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-io</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-ddense</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-dsparse</artifactId>
      <version>${ejml.version}</version>
    </dependency>
    <dependency>
      <groupId>org.openjdk.jmh</groupId>
      <artifactId>jmh-core</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>org.openjdk.jmh</groupId>
              <artifactId>jmh-generator-annprocess</artifactId>
              <version>1.37</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>jmh-core,jopt-simple,ejml-core,ejml-ddense,ejml-dsparse</includeArtifactIds>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
