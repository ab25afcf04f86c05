; Lists dtxscope under "Open with". electron-builder's own fileAssociations would make it the default instead.

!macro forEachCaptureType action
  !insertmacro ${action} ".pcap"
  !insertmacro ${action} ".pcapng"
  !insertmacro ${action} ".cap"
!macroend

!macro offerFor extension
  WriteRegStr SHELL_CONTEXT "Software\Classes\${extension}\OpenWithProgids" "dtxscope.capture" ""
!macroend

!macro withdrawFor extension
  DeleteRegValue SHELL_CONTEXT "Software\Classes\${extension}\OpenWithProgids" "dtxscope.capture"
!macroend

!macro offerOpenWith
  WriteRegStr SHELL_CONTEXT "Software\Classes\dtxscope.capture" "" "Packet capture"
  WriteRegStr SHELL_CONTEXT "Software\Classes\dtxscope.capture\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachCaptureType offerFor
!macroend

!macro withdrawOpenWith
  !insertmacro forEachCaptureType withdrawFor
  DeleteRegKey SHELL_CONTEXT "Software\Classes\dtxscope.capture"
!macroend
