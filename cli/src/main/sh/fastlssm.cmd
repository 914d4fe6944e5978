@echo off
rem Runs the command line from an unpacked archive on Windows. run.sh explains the flags.
setlocal
if not defined FASTLSSM_CLASS_PATH set "FASTLSSM_CLASS_PATH=%~dp0..\lib\*"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "KERNELS=fastlssm.kernels.internal.backend.Vector*::*"
"%JAVA%" --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED ^
  -XX:CompileCommand=quiet "-XX:CompileCommand=CompileThresholdScaling,%KERNELS%,0.02" ^
  "-XX:CompileCommand=BackgroundCompilation,%KERNELS%,false" ^
  "-XX:CompileCommand=dontinline,%KERNELS%" -XX:ProfileMaturityPercentage=1 ^
  -XX:MaxRAMPercentage=75 ^
  %JAVA_OPTS% -cp "%FASTLSSM_CLASS_PATH%" fastlssm.cli.Main %*
if errorlevel 9009 echo error: cannot find java; fastlssm needs Java 17 or later on PATH or in JAVA_HOME 1>&2
exit /b %ERRORLEVEL%
