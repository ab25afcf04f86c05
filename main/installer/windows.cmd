@echo off
rem The command line, run by Electron as Node. Without a command it opens the window.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\dtxscope.exe" "%~dp0..\resources\app.asar.unpacked\dist\cli\dtxscope.js" %*
exit /b %ERRORLEVEL%
