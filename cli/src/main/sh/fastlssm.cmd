@echo off
rem Runs the command line from an unpacked archive on Windows. It has none of run.sh's tuning.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED ^
  %JAVA_OPTS% -cp "%~dp0..\lib\*" fastlssm.cli.Main %*
exit /b %ERRORLEVEL%
