; The installer, for one user. build.py defines VERSION, STAGE, OUTPUT, KILOBYTES,
; LONGEST_FOLDER and REMOVALS.

Target amd64-unicode
SetCompressor zlib  ; LZMA takes far longer to build.
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\flpdesigner"
!define SHORTCUT "$SMPROGRAMS\flpdesigner.lnk"
!define CHANGE_PATH '"$INSTDIR\runtime\python.exe" "$INSTDIR\runtime\user_path.py"'

Name "flpdesigner ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\flpdesigner"
InstallDirRegKey HKCU "${KEY}" InstallLocation
BrandingText " "

!define MUI_ICON "${STAGE}/flpdesigner.ico"
!define MUI_UNICON "${STAGE}/flpdesigner.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\bin\flpdesigner-gui.exe"
!define MUI_FINISHPAGE_TEXT "flpdesigner is in the Start menu. In the program, F1 opens the guide."
!define MUI_UNCONFIRMPAGE_TEXT_TOP "flpdesigner will be removed. Your projects and settings stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Refuse TEXT
  MessageBox MB_OK|MB_ICONSTOP "${TEXT}" /SD IDOK
  SetErrorLevel 2
  Abort
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "flpdesigner is running. Save your work and close it." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort
    ${EndIf}
  ${Loop}
!macroend

; An upgrade removes the old version first, so that none of its modules stays behind.
!macro RemoveInstalled FOLDER
  ${If} ${FileExists} "${FOLDER}\uninstall.exe"
  ${AndIf} ${FileExists} "${FOLDER}\runtime\user_path.py"
    !insertmacro WaitUntilClosed "${FOLDER}\runtime\python.exe"
    !insertmacro WaitUntilClosed "${FOLDER}\runtime\pythonw.exe"
    DetailPrint "Removing the installed version"
    ExecWait '"${FOLDER}\uninstall.exe" /S _?=${FOLDER}'
    Delete "${FOLDER}\uninstall.exe"
    RMDir "${FOLDER}"
  ${EndIf}
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    !insertmacro Refuse "flpdesigner needs Windows 10 or later."
  ${EndIf}
FunctionEnd

Section
  StrLen $0 $INSTDIR
  ${If} $0 > ${LONGEST_FOLDER}
    !insertmacro Refuse "Choose a folder whose path has at most ${LONGEST_FOLDER} characters."
  ${EndIf}
  ClearErrors
  CreateDirectory $INSTDIR
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    !insertmacro Refuse "You cannot write to $INSTDIR. Choose a folder of your own."
  ${EndIf}
  Delete $0

  ReadRegStr $1 HKCU "${KEY}" InstallLocation
  ${If} $1 != ""
    !insertmacro RemoveInstalled $1
  ${EndIf}
  !insertmacro RemoveInstalled $INSTDIR

  ; These come first, so that an installation that breaks off can be removed too.
  SetOutPath $INSTDIR
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${KEY}" DisplayName flpdesigner
  WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${KEY}" DisplayIcon "$INSTDIR\flpdesigner.ico"
  WriteRegStr HKCU "${KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${KEY}" NoModify 1
  WriteRegDWORD HKCU "${KEY}" NoRepair 1

  File /r "${STAGE}/*"
  nsExec::ExecToLog '${CHANGE_PATH} add "$INSTDIR\bin"'
  Pop $0

  ; The shortcut starts in this folder, so file dialogs do. It names the process that owns the
  ; window, not the launcher, so that the taskbar can pin it.
  SetOutPath $DOCUMENTS
  CreateShortcut "${SHORTCUT}" "$INSTDIR\runtime\pythonw.exe" "-m flpdesigner_gui" \
    "$INSTDIR\flpdesigner.ico" 0 SW_SHOWNORMAL "" "Facility layout designer"
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "$INSTDIR\runtime\python.exe"
  !insertmacro WaitUntilClosed "$INSTDIR\runtime\pythonw.exe"
  nsExec::ExecToLog '${CHANGE_PATH} remove "$INSTDIR\bin"'
  Pop $0
  Delete "${SHORTCUT}"
  ; Each of our files by name, and folders only when empty: a project saved here stays.
  !include "${REMOVALS}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir $INSTDIR
  DeleteRegKey HKCU "${KEY}"
SectionEnd
