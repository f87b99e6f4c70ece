@echo off
rem Starts Carleman. JAVA_HOME chooses the Java, and JAVA_OPTS adds options to it, such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
rem Java refuses two collectors, so ours gives way to one that the user names.
set "COLLECTOR=-XX:+UseSerialGC -Xmn48m"
set | findstr /r "^JAVA_OPTS= ^JAVA_TOOL_OPTIONS= ^JDK_JAVA_OPTIONS= ^_JAVA_OPTIONS=" | findstr "UseSerialGC UseParallelGC UseG1GC UseZGC UseShenandoahGC UseEpsilonGC" >nul && set "COLLECTOR="
"%JAVA%" %COLLECTOR% -XX:MaxRAMPercentage=75 %JAVA_OPTS% -jar "%~dp0carleman.jar" %*
exit /b %ERRORLEVEL%
