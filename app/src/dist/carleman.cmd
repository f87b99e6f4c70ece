@echo off
rem Starts Carleman. JAVA_HOME chooses the Java, and JAVA_OPTS adds options to it, such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" -XX:+UseSerialGC -XX:MaxRAMPercentage=75 -Xmn48m %JAVA_OPTS% -jar "%~dp0carleman.jar" %*
exit /b %ERRORLEVEL%
