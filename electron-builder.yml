appId: app.dtxscope
productName: dtxscope
icon: main/icon/icon.png
directories:
  output: release
  buildResources: main/installer
artifactName: ${name}-${version}-${os}-${arch}.${ext}
publish: null
extraMetadata:
  # A .deb must name a home page, and the project has none.
  homepage: about:blank

# Everything is bundled into dist/, so no package is copied or rebuilt.
npmRebuild: false
files:
  - dist/cli/*.{js,cjs}
  - dist/main
  - dist/renderer
  - main/icon/icon.png
  - samples/index.json
  - samples/*.{gz,pcap,pcapng}
# The command line reads these as plain files, also from its threads.
asarUnpack: [package.json, dist/cli/**, dist/renderer/**, samples/**]
extraResources:
  - docs
  - from: dist/third-party-notices.txt
    to: third-party-notices.txt

# Sets Electron's fuses, and adds the command line's launcher.
afterPack: scripts/after-pack.js

win:
  target: [nsis, portable, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  include: main/installer/setup.nsh
  artifactName: ${name}-${version}-setup-${arch}.${ext}
portable:
  artifactName: ${name}-${version}-portable-${arch}.${ext}
  # A folder for each start. In a shared one, a second start deletes the files of the first.
  unpackDirName: true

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
  synopsis: Finds DTX faults in GSM captures
  mimeTypes: [application/vnd.tcpdump.pcap, application/x-pcapng]
  # Where the user has chosen no default, GNOME takes the desktop file whose name sorts first and KDE the highest
  # preference. Hence the "x-" of desktopName in package.json, which sorts after Wireshark's, and the 0.
  syncDesktopName: true
  desktop:
    entry:
      InitialPreference: '0'
      Keywords: GSM;AMR;DTX;RTP;GSMTAP;pcap;
appImage:
  # The default is --no-sandbox.
  executableArgs: []
deb:
  appArmorProfile: main/installer/apparmor-profile
