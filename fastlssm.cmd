@echo off
rem Runs the command line from a checkout on Windows. It builds only if nothing has been built yet.
setlocal
if not exist "%~dp0cli\target\fastlssm-cli.jar" (
  echo building fastlssm ... 1>&2
  call mvn -B -q -f "%~dp0pom.xml" package -Dquick -Dmaven.test.skip -pl cli -am || exit /b 1
)
set "FASTLSSM_CLASS_PATH=%~dp0cli\target\fastlssm-cli.jar;%~dp0cli\target\lib\*"
call "%~dp0cli\src\main\sh\fastlssm.cmd" %*
exit /b %ERRORLEVEL%
