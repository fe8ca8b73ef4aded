; The Windows installer: per user, with no administrator rights. /S installs silently.
; installer/build.py defines VERSION, PROGRAM (the frozen folder) and SETUP (the file to write).
Unicode true
Name "LifeGUI ${VERSION}"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\LifeGUI"
RequestExecutionLevel user
SetCompressor /SOLID lzma

!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\LifeGUI"
!define PROJECT "Software\Classes\LifeGUI.Project"
!define ANNOUNCE_ASSOCIATIONS "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"

; No folder page: the uninstaller removes _internal, which must not be another program's.
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  RMDir /r "$INSTDIR\_internal"
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\LifeGUI.lnk" "$INSTDIR\lifeguiw.exe"

  WriteRegStr HKCU "Software\Classes\.life" "" "LifeGUI.Project"
  WriteRegStr HKCU "${PROJECT}" "" "LifeGUI project"
  WriteRegStr HKCU "${PROJECT}\DefaultIcon" "" "$INSTDIR\lifeguiw.exe,0"
  WriteRegStr HKCU "${PROJECT}\shell\open\command" "" '"$INSTDIR\lifeguiw.exe" "%1"'
  System::Call "${ANNOUNCE_ASSOCIATIONS}"

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "LifeGUI"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "$INSTDIR\lifeguiw.exe"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
SectionEnd

; The user's projects and materials stay.
Section "Uninstall"
  RMDir /r "$INSTDIR\_internal"
  Delete "$INSTDIR\lifegui.exe"
  Delete "$INSTDIR\lifeguiw.exe"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\LifeGUI.lnk"
  DeleteRegKey HKCU "Software\Classes\.life"
  DeleteRegKey HKCU "${PROJECT}"
  DeleteRegKey HKCU "${UNINSTALL}"
  System::Call "${ANNOUNCE_ASSOCIATIONS}"
SectionEnd
