@echo off
rem Runs Mote's command line from any working directory. It needs only a JDK 25 or later.
setlocal

set "root=%~dp0.."
set "java=java"
if exist "%JAVA_HOME%\bin\java.exe" set "java=%JAVA_HOME%\bin\java.exe"

rem An older Java does not know this option.
"%java%" -XX:-UseCompactObjectHeaders --version >nul 2>&1
if errorlevel 1 goto missing

set "jars=%root%\lib\*"
set "start=-Xshare:auto"
set "spark=no"
if exist "%SPARK_HOME%\jars" for %%w in (%*) do if "%%~w"=="--spark" set "spark=yes"
if "%spark%"=="yes" set "jars=%SPARK_HOME%\jars\*;%jars%"
if "%spark%"=="yes" set "start=@%root%\scripts\spark.options"

"%java%" "@%root%\scripts\jvm.options" "%start%" %MOTE_JAVA_OPTS% -cp "%jars%" dev.mote.cli.Main %*
exit /b %errorlevel%

:missing
echo mote: no JDK 25 or later was found. Get one from https://adoptium.net, and set JAVA_HOME to it. 1>&2
exit /b 4
