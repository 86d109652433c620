@echo off
rem The launcher for Windows. Maven decides what is stale; its output goes to standard error.
setlocal
set "ROOT=%~dp0"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "AGENT=%ROOT%edge-agent\target\quick\upstate-agent.jar"

if "%~1"=="test" goto test
if "%~1"=="dist" goto dist
set "MODULES=edge-agent"
for %%c in (demo server backup restore) do if "%~1"=="%%c" set "MODULES=edge-agent,backend"
if "%~1"=="bench" set "MODULES=bench"
call mvn -B -q -f "%ROOT%pom.xml" -Dquick -Dmaven.test.skip -pl "%MODULES%" -am package <nul 1>&2 || exit /b 1
if "%MODULES%"=="bench" goto bench
if "%MODULES%"=="edge-agent" goto agent

"%JAVA%" %UPSTATE_JAVA_OPTS% "-Dupstate.agent.jar=%AGENT%" -jar "%ROOT%backend\target\quick\upstate-server.jar" %*
exit /b %ERRORLEVEL%

:agent
"%JAVA%" -XX:+UseSerialGC %UPSTATE_JAVA_OPTS% -jar "%AGENT%" %*
exit /b %ERRORLEVEL%

:bench
"%JAVA%" %UPSTATE_JAVA_OPTS% -jar "%ROOT%bench\target\quick\upstate-bench.jar" %2 %3 %4 %5 %6 %7 %8 %9
exit /b %ERRORLEVEL%

:dist
set "PLATFORM="
for %%p in (linux-amd64 linux-arm64v8 darwin-amd64 darwin-arm64v8 windows-amd64) do if "%~2"=="%%p" set "PLATFORM=-Dpostgres.platform=%%p"
if not "%~2"=="" if not defined PLATFORM (
  echo Usage: upstate dist [linux-amd64, linux-arm64v8, darwin-amd64, darwin-arm64v8 or windows-amd64]
  exit /b 2
)
call mvn -B -q -f "%ROOT%pom.xml" -Dquick -Dbuild.folder=target/dist -Dmaven.test.skip %PLATFORM% -pl dist -am clean package 1>&2 || exit /b 1
if not exist "%ROOT%target" mkdir "%ROOT%target"
move /y "%ROOT%dist\target\dist\*.tar.gz" "%ROOT%target" >nul || exit /b 1
for %%a in ("%ROOT%target\*.tar.gz") do echo %%~fa
exit /b 0

:test
set "ONLY="
if not "%~2"=="" set "ONLY=-Dtest=%~2*"
call mvn -B -ntp -f "%ROOT%pom.xml" verify %ONLY%
exit /b %ERRORLEVEL%
