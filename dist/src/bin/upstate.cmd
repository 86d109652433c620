@echo off
rem The launcher of an installed Upstate, for Windows.
setlocal
set "JARS=%~dp0..\jars"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
for %%c in (demo server backup restore) do if "%~1"=="%%c" goto server

"%JAVA%" -XX:+UseSerialGC %UPSTATE_JAVA_OPTS% -jar "%JARS%\upstate-agent.jar" %*
exit /b %ERRORLEVEL%

:server
if not exist "%JARS%\upstate-server.jar" (
  echo upstate: %~1 comes with the server's archive, and this is the agent's 1>&2
  exit /b 2
)
"%JAVA%" %UPSTATE_JAVA_OPTS% "-Dupstate.agent.jar=%JARS%\upstate-agent.jar" -jar "%JARS%\upstate-server.jar" %*
exit /b %ERRORLEVEL%
