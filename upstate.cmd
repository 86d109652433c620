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
call mvn -B -q -f "%ROOT%pom.xml" -Dquick -Dmaven.test.skip -pl "%MODULES%" -am package 1>&2 || exit /b 1
if "%MODULES%"=="bench" goto bench
if "%MODULES%"=="edge-agent" goto agent

"%JAVA%" %UPSTATE_JAVA_OPTS% "-Dupstate.agent.jar=%AGENT%" -jar "%ROOT%backend\target\quick\upstate-server.jar" %*
exit /b %ERRORLEVEL%

:agent
"%JAVA%" -XX:+UseSerialGC %UPSTATE_JAVA_OPTS% -jar "%AGENT%" %*
exit /b %ERRORLEVEL%

:bench
"%JAVA%" %UPSTATE_JAVA_OPTS% -jar "%ROOT%bench\target\quick\upstate-bench.jar" %2 %3 %4 %5
exit /b %ERRORLEVEL%

:dist
set "PLATFORM="
if not "%~2"=="" set "PLATFORM=-Dpostgres.platform=%~2"
call mvn -B -q -f "%ROOT%pom.xml" -Dquick -Dbuild.folder=target/dist -Dmaven.test.skip %PLATFORM% -pl dist -am clean package 1>&2 || exit /b 1
dir /b /s "%ROOT%dist\target\dist\*.tar.gz"
exit /b 0

:test
set "ONLY="
if not "%~2"=="" set "ONLY=-Dtest=%~2*"
call mvn -B -ntp -f "%ROOT%pom.xml" verify %ONLY%
exit /b %ERRORLEVEL%
