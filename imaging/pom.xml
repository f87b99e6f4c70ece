<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.carleman</groupId>
    <artifactId>carleman</artifactId>
    <version>1.8.0</version>
  </parent>

  <artifactId>carleman-imaging</artifactId>
  <name>Carleman imaging</name>
  <description>What all imaging methods share, and the linear methods</description>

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
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.carleman</groupId>
      <artifactId>carleman-io</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-params</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
