<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.fastlssm</groupId>
    <artifactId>fastlssm-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>fastlssm-validation</artifactId>
  <description>Independent references for every fast path</description>

  <dependencies>
    <dependency>
      <groupId>dev.fastlssm</groupId>
      <artifactId>fastlssm-solver</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.fastlssm</groupId>
      <artifactId>fastlssm-native</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.fastlssm</groupId>
      <artifactId>fastlssm-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- Only its class files are read, so Spark itself is not needed. -->
      <groupId>dev.fastlssm</groupId>
      <artifactId>fastlssm-spark</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ejml</groupId>
      <artifactId>ejml-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.source.skip>true</maven.source.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Most tests use one thread. -->
          <forkCount>2</forkCount>
        </configuration>
        <!-- The vector width is fixed when a JVM starts. The default run has the CPU's widest. -->
        <executions>
          <execution>
            <id>vectors-128</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.flags} -XX:MaxVectorSize=16 -Dvector.bits=128</argLine>
              <groups>every-width</groups>
              <reportNameSuffix>128-bit</reportNameSuffix>
            </configuration>
          </execution>
          <execution>
            <id>vectors-256</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <argLine>${test.flags} -XX:MaxVectorSize=32 -Dvector.bits=256</argLine>
              <groups>every-width</groups>
              <reportNameSuffix>256-bit</reportNameSuffix>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
