; Keeps the command line's folder on the PATH: the user's, or the machine's if dtxscope is installed for all.
!include LogicLib.nsh
!include WinMessages.nsh
!include WordFunc.nsh

!define COMMAND_FOLDER "$INSTDIR\bin"

; NSIS reads a value that is too long for its strings as empty. To write that back would destroy the PATH.
; Leaves the PATH in $0, and sets the error flag if it must not be changed.
!macro readWholePath root key
  StrCpy $1 0
  ${Do}
    EnumRegValue $2 ${root} "${key}" $1
    IntOp $1 $1 + 1
    ${IfThen} ${Errors} ${|} ${Break} ${|}
  ${LoopUntil} $2 == "Path"
  ReadRegStr $0 ${root} "${key}" "Path"
  ${If} ${Errors}
  ${AndIf} $2 == "Path"
    SetErrors
  ${Else}
    StrLen $1 ";$0;${COMMAND_FOLDER};."
    IntOp $1 $1 + 1
    ${IfThen} $1 >= ${NSIS_MAX_STRLEN} ${|} SetErrors ${|}
  ${EndIf}
!macroend

; Both take the PATH in $0, and in $1 the same without our folder. They leave the new one in $1.
!macro withCommandFolder
  ${If} $0 != $1
    StrCpy $1 $0
  ${ElseIf} $0 == ""
    StrCpy $1 "${COMMAND_FOLDER}"
  ${Else}
    StrCpy $1 "$0;${COMMAND_FOLDER}"
  ${EndIf}
!macroend

!macro withoutCommandFolder
!macroend

!macro changePathIn root key change
  ClearErrors
  !insertmacro readWholePath ${root} "${key}"
  ${If} ${Errors}
    DetailPrint "The PATH is too long, and stays as it is. The dtxscope command is in ${COMMAND_FOLDER}."
  ${Else}
    ${WordReplace} ";$0;" ";${COMMAND_FOLDER};" ";" "+" $1
    StrCpy $1 $1 -1 1
    !insertmacro ${change}
    ${If} $1 != $0
      WriteRegExpandStr ${root} "${key}" "Path" $1
      ; Terminals that are opened from now on get the new value.
      SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
    ${EndIf}
  ${EndIf}
!macroend

!macro changePath change
  Push $0
  Push $1
  Push $2
  ${If} $installMode == "all"
    !insertmacro changePathIn HKLM "SYSTEM\CurrentControlSet\Control\Session Manager\Environment" ${change}
  ${Else}
    !insertmacro changePathIn HKCU "Environment" ${change}
  ${EndIf}
  Pop $2
  Pop $1
  Pop $0
!macroend
