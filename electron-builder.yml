appId: app.dtxscope
productName: dtxscope
icon: main/icon/icon.png
directories:
  output: release
  buildResources: main/installer
artifactName: ${name}-${version}-${os}-${arch}.${ext}
publish: null

# Everything is bundled into dist/, so no package is copied or rebuilt.
npmRebuild: false
files:
  - dist/main
  - dist/renderer
  - main/icon/icon.png
  - samples/index.json
  - samples/*.{gz,pcap,pcapng}
extraResources:
  - from: dist/third-party-notices.txt
    to: third-party-notices.txt

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  # Changing a fuse breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

win:
  target: [nsis, portable]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  include: main/installer/open-with.nsh
  artifactName: ${name}-${version}-setup-${arch}.${ext}
portable:
  artifactName: ${name}-${version}-portable-${arch}.${ext}

mac:
  category: public.app-category.developer-tools
  target:
    - target: dmg
      arch: [arm64, x64]
  fileAssociations:
    - ext: [pcap, pcapng, cap]
      name: Packet capture
      role: Viewer
      # Offered under "Open With"; Wireshark stays the default.
      rank: Alternate

linux:
  target: [AppImage, deb]
  category: Network
  maintainer: The dtxscope project
  synopsis: Finds AMR DTX faults in GSM captures
  mimeTypes: [application/vnd.tcpdump.pcap, application/x-pcapng]
  # Where the user has chosen no default, GNOME takes the desktop file whose name sorts first and KDE the highest
  # preference. Hence the "x-" of desktopName in package.json, which sorts after Wireshark's, and the 0.
  syncDesktopName: true
  desktop:
    entry:
      InitialPreference: '0'
      Keywords: GSM;AMR;DTX;RTP;GSMTAP;pcap;
