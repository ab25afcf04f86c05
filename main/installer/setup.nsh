; What the Windows setup does beyond copying files. electron-builder inserts the two macros.
!include "open-with.nsh"
!include "path.nsh"

!macro customInstall
  !insertmacro offerOpenWith
  !insertmacro changePath withCommandFolder
!macroend

!macro customUnInstall
  !insertmacro withdrawOpenWith
  !insertmacro changePath withoutCommandFolder
!macroend
